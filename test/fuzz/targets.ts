import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { workbook } from '../data/workbook.js';
import { showcase } from '../readers/word/showcase.js';
import { PNG } from '../readers/word/support.js';
import { PROJECT } from '../support/command.js';
import { corpusPath } from '../support/corpus.js';
import { mutateArchive, mutateBytes, mutatePng, mutateTemplate, mutateText, mutateXml } from './mutations.js';

/** Each target gives a function from random choices to a case: its `files`, and the `template` and `data` among them. */

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name) && statSync(join(folder, name)).isFile())
    .sort()
    .map((name) => [name, readFileSync(join(folder, name))]);

const withTemplate = (content, files = {}, data = undefined) => ({
  files: { 't.xml': `<document currency="EUR">${content}</document>`, ...files },
  template: 't.xml',
  data,
});

const RECORD = {
  Name: 'Zoë',
  Amount: '-1234.505',
  Big: '9007199254740993',
  Day: '2026-02-28',
  Time: '2026-03-29T01:30:00+01:00',
  None: null,
  Address: { City: 'Kraków' },
  Lines: [
    { Sku: 'A', Qty: 2, Price: '1.10' },
    { Sku: 'B', Qty: 0, Price: '3' },
  ],
};
const withRecord = (content, record = RECORD) =>
  withTemplate(content, { 'd.json': JSON.stringify(record) }, 'd.json');
const escaped = (text) => text.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const EXPRESSIONS = [
  '{{Name}} {{[Amount]}} {{Address.City}} {{Lines.0.Sku}} {{default None "-"}} {{upper (concat Name @param.x)}}',
  '{{currency (round (div (mul Amount 3) 7) 2) "USD" decimals=3 display="name" accounting=true}} {{percent 0.075}}',
  '{{date (addDays Day 30) "long"}} {{date Time "iso"}} {{words (abs Amount)}} {{number (sub Big 1)}}',
  '{{TableStart:Lines where=(gt Qty 0) sort="Price desc, Sku" separator=", "}}{{@number}} {{running "Price" start=1}}{{else}}none{{TableEnd:Lines}}',
  '{{GroupStart:Lines by="Sku" key="Sku"}}{{sum "Lines" (mul Qty Price)}} {{avg "Lines" "Qty"}} {{../Name}}{{GroupEnd:Lines}}',
  '{{#if (and (lt Amount 0) (not None))}}a{{else if (eq Day Time)}}b{{/if}} {{#each Address as |value|}}{{@key}}{{/each}}',
];
const PICTURES = [
  ['number Amount', '#,##0.00;(#,##0.00);nil'],
  ['number Big', "'No.' 000.0## %"],
  ['number Amount', '¤#,##0'],
  ['date Time', "EEEE, d MMMM yyyy 'at' hh:mm:ss.SSS a XXX Q"],
  ['date Day', 'dd.MM.yy'],
];
const RICH_TEXT = {
  html: '<h2>Terms</h2><p style="color: #c00; margin: 4px 0; font-size: 120%">One <b>two</b> <a href="https://example.com">three</a></p><ol start="3"><li>a<ul><li>b</li></ul></li></ol><table border="1" width="50%"><tr><th colspan="2">c</th></tr><tr><td rowspan="2">1</td><td>2</td></tr></table><pre>x\ty</pre>',
  markdown:
    '# Terms\n\nOne **two** [three](https://example.com)\n\n3. a\n   - b\n\n| c | d |\n|--:|---|\n| 1 | 2 |\n\n> `e`\n',
};

const PRINTS_ROWS =
  '{{GroupStart:d sort="Day"}}<p>{{Id}} {{Name}} {{number Amount}} {{date Day}} {{sum ../d "Amount"}}</p>{{GroupEnd:d}}';
const ROWS = [
  { Id: '01', Name: 'Smith, "Jo"', Amount: 1234.5, Day: '2026-01-31', Tags: ['a', { b: 1 }] },
  { Id: '02', Name: 'Zoë\nDupont', Amount: -7, Day: '2026-12-01', Tags: [] },
];
const CSV =
  'Id;Name;Amount;Day\r\n01;"Smith; ""Jo""";1.234,50;31.01.2026\r\n02;"Zoë\nDupont";-7,00;01.12.2026\r\n';

