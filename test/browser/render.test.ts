import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadTemplate, parseTemplate, render } from '../../src/index.js';
import { PROJECT } from '../support/command.js';
import { openPdf, textsOf } from '../support/pdf.js';
import { listOf, readWorkbook } from '../writers/spreadsheet/support.js';
import { bundle, launchChromium, runInPage } from './chromium.js';

let browser;
beforeAll(async () => void (browser = await launchChromium()), 60_000);
afterAll(() => browser?.close());

const read = (path, encoding = 'utf8') => readFileSync(join(PROJECT, path), encoding);
const tables = ['customers', 'invoices', 'lines', 'products'];
const data = Object.fromEntries(
  tables.map((name) => [name, parse(read(`samples/invoices/${name}.csv`), { columns: true, bom: true })]),
);
const files = { 'logo.svg': read('templates/logo.svg', 'base64') };
const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==';

const program = (imports, template) => `import { parseTemplate, render } from 'fanfold/browser';
  ${imports}
  export default async function ({ xml, data, files = {} }) {
    const resolve = ({ src }) => files[src] && Uint8Array.from(atob(files[src]), (letter) => letter.charCodeAt(0));
    const warnings = [];
    try {
      const job = render(${template}, data, { resolve });
      const stream = job.on('warning', ({ message }) => warnings.push(message)).toStream();
      return { warnings, bytes: [...new Uint8Array(await new Response(stream).arrayBuffer())] };
    } catch (error) {
      return { failed: error.message };
    }
  }`;
const XML_PROGRAM = { 'main.tsx': program('', 'parseTemplate(xml)') };

