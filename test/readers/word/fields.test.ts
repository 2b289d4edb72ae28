import { expect, test, vi } from 'vitest';
import { range } from '../../support/layout.js';
import { bookmark, group, p, r, raw, section, set, table, uses } from './document.js';
import { faultOf, linesOf, pagesOf, PNG } from './support.js';

vi.stubEnv('SOURCE_DATE_EPOCH', '1772629500');

const RECORD = {
  Name: 'ann o’neil',
  'Unit Price': 5,
  Customer: { City: 'Leeds' },
  Total: '1234.5',
  Loss: -12,
  Zero: 0,
  None: null,
  Due: '2026-03-04 15:07:09',
  Code: '007',
  Share: '15%',
  else: 'kept',
};

test.each([
  ['⟦ MERGE‸FIELD  Na‸me \\* MERGEFORMAT ¦stale⟧', 'ann o’neil'],
  [
    raw(
      '<w:fldSimple w:instr=" mergefield &quot;Unit Price&quot; "><w:r><w:t>stale</w:t></w:r></w:fldSimple>',
    ),
    '5',
  ],
  ['«Unit_Price» «Customer.City» «else»', '5 Leeds kept'],
  ['«Total \\# "$#,##0.00"» «Total \\#0» «Total \\# $,0.00»', '$1,234.50 1235 $1,234.50'],
  ['«Loss \\# "0.00%"» «Loss \\# "0;(0);nil"» «Zero \\# "0;(0);\'nil\'"»', '-12.00% (12) nil'],
  ['«Total \\# "#.##0,00 €"» «Name \\# 0.00»', '1.234,50 € ann o’neil'],
  ['«Due \\@ "dddd, d MMMM yyyy \'at\' h:mm am/pm"»', 'Wednesday, 4 March 2026 at 3:07 PM'],
  [r('lang=de-DE', '«Due \\@ "d. MMMM"»'), '4. März'],
  ['«Name \\* Upper»/«Name \\* Caps»/«Name \\* FirstCap»', 'ANN O’NEIL/Ann O’neil/Ann o’neil'],
  ['«Total \\* DollarText \\* FirstCap»', 'One thousand two hundred thirty-four and 50/100'],
  ['«None \\b "Dear " \\f ", "»«Zero \\b "[" \\f "]"»', '[0]'],
  ['⟦IF «Total» > 1000 "high ⟦IF «Loss»<0 "loss «Loss»" "gain"⟧" "low"¦stale⟧', 'high loss -12'],
  ['⟦IF "«Name»" = "ann*" yes no⟧ ⟦IF «Name» <> "?nn*" yes no⟧ ⟦IF «Name» = "Ann*" yes no⟧', 'yes no no'],
  ['⟦IF «None» = "" “empty” “full”⟧ ⟦IF «Total» = "1234.50" same⟧ ⟦IF «Code» = "007" a b⟧', 'empty same a'],
  ['⟦IF 1 = 1 "a \\"b\\" C:\\\\d"⟧', 'a "b" C:\\d'],
  ['⟦IF ⟦IF «Zero» = 0 "a" "b"⟧«Code» = "a007" yes no⟧', 'yes'],
  ['⟦IF «Zero» = 0 «Total» 0 \\# 0.00⟧', '1234.50'],
  ['⟦=(«Total» + 0.5) * 2 - ABS(«Loss») / 4 \\# ,0.00⟧ ⟦=ROUND(«Total»*10%,1)⟧', '2,467.00 123.5'],
  ['«Zero \\# "0.00;(0.00);-"»', '-'],
  [`${bookmark('Amount', '«Total»')} ⟦IF Amount > 5 a b⟧ ⟦IF "Amount" = «Total» a b⟧`, '1234.5 a b'],
  ['«Share \\# 0.0%» «Share \\# 0.00»', '15.0% 0.15'],
  [`«Total \\# 0,000» ${r('lang=de-DE', '«Total \\# 0,000» «Total \\# #.###»')}`, '1,235 1234,500 1.235'],
  ['⟦=«Total \\# #.##0» + 1⟧ ⟦=«Loss \\# "$0.00;($0.00)"» * 2⟧', '1236 -24.00'],
  ['⟦IF «Total \\# $,0.00» > 999 a b⟧ ⟦IF «Zero \\# $0.00» = 0 a b⟧ ⟦IF «None \\# $0» > 0 a b⟧', 'a a b'],
  [
    '⟦SET Due ⟦=«Total» / 7 \\# $,0.00⟧⟧⟦Due⟧ ⟦=Due * 7⟧ ⟦REF Due \\* CardText⟧',
    '$176.36 1234.52 one hundred seventy-six',
  ],
  ['⟦=⟦IF «Zero» = 0 «Total \\# $,0.00» 0⟧ + 1⟧', '1235.50'],
  ['⟦IF «Total» > 1,000 a b⟧ ⟦IF «Total» > "1,234.60" a b⟧ ⟦=1,000 + .5⟧ ⟦=«Loss» * 0,5⟧', 'a b 1000.5 -6.0'],
  [r('lang=de-DE', '⟦=SUM(«Loss» * 1,5; 1.000)⟧ ⟦IF «Total» > 2.000 a b⟧'), '982.0 b'],
  ['⟦=INT(«Total»)⟧ ⟦=INT(-2.9)⟧ ⟦=INT(«Zero»)⟧ ⟦=INT(3)⟧ ⟦=MOD(«Loss»,5)⟧ ⟦=MOD(9,3)⟧', '1234 -2 0 3 -2 0'],
  ['⟦=SIGN(«Loss»)⟧ ⟦=MAX(1,7,3)⟧ ⟦=200 * «Unit_Price»% \\# 0⟧', '-1 7 10'],
  ['⟦IF ⟦=AND(⟦COMPARE «Zero» = 0⟧,⟦COMPARE «Loss» < 0⟧)⟧ = 1 both⟧', 'both'],
  ['⟦SET Rate 1⟧⟦IF «Loss» < 0 "⟦SET Rate 3⟧"⟧⟦=Rate*2⟧ ⟦REF Rate⟧ ⟦Rate \\# 0.0⟧', '6 3 3.0'],
  [`${bookmark('Who', '«Name»')}, ⟦REF Who \\* Upper¦stale⟧`, 'ann o’neil, ANN O’NEIL'],
  ['⟦DATE \\@ "yyyy-MM-dd"¦old⟧ ⟦DATE¦old⟧ ⟦TIME¦old⟧', '2026-03-04 3/4/2026 1:05 PM'],
  [raw('<w:fldSimple w:instr="DATE" w:fldLock="1"><w:r><w:t>then</w:t></w:r></w:fldSimple>'), 'then'],
  ['⟦MERGEREC⟧ ⟦AUTHOR¦Pat⟧ ⟦SEQ Figure⟧⟦SEQ Figure \\* ROMAN⟧', '1 Pat 1II'],
  ['{‸{Na‸me}‸} {{number Total “0.00”}} {{#if None}}a{{else}}b{{/if}}', 'ann o’neil 1234.50 b'],
  ['\\{{Name}} {{ open C:\\«Code» {«Code»} <b>&amp;', '{{Name}} {{ open C:\\007 {007} <b>&amp;'],
  ['{{“Unit Price”}} {{^None}}none{{/None}} {{#Customer}}{{City}}{{/Customer}}', '5 none Leeds'],
  ['⟦TITLE¦a⟧ ⟦IF 1 = 1 "{{Code}}"⟧', 'a 007'],
])('%s prints %s', async (text, expected) => {
  expect(await linesOf(p(text), [RECORD])).toEqual([expected]);
});

