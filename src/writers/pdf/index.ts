/**
 * Writes laid-out pages as a PDF file, each as it arrives, and keeps only a few numbers for each page. Start at
 * `PdfWriter`: it has `ContentPainter` paint a page's items, and adds the objects to a `PdfFile`. The subfolders hold
 * what only some files need, and load on first use.
 *
 * Nothing is held back for a late value. Its line leaves a slot: a reference to a form XObject that is written once
 * the value is known. Pages that are produced later than they are read, such as contents in front, leave a gap in the
 * page tree. Section numbers are those of ISO 32000-1, unless a file names another standard.
 */
import { NumberList } from '../../base/number-list.js';
import type { PageBeingWritten } from '../../model/imported-pdf.js';
import type { Item } from '../../model/items.js';
import type { Metadata } from '../../model/nodes.js';
import type { Destination, Link, Output, Page } from '../../model/page.js';
import { SIGNATURE_FIELD } from '../../model/signing.js';
import { formEntry } from './acro-form.js';
import type { EmbeddedFiles } from './attachments.js';
import { ByteWriter } from './byte-writer.js';
import { ContentPainter } from './content.js';
import { PdfFile } from './file.js';
import { FontSet } from './fonts.js';
import type { InteractionWriter } from './interaction/index.js';
import { OutlineWriter } from './outline.js';
import { PageTree } from './page-tree.js';
import { ContentResources, SharedObjects } from './resources.js';
import type { Standards } from './standards/index.js';
import { dateText, fingerprintOf, real, textString } from './syntax.js';

/** Larger than any line, so that late content is never clipped. */
const SLOT_BOX = '/BBox[-14400 -14400 14400 14400]';

const hundredths = (...values: number[]): string =>
  values.map((value) => Math.round(value * 100) / 100).join(' ');

/** The two parts of a digital signature that stand in the file. */
export interface SignatureParts {
  writeField(page: number): number;
  writeValue(): void;
}

/** The entry for a dictionary that several features add to, or nothing if it would be empty. */
function dictionaryEntry(key: string, ...entries: (string | undefined)[]): string {
  return entries.some(Boolean) ? `/${key}<<${entries.join('')}>>` : '';
}

/** Writes layout's output as a PDF file, each piece as it arrives. */
export class PdfWriter {
  readonly file = new PdfFile();
  /** Set for a file that claims PDF/A or PDF/UA. */
  standards: Standards | undefined;
  /** Set with the first attachment. */
  embedded: EmbeddedFiles | undefined;
  /** Set before the first page, for a file that is signed. */
  signature: SignatureParts | undefined;
  private signatureField: number | undefined;
  /** Set by `expectInteraction`. */
  interaction: InteractionWriter | undefined;
  private readonly shared = new SharedObjects(this.file, this.file.reserve());
  private readonly fonts = new FontSet();
  readonly painter = new ContentPainter(this.shared, this.fonts, (slot) => this.slotObject(slot));
  private readonly tree = new PageTree(this.file);
  private readonly outline = new OutlineWriter(this.file);
  private readonly content = new ByteWriter();
  /** By slot: the number of the object that will hold its late content or destination. */
  private readonly slots = new NumberList();
  /** By page: the height at which its trimmed top edge lies. */
  private readonly tops = new NumberList();

  /** `oneOfMany` is for a bulk run: font subsets are then rounded up, so that other files can reuse them. */
  constructor(private readonly oneOfMany: boolean) {}

  /** Makes this a PDF/A or PDF/UA file. Call it before the first page. */
  conformTo(standards: Standards): void {
    this.standards = standards;
    this.shared.conformance = standards.conformance;
  }

  /** Loads the code for form fields, notes and actions. Call it before writing a page that has `interaction`. */
  async expectInteraction(): Promise<void> {
    this.interaction ??= new (await import('./interaction/index.js')).InteractionWriter(
      this.shared,
      this.painter,
      (target) => this.destination(target),
      this.standards?.tagged?.structure,
    );
  }

  write(output: Output): void {
    switch (output.kind) {
      case 'page':
        return this.writePage(output);
      case 'gap':
        this.standards?.tagged?.structure.openGap();
        return this.tree.openGap();
      case 'bookmark':
        return this.outline.add(output.title, output.level, this.destination(output.target));
      case 'late-content':
        return this.writeSlot(output.slot, output.items);
      case 'late-destination':
        this.file.object(this.destination(output.destination), this.slotObject(output.slot));
    }
  }

