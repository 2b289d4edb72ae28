/** Builds the structure tree of a tagged PDF from the tags that start and end its elements. */
import type { Tag } from '../../../model/tags.js';
import type { PdfFile } from '../file.js';
import { textString } from '../syntax.js';
import { kidsOf, OpenElements, StructElement } from './elements.js';
import { ParentTree } from './parent-tree.js';
import { TableStructure } from './tables.js';

export const ARTIFACT = '/Artifact BMC\n';
const PAGINATION = {
  Header: '/Artifact<</Type/Pagination/Subtype/Header>>BDC\n',
  Footer: '/Artifact<</Type/Pagination/Subtype/Footer>>BDC\n',
  Other: '/Artifact<</Type/Pagination>>BDC\n',
} as const;
/** These can hold text with no paragraph around it. */
const HOLDS_TEXT = /^(TD|TH|Lbl|LBody)$/;
const INLINE = /^(P|H\d|Caption|Span|Code|Reference|Link)$/;
const ILLUSTRATION = /^(Figure|Form|Annot)$/;
const ANNOTATED = /^(Link|Form|Annot)$/;

/** The structure tree (ISO 32000-1, 14.7), built from the tags of each page and written as its elements end. */
export class StructureTree {
  private readonly elements: OpenElements;
  private readonly parents: ParentTree;
  private readonly root = new StructElement('Document', undefined);
  /** The root's children in reading order: those before the first gap, that gap's, those after it, and so on. */
  private readonly pageGroups: StructElement['kids'][] = [[]];
  private readonly open: { readonly tag: Tag; readonly element: StructElement; readonly owned: boolean }[] =
    [];
  /** How many tags are open inside an artifact, counting its own, and the operator that marks that artifact. */
  private artifactDepth = 0;
  private artifact = ARTIFACT;
  private page = 0;
  /** By the number of each piece of marked content on this page: its element. */
  private owners: number[] = [];
  private readonly annotated = new Map<Tag, StructElement>();
  /** The document's language, which is that of its first section. */
  language: string | undefined;

  constructor(private readonly file: PdfFile) {
    this.elements = new OpenElements(file);
    this.parents = new ParentTree(file);
    this.root.id = file.reserve();
  }

  get inArtifact(): boolean {
    return this.artifactDepth > 0;
  }

  openGap(): void {
    this.pageGroups.push([], []);
  }

  startPage(id: number, gap: number | undefined): void {
    this.page = id;
    this.root.kids = this.pageGroups.at(gap === undefined ? -1 : 2 * gap + 1)!;
  }

  enter(tag: Tag): void {
    if (this.inArtifact || tag.name === 'Artifact') {
      if (this.artifactDepth++ === 0) this.artifact = tag.pagination ? PAGINATION[tag.pagination] : ARTIFACT;
      return;
    }
    const parent = this.current;
    const inTable = this.tableElement(tag);
    const element = inTable ?? this.childOf(parent, tag);
    this.language ??= tag.lang;
    this.open.push({ tag, element, owned: !inTable });
    // These must have their place before their annotation, or their later content, arrives.
    if (ANNOTATED.test(tag.name)) this.annotated.set(tag, this.elements.attach(element));
    else if (tag.name === 'Div' && element !== parent) this.elements.attach(element);
  }

  leave(): void {
    if (this.inArtifact) return void this.artifactDepth--;
    const { tag, element, owned } = this.open.pop()!;
    const parent = this.current;
    if (tag.name === 'THead' || tag.name === 'TFoot') element.table!.closeGroup();
    if (!owned) return;
    if (tag.continues) (parent.unfinished ??= []).push(element);
    if (element === parent) return;
    element.holds = tag.continues ? 1 : 0;
    if (!tag.continues) element.table?.end();
    if (element.id !== 0 && parent.kids.at(-1) === element.id) parent.latest = { tag, element };
  }

