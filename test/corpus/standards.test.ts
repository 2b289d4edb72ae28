import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openData, parseTemplate, render } from '../../src/index.js';
import { everythingIn, objectsOfJson, readBack } from '../conformance/read-back.js';
import { BOTH, claiming, faultsOf } from '../conformance/support.js';
import { fanfold, PROJECT, tool } from '../support/command.js';
import { corpusPath } from '../support/corpus.js';
import { pdfOf } from '../support/pdf.js';
import { difference, readPam, run, scratchFolder } from './rendering.js';

const ALL = 'pdf/a-3b pdf/ua-1';
const inScratch = scratchFolder();

function saved(name, bytes) {
  writeFileSync(inScratch(name), bytes);
  return inScratch(name);
}

/** As qpdf reads it, which also checks its syntax. */
function readByQpdf(path, password = undefined) {
  const unlock = password ? [`--password=${password}`] : [];
  tool('qpdf', [...unlock, '--check', path]);
  const trailer = objectsOfJson(
    tool('qpdf', [...unlock, '--json', '--json-key=qpdf', '--json-stream-data=inline', path]),
  );
  return readBack(readFileSync(path), { trailer, password });
}

async function starter(name, conformance, limit = undefined) {
  const file = join(PROJECT, 'templates', name);
  const source = readFileSync(file, 'utf8').replace(/conformance=".*?"/, '');
  const template = parseTemplate(
    conformance ? source.replace('<document ', `<document conformance="${conformance}" `) : source,
    { file },
  );
  const job = render(template, await openData(template.sample), { strict: true, limit });
  return saved(`${name}.${conformance?.length ?? 0}.pdf`, await job.toBytes());
}

