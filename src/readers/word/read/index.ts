/**
 * Reads the XML of a .docx into the types of the Word model. Start at `readStory` here, which makes one story (a
 * flow of text) a flat list of text, fields, paragraph marks, tables and drawings. The other files of this folder
 * read the package, styles and drawings that a story refers to.
 */

import { FanfoldError, type Location } from '../../../base/diagnostics.js';
import { spellNumber } from '../../../model/numbering.js';
import { linkTo } from '../fields/links.js';
import {
  PLAIN,
  textOf,
  type Cell,
  type Field,
  type Item,
  type ParagraphMark,
  type Row,
  type Run,
  type SectionEnd,
  type Story,
  type Table,
} from '../model.js';
import type { ParagraphText, Writable } from '../report.js';
import { readDrawing } from './drawings.js';
import type { Part } from './package.js';
import { isOn, isTrue, layered, lengthOf, numberOf, readProperties, type Properties } from './properties.js';
import type { WordSource } from './source.js';
import { readVml } from './vml.js';
import { child, childrenNamed, descendants, valueOf, type XmlElement } from './xml.js';

/** Elements that only wrap content, or mark it as a tracked change, which is taken as accepted. */
const WRAPPERS = /^(sdt|sdtContent|smartTag|customXml|ins|moveTo|dir|bdo)$/;
/** Elements that print nothing. */
const UNSEEN =
  /(Pr|PrEx|Range(Start|End)|Ref)$|^(proofErr|perm(Start|End)|lastRenderedPageBreak|tblGrid|fldData|delText|delInstrText)$/;
const CHARACTERS: Readonly<Record<string, string>> = {
  tab: '\t',
  cr: '\n',
  noBreakHyphen: '\u2060-\u2060',
  softHyphen: '\u00ad',
};
const MAX_FIELD_DEPTH = 40;
const LONGEST_CODE_SHOWN = 200;

/** Names the paragraphs and tables of a part as someone would count them in Word. */
class PlaceNamer {
  private paragraphs = 0;
  private tables = 0;

  constructor(private readonly part: string) {}

  paragraph(): string {
    return `${this.part}paragraph ${++this.paragraphs}`;
  }

  table(): string {
    return `${this.part}table ${++this.tables}`;
  }
}

interface OpenField {
  readonly field: Field;
  readonly location: Writable<Location>;
  readonly line: ParagraphText;
  inResult: boolean;
}

/** A field as Word shows it: «Name» for a merge field, and its code in braces for any other. */
function display({ code }: Field): string {
  const text = code.map((item) =>
    item.kind === 'field' ? display(item) : item.kind === 'mark' ? '¶' : textOf([item]),
  );
  const written = text.join('').replace(/\s+/g, ' ').trim();
  const [, quoted, bare] = /^MERGEFIELD (?:"([^"]*)"|([^\s\\]+))/i.exec(written) ?? [];
  return (quoted ?? bare) ? `«${quoted ?? bare}»` : `{ ${written.slice(0, LONGEST_CODE_SHOWN)} }`;
}

export function readSectionEnd(element: XmlElement | undefined, location: Location): SectionEnd {
  const columns = childrenNamed(child(element, 'cols'), 'col').map(({ attributes }) =>
    lengthOf(attributes.w),
  );
  return { kind: 'section', properties: readProperties(element), columns, location };
}

/** Reads the content of the body, a header, a cell, a note or a text box. `name` is how messages call it. */
export function readStory(
  source: WordSource,
  part: Part,
  content: XmlElement | undefined,
  name: string,
  label = '',
): Story {
  return new StoryReader(source, part, new PlaceNamer(name && `${name}, `), label).read(content);
}

class StoryReader {
  private readonly items: Item[] = [];
  private readonly fields: OpenField[] = [];
  private readonly bookmarks = new Map<string, { name: string; list: Item[]; start: number }>();
  private line: ParagraphText | undefined;
  private mark!: Writable<ParagraphMark>;

  /** `label` is the number of the note that is being read. */
  constructor(
    private readonly source: WordSource,
    private readonly part: Part,
    private readonly counter: PlaceNamer,
    private readonly label: string,
  ) {}

  read(content: XmlElement | undefined): Story {
    for (const element of this.contentOf(content)) {
      if (element.name === 'p') this.paragraph(element);
      else if (element.name === 'tbl') this.list.push(this.table(element));
      else this.other(element, PLAIN);
    }
    const unclosed = this.fields[0]?.field;
    if (unclosed) {
      throw new FanfoldError('invalid-structure', `The field ${display(unclosed)} is never closed.`, {
        location: unclosed.location,
        hint: 'Delete it in Word, and insert it again.',
      });
    }
    return { items: this.items, blocks: [] };
  }

  /** Where the next item goes. */
  private get list(): Item[] {
    const open = this.fields.at(-1);
    return !open ? this.items : open.inResult ? open.field.result : open.field.code;
  }

  private get location(): Location {
    return this.line?.location ?? { file: this.source.report.file };
  }