test('a field prints as its result looks, or with CHARFORMAT as its code does', async () => {
  const field = (name, format) =>
    `⟦${r('sz=12', `MERGEFIELD ${name} \\* ${format}`)}¦${r('sz=18', 'stale')}⟧`;
  const body = p(
    `${field('A', 'MERGEFORMAT')} ${field('B', 'CHARFORMAT')} ⟦IF 1 = 1 "${r('sz=10', 'small')}"⟧`,
  );
  const [page] = (await pagesOf(body, [{ A: 'a', B: 'b' }])).pages;
  expect(['a', 'b', 'small'].map((text) => page.find(text).size)).toEqual([9, 6, 5]);
});

test('a line of empty fields leaves no gap, and an empty paragraph does', async () => {
  const { pages } = await pagesOf(['«A»', '«B» «B»', '', 'end'], [{ A: 'a', B: '' }]);
  expect(pages[0].find('end').y - pages[0].find('a').y).toBeCloseTo(20);
});

test('an IF may hold paragraphs, tables and page breaks, and the text around it joins either branch', async () => {
  const body = [
    p('Before ⟦IF «A» = 1 "one¶two" "other"¦stale¶stale⟧ after'),
    p('⟦IF «A» = 1 "first¶"⟧⟦IF «A» = 2 "second¶"⟧last ⟦IF «A» = 2 "⤓next"⟧'),
    p(`⟦IF «A» = 1 "${raw(`</w:p>${table([50, 50], [['«A»', 'cell']])}<w:p>`)}"⟧`),
  ];
  expect((await pagesOf(body, [{ A: 1 }, { A: 2 }])).lines).toEqual([
    ['Before one', 'two after', 'first', 'last', '1 | cell'],
    ['Before other after', 'second', 'last'],
    ['next'],
  ]);
});

