import { unzipSync } from 'fflate';
import { format } from 'numfmt';
import { SaxesParser } from 'saxes';
import { expect } from 'vitest';
import { parseTemplate, render } from '../../../src/index.js';
import { documentOf } from '../../support/layout.js';

/** A part as a tree. It fails unless that is well-formed. */
function treeOf(bytes) {
  const open = [{ children: [] }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const node = { ...attributes, tag: name, children: [], text: '' };
    open.at(-1).children.push(node);
    open.push(node);
  });
  parser.on('text', (text) => (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(new TextDecoder('utf-8', { fatal: true }).decode(bytes)).close();
  return open[0];
}

export const all = (node, tag) =>
  node.children.flatMap((child) => (child.tag === tag ? [child] : all(child, tag)));
const one = (node, tag) => all(node, tag)[0];
const decoded = (text) =>
  text.replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
const BUILT_IN = { 0: 'General', 1: '0', 2: '0.00', 3: '#,##0', 4: '#,##0.00', 9: '0%', 10: '0.00%' };

/** Reads a workbook with a ZIP reader and a number formatter that we did not write. */
export function readWorkbook(bytes) {
  const files = unzipSync(bytes);
  const xml = Object.keys(files).filter((name) => /\.(xml|rels)$/.test(name));
  const parts = Object.fromEntries(xml.map((name) => [name, treeOf(files[name])]));
  const styles = parts['xl/styles.xml'];
  const codes = {
    ...BUILT_IN,
    ...Object.fromEntries(all(styles, 'numFmt').map((node) => [node.numFmtId, node.formatCode])),
  };
  const [xfs, fonts, fills, borders] = ['cellXfs', 'fonts', 'fills', 'borders'].map(
    (tag) => one(styles, tag).children,
  );
  const cellOf = (node) => {
    const xf = xfs[node.s];
    const code = codes[xf.numFmtId];
    const stored = one(node, 'v')?.text;
    const value =
      node.t === 'inlineStr'
        ? all(node, 't')
            .map(({ text }) => decoded(text))
            .join('')
        : node.t === 'b'
          ? stored === '1'
          : stored && Number(stored);
    return {
      ...one(xf, 'alignment'),
      value,
      code,
      shown: typeof value === 'number' ? format(code, value, { nbsp: false }) : value,
      font: Object.fromEntries(
        fonts[xf.fontId].children.map(({ tag, val, rgb }) => [tag, val ?? rgb ?? true]),
      ),
      fill: one(fills[xf.fillId], 'fgColor')?.rgb,
      borders: borders[xf.borderId].children
        .filter(({ style }) => style)
        .map(({ tag, style }) => `${tag} ${style}`)
        .join(),
    };
  };
  const sheets = all(parts['xl/workbook.xml'], 'sheet').map(({ name }, index) => {
    const tree = parts[`xl/worksheets/sheet${index + 1}.xml`];
    const cells = Object.fromEntries(all(tree, 'c').map((node) => [node.r, cellOf(node)]));
    const filled = Object.entries(cells).filter(([, { value }]) => value !== undefined);
    return {
      name,
      tree,
      cells,
      values: Object.fromEntries(filled.map(([at, { value }]) => [at, value])),
      rows: all(tree, 'row').map((row) =>
        row.children.map(({ r }) => cells[r].value).filter((value) => value !== undefined),
      ),
      merges: all(tree, 'mergeCell').map(({ ref }) => ref),
      frozen: one(tree, 'pane')?.ySplit,
      filter: one(tree, 'autoFilter')?.ref,
    };
  });
  return { files, parts, sheets, styleCount: xfs.length };
}

/** The bytes, unless its warnings differ from those `expected`. */
export async function bytesOf(template, data, { expected = [], ...options } = {}) {
  const warnings = [];
  const job = render(typeof template === 'string' ? parseTemplate(documentOf(template)) : template, data, {
    format: 'xlsx',
    ...options,
  });
  const bytes = await job.on('warning', ({ message }) => warnings.push(message)).toBytes();
  expect(warnings).toEqual(expected.map((text) => expect.stringContaining(text)));
  return bytes;
}

export const workbookOf = async (...given) => readWorkbook(await bytesOf(...given));
export const sheetOf = async (...given) => (await workbookOf(...given)).sheets[0];
export const csvOf = async (template, data = undefined, options = {}) =>
  Buffer.from(await bytesOf(template, data, { ...options, format: 'csv' })).toString();

export const row = (...cells) =>
  `<row>${cells.map((cell) => (cell.startsWith('<cell') ? cell : `<cell>${cell}</cell>`)).join('')}</row>`;
/** A table with a row for each of `Rows`. */
export const listOf = (cells, header = '') =>
  `<table>${header && `<header>${header}</header>`}{{TableStart:Rows}}${row(...cells)}{{TableEnd:Rows}}</table>`;
