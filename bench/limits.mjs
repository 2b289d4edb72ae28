// Times the refusal of input that is past each limit. See docs/limits.md.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { loadTemplate, openData, render } from '../dist/index.js';
import { WORK } from './data.mjs';

const times = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join('');
const nested = (count, open, close, inner = '') => open.repeat(count) + inner + close.repeat(count);
const template = (content, files) => ({ 't.xml': `<document>${content}</document>`, ...files });
const data = (name, content) => template('<p>{{a}}</p>', { [name]: content });
const image = (content) => template('<image src="image"/>', { image: content });
const svg = (content) =>
  image(`<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${content}</svg>`);
const html = (a) => template('<html value="{{a}}"/>', { 'd.json': JSON.stringify({ a }) });
const tenfold = (levels, define) => times(levels, (level) => define(level + 1, level));

function pngOfSize(side) {
  const chunk = (name, body) => {
    const named = Buffer.concat([Buffer.from(name), body]);
    const ends = Buffer.from(Uint32Array.of(body.length, crc32(named)).buffer).swap32();
    return Buffer.concat([ends.subarray(0, 4), named, ends.subarray(4)]);
  };
  const head = Buffer.concat([
    Buffer.from(Uint32Array.of(side, side).buffer).swap32(),
    Buffer.of(8, 6, 0, 0, 0),
  ]);
  const chunks = [chunk('IHDR', head), chunk('IDAT', Buffer.alloc(9)), chunk('IEND', Buffer.alloc(0))];
  return Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...chunks]);
}

function word(body) {
  const [schemas, main] = ['http://schemas.openxmlformats.org', 'wordprocessingml/2006/main'];
  const parts = {
    '_rels/.rels': `<Relationships><Relationship Id="a" Type="${schemas}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/></Relationships>`,
    'word/document.xml': `<w:document xmlns:w="${schemas}/${main}"><w:body>${body}</w:body></w:document>`,
  };
  return (level) => ({
    't.docx': zipSync(
      Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)])),
      { level },
    ),
  });
}

const CASES = {
  'Template: characters': () => template(`<p>${'x'.repeat(20_000_001)}</p>`),
  'Template: nested elements': () => template(nested(100_000, '<box>', '</box>')),
  'Template: nested regions': () => template(nested(10_000, '{{#if a}}', '{{/if}}')),
  'Template: nested expression': () => template(`{{not ${nested(1000, '(not ', ')', 'a')}}}`),
  'Template: components that multiply': () =>
    template(
      `<component name="c0"><p>x</p></component>${tenfold(9, (level, below) => `<component name="c${level}">${`<c${below}/>`.repeat(10)}</component>`)}<c9/>`,
    ),
  'Template: included files': () =>
    template(
      times(1001, (index) => `<include src="${index}.xml"/>`),
      Object.fromEntries(Array.from({ length: 1001 }, (_, index) => [`${index}.xml`, '<fragment/>'])),
    ),
  'Template: digits of a product': () =>
    template(`{{mul ${'"9e90" '.repeat(1000).replaceAll('e90', '9'.repeat(5))}}}`),
  'Word: growth when unpacked': () => word(' '.repeat(100e6))(9),
  'Word: nested elements': () => word(nested(10_000, '<w:sdt>', '</w:sdt>'))(0),
  'Word: elements': () => word('<w:p/>'.repeat(2_000_001))(0),
  'Data: a CSV record': () => data('d.csv', `a\n"${'x'.repeat(26e6)}"`),
  'Data: a JSON record': () => data('d.json', `[{"a": "${'x'.repeat(26e6)}"}]`),
  'Data: a line of JSON Lines': () => data('d.jsonl', `{"a": "${'x'.repeat(26e6)}"}`),
  'Data: an XML record': () => data('d.xml', `<d><a>${'x'.repeat(26e6)}</a></d>`),
  'Data: nested JSON': () => data('d.json', nested(100_000, '{"a":', '}', '1')),
  'Data: nested XML': () => data('d.xml', nested(100_000, '<a>', '</a>')),
  'Data: columns': () =>
    data('d.csv', `a${times(20_000, (index) => `,c${index}`)}\n${'1,'.repeat(20_000)}1\n`),
  'Data: growth when unpacked': () => data('d.csv.gz', gzipSync(`a\n${'\n'.repeat(100e6)}`)),
  'Image: bytes': () => image(Buffer.concat([pngOfSize(1), Buffer.alloc(101e6)])),
  'Image: pixels': () => image(pngOfSize(20_000)),
  'SVG: bytes': () => svg(' '.repeat(21e6)),
  'SVG: nesting': () => svg(nested(10_000, '<g>', '</g>')),
  'SVG: elements': () => svg('<rect width="1" height="1"/>'.repeat(100_001)),
  'SVG: references that multiply': () =>
    svg(
      `<rect id="a0" width="1" height="1"/>${tenfold(9, (level, below) => `<g id="a${level}">${`<use href="#a${below}"/>`.repeat(10)}</g>`)}`,
    ),
  'SVG: characters drawn': () =>
    svg(`<path id="a" d="M0 0${' l1 1'.repeat(10_000)}"/>${'<use href="#a"/>'.repeat(1000)}`),
  'SVG: style rules': () =>
    svg(
      `<style>${times(3000, (index) => `g .c${index} * {fill:red}`)}</style>${'<rect width="1" height="1"/>'.repeat(3000)}`,
    ),
  'Chart: rows': () =>
    template('<chart type="bar" source="a" label="b" value="b"/>', {
      'd.json': JSON.stringify({ a: Array.from({ length: 10_001 }, (_, b) => ({ b })) }),
    }),
  'Rich text: characters': () => html('x'.repeat(20_000_001)),
  'Rich text: elements': () => html('<p>x</p>'.repeat(100_001)),
  'Rich text: nesting': () => html('<div>'.repeat(100_000)),
  'Rich text: attributes': () => html(`<p ${times(100_000, (index) => `a${index}="" `)}>`),
};

const folder = join(WORK, 'limits');
console.log('| Past the limit on | Refused in |\n| --- | --: |');
for (const [title, make] of Object.entries(CASES).filter(([title]) =>
  title.includes(process.argv[2] ?? ''),
)) {
  const files = make();
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const [templateFile, dataFile] = [/^t\./, /^d\./].map((pattern) =>
    Object.keys(files).find((name) => pattern.test(name)),
  );
  const start = performance.now();
  const attempt = async () =>
    render(
      await loadTemplate(join(folder, templateFile)),
      dataFile && (await openData(join(folder, dataFile))),
    ).toBytes();
  const error = await attempt().then(
    () => 'it is accepted',
    (thrown) => thrown,
  );
  const seconds = (performance.now() - start) / 1000;
  console.log(
    `| ${title} | ${error.code === 'limit' ? `${seconds.toFixed(2)} s` : `NOT REFUSED: ${error}`} |`,
  );
  if (error.code !== 'limit') process.exitCode = 1;
}
rmSync(folder, { recursive: true });