  /** The operator that starts the next piece of content (14.6). */
  mark(): string {
    if (this.inArtifact) return this.artifact;
    const { current } = this;
    // Only stationery lies outside all elements.
    if (current === this.root) return PAGINATION.Other;
    // The line of a plain row comes with no paragraph.
    const element = this.elements.attach(current.name === 'Div' ? new StructElement('P', current) : current);
    const mcid = this.owners.push(element.id) - 1;
    element.page ||= this.page;
    element.latest = undefined;
    element.kids.push(
      element.page === this.page ? `${mcid}` : `<</Type/MCR/Pg ${this.page} 0 R/MCID ${mcid}>>`,
    );
    return `/${element.name}<</MCID ${mcid}>>BDC\n`;
  }

  /** Says where the figure that is open lies (14.8.5.4.3). */
  locate(box: string): void {
    const { current } = this;
    if (this.inArtifact || current.name !== 'Figure') return;
    current.attributes = `${current.attributes || '/O/Layout'}/BBox[${box}]`;
  }

  /** Puts an annotation of this page into its element, and returns the annotation's `/StructParent` entry. */
  annotate(tag: Tag, id: number): string {
    let element = this.annotated.get(tag);
    // An annotation cannot be an artifact. One that lies in an artifact is read after the section.
    if (!element) {
      element = this.childOf(new StructElement('P', this.root, this.language), tag);
      this.annotated.set(tag, this.elements.attach(element));
    }
    element.page ||= this.page;
    element.kids.push(`<</Type/OBJR/Obj ${id} 0 R/Pg ${this.page} 0 R>>`);
    return `/StructParent ${this.parents.add(element.id)}`;
  }

  /** Writes the elements that have ended, and returns the entries for the page's dictionary. */
  endPage(): string {
    const key = this.parents.add(this.file.object(kidsOf(this.owners)));
    this.elements.flush();
    this.owners = [];
    this.root.latest = undefined;
    this.annotated.clear();
    return `/StructParents ${key}/Tabs/S`;
  }

  /** Writes what is left, and returns the catalog's entries. */
  finish(): string {
    const { file, root } = this;
    this.elements.flush(true);
    const tree = file.object(`<</Type/StructTreeRoot/K ${root.id} 0 R${this.parents.finish()}>>`);
    file.object(`<</Type/StructElem/S/Document/P ${tree} 0 R/K${kidsOf(this.pageGroups.flat())}>>`, root.id);
    return `/StructTreeRoot ${tree} 0 R/MarkInfo<</Marked true>>`;
  }

  private get current(): StructElement {
    return this.open.at(-1)?.element ?? this.root;
  }

  /** The element for a part of a table. A group of rows stands for its table. */
  private tableElement(tag: Tag): StructElement | undefined {
    const isGroup = tag.name === 'THead' || tag.name === 'TFoot';
    if (!isGroup && !tag.cell && tag.name !== 'TR') return undefined;
    const { element } = this.open.findLast((entry) => entry.element.table)!;
    if (!isGroup) return tag.cell ? element.table!.openCell(tag) : element.table!.openRow(tag);
    element.table!.openGroup(tag);
    return element;
  }

  /** The element that a tag continues or starts, or `parent` itself if it needs none. */
  private childOf(parent: StructElement, tag: Tag): StructElement {
    const earlier = tag.resumes
      ? parent.unfinished?.shift()
      : parent.latest?.tag === tag && parent.latest.element;
    if (earlier) return earlier;
    const { name, lang = parent.lang, alt, grid, numbering } = tag;
    if (name === 'Div' && !tag.continues) return parent;
    if (tag.loose && lang === parent.lang && parent.kids.length === 0 && HOLDS_TEXT.test(parent.name))
      return parent;
    const element = new StructElement(grid?.arranges ? 'Div' : name, parent, lang);
    if (grid) element.table = new TableStructure(element, this.elements, grid);
    if (numbering) element.attributes = `/O/List/ListNumbering/${numbering}`;
    if (alt && name !== 'Link') element.entries = `/Alt${textString(alt)}`;
    if (ILLUSTRATION.test(name) && !INLINE.test(parent.name))
      element.attributes = '/O/Layout/Placement/Block';
    return element;
  }
}