/** The types and texts that Poppler finds in the structure tree, in order. */
const structureOf = (path) =>
  tool('pdfinfo', ['-struct-text', path])
    .split('\n')
    .flatMap((line) => /^ *("(.*)"|[A-Z]\w*(?= \(|:|$))/.exec(line)?.[1] ?? [])
    .join(' ');

test.each([
  'ageing.xml',
  'sales.xml',
  'multilingual.xml',
  'invoice.xml',
  'labels.xml',
  'letter.xml',
  'report.xml',
  'statement.xml',
  'e-invoice.xml',
])('qpdf, Poppler and xmllint read %s as conforming', async (name) => {
  const path = await starter(name, ALL, name === 'e-invoice.xml' ? 1 : undefined);
  expect(faultsOf(await readByQpdf(path), ALL)).toEqual([]);
  expect(tool('pdfinfo', [path])).toMatch(/^Tagged: +yes/m);
  const fonts = tool('pdffonts', [path]).trim().split('\n').slice(2);
  expect(fonts.length > 0 && fonts.filter((line) => !/ yes yes yes /.test(line))).toEqual([]);
  const inXmp = (expression) =>
    tool('xmllint', ['--xpath', `string(${expression})`, '-'], {
      input: tool('pdfinfo', ['-meta', path]),
    }).trim();
  expect(inXmp('//*[name()="dc:title"]//*[@xml:lang]')).toBe(
    /^Title: +(.*)/m.exec(tool('pdfinfo', [path]))[1],
  );
  expect(
    inXmp('concat(//*[name()="pdfaid:part"], //*[name()="pdfaid:conformance"], //*[name()="pdfuaid:part"])'),
  ).toBe('3B1');
});

test.each(['report.xml', 'statement.xml', 'letter.xml'])(
  'tags do not change the look of %s',
  async (name) => {
    const drawn = (path) => run('mutool', 'draw', '-q', '-r', 60, '-c', 'gray', '-F', 'pam', '-o', '-', path);
    // A reader's rounding moves the edge of a glyph here and there.
    expect(
      difference(drawn(await starter(name, 'pdf/ua-1')), drawn(await starter(name, undefined))).mean,
    ).toBeLessThan(0.003);
  },
);

test('pdfinfo -struct-text shows the order of reading', async () => {
  const rows = ['a', 'b', 'c', 'd', 'e'].map((name) => `<row><cell>${name}</cell></row>`).join('');
  const content =
    '<section><heading font-size="8" margin="0">Contents</heading><toc/></section>' +
    '<section><footer>Page <page-number/> of <page-count/></footer><area y="10" on="first">Address</area>' +
    `<p>See page <ref to="end"/>.</p><table><header><row><cell>Head</cell></row></header>${rows}</table></section>` +
    '<section column-count="2"><heading id="end" font-size="8" margin="0">End</heading><p>left</p><p>right</p><list><item>item</item></list></section>';
  const path = saved('order.pdf', await pdfOf(claiming(BOTH, content, 3)));
  expect(structureOf(path)).toBe(
    'Document Sect H1 "Contents" TOC TOCI Reference Link "End " "4" Sect P "Address" ' +
      'Sect P "See page " Link "4" "." Table THead TR TH "Head" TBody TR TD "a" TR TD "b" TR TD "c" TR TD "d" TR TD "e" ' +
      'Sect H1 "End" P "left" P "right" L LI Lbl "•" LBody "item"',
  );
});

test('Little CMS takes the output intent for sRGB', async () => {
  const { catalog } = await readByQpdf(saved('intent.pdf', await pdfOf(claiming(BOTH, '<p>a</p>'))));
  const ours = saved('ours.icc', catalog.OutputIntents[0].DestOutputProfile.data);
  // This file has Adobe RGB (1998), which shares its red and blue primaries with sRGB.
  const other = await readByQpdf(corpusPath('pdf/py-pdf/crazyones-pdfa.pdf'));
  const theirs = saved('theirs.icc', other.catalog.OutputIntents[0].DestOutputProfile.data);
  const colours = (...steps) =>
    readPam(run('convert', 'hald:4', '-depth', 16, ...steps, '-depth', 8, 'pam:-')).samples;
  const linear = Array.from(colours(), (byte) =>
    byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
  );
  const expected = linear.map((own, at) => {
    const shareOfGreen = [0.28484, 0, 0.04117][at % 3];
    return 255 * (own + shareOfGreen * (linear[at - (at % 3) + 1] - own)) ** (256 / 563);
  });
  expect(difference(colours('-profile', ours, '-profile', theirs), expected).most).toBeLessThan(1.5);
});

test('in every kind of font, each glyph has the width that its program gives it', async () => {
  const variable = join(
    PROJECT,
    'node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2',
  );
  const content =
    `<font family="V" src="${variable}"/><p font-family="V" font-weight="630">Variable</p><p>Zoë fi x́</p>` +
    '<p lang="zh">北京市</p><p lang="ar" direction="rtl">مَرْحَبًا 2026</p><p lang="hi">क्षत्रिय</p>';
  const file = await readByQpdf(saved('fonts.pdf', await pdfOf(claiming(BOTH, content))));
  expect(faultsOf(file, BOTH)).toEqual([]);
  const fonts = everythingIn(file.trailer).filter(({ FontDescriptor }) => FontDescriptor);
  expect(new Set(fonts.map(({ Subtype }) => Subtype)).size).toBe(2);
  // MuPDF takes the advances that it lists from the programs.
  const spans = tool('mutool', ['draw', '-q', '-F', 'trace', inScratch('fonts.pdf')]).split('<span font="');
  for (const { W, CIDToGIDMap: map, BaseFont } of fonts) {
    const stated = W.flatMap((first, at) =>
      at % 2 === 0 ? W[at + 1].map((width, index) => [first + index, width]) : [],
    );
    const widths = new Map(stated.map(([code, width]) => [map?.data?.readUInt16BE(2 * code) ?? code, width]));
    const own = spans.filter((span) => BaseFont.startsWith(`/${span.split('"')[0]}`)).join('');
    const drawn = [...own.matchAll(/glyph="(\d+)".*?adv="([\d.]+)"/g)];
    expect(drawn.length, BaseFont).toBeGreaterThan(2);
    expect(
      drawn
        .filter(([, glyph, advance]) => !(Math.abs(widths.get(Number(glyph)) - 1000 * advance) <= 1))
        .join(),
      BaseFont,
    ).toBe('');
  }
});

test('each public PDF is stationery that conforms, or is refused with the reason', async () => {
  const folder = corpusPath('pdf/py-pdf');
  const outcomes = {};
  for (const name of readdirSync(folder).filter((one) => /(?<!password)\.pdf$/.test(one))) {
    const template = parseTemplate(
      claiming(BOTH, `<section stationery="${join(folder, name)}"><p>a</p></section>`),
    );
    const job = render(template).on('warning', () => {});
    outcomes[name] = await job.toBytes().then(
      async (bytes) => faultsOf(await readByQpdf(saved(name, bytes)), BOTH).join() || 'conforms',
      ({ code, message }) => `${code}: ${message.split(': ')[1]}`,
    );
  }
  expect(outcomes).toEqual({
    'crazyones-pdfa.pdf': 'conforms',
    'habibi-rotated.pdf': 'conforms',
    'libreoffice-form.pdf': 'conforms',
    'pdfkit.pdf': 'conforms',
    'pdflatex-outline.pdf': 'conforms',
    'reportlab-overlay.pdf': 'conformance: its font "Helvetica" is not embedded.',
  });
});

test('a signed file conforms', async () => {
  const [key, certificate, bundle] = ['key.pem', 'cert.pem', 'key.p12'].map(inScratch);
  tool('openssl', [
    'req',
    '-x509',
    '-newkey',
    'rsa:2048',
    '-nodes',
    '-subj',
    '/CN=Test',
    '-keyout',
    key,
    '-out',
    certificate,
  ]);
  tool('openssl', [
    'pkcs12',
    '-export',
    '-inkey',
    key,
    '-in',
    certificate,
    '-passout',
    'pass:p',
    '-out',
    bundle,
  ]);
  const xml = claiming(BOTH, '<p><input name="a" tooltip="A"/></p>');
  const path = saved('signed.pdf', await pdfOf(xml, undefined, { sign: { key: bundle, passphrase: 'p' } }));
  expect(faultsOf(await readByQpdf(path), BOTH)).toEqual([]);
  expect(run('pdfsig', '-nocert', path).toString()).toMatch(/Total document signed[^]*Signature is Valid/);
});

test('a copy by the pdf commands claims only what it still meets', async () => {
  const source = saved(
    'source.pdf',
    await pdfOf(claiming(BOTH, '<heading><link href="https://example.com/">a</link></heading>')),
  );
  const copy = async (command, flags, password = undefined) => {
    const output = inScratch(`${command}${flags.length}.pdf`);
    const { status, stderr } = fanfold(['pdf', command, source, ...flags, '-o', output]);
    expect(status, stderr).toBe(0);
    const file = await readByQpdf(output, password);
    const claims = [/<pdfaid:part/.test(file.xmp) && 'pdf/a-2b', /<pdfuaid:part/.test(file.xmp) && 'pdf/ua-1']
      .filter(Boolean)
      .join(' ');
    expect(faultsOf(file, claims)).toEqual([]);
    return [claims, stderr.match(/does not claim/g)?.length ?? 0];
  };
  expect(await copy('info', ['--title', 'Smith & Sons'])).toEqual([BOTH, 0]);
  expect(await copy('info', ['--title', ''])).toEqual(['pdf/a-2b', 1]);
  expect(await copy('encrypt', ['--user-password', 'p'], 'p')).toEqual(['pdf/ua-1', 1]);
  expect(await copy('stamp', ['--text', 'COPY'])).toEqual(['', 2]);
});
