import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { expect, test } from 'vitest';
import { mailboxOf } from '../../src/bulk/mail/message.js';
import { callFanfold } from '../support/call.js';
import { folderWith } from '../support/command.js';
import { call, entriesOf, LETTER, project } from './support.js';

const messageIn = (cwd, name) => simpleParser(readFileSync(join(cwd, 'out', name)));

test('without a server or a dry run, <email> does nothing', async () => {
  const cwd = project(1);
  expect([(await call(cwd)).status, readdirSync(join(cwd, 'out'))]).toEqual([
    0,
    ['.fanfold-manifest.jsonl', '1.pdf'],
  ]);
});

test('data adds no header and no recipient', async () => {
  const rows = [
    '1,"A\r\nBcc: x@example.com",a@example.com,1',
    '2,B,"b@example.com, x@example.com",1',
    '3,C,,1',
  ];
  const cwd = project(0, { 'people.csv': `Id,Name,Email,Amount\n${rows.join('\n')}\n` });
  const { status, stderr } = await call(cwd, '--mail-dry-run');
  expect([status, stderr]).toEqual([
    3,
    expect.stringMatching(/t\.xml:2:3: error: The recipient "b@[^]*record 2 of People/),
  ]);
  const { headers, subject } = await messageIn(cwd, '1.eml');
  expect([headers.has('bcc'), subject]).toEqual([false, 'Statement for A Bcc: x@example.com']);
  expect(entriesOf(join(cwd, 'out'), 'mail').map(({ key, state }) => key + state)).toEqual([
    '2failed',
    '3failed',
  ]);
});

test.each([
  'a@b.c;d@e.f',
  'a@b.c d@e.f',
  'a@b.c\r\nBcc: d@e.f',
  'x@y.z <a@b.c>',
  'A <a@b.c>, B <d@e.f>',
  'g:a@b.c;',
  'a',
  'a@',
])('%j is not one address', (text) =>
  expect(() => mailboxOf(text, 'recipient')).toThrow('not one e-mail address'),
);

test('a name may hold a comma, and an address an apostrophe', () => {
  expect(mailboxOf("O'Neil, Jo <o'neil+x@bücher.example>", '')).toEqual({
    name: "O'Neil, Jo",
    address: "o'neil+x@bücher.example",
  });
});

test('a record may do without an e-mail, and is then listed', async () => {
  const template =
    '<document>{{#if Email}}<email to="{{Email}}" subject="s">Hello</email>{{/if}}<p>{{Id}}</p></document>';
  const cwd = project(0, { 't.xml': template, 'people.csv': 'Id,Email\n1,a@example.com\n2,\n' });
  expect(await call(cwd, '--mail-dry-run')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no sender'),
  });
  expect((await call(cwd, '--mail-dry-run', '--mail-from', 'b@example.com')).stderr).toContain(
    '1 record had no <email>',
  );
  expect(entriesOf(join(cwd, 'out'), 'mail')).toEqual([{ type: 'mail', key: '2.pdf', state: 'none' }]);
});

test('mail needs a key that is no position', async () => {
  const cwd = project(1, { 't.xml': LETTER.replace(' key="Id"', '') });
  const result = await callFanfold(
    ['render', 't.xml', '-d', 'people.csv', '-o', '{{@number}}.pdf', '--mail-dry-run'],
    {
      cwd,
    },
  );
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('Give the region a key') });
});

test('JSX has the element too', async () => {
  const cwd = folderWith({
    't.tsx': `import { Document, Email, GroupRegion, P } from 'fanfold/react';
      export default () => <Document><GroupRegion name="d">{(row) => <>
        <Email to={row.To} from="b@example.com" subject="Hi"><P>For {row.Id}</P></Email><P>{row.Id}</P>
      </>}</GroupRegion></Document>;`,
    'd.csv': 'Id,To\n1,a@example.com\n2,c@example.com\n',
  });
  const { stderr } = await callFanfold(
    ['render', 't.tsx', '-d', 'd.csv', '-o', 'out/{{Id}}.pdf', '--mail-dry-run'],
    {
      cwd,
    },
  );
  expect(stderr).toContain('Wrote 2 messages');
  expect(await messageIn(cwd, '2.eml')).toMatchObject({ to: { text: 'c@example.com' }, text: 'For 2\n' });
});

test('check merges the e-mail too', async () => {
  const cwd = project(2, { 't.xml': LETTER.replace('Dear {{Name}}', 'Dear {{number Name}}') });
  const { status, stdout, stderr } = await callFanfold(['check', 't.xml', '-d', 'people.csv'], { cwd });
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('Customer 1')]);
});
