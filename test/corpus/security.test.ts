import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { entriesOf } from '../bulk/support.js';
import { fanfold, folderWith, tool } from '../support/command.js';

const statusOf = (name, ...args) => spawnSync(name, args).status;
/** Poppler's commands pass a password on as the bytes that they are given. */
const IN_PDF_DOC = { 'Müller 1985': 'M\\0374ller 1985', 'Łuk€': '\\0225uk\\0240' };
const poppler = (flag, password, file) =>
  statusOf(
    'sh',
    '-c',
    `pdftotext $0 "$(printf ${password.includes('\\0') ? '%b' : '%s'} "$1")" "$2" -`,
    flag,
    password,
    file,
  );
/** Two pixels with a palette, which is a string in the dictionary of a stream. */
const GIF = 'R0lGODlhAgABAIAAAP8AAAAA/ywAAAAAAgABAAACAkQKADs=';

describe.each([
  ['aes-256', 'AESv3', ['first', 'Müller 1985', 'пароль密码', 'a(b)\\c']],
  ['aes-128', 'AESv2', ['first', 'Müller 1985', 'Łuk€', 'a(b)\\c']],
])('%s', (cipher, method, pins) => {
  const template = (security) => `<document title="For {{Id}}">${security}
    {{GroupStart:People key="Id"}}
      <heading>Person {{Id}}</heading><image src="${GIF}" width="40"/>
      <p>Page <page-number/> of <page-count/></p>
    {{GroupEnd:People}}</document>`;
  const project = (count) =>
    folderWith({
      'open.xml': template(''),
      't.xml': template(
        `<security encryption="${cipher}" user-password="{{Pin}}" owner-password="boss" allow="print"/>`,
      ),
      'people.json': JSON.stringify(
        Array.from({ length: count }, (_, Id) => ({ Id, Pin: pins[Id] ?? `pin-${Id}` })),
      ),
    });
  const render = (cwd, name, folder, ...more) =>
    expect(
      fanfold(['render', name, '-d', 'people.json', '-o', `${folder}/{{Id}}.pdf`, ...more], { cwd }).status,
    ).toBe(0);

  test("qpdf, Poppler and MuPDF open each file with its own password, and with no other record's", () => {
    const cwd = project(pins.length);
    render(cwd, 't.xml', 'out');
    render(cwd, 'open.xml', 'open');
    pins.forEach((own, id) => {
      const file = join(cwd, `out/${id}.pdf`);
      for (const pin of [...pins, '', 'boss']) {
        const statuses = [
          statusOf('qpdf', `--password=${pin}`, '--check', file),
          poppler(pin === 'boss' ? '-opw' : '-upw', (cipher === 'aes-128' && IN_PDF_DOC[pin]) || pin, file),
          statusOf('mutool', 'info', '-p', pin, file),
        ];
        expect(
          statuses.map((status) => status === 0),
          `${pin} on ${id}`,
        ).toEqual(Array(3).fill(pin === own || pin === 'boss'));
      }
      const picture = (...args) => tool('pdftoppm', ['-r', '40', ...args], { encoding: 'base64' });
      expect(picture('-opw', 'boss', file) === picture(join(cwd, `open/${id}.pdf`))).toBe(true);
    });
    const facts = tool('qpdf', ['--password=first', '--show-encryption', join(cwd, 'out/0.pdf')]);
    for (const fact of [
      `stream encryption method: ${method}`,
      'print high resolution: allowed',
      'extract for any purpose: not allowed',
      'modify anything: not allowed',
    ])
      expect(facts).toContain(fact);
  });

  test('threads, which share fonts and images between files, give each its own key', () => {
    const cwd = project(120);
    render(cwd, 't.xml', 'out', '--workers', '2');
    const entries = entriesOf(join(cwd, 'out'), 'record');
    const identifiers = entries.map(
      ({ file }) => /\/ID\[<(\w+)/.exec(readFileSync(join(cwd, 'out', file), 'latin1'))[1],
    );
    expect(new Set(identifiers).size).toBe(120);
    for (let id = 9; id < 120; id += 11) {
      const file = join(cwd, `out/${id}.pdf`);
      expect(tool('pdftotext', ['-upw', `pin-${id}`, file, '-'])).toContain(`Person ${id}\n`);
      expect(statusOf('qpdf', `--password=pin-${id - 1}`, '--check', file)).toBe(2);
    }
  });
});