  /** Writes the fonts, the catalog and the cross-references. */
  finish(metadata: Metadata, created: Date): void {
    const { file, standards } = this;
    const { title, author, subject, keywords, lang } = standards?.writable(metadata) ?? metadata;
    this.fonts.write(file, this.shared.fonts, this.oneOfMany);
    const date = dateText(created);
    const fields = {
      Title: title,
      Author: author,
      Subject: subject,
      Keywords: keywords,
      Producer: 'Fanfold',
      CreationDate: date,
    };
    const info = Object.entries(fields).map(([name, value]) => (value ? `/${name}${textString(value)}` : ''));
    const language = lang ? `/Lang${textString(lang)}` : '';
    const claims =
      standards?.finish({ title, author, subject, keywords, producer: fields.Producer, created }) ?? '';
    const { imports } = this.shared;
    const isTaken = (name: string): boolean =>
      imports?.hasName(name) ?? (!!this.signature && name === SIGNATURE_FIELD);
    const behaviour = this.interaction?.finish(this.tree.first, isTaken);
    const showsTitle = standards?.tagged || behaviour?.showsTitle ? '/DisplayDocTitle true' : '';
    const preferences = dictionaryEntry('ViewerPreferences', showsTitle, behaviour?.preferences);
    const attached =
      dictionaryEntry('Names', this.embedded?.names, behaviour?.names) + (this.embedded?.catalog ?? '');
    const imported =
      formEntry(imports?.form, this.signatureField, behaviour?.form) + (imports?.finish() ?? '');
    const root = file.object(
      `<</Type/Catalog${this.tree.finish()}${this.outline.finish()}${language}${claims}${preferences}${attached}${behaviour?.own ?? ''}${imported}${file.encryption?.catalog ?? ''}>>`,
    );
    const id = file.encryption?.identifier ?? `<${fingerprintOf(`${info.join('')} ${file.fingerprint}`)}>`;
    this.signature?.writeValue();
    file.finish(`/Root ${root} 0 R/Info ${file.object(`<<${info.join('')}>>`)} 0 R/ID[${id}${id}]`);
  }

  private writePage(page: Page): void {
    const { width, height, surround, bleed } = page;
    const top = height + surround;
    const resources = new ContentResources(this.shared);
    this.tops.push(top);
    this.content.clear().ascii('1 0 0 1 ').number(surround).number(top).ascii('cm\n');
    const tagged = this.standards?.tagged;
    if (tagged) tagged.paint(page, this.tree.idOf(this.tops.length - 1), this.content, resources);
    else this.painter.paint(page.items, this.content, resources);
    const contents = this.file.stream('', this.content.view());

    const inset = (by: number): string =>
      `[${hundredths(by, by, width + 2 * surround - by, top + surround - by)}]`;
    const printBoxes = surround > 0 ? `/TrimBox${inset(surround)}/BleedBox${inset(surround - bleed)}` : '';
    const links = page.links.map((link) => `${this.writeLink(link, surround, top)} 0 R`);
    if (page.imported) for (const id of page.imported.write(this.pageInHand())) links.push(`${id} 0 R`);
    if (this.signature && this.signatureField === undefined)
      links.push(`${(this.signatureField = this.signature.writeField(this.tree.idOf(0)))} 0 R`);
    if (page.interaction) {
      const pageOrigin = { id: this.tree.idOf(this.tops.length - 1), left: surround, top };
      for (const annotation of this.interaction!.write(page.interaction, pageOrigin))
        links.push(`${annotation} 0 R`);
    }
    const structure = this.standards?.endPage(contents) ?? '';
    const { id, parent } = this.tree.add(page.label, page.gap);
    this.file.object(
      `<</Type/Page/Parent ${parent} 0 R/MediaBox${inset(0)}${printBoxes}/Resources${resources.dictionary()}` +
        `/Contents ${contents} 0 R${links.length > 0 ? `/Annots[${links.join(' ')}]` : ''}${structure}>>`,
      id,
    );
  }

  /** What an imported page needs to write its annotations onto the current page. */
  private pageInHand(): PageBeingWritten {
    const page = this.tops.length - 1;
    return {
      host: this.shared,
      isArchival: this.standards?.conformance.archive !== undefined,
      pageId: (offset) => this.tree.idOf(page + offset),
      form: (items, entries) => this.writeForm(this.file.reserve(), items, entries),
    };
  }

  /** A link annotation (12.5.6.5). */
  private writeLink(link: Link, left: number, top: number): number {
    const { x, y, width, height, target } = link;
    const action =
      typeof target === 'string'
        ? `/A<</S/URI/URI${textString(target)}>>`
        : `/Dest ${this.destination(target)}`;
    const box = hundredths(left + x, top - y - height, left + x + width, top - y);
    const id = this.file.reserve();
    const structure = this.standards?.tagged?.link(link, id) ?? '';
    return this.file.object(
      `<</Type/Annot/Subtype/Link/Rect[${box}]/Border[0 0 0]/F 4${action}${structure}>>`,
      id,
    );
  }

  private writeSlot(slot: number, items: readonly Item[]): void {
    const forms = this.standards?.tagged?.lateForms(slot, items);
    for (const [id, part] of forms ?? [[this.slotObject(slot), items]]) this.writeForm(id, part);
  }

  private writeForm(id: number, items: readonly Item[], box = SLOT_BOX): number {
    const resources = new ContentResources(this.shared);
    this.painter.paint(items, this.content.clear(), resources);
    const entries = `/Subtype/Form${box}/Resources ${this.shared.intern(resources.dictionary())} 0 R`;
    return this.file.stream(entries, this.content.view(), id);
  }

  /** An explicit destination (12.3.2.2), or a reference to one that is written later. */
  private destination(target: Destination | number): string {
    if (typeof target === 'number') return `${this.slotObject(target)} 0 R`;
    const top = real(Math.round(this.tops.at(target.page) - target.y));
    return `[${this.tree.idOf(target.page)} 0 R/XYZ null ${top} null]`;
  }

  private slotObject(slot: number): number {
    if (this.slots.at(slot) === 0) this.slots.set(slot, this.file.reserve());
    return this.slots.at(slot);
  }
}
