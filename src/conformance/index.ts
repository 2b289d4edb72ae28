/**
 * Checks documents against the standards that their template claims: PDF/A and PDF/UA. Pages are checked on their
 * way out of layout, so that `render`, `check` and the preview refuse the same things. Start at
 * `ConformanceChecker`; each other file holds one group of rules.
 */

import type { FanfoldError } from '../base/diagnostics.js';
import { Paginator, type LayoutServices } from '../layout/index.js';
import { Tagger } from '../layout/tags/index.js';
import { BLACK } from '../model/color.js';
import { archiveName, nonconforming, type Conformance } from '../model/conformance.js';
import type { Item } from '../model/items.js';
import type { MergedDocument } from '../model/nodes.js';
import type { Origin } from '../model/origin.js';
import type { Output, Page } from '../model/page.js';
import type { TemplateTree } from '../template/syntax.js';
import { AppearanceCheck } from './appearance.js';
import { InteractionCheck } from './interaction.js';
import { ReadingOrderCheck } from './reading-order.js';
import { missingProperty, placeOfViewer, templateErrorsOf } from './template.js';

type Steps = Iterable<Output | Promise<unknown>>;

interface LaidOut {
  readonly document: MergedDocument;
  readonly outputs: Steps;
}

/** PDF/A's limit on a page's width and height, in points. */
const LARGEST_PAGE = 14_400;

/** Crop marks are in CMYK, which an sRGB file may not hold, so they become black. */
const inBlack = (item: Item): Item =>
  item.kind === 'stroke' ? { ...item, border: { ...item.border, color: BLACK } } : item;

/** Checks a template, and each document made from it, against the standards that it claims. */
export class ConformanceChecker {
  constructor(
    private readonly tree: TemplateTree,
    private readonly conformance: Conformance,
  ) {}

  /** The errors that show in the template alone, without data. */
  templateErrors(): FanfoldError[] {
    return templateErrorsOf(this.tree, this.conformance);
  }

  /** Lays out a document and checks its pages. The first error is thrown, unless `onError` is given to collect them. */
  layOut(
    document: MergedDocument,
    services: LayoutServices,
    onError: (error: FanfoldError) => void = raise,
  ): LaidOut {
    return new DocumentCheck(this.conformance, this.tree, onError).layOut(document, services);
  }
}

function raise(error: FanfoldError): never {
  throw error;
}

/** Lays out one document, and checks what comes of it. */
class DocumentCheck {
  private readonly appearance: AppearanceCheck;
  private readonly interactionCheck: InteractionCheck;
  private readonly order: ReadingOrderCheck | undefined;
  /** The section being laid out, which locates an error that has no more exact origin. */
  private section: Origin;

  constructor(
    private readonly conformance: Conformance,
    private readonly tree: TemplateTree,
    private readonly report: (error: FanfoldError) => void,
  ) {
    this.appearance = new AppearanceCheck(conformance, report);
    this.order = conformance.accessible ? new ReadingOrderCheck(report) : undefined;
    this.interactionCheck = new InteractionCheck(conformance, this.appearance, report);
    this.section = { location: tree.document.location, record: undefined };
  }

  layOut(merged: MergedDocument, services: LayoutServices): LaidOut {
    const { conformance, report } = this;
    const { location } = this.tree.document;
    const paginator = new Paginator(merged, {
      ...services,
      tagger: conformance.accessible ? new Tagger(report) : undefined,
      // A missing glyph is an error here, which the check of each page reports.
      warn: (warning) => void (warning.code !== 'missing-glyph' && services.warn(warning)),
      startPage: (section, number) => {
        this.section = section;
        if (conformance.accessible && !section.inherits.all.lang) report(missingProperty('lang', location));
        if (conformance.accessible && section.importedPdf?.kind === 'pages') {
          const message = 'The pages of another PDF cannot be tagged, which PDF/UA-1 needs.';
          report(
            nonconforming(
              message,
              section,
              'Write their content in the template, or add the file as an <attachment>.',
            ),
          );
        }
        return services.startPage(section, number);
      },
    });
    const metadata: MergedDocument['metadata'] = () => {
      const { title, author, subject, keywords } = merged.metadata();
      if (conformance.accessible && !/[^\s\p{C}]/u.test(title ?? ''))
        report(missingProperty('title', location));
      for (const text of [title, author, subject, keywords])
        this.appearance.checkLength(text, { location, record: undefined });
      return merged.metadata();
    };
    return { document: { ...merged, metadata }, outputs: this.watch(paginator.run()) };
  }

  private *watch(outputs: Steps): Steps {
    for (const output of outputs) yield output instanceof Promise ? output : this.checked(output);
    this.order?.finish();
  }

  private checked(output: Output): Output {
    if (output.kind === 'page') return this.checkedPage(output);
    if (output.kind === 'gap') this.order?.openGap();
    if (output.kind === 'bookmark') this.appearance.checkLength(output.title, this.section);
    if (output.kind === 'late-content') this.appearance.check(output.items, this.section);
    return output;
  }

  private checkedPage(laidOut: Page): Page {
    const { conformance, section } = this;
    const page =
      conformance.archive && laidOut.surround > 0
        ? { ...laidOut, items: laidOut.items.map(inBlack) }
        : laidOut;
    this.appearance.check(page.items, section);
    this.order?.check(page);
    if (page.interaction) this.interactionCheck.check(page.interaction, () => placeOfViewer(this.tree));
    if (!conformance.archive) return page;
    const obstacle = page.imported?.obstacle();
    if (obstacle) {
      const message = `${page.imported!.name} cannot go into a ${archiveName(conformance)} file: ${obstacle}.`;
      this.report(nonconforming(message, section, 'Insert a copy without them, or flatten the form.'));
    }
    for (const { target, tag } of page.links)
      for (const text of [typeof target === 'string' ? target : '', tag?.alt])
        this.appearance.checkLength(text, tag?.origin ?? section);
    if (Math.max(page.width, page.height) + 2 * page.surround > LARGEST_PAGE) {
      const message = `With its bleed and crop marks, this page is larger than the ${LARGEST_PAGE} points that ${archiveName(conformance)} allows.`;
      this.report(nonconforming(message, section, 'Make it smaller.'));
    }
    return page;
  }
}
