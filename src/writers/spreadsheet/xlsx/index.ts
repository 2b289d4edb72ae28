/**
 * Writes sheets as an XLSX workbook (ECMA-376), row by row. Start at `XlsxWriter`, which has a `Worksheet` write each
 * sheet into a ZIP archive. Only for this format does the merge keep the value behind a lone field (`CellValues`), so
 * that numbers and dates become typed cells.
 *
 * A sheet's first 200 rows wait until they have decided its columns. Merged ranges, links and pictures come after the
 * rows, so they wait in a store that moves to disk past 16 MB.
 */
import { LARGEST_ZIP_ENTRY } from '../../../base/zip.js';
import type { Metadata } from '../../../model/nodes.js';
import type { SheetStart } from '../index.js';
import type { SheetLine, SheetServices } from '../lines.js';
import type { SpreadsheetWriter, WriteSteps } from '../writer.js';
import { WorkbookMedia } from './drawing.js';
import { isTooLong, splitLongText } from './long-text.js';
import { XlsxPackage } from './package.js';
import { SheetNames } from './sheet-names.js';
import { ScratchStore } from './spool.js';
import { XlsxStyles } from './styles.js';
import { Worksheet, type SheetListing, type WorkbookParts } from './worksheet.js';
import {
  DECLARATION,
  escapeXml,
  MAIN,
  relationship,
  RELATIONSHIPS,
  RELATIONSHIPS_START,
  SCHEMAS,
} from './xml.js';

const MOST_ROWS = 1_048_576;
/** Leaves room for what follows the rows. A larger part would need ZIP64 in a form that Excel is strict about. */
const LARGEST_SHEET = LARGEST_ZIP_ENTRY / 2;
/** A header of more rows than this is not repeated. */
const MOST_REPEATED = 50;
const OFFICE = 'application/vnd.openxmlformats-officedocument';

function properties({ title, author, subject, keywords, lang }: Metadata, time: Date): string {
  const texts = {
    'dc:title': title,
    'dc:creator': author,
    'dc:subject': subject,
    'cp:keywords': keywords,
    'dc:language': lang,
  };
  return (
    `${DECLARATION}<cp:coreProperties xmlns:cp="${SCHEMAS}/package/2006/metadata/core-properties"` +
    ' xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">' +
    Object.entries(texts)
      .map(([name, text]) => (text ? `<${name}>${escapeXml(text)}</${name}>` : ''))
      .join('') +
    `<dcterms:created xsi:type="dcterms:W3CDTF">${time.toISOString().slice(0, 19)}Z</dcterms:created></cp:coreProperties>`
  );
}

/** Writes one XLSX file. Strings are inline, so nothing grows with the number of rows. */
export class XlsxWriter implements SpreadsheetWriter {
  private readonly shared: WorkbookParts;
  private readonly sheetNames = new SheetNames();
  private readonly names: string[] = [];
  private readonly listings: SheetListing[] = [];
  private sheet: Worksheet | undefined;
  /** The header of the latest table, for the next sheet if it outgrows this one. */
  private header: SheetLine[] = [];

  constructor(
    private readonly time: Date,
    warn: SheetServices['warn'],
    private readonly mostRows = MOST_ROWS,
  ) {
    const store = new ScratchStore();
    this.shared = {
      file: new XlsxPackage(time),
      styles: new XlsxStyles(warn),
      media: new WorkbookMedia(store),
      store,
      warn,
    };
  }

  get sheets(): number {
    return this.names.length;
  }

  get isFull(): boolean {
    return this.shared.file.waiting >= 32_768;
  }

  take(): Uint8Array {
    return this.shared.file.take();
  }

  *startSheet(start: SheetStart): Generator<void> {
    yield* this.endSheet();
    this.names.push(this.sheetNames.claim(start.name));
    this.sheet = new Worksheet(this.sheets, start, this.shared);
  }

  /**
   * Most lines are written at once. One with overlong text, or one that starts a further sheet, returns work to run.
   */
  add(line: SheetLine): WriteSteps {
    if (line.slots.some(isTooLong)) return this.addEach(splitLongText(line, this.shared.warn));
    if (!this.hasRoom) return this.addEach([line]);
    this.put(line);
    return undefined;
  }

