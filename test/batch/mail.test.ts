import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { expect, test } from 'vitest';
import { mailboxOf } from '../../src/batch/mail/message.js';
import { fanfold, folderWith } from '../support/command.js';
import { textsOf } from '../support/pdf.js';
import { entriesOf, LETTER, project, run } from './support.js';

const messageIn = (cwd, name) => simpleParser(readFileSync(join(cwd, 'out', name)));

test.each(['1', '2'])(
  'a dry run on %s threads writes each message with its own document',
  async (workers) => {
    const cwd = project(3);
    expect(run(cwd, '--mail-dry-run', '--workers', workers).stderr).toContain('Wrote 3 messages as .eml');
    const message = await messageIn(cwd, '2.eml');
    expect(message).toMatchObject({
      to: { text: 'c2@example.com' },
      from: { value: [{ name: 'Billing', address: 'billing@example.com' }] },
      subject: 'Statement for Customer 2',
      text: 'Dear Customer 2,\n\nYou owe 1.5.\nBilling\n',
      attachments: [{ filename: '2.pdf', contentType: 'application/pdf' }],
    });
    expect(await textsOf(message.attachments[0].content)).toEqual(['Customer 2 owes 1.5']);
  },
);

test('without a server or a dry run, <email> does nothing', () => {
  const cwd = project(1);
  expect([run(cwd).status, readdirSync(join(cwd, 'out'))]).toEqual([0, ['.fanfold-manifest.jsonl', '1.pdf']]);
});

test('data adds no header and no recipient', async () => {
  const rows = [
    '1,"A\r\nBcc: x@example.com",a@example.com,1',
    '2,B,"b@example.com, x@example.com",1',
    '3,C,,1',
  ];
  const cwd = project(0, { 'people.csv': `Id,Name,Email,Amount\n${rows.join('\n')}\n` });
  const { status, stderr } = run(cwd, '--mail-dry-run');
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

test('a record may do without an e-mail, and is then listed', () => {
  const template =
    '<document>{{#if Email}}<email to="{{Email}}" subject="s">Hello</email>{{/if}}<p>{{Id}}</p></document>';
  const cwd = project(0, { 't.xml': template, 'people.csv': 'Id,Email\n1,a@example.com\n2,\n' });
  expect(run(cwd, '--mail-dry-run')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no sender'),
  });
  expect(run(cwd, '--mail-dry-run', '--mail-from', 'b@example.com').stderr).toContain(
    '1 record had no <email>',
  );
  expect(entriesOf(join(cwd, 'out'), 'mail')).toEqual([{ type: 'mail', key: '2.pdf', state: 'none' }]);
});

test('mail needs a key that is no position', () => {
  const cwd = project(1, { 't.xml': LETTER.replace(' key="Id"', '') });
  const result = fanfold(['render', 't.xml', '-d', 'people.csv', '-o', '{{@number}}.pdf', '--mail-dry-run'], {
    cwd,
  });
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
  const { stderr } = fanfold(['render', 't.tsx', '-d', 'd.csv', '-o', 'out/{{Id}}.pdf', '--mail-dry-run'], {
    cwd,
  });
  expect(stderr).toContain('Wrote 2 messages');
  expect(await messageIn(cwd, '2.eml')).toMatchObject({ to: { text: 'c@example.com' }, text: 'For 2\n' });
});

test('check merges the e-mail too', () => {
  const cwd = project(2, { 't.xml': LETTER.replace('Dear {{Name}}', 'Dear {{number Name}}') });
  const { status, stdout, stderr } = fanfold(['check', 't.xml', '-d', 'people.csv'], { cwd });
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('Customer 1')]);
});