  private warn(message: string, hint?: string): void {
    this.source.report.warn(message, this.location, hint);
  }

  private noteChange(): void {
    this.warn('The document has tracked changes, which print as if they were accepted.');
  }

  private *contentOf(parent: XmlElement | undefined): Generator<XmlElement> {
    for (const element of parent?.children ?? []) {
      const { name } = element;
      if (/^(ins|del|moveFrom|moveTo)$/.test(name)) this.noteChange();
      if (WRAPPERS.test(name)) yield* this.contentOf(element);
      else if (name !== 'del' && name !== 'moveFrom' && !UNSEEN.test(name)) yield element;
      else if (/^(foot|end)noteRef$/.test(name)) yield element;
    }
  }

  private paragraph(element: XmlElement): void {
    const line = (this.line = this.source.report.line(this.counter.paragraph()));
    const { location } = line;
    const own = child(element, 'pPr');
    const run = { properties: this.source.propertiesOf(child(own, 'rPr')) };
    this.mark = { kind: 'mark', properties: this.source.propertiesOf(own), run, location, continues: false };
    this.inlines(element, undefined);
    const section = child(own, 'sectPr');
    if (section || !(run.properties.del ?? run.properties.moveFrom))
      this.list.push({ ...this.mark, then: section && readSectionEnd(section, location) });
  }

  private inlines(parent: XmlElement, href: string | undefined): void {
    for (const element of this.contentOf(parent)) {
      const { name, attributes } = element;
      if (name === 'r') this.run(element, href);
      else if (name === 'hyperlink') {
        const address = this.part.relationships.get(attributes.id ?? '')?.target ?? '';
        this.inlines(element, linkTo(this.source, address, attributes.anchor, this.location));
      } else if (name === 'fldSimple') {
        const run = { properties: this.source.propertiesOf(child(element, 'r', 'rPr')), href };
        this.begin(run, element);
        this.text(attributes.instr ?? '', run);
        this.fields.at(-1)!.inResult = true;
        this.inlines(element, href);
        this.end();
      } else this.other(element, { ...PLAIN, href });
    }
  }