test('page numbers count within each letter, and an IF on them picks its text page by page', async () => {
  const footer1 = '⟦PAGE¦9⟧/⟦NUMPAGES¦9⟧/⟦SECTIONPAGES¦9⟧ ⟦IF ⟦PAGE⟧ < ⟦NUMPAGES⟧ "more" "end"¦stale⟧';
  const { lines } = await pagesOf(['«A»⤓x', section('', uses('footer1'))], [{ A: 'a' }, { A: 'b' }], {
    parts: { footer1 },
  });
  expect(lines.map((page) => page.join(' '))).toEqual([
    'a 1/2/2 more',
    'x 2/2/2 end',
    'b 1/2/2 more',
    'x 2/2/2 end',
  ]);
});

test('SKIPIF gives a record no page, and NEXT fills a sheet of labels across and then down', async () => {
  const people = range(8).map((Id) => ({ Id, ...(Id !== 3 && { Flat: `f${Id}` }) }));
  expect((await pagesOf('⟦SKIPIF «Id» > 2⟧¶«Id»', people)).lines).toEqual([['1'], ['2']]);
  const label = 'No. «Id» {{default Flat "-"}} ⟦MERGEREC⟧';
  const sheet = table(
    [100, 10, 100],
    [
      [`⟦SKIPIF Id = 2⟧${label}`, '', `⟦NEXT⟧${label}`],
      [`⟦NEXT⟧${label}`, '', `⟦NEXT⟧¶${label}`],
    ],
  );
  async function* stream() {
    yield* people;
  }
  for (const data of [people, stream()]) {
    expect((await pagesOf([sheet, ''], data)).lines).toEqual([
      ['No. 1 f1 1 | No. 3 - 2', 'No. 4 f4 3 | No. 5 f5 4'],
      ['No. 6 f6 5 | No. 7 f7 6', 'No. 8 f8 7'],
    ]);
  }
  expect(await linesOf('«Id» and ⟦NEXT⟧«Id».', people.slice(0, 3))).toEqual(['1 and 2.', '3 and']);
});

test('NEXT and SKIPIF inside a region choose its records', async () => {
  const body = table([100, 100], [['«TableStart:L»⟦SKIPIF «N» = 2⟧«N»', '⟦NEXT⟧«N»«TableEnd:L»']]);
  expect(await linesOf([body, ''], { L: range(6).map((N) => ({ N })) })).toEqual(['1 | 3', '4 | 5', '6']);
});

test('the records of a directory share pages', async () => {
  const parts = { settings: group('mailMerge', 'mainDocumentType=catalog') };
  expect((await pagesOf('«A»', [{ A: 1 }, { A: 2 }], { parts })).lines).toEqual([['1', '2']]);
});

