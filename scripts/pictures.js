// Draws docs/pages.png from the starters, and docs/payslip.png from the text of the tutorial.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'fanfold-pictures-'));
const render = (...words) =>
  execFileSync(process.execPath, [resolve('dist/cli.js'), 'render', ...words], {
    cwd: folder,
    stdio: 'inherit',
  });

/** Lays pages of PDF files side by side on grey. The sizes are those of a page, in millimetres. */
function picture(name, pages, [width, height], dpi) {
  const images = pages.map(
    ([file, page], index) =>
      `<area x="${4 + index * (width + 4)}mm" y="4mm" width="${width}mm">
        <box background="white"><image src="${file}" frame="${page}" width="${width}mm"/></box>
      </area>`,
  );
  const size = `${4 + pages.length * (width + 4)}mm ${height + 8}mm`;
  const xml = `<document><section size="${size}" background="#dfe3e8">${images.join('')}<p/></section></document>`;
  writeFileSync(join(folder, 'picture.xml'), xml);
  render('picture.xml', '-o', resolve('docs', name), '--dpi', String(dpi));
}

try {
  const samples = { invoice: 'invoices', statement: 'statements.json', report: 'report.json' };
  for (const [name, data] of Object.entries(samples))
    render(resolve(`templates/${name}.xml`), '--data', resolve('samples', data), '-o', `${name}.pdf`);
  picture(
    'pages.png',
    [
      ['invoice.pdf', 1],
      ['statement.pdf', 4],
      ['report.pdf', 3],
    ],
    [210, 297],
    72,
  );

  mkdirSync(join(folder, 'payroll'));
  for (const [, file, text] of readFileSync('docs/tutorial.md', 'utf8').matchAll(
    /^```\w+ (\S+)\n(.*?)^```/gms,
  ))
    writeFileSync(join(folder, file), text);
  render('payslip.xml', '--data', 'payroll', '--param', 'Paid=2026-03-31', '-o', 'payslip.pdf');
  picture('payslip.png', [['payslip.pdf', 1]], [210, 99], 110);
} finally {
  rmSync(folder, { recursive: true });
}