  private run(element: XmlElement, href: string | undefined): void {
    const run = { properties: this.source.propertiesOf(child(element, 'rPr')), href };
    for (const content of this.contentOf(element)) {
      const { name, attributes, text } = content;
      if (name === 't' || name === 'instrText') {
        const isCode = name === 'instrText' && this.fields.length > 0;
        const kept =
          attributes.space === 'preserve' || name === 'instrText'
            ? text
            : text.replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, '');
        this.text(isCode ? kept : kept.replace(/\r?\n/g, ' '), run);
      } else if (Object.hasOwn(CHARACTERS, name)) this.text(CHARACTERS[name]!, run);
      else if (name === 'br') this.lineBreak(attributes.type, run);
      else if (name === 'fldChar') this.fieldCharacter(content, run);
      else if (name === 'sym') {
        const properties = layered(run.properties, {
          rFonts: { ascii: attributes.font, hAnsi: attributes.font },
        });
        this.text(String.fromCharCode(parseInt(attributes.char ?? '', 16) || 0x20), { properties, href });
      } else if (name === 'ptab') {
        const stop = { val: attributes.alignment, leader: attributes.leader };
        this.mark.properties = layered(this.mark.properties, { [`ptab.${stop.val}`]: stop });
        this.text('\t', run);
      } else if (/^(foot|end)noteReference$/.test(name)) this.note(content, run);
      else if (/^(foot|end)noteRef$/.test(name)) this.text(this.label, run);
      else if (name === 'drawing' || name === 'pict' || name === 'object') this.drawing(content, run);
      else this.other(content, run);
    }
  }

  private other(element: XmlElement, run: Run): void {
    const { name, attributes } = element;
    const { location, list } = this;
    if (name === 'bookmarkStart') {
      list.push({ kind: 'bookmark', name: attributes.name ?? '', run, location });
      this.bookmarks.set(attributes.id ?? '', { name: attributes.name ?? '', list, start: list.length });
      this.source.bookmarks.set(attributes.name?.toLowerCase() ?? '', []);
    } else if (name === 'bookmarkEnd') {
      const open = this.bookmarks.get(attributes.id ?? '');
      if (open?.list !== list) return;
      this.source.bookmarks.set(open.name.toLowerCase(), list.slice(open.start));
      list.push({ kind: 'bookmark-end', name: open.name, run, location });
    } else if (name === 'commentReference') this.warn('Comments are not printed.');
    else if (name === 'pgNum')
      list.push({ kind: 'inline', name: 'page-number', attributes: {}, run, location });
    else if (name === 'ruby') {
      this.warn('A phonetic guide is left out.');
      for (const base of childrenNamed(element, 'rubyBase')) this.inlines(base, run.href);
    } else if (name.startsWith('oMath')) {
      this.warn('An equation prints as plain text.', 'Insert it as a picture to keep its form.');
      this.text(
        descendants(element, 't')
          .map(({ text }) => text)
          .join(''),
        run,
      );
    } else if (name === 'altChunk' || name === 'subDoc')
      this.warn(
        'An embedded or linked document is left out.',
        'Open the file in Word and save it, or paste its text in.',
      );
    else this.warn(`Content of the kind "${name}" is left out.`);
  }

  private text(text: string, run: Run): void {
    const { line } = this;
    if (text === '') return;
    const start = line?.text.length ?? 0;
    const outer = this.fields[0]?.field.location;
    const placeOf = (index: number): Location => outer ?? line?.at(start + index) ?? this.location;
    this.list.push({ kind: 'text', text, run, placeOf });
    if (!outer) line?.add(text);
  }

  private lineBreak(type: string | undefined, run: Run): void {
    if (type !== 'page' && type !== 'column') return this.text('\n', run);
    this.list.push({ ...this.mark, then: { kind: 'break', to: type, location: this.location } });
    this.mark.continues = true;
  }

  private fieldCharacter(element: XmlElement, run: Run): void {
    const open = this.fields.at(-1);
    const type = element.attributes.fldCharType;
    if (type === 'begin') this.begin(run, element);
    else if (type === 'separate' && open) open.inResult = true;
    else if (type === 'end') this.end();
  }

  private begin(run: Run, element: XmlElement): void {
    const form = child(element, 'ffData');
    const line = this.line!;
    const location = line.at(line.text.length);
    if (this.fields.length >= MAX_FIELD_DEPTH)
      throw new FanfoldError('limit', `Fields may nest ${MAX_FIELD_DEPTH} deep.`, { location });
    const [box, choices] = [child(form, 'checkBox'), child(form, 'ddList')];
    const isChecked = isOn((child(box, 'checked') ?? child(box, 'default'))?.attributes);
    const chosen = childrenNamed(choices, 'listEntry')[
      numberOf(valueOf(choices, 'result') ?? valueOf(choices, 'default'))
    ];
    const shown = box ? (isChecked ? '☒' : '☐') : chosen?.attributes.val;
    const field: Field = {
      kind: 'field',
      code: [],
      result: [],
      run,
      location,
      shown,
      locked: isTrue(element.attributes.fldLock),
    };
    this.list.push(field);
    this.fields.push({ field, location, line, inResult: false });
  }

  private end(): void {
    const open = this.fields.pop();
    if (!open) return;
    const shown = display(open.field);
    open.location.place += `, field ${shown.startsWith('«') ? shown : (/[a-z]+|=/i.exec(shown)?.[0] ?? shown)}`;
    if (this.fields.length === 0) open.line.add(shown);
  }

  private note({ name, attributes }: XmlElement, run: Run): void {
    const { notes } = this.source;
    const type = name.replace('Reference', '');
    const number = notes.filter((note) => note.type === type && note.label).length + 1;
    const label = attributes.customMarkFollows ? '' : spellNumber(number, type === 'endnote' ? 'i' : '1');
    if (type === 'footnote')
      this.warn('Footnotes print at the end of the document, not at the foot of their page.');
    notes.push({ type, id: attributes.id ?? '', label });
    this.text(label, run);
  }

  private drawing(element: XmlElement, run: Run): void {
    const { source, part, location } = this;
    const story = (content: XmlElement): Story =>
      readStory(source, part, content, `text box in ${location.place}`);
    const read = element.name === 'drawing' || child(element, 'drawing') ? readDrawing : readVml;
    const drawing = read(child(element, 'drawing') ?? element, { source, part, location, story });
    if (drawing) this.list.push({ ...drawing, kind: 'drawing', run, location });
  }

  private table(element: XmlElement): Table {
    const { source, part } = this;
    const name = this.counter.table();
    const placed = (place: string): Location => ({ file: source.report.file, place });
    const named = (parent: XmlElement, wanted: string): XmlElement[] =>
      [...this.contentOf(parent)].filter((inner) => inner.name === wanted);
    const isKept = (row: XmlElement): boolean => !child(row, 'trPr', 'del') || Boolean(this.noteChange());
    const rows = named(element, 'tr')
      .filter(isKept)
      .map((row, index): Row => {
        const place = `${name}, row ${index + 1}`;
        const cells = named(row, 'tc').map((cell, column): Cell => ({
          ...readStory(source, part, cell, `${place}, cell ${column + 1}`, this.label),
          properties: this.source.propertiesOf(child(cell, 'tcPr')),
          location: placed(`${place}, cell ${column + 1}`),
        }));
        const own: Properties[] = ['tblPrEx', 'trPr'].map((kind) =>
          this.source.propertiesOf(child(row, kind)),
        );
        return { kind: 'row', properties: layered(...own), cells, location: placed(place) };
      });
    return {
      kind: 'table',
      properties: this.source.propertiesOf(child(element, 'tblPr')),
      grid: childrenNamed(child(element, 'tblGrid'), 'gridCol').map(({ attributes }) =>
        lengthOf(attributes.w),
      ),
      rows: rows.filter(({ cells }) => cells.length > 0),
      location: placed(name),
    };
  }
}