/** Everything that pdf.js draws, which does not depend on how the streams were deflated. */
async function drawingOf(bytes) {
  const pdf = await openPdf(bytes);
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const { fnArray, argsArray } = await (await pdf.getPage(number)).getOperatorList();
    pages.push(JSON.stringify([fnArray, argsArray]).replace(/g_d\d+_|"[a-z]+_d\d+/g, ''));
  }
  return pages;
}

async function expectSampleInvoice({ failed, warnings, bytes }) {
  expect({ failed, warnings }).toEqual({ failed: undefined, warnings: [] });
  expect((await textsOf(bytes))[0]).toContain('Total £1,278.24');
  const onNode = await render(await loadTemplate(join(PROJECT, 'templates/invoice.xml')), data).toBytes();
  expect(await drawingOf(bytes)).toEqual(await drawingOf(onNode));
}

test('the XML invoice gives the pages that Node gives, and fetches only what it needs', async () => {
  const built = await bundle(XML_PROGRAM);
  expect(built.inputs.filter((path) => /node_modules\/(react|sucrase)/.test(path))).toEqual([]);
  const { result, fetched } = await runInPage(browser, built, {
    xml: read('templates/invoice.xml'),
    data,
    files,
  });
  await expectSampleInvoice(result);
  const fonts = [...fetched.keys()].flatMap((url) => /SourceSans3_([^-]+)-/.exec(url)?.[1] ?? []);
  expect(fonts.sort()).toEqual(['300Light', '400Regular', '600SemiBold', '700Bold']);
});

test('so does the JSX invoice, also as one file', async () => {
  const imports = "import { fromJsx } from 'fanfold/react'; import Invoices from './invoice';";
  const sources = {
    'main.tsx': program(imports, 'fromJsx(<Invoices />)'),
    'invoice.tsx': read('templates/invoice.tsx'),
  };
  const { result, fetched } = await runInPage(browser, await bundle(sources, { splitting: false }), {
    data,
    files,
  });
  await expectSampleInvoice(result);
  expect([...fetched.keys()]).toEqual(['/', '/main.js']);
});

test('what loads on demand works: fonts, images, includes, barcodes, languages and rich text', async () => {
  const xml = `<document lang="de" locale="de-DE">
    <font family="Inter" src="inter.woff2"/>
    <include src="part.xml"/>
    <p font-family="Inter" font-weight="650">Variabel</p>
    <p font-family="serif">{{words 21}}</p>
    <p hyphens="auto" width="70">Donaudampfschifffahrt</p>
    <image src="{{Photo}}" width="10"/><image src="data:image/png;base64,${PNG}" width="10"/>
    <barcode type="code128" value="A1"/><barcode type="qrcode" value="A1"/>
    <markdown value="{{Notes}}"/>
  </document>`;
  const given = {
    'inter.woff2': read(
      'node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2',
      'base64',
    ),
    'part.xml': Buffer.from('<p>Grüße</p>').toString('base64'),
  };
  const records = [{ Photo: PNG, Notes: 'Sehr **gut**' }];
  const { result } = await runInPage(browser, await bundle(XML_PROGRAM), {
    xml,
    data: records,
    files: given,
  });
  expect({ failed: result.failed, warnings: result.warnings }).toEqual({ failed: undefined, warnings: [] });
  expect((await textsOf(result.bytes))[0]).toMatch(
    /^Grüße Variabel einundzwanzig Donaudampf- schifffahrt ?A1 Sehr gut$/,
  );
  const resolve = ({ src }) => given[src] && Buffer.from(given[src], 'base64');
  const onNode = await render(parseTemplate(xml), records, { resolve }).toBytes();
  expect(await drawingOf(result.bytes)).toEqual(await drawingOf(onNode));
});

test('a path is an error, and a URL is fetched only from an allowed origin', async () => {
  const built = await bundle({
    'main.tsx': `import { parseTemplate, render } from 'fanfold/browser';
      const attempt = (src, allow) =>
        render(parseTemplate('<document><image src="' + src + '"/></document>'), {}, { allow })
          .toBytes()
          .then((bytes) => new TextDecoder().decode(bytes).includes('/Image'), (error) => error.code);
      export default async () => [
        await attempt('logo.png', []),
        await attempt(location.origin + '/refused.png', []),
        await attempt(location.origin + '/logo.png', [location.origin]),
      ];`,
  });
  const { result, fetched } = await runInPage(
    browser,
    built,
    {},
    { '/logo.png': Buffer.from(PNG, 'base64') },
  );
  expect(result).toEqual(['file-not-found', 'not-allowed', true]);
  expect(fetched.has('/refused.png')).toBe(false);
});

test('a stream that would have to move to disk stops at the cap, and an array of the same rows does not', async () => {
  const built = await bundle({
    'main.tsx': `import { parseTemplate, render } from 'fanfold/browser';
      const rows = Array.from({ length: 3000 }, (_, Id) => ({ Id, Text: 'x'.repeat(10_000) }));
      async function* stream() { yield* rows; }
      const template = parseTemplate('<document>{{TableStart:Rows sort="Id desc"}}<p>{{Id}}</p>{{TableEnd:Rows}}</document>');
      const attempt = (Rows) => render(template, { Rows }, { limit: 1 }).toBytes().then(() => 'done', (error) => error.code);
      export default async () => [await attempt(stream()), await attempt(rows)];`,
  });
  expect((await runInPage(browser, built, {})).result).toEqual(['limit', 'done']);
});

test('a workbook is written too, without the pictures that need drawing', async () => {
  const sources = {
    'main.tsx': program('', 'parseTemplate(xml)').replace('{ resolve }', "{ resolve, format: 'xlsx' }"),
  };
  const xml = `<document><image src="${PNG}"/><barcode type="qrcode" value="x"/>${listOf(['{{N}}'])}</document>`;
  const Rows = Array.from({ length: 5000 }, (_, N) => ({ N }));
  const { result } = await runInPage(browser, await bundle(sources), { xml, data: { Rows } });
  const { sheets, files: parts } = readWorkbook(Uint8Array.from(result.bytes));
  expect([sheets[0].rows.flat().at(-1), result.warnings]).toEqual([
    4999,
    [expect.stringContaining('barcode is left out')],
  ]);
  // The reader checks no sums. In the directory, a file's lies 30 bytes before its name.
  const bytes = Buffer.from(result.bytes);
  expect(bytes.readUInt32LE(bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 30)).toBe(
    crc32(parts['xl/worksheets/sheet1.xml']),
  );
});

test('messages come through resolve, and fall back from a region that has no file', async () => {
  const xml = '<document locale="de-AT"><messages src="m"/><p>{{t "days" n=2}}</p></document>';
  const files = { 'm/de.json': btoa('{"days": "{n, plural, one {# Tag} other {# Tage}}"}') };
  const { result } = await runInPage(browser, await bundle(XML_PROGRAM), { xml, files });
  expect(await textsOf(result.bytes)).toEqual(['2 Tage']);
});