  *finish(metadata: Metadata): Generator<void> {
    yield* this.endSheet();
    const { file, styles } = this.shared;
    const parts = this.names.map((_, index) => `worksheets/sheet${index + 1}.xml`);
    const links = parts.map((part, index) => relationship(`rId${index + 1}`, 'worksheet', part));
    const core = `${SCHEMAS}/package/2006/relationships/metadata/core-properties`;
    file.addText('xl/styles.xml', styles.xml());
    file.addText('xl/workbook.xml', this.xml());
    file.addText(
      'xl/_rels/workbook.xml.rels',
      `${RELATIONSHIPS_START}${links.join('')}${relationship('styles', 'styles', 'styles.xml')}</Relationships>`,
    );
    file.addText('docProps/core.xml', properties(metadata, this.time));
    file.addText(
      '_rels/.rels',
      `${RELATIONSHIPS_START}${relationship('rId1', 'officeDocument', 'xl/workbook.xml')}${relationship('rId2', core, 'docProps/core.xml')}</Relationships>`,
    );
    file.addText('[Content_Types].xml', this.contentTypes(parts));
    file.finish();
  }

  close(): void {
    this.shared.store.close();
  }

  private get hasRoom(): boolean {
    return this.sheet!.count < this.mostRows && this.shared.file.size < LARGEST_SHEET;
  }

  private put(line: SheetLine): void {
    if (line.part === 'header') {
      if (this.header[0]?.table !== line.table) this.header = [];
      if (this.header.length <= MOST_REPEATED) this.header.push(line);
    }
    this.sheet!.add(line);
  }

  private *addEach(lines: readonly SheetLine[]): Generator<void> {
    for (const line of lines) {
      if (!this.hasRoom) {
        yield* this.startSheet(this.sheet!.start);
        const repeats = this.header[0]?.table === line.table && this.header.length <= MOST_REPEATED;
        if (repeats) for (const row of this.header) this.sheet!.add(row);
      }
      yield this.put(line);
    }
  }

  private *endSheet(): Generator<void> {
    if (this.sheet) this.listings.push(yield* this.sheet.finish());
  }

  private xml(): string {
    const sheets = this.names.map(
      (name, index) => `<sheet name="${escapeXml(name)}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`,
    );
    const defined = this.listings
      .flatMap(({ filter, titles }, index) => {
        const sheet = escapeXml(`'${this.names[index]!.replaceAll("'", "''")}'`);
        const define = (name: string, range: string | undefined, more = ''): string =>
          range
            ? `<definedName name="_xlnm.${name}" localSheetId="${index}"${more}>${sheet}!${range}</definedName>`
            : '';
        return define('_FilterDatabase', filter, ' hidden="1"') + define('Print_Titles', titles);
      })
      .join('');
    return (
      `${DECLARATION}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews>` +
      `<sheets>${sheets.join('')}</sheets>${defined && `<definedNames>${defined}</definedNames>`}</workbook>`
    );
  }

  private contentTypes(sheets: readonly string[]): string {
    const usual = {
      rels: 'application/vnd.openxmlformats-package.relationships+xml',
      xml: 'application/xml',
      png: 'image/png',
      jpeg: 'image/jpeg',
    };
    const own = [
      ['xl/workbook.xml', `${OFFICE}.spreadsheetml.sheet.main`],
      ['xl/styles.xml', `${OFFICE}.spreadsheetml.styles`],
      ['docProps/core.xml', 'application/vnd.openxmlformats-package.core-properties'],
      ...sheets.map((part) => [`xl/${part}`, `${OFFICE}.spreadsheetml.worksheet`]),
      ...this.listings.flatMap(({ hasDrawing }, index) =>
        hasDrawing ? [[`xl/drawings/drawing${index + 1}.xml`, `${OFFICE}.drawing`]] : [],
      ),
    ];
    return (
      `${DECLARATION}<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      Object.entries(usual)
        .map(([extension, type]) => `<Default Extension="${extension}" ContentType="${type}"/>`)
        .join('') +
      `${own.map(([part, type]) => `<Override PartName="/${part}" ContentType="${type}+xml"/>`).join('')}</Types>`
    );
  }
}
