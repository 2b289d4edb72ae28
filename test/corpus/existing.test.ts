import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseTemplate, render } from '../../src/index.js';
import { existing, form, formPdf } from '../readers/pdf/support.js';
import { fanfold } from '../support/command.js';
import { corpusPath } from '../support/corpus.js';
import { difference, readPam, run, scratchFolder } from './rendering.js';

const at = scratchFolder();
const FILES = readdirSync(corpusPath('pdf/py-pdf')).filter((name) => name.endsWith('.pdf'));
const FORM = corpusPath('pdf/py-pdf/libreoffice-form.pdf');
const passwordOf = (name) => (name.includes('password') ? 'openpassword' : '');

/** As MuPDF draws it. */
const drawn = (path, page, password = '') =>
  readPam(
    run('mutool', 'draw', '-q', '-p', password, '-r', 72, '-c', 'gray', '-F', 'pam', '-o', '-', path, page),
  );
const pageCountOf = (path, password = '') =>
  Number(run('qpdf', `--password=${password}`, '--show-npages', path));
const fieldsOf = (path) =>
  JSON.parse(run('qpdf', '--json', '--json-key=acroform', path).toString()).acroform.fields;

async function write(name, content, data = undefined) {
  await render(parseTemplate(`<document>${content}</document>`), data)
    .on('warning', () => undefined)
    .toFile(at(name));
  run('qpdf', '--check', at(name));
  return at(name);
}

/** By the share of the ink that differs, since a page that is nearly blank would be like any other by its mean. */
function expectAlike(ours, theirs, share = 0.02) {
  expect(ours.size).toEqual(theirs.size);
  const ink = difference(theirs.samples, Buffer.alloc(theirs.samples.length, 255)).mean;
  expect(difference(ours.samples, theirs.samples).mean / ink).toBeLessThan(share);
}

test('the corpus has its seven files', () => expect(FILES).toHaveLength(7));

test.each(FILES)('each page of %s looks like the original, inserted and as stationery', async (name) => {
  const [path, password] = [corpusPath('pdf/py-pdf', name), passwordOf(name)];
  const count = pageCountOf(path, password);
  const numbers = Array.from({ length: count }, (_, index) => index + 1);
  const sections = numbers.map(
    (page) => `<section stationery="${path}" stationery-pages="${page}" stationery-password="${password}"/>`,
  );
  const made = await write(
    'both.pdf',
    `<pdf-pages src="${path}" password="${password}"/>${sections.join('')}`,
  );
  expect(pageCountOf(made)).toBe(2 * count);
  for (const page of numbers) {
    const original = drawn(path, page, password);
    // That form leaves the look of its two values to whoever shows it.
    for (const copy of [page, count + page])
      expectAlike(drawn(made, copy), original, path === FORM ? 0.15 : 0.02);
  }
});

test.each(FILES)('%s goes through the toolbox unchanged', (name) => {
  const path = corpusPath('pdf/py-pdf', name);
  const env = { FANFOLD_PDF_PASSWORD: 'permissionpassword' };
  for (const command of [['merge'], ['decrypt'], ['encrypt', '--user-password', 'openpassword']]) {
    expect(fanfold(['pdf', ...command, path, '-o', at('copy.pdf')], { env }).status).toBe(0);
    const password =
      command[0] === 'decrypt' ? '' : command[0] === 'merge' ? passwordOf(name) : 'openpassword';
    run('qpdf', `--password=${password}`, '--warning-exit-0', '--check', at('copy.pdf'));
    expectAlike(drawn(at('copy.pdf'), 1, password), drawn(path, 1, passwordOf(name)), 0.001);
  }
});