test('an address block and a greeting line find their columns, and leave out what is empty', async () => {
  const match = `<w:fieldMapData>${set('name=Firm')}<w:mappedName w:val="Company"/></w:fieldMapData>`;
  const parts = { settings: group('mailMerge', group('odso', match)) };
  const body = [
    '⟦ADDRESSBLOCK \\f "<<_FIRST0_>><< _LAST0_>>¶<<_COMPANY_¶>><<_STREET1_¶>><<_STREET2_¶>><<_CITY_>><<, _STATE_>><< _POSTAL_>><<¶_COUNTRY_>>" \\l 1033 \\c 2 \\e "USA"¦stale⟧',
    '⟦GREETINGLINE \\f "<<_BEFORE_ Dear >><<_TITLE0_ >><<_LAST0_>>¶<<_AFTER_ ,>>" \\l 1033 \\e "Dear Sir or Madam,"¦stale⟧',
  ];
  const people = [
    {
      Title: 'Ms',
      First_Name: 'Ann',
      Last_Name: 'Lee',
      Firm: '',
      Address1: '1 Elm St',
      City: 'Troy',
      State: 'NY',
      ZIP: '12180',
      Country: 'USA',
    },
    {
      Title: '',
      First_Name: '',
      Last_Name: '',
      Firm: 'Acme',
      Address1: '2 Oak Rd',
      City: 'Leeds',
      State: '',
      ZIP: 'LS1',
      Country: 'UK',
    },
  ];
  expect((await pagesOf(body, people, { parts })).lines).toEqual([
    ['Ann Lee', '1 Elm St', 'Troy, NY 12180', 'Dear Ms Lee,'],
    ['Acme', '2 Oak Rd', 'Leeds LS1', 'UK', 'Dear Sir or Madam,'],
  ]);
});

test('ASK reads a parameter', async () => {
  const body = '⟦ASK Signer "Who?" \\d "us"⟧¶From ⟦REF Signer¦stale⟧';
  expect(await linesOf(body, [{}])).toEqual(['From us']);
  expect(await linesOf(body, [{}], { params: { Signer: 'Pat' } })).toEqual(['From Pat']);
});

test('bookmarks are filled only on request, also in the fields of a form', async () => {
  const body = `${bookmark('City', r('sz=12', '[city]'))} ${bookmark('Other', 'stays')}${bookmark('_GoBack')} ⟦${bookmark('Name')}FORMTEXT¦blank⟧`;
  const data = [{ City: 'Leeds', Other: 'goes', Name: 'Ann' }];
  expect(await linesOf(body, data)).toEqual(['[city] stays blank']);
  expect(await linesOf(body, data, { bookmarks: true })).toEqual(['Leeds goes Ann']);
  const { pages, lines } = await pagesOf(body, data, { bookmarks: ['city'] });
  expect([lines, pages[0].find('Leeds').size]).toEqual([[['Leeds stays blank']], 6]);
  expect(await faultOf(body, data, { bookmarks: ['Cty'] })).toMatchObject({
    message: 'The document has no bookmark "Cty".',
    hint: 'Did you mean "city"?',
  });
});

test('pictures and barcodes come from the data', async () => {
  const body = '«Image(30pt;20pt):Photo» {{Image:Photo width=10}} ⟦MERGEBARCODE Id QR \\s 50⟧';
  const { pages } = await pagesOf(body, [{ Photo: PNG, Id: 'A1' }]);
  expect(pages[0].pictures.map(({ width, height }) => [width, height])).toEqual([
    [30, 20],
    [10, 10],
    [36, 36],
  ]);
});

test('links lead to the web and to bookmarks, and a page reference is worked out', async () => {
  const link = (target, text) => raw(`<w:hyperlink ${target}><w:r><w:t>${text}</w:t></w:r></w:hyperlink>`);
  const body = [
    `${link('r:id="site"', 'site')} ⟦HYPERLINK "https://example.com/o/«Id»"¦order⟧ ${link('w:anchor="_Toc1"', 'see')} ⟦PAGEREF _Toc1 \\h¦9⟧⤓`,
    bookmark('_Toc1', 'Target'),
  ];
  const { pages, lines } = await pagesOf(body, [{ Id: 'a/b' }], { links: { site: 'https://example.com/' } });
  expect(lines).toEqual([['site order see 2'], ['Target']]);
  expect(pages[0].links.slice(0, 2).map(({ target }) => target)).toEqual([
    'https://example.com/',
    'https://example.com/o/a%2Fb',
  ]);
  expect(pages[0].links).toHaveLength(4);
});
