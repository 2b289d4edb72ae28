import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { expect, test } from 'vitest';
import {
  BOOK,
  bookmarksIn,
  existing,
  formPdf,
  says,
  shown,
  textsOf,
  valuesIn,
} from '../../readers/pdf/support.js';
import { callFanfold } from '../../support/call.js';
import { folderWith } from '../../support/command.js';
import { openPdf, pdfOf } from '../../support/pdf.js';

function toolbox(files = {}) {
  const cwd = folderWith({ 'book.pdf': BOOK, 'form.pdf': formPdf(), ...files });
  const run = (line, ...more) => callFanfold(['pdf', ...line.split(' '), ...more], { cwd });
  const read = (name) => readFileSync(join(cwd, name));
  const made = async (...args) => {
    const { status, stderr, stdout } = await run(...args, '-q', '-o', '-');
    expect([status, stderr]).toEqual([0, '']);
    return stdout;
  };
  return { cwd, run, read, made };
}
const unlocked = (bytes, password) =>
  getDocument({ data: new Uint8Array(bytes), password, verbosity: 0 }).promise;

test('merge keeps links, labels, bookmarks and fields', async () => {
  const bytes = await toolbox().made('merge form.pdf book.pdf:3,1-2 form.pdf --bookmark-files --title Ζ');
  expect(await textsOf(bytes)).toEqual(['Form', 'Three', 'One', 'Two', 'Form']);
  expect(await bookmarksIn(bytes)).toEqual([
    'form 1',
    'book 2',
    ' Intro 3',
    '  Detail 4',
    ' ../End 2',
    ' Site https://example.com/',
    'form 5',
  ]);
  expect((await shown(bytes)).slice(1, 3).map(({ annotations }) => annotations[0].leadsTo)).toEqual([3, 2]);
  expect(await valuesIn(bytes)).toMatchObject({ Name: 'Old', 'Name (2)': 'Old', 'Size (2)': '0' });
  const pdf = await openPdf(bytes);
  expect([await pdf.getPageLabels(), (await pdf.getMetadata()).info.Title]).toEqual([
    ['1', 'A-2', 'i', 'A-1', '5'],
    'Ζ',
  ]);
});

test('split cuts by count, by ranges and at bookmarks', async () => {
  const { cwd, run, read } = toolbox();
  const parts = async (folder) =>
    Object.fromEntries(
      await Promise.all(
        readdirSync(join(cwd, folder)).map(async (name) => [
          name,
          (await textsOf(read(`${folder}/${name}`))).join(),
        ]),
      ),
    );
  await run('split book.pdf -o a/p.pdf --every 2');
  expect(await parts('a')).toEqual({ 'p-001.pdf': 'One,Two', 'p-002.pdf': 'Three' });
  await run('split book.pdf -o b/{{pages}}.pdf --pages odd --pages 2');
  expect(await parts('b')).toEqual({ '1-3.pdf': 'One,Three', '2.pdf': 'Two' });
  expect((await run('split book.pdf -o c/{{title}}.pdf --bookmarks')).stderr).toContain(
    '1 link to pages that are left out',
  );
  expect(await parts('c')).toEqual({ 'Intro.pdf': 'One,Two', '_._End.pdf': 'Three' });
  expect(await bookmarksIn(read('c/Intro.pdf'))).toEqual(['Intro 1', ' Detail 2']);
});

test('a stamp stands upright in its place, whatever state the page leaves', async () => {
  const untidy = {
    content: `q 2 0 0 2 0 0 cm q ${says('Q \\) Q')} % Q`,
    entries: '/Rotate 90/CropBox[10 10 200 300]',
  };
  const { made } = toolbox({
    'a.pdf': existing([untidy, 'b']),
    'mark.pdf': existing(['no', { content: says('M', 0, 0), entries: '/MediaBox[0 0 20 10]' }]),
  });
  const numbered = await shown(
    await made('stamp a.pdf --position top-left --text', '№ {{page}}/{{pages}} <&>'),
  );
  expect(numbered.map(({ texts }) => texts.at(-1))).toEqual([
    { text: '№ 1/2 <&>', at: [19, 28], toward: [29, 28] },
    { text: '№ 2/2 <&>', at: [20, 29], toward: [30, 29] },
  ]);
  const marked = await shown(
    await made('stamp a.pdf --pdf mark.pdf:2 --pages 2 --position bottom-right --behind --opacity 0.5'),
  );
  expect(marked.map(({ texts }) => texts.map(({ text }) => text))).toEqual([['Q ) Q'], ['M', 'b']]);
  expect(marked[1].texts[0].at).toEqual([152, 272]);
  const book = await made('stamp book.pdf --text DRAFT');
  expect([await textsOf(book), await bookmarksIn(book)]).toEqual([
    ['One DRAFT', 'Two DRAFT', 'Three DRAFT'],
    await bookmarksIn(BOOK),
  ]);
});