test.each(['40', '128 --use-aes=n', '128 --use-aes=y --cleartext-metadata', '256 --force-R5', '256'])(
  'a file that qpdf has locked with %s is read, and keeps its passwords when it is stamped',
  async (cipher) => {
    const path = corpusPath('pdf/py-pdf/crazyones-pdfa.pdf');
    run(
      'qpdf',
      '--allow-weak-crypto',
      '--linearize',
      '--object-streams=generate',
      '--encrypt',
      'user',
      'owner',
      ...cipher.split(' '),
      '--',
      path,
      at('locked.pdf'),
    );
    expectAlike(
      drawn(await write('open.pdf', `<pdf-pages src="${at('locked.pdf')}" password="user"/>`), 1),
      drawn(path, 1),
    );
    expect(
      fanfold([
        'pdf',
        'stamp',
        at('locked.pdf'),
        '--password',
        'user',
        '--text',
        'Копия',
        '--position',
        'top',
        '-o',
        at('stamped.pdf'),
      ]).status,
    ).toBe(0);
    run('qpdf', '--password=owner', '--check', at('stamped.pdf'));
    expect(run('pdftotext', '-upw', 'user', at('stamped.pdf'), '-').toString()).toMatch(
      /Копия[^]*Crazy Ones/,
    );
    run('qpdf', '--password=owner', '--decrypt', at('stamped.pdf'), at('plain.pdf'));
    expect(run('pdfinfo', '-meta', at('plain.pdf')).toString()).toContain('Ghostscript');
  },
);

test('the looks of comments and fields turn with their page', async () => {
  const arrow = '0 0 m 30 0 l 0 10 l f';
  const note = `<</Subtype/Stamp/F 4/Rect[40 100 160 140]/AP<</N @look>>>>`;
  writeFileSync(
    at('turned.pdf'),
    existing([{ content: '20 20 50 20 re f 20 60 m 90 60 l S', entries: '/Rotate 270/Annots[@note]' }], {
      objects: { note, look: form(arrow, '0 0 30 10') },
    }),
  );
  const made = await write(
    'upright.pdf',
    `<pdf-pages src="${at('turned.pdf')}"/><section size="300 200" margin="0"><image src="${at('turned.pdf')}"/></section>`,
  );
  for (const page of [1, 2]) expectAlike(drawn(made, page), drawn(at('turned.pdf'), 1));

  writeFileSync(at('form.pdf'), formPdf('/Rotate 90'));
  const fills = {
    Name: 'Ζωή',
    'f1[0]': '123',
    Notes: 'a b',
    Agree: 'yes',
    Plain: 'yes',
    Size: 'Large',
    Country: 'de',
  };
  const pages = (more) =>
    `<pdf-pages src="${at('form.pdf')}" ${more}>${Object.entries(fills)
      .map(([name, value]) => `<fill name="${name}" value="${value}"/>`)
      .join('')}</pdf-pages>`;
  const filled = await write('filled.pdf', pages('') + pages('flatten="true"'));
  expectAlike(drawn(filled, 1), drawn(filled, 2), 0.08);
});

test('the form is filled with Greek, Cyrillic, Chinese and Arabic text', () => {
  copyFileSync(FORM, at('entry.pdf'));
  writeFileSync(
    at('people.csv'),
    'Id,First Name,Last Name,Birthday,First Name_2,Nationality,gdpr,female\n1,Ζωή,Иванова,2001年2月3日,مرحبا,German,yes,2\n',
  );
  for (const [output, ...more] of [['live.pdf'], ['flat.pdf', '--flatten']]) {
    expect(
      fanfold([
        'render',
        at('entry.pdf'),
        '-d',
        at('people.csv'),
        '-o',
        at(output),
        '--strict',
        '-q',
        ...more,
      ]),
    ).toMatchObject({ status: 0, stderr: '' });
    run('qpdf', '--check', at(output));
    const text = run('pdftotext', at(output), '-')
      .toString()
      .replace(/[ \u202a-\u202c]/g, '');
    for (const value of ['Ζωή', 'Иванова', '2001年2月3日', 'مرحبا', 'German']) expect(text).toContain(value);
    expect(text).not.toContain('Alice');
  }
  expect(
    Object.fromEntries(fieldsOf(at('live.pdf')).map(({ fullname, value }) => [fullname, value])),
  ).toEqual({
    ...{
      'First Name': 'u:Ζωή',
      'Last Name': 'u:Иванова',
      Birthday: 'u:2001年2月3日',
      'First Name_2': 'u:مرحبا',
    },
    ...{ Nationality: 'u:German', gdpr: '/Yes', other: '/Off', female: '/2' },
  });
  expect(fieldsOf(at('flat.pdf'))).toEqual([]);
  // The field for the last name is under 4 points high, and would cut its value off if it did not grow.
  expectAlike(drawn(at('live.pdf'), 1), drawn(at('flat.pdf'), 1));
  expect(readFileSync(at('entry.pdf')).equals(readFileSync(FORM))).toBe(true);
});
