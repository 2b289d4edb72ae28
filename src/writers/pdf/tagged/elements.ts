/** The elements of the structure tree, held until they are complete and then written. */
import type { Tag } from '../../../model/tags.js';
import type { PdfFile } from '../file.js';
import { textString } from '../syntax.js';

/** Makes the elements for the rows and cells of one table, as their tags arrive. */
export interface TableBuilder {
  /** Starts the header or the footer. Rows outside both belong to the body. */
  openGroup(tag: Tag): void;
  closeGroup(): void;
  openRow(tag: Tag): StructElement;
  openCell(tag: Tag): StructElement;
  end(): void;
}

/** A structure element (ISO 32000-1, 14.7.2). It gets a number, and a place in its parent, when it gets content. */
export class StructElement {
  id = 0;
  /** A number is a child element's object number. A string is a reference to content, or to an annotation. */
  kids: (number | string)[] = [];
  /** The object number of the page on which its content lies, unless a reference names another. */
  page = 0;
  entries = '';
  /** The entries of its attribute object. */
  attributes = '';
  /** Above 0 while the element may still get content, and so must not be written. */
  holds = 0;
  /** Its children that go on in a later column or page, in order. */
  unfinished: StructElement[] | undefined;
  /** Its latest child, until anything else is added. */
  latest: { readonly tag: Tag; readonly element: StructElement } | undefined;
  table: TableBuilder | undefined;

  constructor(
    public name: string,
    readonly parent: StructElement | undefined,
    readonly lang: string | undefined = parent?.lang,
  ) {}
}

/** Holds the elements of one page, and those that go on past it. */
export class OpenElements {
  private live: StructElement[] = [];

  constructor(private readonly file: PdfFile) {}

  /** Gives an element and its ancestors an object number and a place in their parents, unless they have one. */
  attach(element: StructElement): StructElement {
    if (element.id !== 0) return element;
    const parent = this.attach(element.parent!);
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

  private write({ id, name, parent, lang, kids, page, entries, attributes }: StructElement): void {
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

export function kidsOf(kids: StructElement['kids']): string {
  let list = '';
  for (const kid of kids) list += typeof kid === 'number' ? `${kid} 0 R ` : `${kid} `;
  return `[${list.slice(0, -1)}]`;
}
