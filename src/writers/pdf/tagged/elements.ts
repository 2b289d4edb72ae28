import type { Tag } from '../../../model/tags.js';
import { textString } from '../bytes.js';
import type { PdfFile } from '../file.js';
import type { TableStructure } from './tables.js';

/** A structure element (ISO 32000-1, 14.7.2). It gets a number, and a place in its parent, when it gets content. */
export class Element {
  id = 0;
  /** A number is another element's. Text is a reference to content, or to an annotation. */
  kids: (number | string)[] = [];
  /** The page that bare references to its content mean. */
  page = 0;
  entries = '';
  /** The entries of its attribute object. */
  attributes = '';
  /** How many reasons there are not to write it yet. */
  holds = 0;
  /** Its children that go on in a later column or page, in order. */
  unfinished: Element[] | undefined;
  /** Its latest child, until anything else is added. */
  latest: { readonly tag: Tag; readonly element: Element } | undefined;
  table: TableStructure | undefined;

  constructor(
    public name: string,
    readonly parent: Element | undefined,
    readonly lang: string | undefined = parent?.lang,
  ) {}
}

/** Holds the elements of one page, and those that go on past it. */
export class Elements {
  private live: Element[] = [];

  constructor(private readonly file: PdfFile) {}

  /** Makes an element part of the tree. */
  realize(element: Element): Element {
    if (element.id !== 0) return element;
    const parent = this.realize(element.parent!);
    parent.kids.push((element.id = this.file.reserve()));
    if (parent.latest?.element !== element) parent.latest = undefined;
    this.live.push(element);
    return element;
  }

  /** Writes the elements that are finished, or all that are left. */
  flush(all = false): void {
    const { live } = this;
    this.live = [];
    for (const element of live) {
      element.latest = undefined;
      if (all) element.table?.end();
      if (element.holds > 0 && !all) this.live.push(element);
      else this.write(element);
    }
  }

  private write({ id, name, parent, lang, kids, page, entries, attributes }: Element): void {
    // An empty cell heads nothing.
    const type = name === 'TH' && kids.length === 0 ? 'TD' : name;
    if (type !== name) attributes = attributes.replace(/\/Scope\/\w+/, '');
    let body = `<</Type/StructElem/S/${type}/P ${parent!.id} 0 R${entries}`;
    if (lang !== parent!.lang) body += `/Lang${textString(lang!)}`;
    if (attributes && attributes !== '/O/Table') body += `/A<<${attributes}>>`;
    if (page !== 0) body += `/Pg ${page} 0 R`;
    this.file.object(`${body}/K${kidsOf(kids)}>>`, id);
  }
}

export function kidsOf(kids: Element['kids']): string {
  let list = '';
  for (const kid of kids) list += typeof kid === 'number' ? `${kid} 0 R ` : `${kid} `;
  return `[${list.slice(0, -1)}]`;
}
