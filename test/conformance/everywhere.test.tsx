import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Document, Heading, P, Script, useRecord } from '../../reconciler/index.js';
import { openData, parseTemplate, render } from '../../src/index.js';
import { check } from '../../src/tools/check/index.js';
import { bytesOf, faultOf } from '../reconciler/support.js';
import { folderWith, PROJECT } from '../support/command.js';
import { readBack, spokenText, treeOf } from './read-back.js';
import { BOTH, claiming, faultsOf } from './support.js';

const ALL = 'pdf/a-3b pdf/ua-1';
const starters = readdirSync(join(PROJECT, 'templates')).filter((name) => name.endsWith('.xml'));

test.each(starters)('the starter %s conforms when it is asked to', async (name) => {
  const file = join(PROJECT, 'templates', name);
  const source = readFileSync(file, 'utf8').replace(/conformance=".*?"/, '');
  // A form does things that no archive allows.
  const conformance = /<script|type="button"/.test(source) ? 'pdf/ua-1' : ALL;
  const template = parseTemplate(source.replace('<document ', `<document conformance="${conformance}" `), {
    file,
  });
  const options = { strict: true, limit: source.includes('<e-invoice') ? 1 : undefined };
  const read = await readBack(await render(template, await openData(template.sample), options).toBytes());
  expect(faultsOf(read, conformance)).toEqual([]);
  expect(spokenText(read).match(/\p{L}+/gu).length).toBeGreaterThan(50);
});

test('a JSX document that is rendered for each record conforms, or is refused', async () => {
  function Letter({ children = null, claim = () => BOTH }) {
    const { Name, Lang } = useRecord();
    return (
      <Document conformance={claim(Name)} title={Name} lang={Lang}>
        <Heading>{Name}</Heading>
        <P role="blockquote">b</P>
        {children}
      </Document>
    );
  }
  const data = [
    { Name: 'Ann', Lang: 'en' },
    { Name: 'Bo', Lang: 'sv' },
  ];
  const file = await readBack(await bytesOf(<Letter />, data, { whole: true }));
  expect([faultsOf(file, BOTH), treeOf(file)]).toEqual([
    [],
    'Sect(H1("Ann") BlockQuote(P("b"))) Sect{sv}(H1("Bo") BlockQuote(P("b")))',
  ]);
  const refused = async (element) => (await faultOf(element, data, { whole: true })).message;
  expect(
    await refused(
      <Letter>
        <Script code="1" />
      </Letter>,
    ),
  ).toMatch(/allows no JavaScript/);
  expect(await refused(<Letter claim={(name) => (name === 'Ann' ? BOTH : undefined)} />)).toMatch(
    /cannot depend on data/,
  );
});

const checked = async (xml, data) => {
  const { problems } = await check(join(folderWith({ 't.xml': xml }), 't.xml'), {
    openData: async () => data,
  });
  return problems.map(
    ({ location, code, count, message }) => `${location.line} ${code} ${count} ${message.slice(0, 24)}`,
  );
};

test('check lists what needs no data, in branches that the data may never take too', async () => {
  const xml = `<document conformance="${BOTH}">\n{{#if A}}<barcode type="qrcode" value="a"/>{{/if}}\n<input name="a"/>\n<script>1</script></document>`;
  expect(await checked(xml)).toEqual([
    '1 conformance 0 The document has no titl',
    '1 conformance 0 The document has no lang',
    '2 conformance 0 This barcode has no alte',
    '3 conformance 0 This input has no toolti',
    '4 conformance 0 PDF/A-2b allows no JavaS',
  ]);
});

test('check goes on past each fault of the pages, and counts the records that have it', async () => {
  const content =
    '<heading>{{Name}}</heading>\n{{#if Deep}}<heading level="3">{{Name}}</heading>{{/if}}\n<p font-family="serif">{{Name}}</p>';
  const data = [
    { Name: 'a', Deep: true },
    { Name: 'b', Deep: false },
    { Name: 'c', Deep: true },
  ];
  expect(await checked(claiming(BOTH, content), data)).toEqual([
    '3 conformance 2 This heading of level 3 ',
    '4 conformance 3 PDF/A-2b needs every fon',
  ]);
});
