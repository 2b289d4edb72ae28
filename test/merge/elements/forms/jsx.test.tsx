import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { expect, test } from 'vitest';
import {
  Action,
  Document,
  fromJsx,
  GroupRegion,
  Input,
  Note,
  Option,
  P,
  Script,
  Security,
  TableRegion,
  useRecord,
  Var,
  Viewer,
} from '../../../../reconciler/index.js';
import { render, renderEach } from '../../../../src/index.js';
import { bytesOf, fixClock } from '../../../reconciler/support.js';
import { failure } from '../../../support/layout.js';
import { pdfOf } from '../../../support/pdf.js';

fixClock();

const PEOPLE = [
  { Name: 'Ada "A"', Pin: 'one', Ok: true, Sizes: [{ Code: 'S' }, { Code: 'M' }] },
  { Name: 'Bo', Pin: 'two', Ok: false, Sizes: [{ Code: 'L' }] },
];

test('a form gives the bytes of its XML twin', async () => {
  const element = (
    <Document>
      <Viewer zoom="page" />
      <GroupRegion name="People">
        {(person) => (
          <>
            <P>
              Name <Input name="name" value={person.Name} />{' '}
              <Input type="checkbox" name="ok" checked={person.Ok} />
              <Note>See {person.Name}</Note>
            </P>
            <Input type="list" name="size">
              <TableRegion name="Sizes">{(size) => <Option>{size.Code}</Option>}</TableRegion>
            </Input>
            <Input type="drop-down" name="other">
              {person.Sizes.map(({ Code }) => (
                <Option key={Code} value={Code} />
              ))}
            </Input>
            <TableRegion name="Sizes">{() => <Input name="qty" />}</TableRegion>
            <Input type="button" name="go" value="Go">
              <Action type="reset" inputs="qty" />
              <Script code="app.alert(who)">
                <Var name="who" value={person.Name} />
              </Script>
            </Input>
          </>
        )}
      </GroupRegion>
    </Document>
  );
  const xml = `<viewer zoom="page"/>{{GroupStart:People}}
    <p>Name <input name="name" value="{{Name}}"/> <input type="checkbox" name="ok" checked="{{Ok}}"/><note>See {{Name}}</note></p>
    <input type="list" name="size">{{#each Sizes}}<option>{{Code}}</option>{{/each}}</input>
    <input type="drop-down" name="other">{{#each Sizes}}<option value="{{Code}}"/>{{/each}}</input>
    {{#each Sizes}}<input name="qty"/>{{/each}}
    <input type="button" name="go" value="Go">
      <action type="reset" inputs="qty"/><script><var name="who" value="{{Name}}"/>app.alert(who)</script>
    </input>{{GroupEnd:People}}`;
  expect(
    Buffer.compare(await bytesOf(element, { People: PEOPLE }), await pdfOf(xml, { People: PEOPLE })),
  ).toBe(0);
});

test('text is never taken for code, since it may come from the data', async () => {
  expect(
    (
      await failure(() =>
        bytesOf(
          <>
            <Script>{PEOPLE[0].Name}</Script>
            <P />
          </>,
        ),
      )
    ).hint,
  ).toContain('prop code');
});

test.each([null, undefined])('%s joined to other text is no password', async (Pin) => {
  const error = await failure(() =>
    bytesOf(
      <>
        <Security userPassword={`acme-${Pin}`} />
        <P />
      </>,
    ),
  );
  expect(error.message).toMatch(/is empty/);
});

function Whole() {
  const { Name, Pin } = useRecord();
  return (
    <Document>
      <Security userPassword={Pin} />
      <P>{Name}</P>
    </Document>
  );
}

test.each([
  ['useRecord', <Whole />],
  [
    'a region',
    <Document>
      <GroupRegion name="People">
        {(r) => (
          <>
            <Security userPassword={r.Pin} />
            <P>{r.Name}</P>
          </>
        )}
      </GroupRegion>
    </Document>,
  ],
  [
    'a function',
    <Document>
      <Security userPassword={(r) => r.Pin} />
      <GroupRegion name="People">{(r) => <P>{r.Name}</P>}</GroupRegion>
    </Document>,
  ],
])('a password through %s protects each file, and is never skipped', async (_, element) => {
  const template = fromJsx(element);
  const opens = (data, password) =>
    getDocument({ data: new Uint8Array(data), password, verbosity: 0 }).promise.then(
      () => true,
      () => false,
    );
  const results = [];
  for await (const { job } of renderEach(template, PEOPLE)) {
    const bytes = await job.toBytes();
    results.push(await opens(bytes, 'one'), await opens(bytes, 'two'));
  }
  expect(results).toEqual([true, false, false, true]);
  expect((await failure(render(template, PEOPLE).toBytes())).message).toMatch(/records differ/);
  expect((await failure(render(template, [{ Name: 'Cy', Pin: null }]).toBytes())).message).toMatch(
    /is empty/,
  );
});