function dataFiles() {
  const element = (row) =>
    `<d Id="${row.Id}"><Name><![CDATA[${row.Name}]]></Name><Amount>${row.Amount}</Amount><Day>${row.Day}</Day></d>`;
  const sheet = [
    ['Id', 'Name', 'Amount', 'Day'],
    ...ROWS.map(({ Id, Name, Amount }) => [
      Id,
      Name,
      { value: Amount, format: '#,##0.00' },
      { value: 46053, format: 14 },
    ]),
  ];
  // Most changes to a file's bytes break its syntax. This one reaches what comes after the parser.
  const mutateName = (random, rows) =>
    JSON.stringify(rows.map((row) => ({ ...row, Name: mutateText(random, row.Name) })));
  return [
    ['d.json', ROWS, mutateName],
    ['d.csv', CSV, mutateText],
    ['d.csv', Buffer.from(`\ufeff${CSV}`, 'utf16le'), mutateBytes],
    ['d.csv.gz', gzipSync(CSV), mutateBytes],
    ['d.json', JSON.stringify(ROWS, null, 1), mutateText],
    ['d.json', JSON.stringify({ Title: 'x', d: ROWS }), mutateText],
    ['d.jsonl', ROWS.map((row) => `${JSON.stringify(row)}\n`).join(''), mutateText],
    ['d.xml', `<?xml version="1.0" encoding="UTF-8"?><all>${ROWS.map(element).join('\n')}</all>`, mutateXml],
    ['d.xlsx', workbook({ d: sheet }), mutateArchive],
    ['d.xlsx', workbook({ d: sheet }), mutateArchive],
  ];
}

/** Small files in the encodings that the corpus lacks. */
function madeImages() {
  const kinds = [
    '-compress lzw tiff',
    '-compress zip -depth 16 tiff',
    '-compress rle -colors 9 tiff',
    '-compress jpeg tiff',
    '-monochrome -compress group4 tiff',
    '-monochrome -compress fax tiff',
    '-define tiff:tile-geometry=16x16 tiff',
    '-interlace line gif',
    '-colors 12 -compress rle bmp3',
    '-alpha on bmp',
    '-colorspace cmyk jpg',
    'jpg',
  ];
  return kinds.map((kind) => [
    kind,
    execFileSync('convert', ['rose:', '-resize', '24x', ...`${kind}:-`.split(' ')]),
  ]);
}

export const TARGETS = {
  templates() {
    const files = Object.fromEntries(
      ['samples', 'templates'].flatMap((folder) =>
        filesIn(join(PROJECT, folder), /./).map(([name, bytes]) => [join(folder, name), bytes]),
      ),
    );
    const names = Object.keys(files).filter((name) => /^templates.*\.xml$/.test(name));
    return (random) => {
      const template = random.pick(names);
      const data = /sample="\.\.\/(.*?)"/.exec(files[template])[1];
      const needed = Object.entries(files).filter(([name]) => name.startsWith(data) || name.endsWith('.svg'));
      return {
        files: {
          ...Object.fromEntries(needed),
          [template]: mutateTemplate(random, files[template].toString()),
        },
        template,
        data,
        format: random.below(5) === 0 ? 'xlsx' : 'pdf',
      };
    };
  },
  expressions: () => (random) =>
    withRecord(`<p>${escaped(mutateText(random, random.pick(EXPRESSIONS)))}</p>`),
  values: () => (random) => {
    const changed = (key, value) =>
      typeof value === 'object' || random.below(4) > 0 ? value : mutateText(random, String(value));
    return withRecord(`<p>${random.pick(EXPRESSIONS)}</p>`, JSON.parse(JSON.stringify(RECORD, changed)));
  },
  'format pictures': () => (random) => {
    const [call, picture] = random.pick(PICTURES);
    const locale = random.pick(['en-US', 'de-CH', 'hi-IN', 'ar-EG', 'ja']);
    return withRecord(`<p locale="${locale}">{{${call} Picture}}</p>`, {
      ...RECORD,
      Picture: mutateText(random, picture),
    });
  },
  'rich text': () => (random) => {
    const [element, text] = random.pick(Object.entries(RICH_TEXT));
    return withRecord(`<${element} value="{{Text}}"/>`, {
      Text: random.pick([mutateText, mutateXml])(random, text),
    });
  },
  'data files'() {
    const seeds = dataFiles();
    return (random) => {
      const [name, content, mutate] = random.pick(seeds);
      return withTemplate(PRINTS_ROWS, { [name]: mutate(random, content) }, name);
    };
  },
  'Word documents'() {
    const seeds = [
      ...filesIn(corpusPath('docx'), /\.docx$/).map(([, bytes]) => bytes),
      ...Array(3)
        .fill(Object.values(showcase(PNG)))
        .flat(),
    ];
    return (random) => ({
      files: {
        't.docx': mutateArchive(random, Buffer.from(random.pick(seeds))),
        'd.json': JSON.stringify(RECORD),
      },
      template: 't.docx',
      data: 'd.json',
    });
  },
  images() {
    const corpus = filesIn(corpusPath('images'), /\.(png|jpg|gif|bmp|tiff?)$/).filter(
      ([, { length }]) => length < 60_000,
    );
    const made = madeImages();
    return (random) => {
      const [name, bytes] = random.pick(random.pick([corpus, made, made]));
      return withTemplate('<image src="image" width="50"/>', {
        image: (name.endsWith('.png') ? mutatePng : mutateBytes)(random, bytes),
      });
    };
  },
  SVG() {
    const seeds = filesIn(join(PROJECT, 'test/graphics/svg'), /\.svg$/);
    return (random) =>
      withTemplate('<image src="a.svg" width="200"/>', {
        'a.svg': mutateXml(random, random.pick(seeds)[1].toString()),
      });
  },
};