test.each(['aes-256', 'aes-128'])(
  'with %s, what is made from a locked file stays locked until it is decrypted',
  async (cipher) => {
    const { cwd, run, read, made } = toolbox();
    const env = { FANFOLD_USER_PASSWORD: 'user', FANFOLD_OWNER_PASSWORD: 'owner' };
    expect(
      (
        await callFanfold(
          ['pdf', 'encrypt', 'book.pdf', '-o', 'e.pdf', '--allow', 'print assemble', '--encryption', cipher],
          { cwd, env },
        )
      ).status,
    ).toBe(0);
    expect((await run('decrypt e.pdf -o d.pdf --password user')).stderr).toContain(
      'without its owner password',
    );
    expect((await run('stamp e.pdf -o d.pdf --text x --password user')).stderr).toContain(
      'does not allow changes',
    );
    for (const bytes of [
      read('e.pdf'),
      await made('stamp e.pdf --text x --password owner'),
      await made('merge e.pdf --password user'),
    ]) {
      await expect(unlocked(bytes)).rejects.toMatchObject({ name: 'PasswordException' });
      for (const password of ['user', 'owner'])
        expect((await (await unlocked(bytes, password)).getOutline())[0].title).toBe('Intro');
    }
    expect(await textsOf(await made('decrypt e.pdf --password owner'))).toEqual(['One', 'Two', 'Three']);
  },
);

test('info describes a file, and sets its properties in both places', async () => {
  const archived = await pdfOf(
    '<document conformance="pdf/a-3b pdf/ua-1" lang="en" title="Old" author="Acme"><attachment name="a.txt">x</attachment><p>a</p></document>',
  );
  const { run, read, made } = toolbox({ 'a.pdf': archived });
  expect((await run('info form.pdf')).stdout.toString()).toMatch(
    /Pages: +1\n[^]*Size: radio \(Small \| Large\)/,
  );
  expect(JSON.parse((await run('info book.pdf --json')).stdout)).toMatchObject({
    title: 'Book',
    pages: 3,
    bookmarks: [{ page: 1 }, { level: 2 }, { page: 3 }, {}],
  });
  const { info, metadata } = await (
    await openPdf(await made('info a.pdf --author= --title', '<Ζ> & $&'))
  ).getMetadata();
  expect([
    info.Title,
    info.Author,
    metadata.get('dc:title'),
    metadata.get('dc:creator'),
    metadata.get('pdfaid:part'),
  ]).toEqual(['<Ζ> & $&', undefined, '<Ζ> & $&', null, '3']);
  expect((await run('stamp a.pdf --text x -o s.pdf')).stderr).toContain(
    'is PDF/A-3b. The new file does not claim to be',
  );
  expect(JSON.parse((await run('info s.pdf --json')).stdout)).toMatchObject({
    claims: [],
    tagged: true,
    attachments: ['a.txt'],
  });
  expect((await (await (await openPdf(read('s.pdf'))).getPage(1)).getStructTree()).children).toHaveLength(1);
  expect(await run('merge a.pdf -o m.pdf --strict')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('attached file'),
  });
});

test.each([
  ['merge book.pdf form.pdf -o link.pdf', 2, 'is an input, and inputs are never changed'],
  ['stamp form.pdf --pdf book.pdf -o book.pdf', 2, 'is an input'],
  ['merge book.pdf cut.pdf -o x.pdf', 1, 'Cannot use the PDF "cut.pdf": it is damaged'],
  ['merge book.pdf:a -o x.pdf', 2, 'must be pages such as'],
  ['split form.pdf --bookmarks -o x.pdf', 1, 'has no bookmarks'],
  ['split book.pdf -o {{title}}.pdf', 2, 'Titles come from --bookmarks'],
  ['stamp book.pdf --text x --font-family Nope -o x.pdf', 1, 'Nope'],
  ['encrypt book.pdf -o x.pdf', 2, 'would protect nothing'],
  ['encrypt book.pdf --allow all -o x.pdf', 2, 'would protect nothing'],
  ['info book.pdf --title x', 2, 'need a new file'],
])('%s is refused, and writes nothing', async (line, status, message) => {
  const { cwd, run, read } = toolbox({ 'cut.pdf': BOOK.subarray(0, 700) });
  symlinkSync('book.pdf', join(cwd, 'link.pdf'));
  expect(await run(line)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect([readdirSync(cwd).length, read('book.pdf').equals(BOOK)]).toEqual([4, true]);
});
