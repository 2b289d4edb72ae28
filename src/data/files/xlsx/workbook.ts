/** Reads what the sheets of a workbook share: their list, the shared strings and the number formats. */

import { posix } from 'node:path';
import { FanfoldError } from '../../../base/diagnostics.js';
import { detach } from '../../rows.js';
import type { DataFile } from '../text.js';
import { parseWholeXml, type XmlHandler } from '../xml-events.js';
import { WorkbookArchive } from './archive.js';
import { builtInFormat, numberReader, unescapeText, type NumberReader } from './cell-values.js';
import { parseRange, type CellRange } from './references.js';

/** A workbook's shared text has to be in memory. */
const MAX_SHARED_TEXT = 1 << 30;

export interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly hidden: boolean;
}

export interface Workbook {
  readonly archive: WorkbookArchive;
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** By the number of a cell's style. */
  readonly numberReaders: readonly NumberReader[];
  /** Its writer asks for the formulas to be worked out on opening, so their saved results may be placeholders. */
  readonly needsCalculation: boolean;
}

/** A range that is formatted as a table in Excel. */
export interface ExcelTable {
  readonly range: CellRange;
  readonly hasHeader: boolean;
  readonly hasTotals: boolean;
}

const isTrue = (flag: string | undefined): boolean => flag === '1' || flag === 'true';

type Parse = (part: string, handler: XmlHandler) => Promise<void>;
type Links = readonly { readonly id: string; readonly type: string; readonly part: string }[];

async function readLinks(archive: WorkbookArchive, parse: Parse, part: string): Promise<Links> {
  const folder = posix.dirname(part);
  const path = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
  const links: Links[number][] = [];
  if (archive.sizeOf(path) === undefined) return links;
  await parse(path, {
    open(_, { Id, Type, Target }) {
      if (!Id || !Type || !Target) return;
      links.push({ id: Id, type: posix.basename(Type), part: posix.resolve('/', folder, Target).slice(1) });
    },
  });
  return links;
}

export async function readTables({ archive }: Workbook, sheet: Sheet, file: string): Promise<ExcelTable[]> {
  const parse: Parse = (part, handler) => parseWholeXml(archive.text(part), file, handler);
  const tables: ExcelTable[] = [];
  for (const { type, part } of await readLinks(archive, parse, sheet.part)) {
    if (type !== 'table' || archive.sizeOf(part) === undefined) continue;
    await parse(part, {
      open(name, { ref = '', headerRowCount = '1', totalsRowCount = '0' }) {
        const range = name === 'table' ? parseRange(ref) : undefined;
        if (range)
          tables.push({ range, hasHeader: headerRowCount !== '0', hasTotals: totalsRowCount !== '0' });
      },
    });
  }
  return tables;
}

async function readStrings(parse: Parse, part: string): Promise<string[]> {
  const strings: string[] = [];
  let [text, inText, inPhonetics] = ['', false, false];
  await parse(part, {
    open(name) {
      inText = name === 't';
      inPhonetics ||= name === 'rPh';
    },
    text(piece) {
      if (inText && !inPhonetics) text += piece;
    },
    close(name) {
      inText = false;
      if (name === 'rPh') inPhonetics = false;
      if (name !== 'si') return;
      strings.push(detach(unescapeText(text)));
      text = '';
    },
  });
  return strings;
}

/** The number format of each cell style. */
async function readFormats(parse: Parse, part: string): Promise<(string | undefined)[]> {
  const defined = new Map<number, string | undefined>();
  const ids: number[] = [];
  const open: string[] = [];
  await parse(part, {
    open(name, { numFmtId = '0', formatCode }) {
      if (open.at(-1) === 'numFmts') defined.set(Number(numFmtId), formatCode);
      if (open.at(-1) === 'cellXfs') ids.push(Number(numFmtId));
      open.push(name);
    },
    close: () => void open.pop(),
  });
  return ids.map((id) => defined.get(id) ?? builtInFormat(id));
}

export async function openWorkbook(dataFile: DataFile): Promise<Workbook> {
  const { file } = dataFile.source;
  const archive = await WorkbookArchive.open(dataFile);
  const parse: Parse = (part, handler) => parseWholeXml(archive.text(part), file, handler);
  const main = (await readLinks(archive, parse, '')).find(({ type }) => type === 'officeDocument')?.part;
  if (main === undefined || !/workbook[^/]*\.xml$/i.test(main)) {
    throw new FanfoldError('invalid-data', 'This is a zip file, but not an .xlsx workbook.', {
      location: { file },
      hint: 'Save a spreadsheet as .xlsx or .csv. Unpack an archive first.',
    });
  }
  const links = await readLinks(archive, parse, main);
  const sheets: Sheet[] = [];
  let [from1904, needsCalculation] = [false, false];
  await parse(main, {
    open(element, attributes) {
      if (element === 'workbookPr') from1904 ||= isTrue(attributes.date1904);
      if (element === 'calcPr')
        needsCalculation = isTrue(attributes.fullCalcOnLoad) || !isTrue(attributes.calcCompleted ?? '1');
      const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
      const link = element === 'sheet' ? links.find((each) => each.id === id) : undefined;
      const { name = '', state = 'visible' } = attributes;
      if (link?.type === 'worksheet')
        sheets.push({ name: unescapeText(name), part: link.part, hidden: state !== 'visible' });
    },
  });
  const [strings, styles] = ['sharedStrings', 'styles'].map(
    (type) => links.find((link) => link.type === type)?.part,
  );
  const stringsSize = strings === undefined ? undefined : archive.sizeOf(strings);
  if ((stringsSize ?? 0) > MAX_SHARED_TEXT) {
    throw new FanfoldError('limit', 'The workbook holds more than 1 GB of text.', {
      location: { file },
      hint: 'Save it as CSV.',
    });
  }
  const formats = styles === undefined ? [] : await readFormats(parse, styles);
  const readers = new Map([...new Set(formats)].map((code) => [code, numberReader(code, from1904)]));
  return {
    archive,
    sheets,
    needsCalculation,
    strings: stringsSize === undefined ? [] : await readStrings(parse, strings!),
    numberReaders: formats.map((code) => readers.get(code)!),
  };
}
