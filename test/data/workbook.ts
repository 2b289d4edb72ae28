import { strToU8, zipSync } from 'fflate';

const LINKS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const escape = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const links = (targets) =>
  `<Relationships>${targets.map(([type, target], id) => `<Relationship Id="r${id}" Type="${LINKS}/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/**
 * The bytes of a workbook with these sheets. A cell is text, a number, null, `{ value, format }` with a
 * format's code or built-in number, or `{ type, xml }`. `merges` and the attributes of an Excel `table` apply
 * to every sheet, and `calculation` holds the attributes of `<calcPr>`.
 */
export function workbook(
  sheets,
  { from1904 = false, hidden = [], merges = [], table = '', calculation = '' } = {},
) {
  const strings = new Map();
  const formats = [0];
  const cellXml = (cell, reference) => {
    if (cell === null) return '';
    if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
    if (typeof cell === 'string') {
      if (!strings.has(cell)) strings.set(cell, strings.size);
      return `<c r="${reference}" t="s"><v>${strings.get(cell)}</v></c>`;
    }
    if (cell.xml !== undefined) return `<c r="${reference}" t="${cell.type ?? 'n'}">${cell.xml}</c>`;
    if (!formats.includes(cell.format)) formats.push(cell.format);
    return `<c r="${reference}" s="${formats.indexOf(cell.format)}"><v>${cell.value}</v></c>`;
  };
  const rowXml = (cells, index) =>
    `<row r="${index + 1}">${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (index + 1))).join('')}</row>`;
  const mergeXml = merges.map((range) => `<mergeCell ref="${range}"/>`).join('');
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    names.map((name, id) => [
      `xl/worksheets/s${id}.xml`,
      `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData><mergeCells>${mergeXml}</mergeCells></worksheet>`,
    ]),
  );
  const sheetXml = (name, id) =>
    `<sheet name="${name}" r:id="r${id}"${hidden.includes(name) ? ' state="hidden"' : ''}/>`;
  const defined = formats.map((code, id) =>
    typeof code === 'string' ? `<numFmt numFmtId="${200 + id}" formatCode="${escape(code)}"/>` : '',
  );
  const styles = formats.map((code, id) => `<xf numFmtId="${typeof code === 'string' ? 200 + id : code}"/>`);
  Object.assign(parts, {
    '_rels/.rels': links([['officeDocument', 'xl/workbook.xml']]),
    'xl/_rels/workbook.xml.rels': links([
      ...names.map((_, id) => ['worksheet', `worksheets/s${id}.xml`]),
      ['sharedStrings', '/xl/strings.xml'],
      ['styles', 'styles.xml'],
    ]),
    'xl/workbook.xml': `<workbook xmlns:r="${LINKS}"><workbookPr date1904="${+from1904}"/><sheets>${names.map(sheetXml).join('')}</sheets><calcPr ${calculation}/></workbook>`,
    'xl/strings.xml': `<sst>${[...strings.keys()].map((text) => `<si><t>${escape(text)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${defined.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
  });
  if (table) {
    parts['xl/tables/t.xml'] = `<table ${table}/>`;
    for (const id of names.keys())
      parts[`xl/worksheets/_rels/s${id}.xml.rels`] = links([['table', '../tables/t.xml']]);
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
