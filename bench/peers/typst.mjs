// Native Typst through its Node binding. The compiler is kept between files.
import { writeFileSync } from 'node:fs';
import { NodeCompiler } from '@myriaddreamin/typst-ts-node-compiler';
import { FONTS, INVOICE, LEDGER, eachFile, job } from './common.mjs';

const shape = job === 'ledger' ? LEDGER : INVOICE;
const source = `
#let data = json(bytes(sys.inputs.data))
#let heads = (${shape.heads.map((h) => `"${h}"`)})
#set text(font: "Liberation Sans", size: 9pt, top-edge: "ascender", bottom-edge: "descender")
#set page(paper: "a4", margin: (x: 40pt, y: 60pt), header: [Northwind Traders], footer: context [Page #counter(page).display("1 of 1", both: true)])
#let rows(list, ..last) = table(columns: (${shape.widths.map((w) => `${w}pt`)}), inset: 3pt, stroke: (x: none, y: 0.5pt),
  align: (${shape.heads.map((_, i) => (i >= shape.right ? 'right' : 'left'))}),
  table.header(..heads.map(strong)), ..list.map(r => heads.map(h => r.at(h))).flatten(), ..last)
${
  job === 'ledger'
    ? '#rows(data)'
    : `#for r in data [
  #pagebreak(weak: true)
  #text(18pt, strong[Invoice #r.Number]) \\ Date: #r.Date \\ #r.CompanyName \\ #r.Address \\ #r.City, #r.Country
  #rows(r.Lines, [], [], [], strong[Total], strong(r.Total))
]`
}`;
const compiler = NodeCompiler.create({ fontArgs: [{ fontPaths: [FONTS] }] });
let files = 0;
await eachFile((all, path) => {
  const compiled = compiler.compile({ mainFileContent: source, inputs: { data: JSON.stringify(all) } });
  if (!compiled.result) throw new Error(JSON.stringify(compiled.takeDiagnostics()?.shortDiagnostics));
  writeFileSync(path, compiler.pdf(compiled.result, { pdfTags: false }));
  if (++files % 50 === 0) compiler.evictCache(1);
});
