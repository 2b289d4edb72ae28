/** Finds what is lost when pages are taken out of their PDF, each as a sentence for a warning. */

import { counted, FanfoldError, quote } from '../../base/diagnostics.js';
import { leadsOutside } from './annotation-copier.js';
import { appearanceOf, type Annotation } from './annotations.js';
import { claimsOf, xmpOf } from './conformance-claims.js';
import { bookmarksOf, entriesOf, namesIn, runsAction, type SourceBookmark } from './navigation.js';
import type { PdfSource, SourcePage } from './source.js';

const WITHOUT_TEXT = ['Link', 'Widget', 'Popup'];

/** Throws for a dynamic XFA form, whose pages only say that another viewer is needed. */
export function refuseDynamicForm(source: PdfSource): void {
  if (!source.isTrue(source.catalog.get('NeedsRendering'))) return;
  throw new FanfoldError(
    'invalid-pdf',
    `Cannot use the PDF "${source.name}": it is a dynamic XFA form, which has no pages of its own.`,
    {
      hint: 'Ask for an ordinary PDF form, or print it to PDF from Acrobat.',
    },
  );
}

export function repairOf({ name, repaired }: PdfSource): string[] {
  return repaired ? [`"${name}" is damaged, and was read as far as it could be. Look over the result.`] : [];
}

export function signatureOf(pages: readonly SourcePage[]): string[] {
  const isSigned = pages.some((page) => page.annotations.some(({ field }) => field?.isSigned));
  return isSigned
    ? [`The digital signature of "${pages[0]!.source.name}" holds only for that file, and is not kept.`]
    : [];
}

/** The losses of pages that are copied with their annotations. */
export function lossesOfPages(pages: readonly SourcePage[], flatten: boolean): string[] {
  const { source } = pages[0]!;
  const { name } = source;
  const numbers = new Set(pages.map(({ number }) => number));
  const annotations = pages.flatMap((page) => page.annotations);
  const links = annotations.filter((annotation) => leadsOutside(source, annotation, numbers)).length;
  const attached = namesIn(source, 'EmbeddedFiles').length;
  // Acrobat's own scripts only ask for a newer viewer.
  const hasScripts =
    namesIn(source, 'JavaScript').some(([script]) => !script.startsWith('!ADBE::')) ||
    source.catalog.has('AA') ||
    source.text(source.dict(source.catalog.get('OpenAction'))?.get('S')) === 'JavaScript';
  const keepsFields = !flatten && annotations.some(({ field }) => field);
  return [
    ...repairOf(source),
    ...signatureOf(pages),
    links > 0 &&
      `"${name}" has ${counted(links, 'link')} to pages that are left out. The text stays, without the link.`,
    attached > 0 &&
      `"${name}" has ${counted(attached, 'attached file')}, which its pages do not bring along.`,
    hasScripts &&
      keepsFields &&
      `The scripts of "${name}" as a whole are not kept, and its fields may need them.`,
    keepsFields &&
      source.dict(source.catalog.get('AcroForm'))?.has('XFA') === true &&
      `"${name}" is also an XFA form. Its fields are kept, but not the XFA data, checks and sums.`,
  ].filter((loss) => loss !== false);
}

/** The loss of a file's tags and, with `claims`, of the standards that it claims to meet. */
export function lossOfConformance(source: PdfSource, claims: boolean): string[] {
  const isTagged = source.dict(source.catalog.get('StructTreeRoot'))?.has('K');
  const lost = [
    ...(claims ? claimsOf(xmpOf(source)) : []),
    ...(isTagged ? ['tagged for screen readers'] : []),
  ];
  return lost.length > 0 ? [`"${source.name}" is ${lost.join(' and ')}, and the new file is not.`] : [];
}

/** The loss of bookmarks that run an action. A bookmark to a page that is left out is no loss. */
export function lossOfBookmarks(source: PdfSource, kept: readonly SourceBookmark[]): string[] {
  const count = (bookmarks: readonly SourceBookmark[]): number =>
    bookmarks.filter((bookmark) => runsAction(source, bookmark)).length;
  const lost = count(bookmarksOf(source)) - count(kept);
  return lost > 0
    ? [`"${source.name}" loses ${counted(lost, 'bookmark')} to a URL, a script or another file.`]
    : [];
}

/** The loss of page labels, unless they only count the pages from 1. */
export function lossOfLabels(source: PdfSource): string[] {
  const isPlain = entriesOf(source, source.catalog.get('PageLabels'), 'Nums').every(([first, range]) => {
    const dict = source.dict(range);
    const start = source.number(dict?.get('St')) ?? 1;
    return (
      source.text(dict?.get('S')) === 'D' &&
      !source.text(dict?.get('P')) &&
      start - 1 === source.number(first)
    );
  });
  return isPlain ? [] : [`The page labels of "${source.name}" give way to the page numbers of the document.`];
}

/** The losses of a page that is only drawn. `isLost` tells which of its links and fields leave no trace. */
export function lossesOfDrawing(page: SourcePage, isLost: (annotation: Annotation) => boolean): string[] {
  const { source } = page;
  const shown = page.annotations.filter(({ shows }) => shows);
  const comments = shown.filter(
    (annotation) =>
      !WITHOUT_TEXT.includes(annotation.type) &&
      (!appearanceOf(source, annotation) ||
        (annotation.type !== 'FreeText' && source.text(annotation.dict.get('Contents')))),
  );
  const lost = shown.filter(isLost);
  const links = lost.filter(({ type }) => type === 'Link');
  const parts = [
    ...(comments.length > 0 ? [counted(comments.length, 'comment')] : []),
    ...(links.length > 0 ? [counted(links.length, 'link')] : []),
    ...new Set(lost.flatMap(({ field }) => (field ? `the value of ${quote(field.name)}` : []))),
  ];
  const loss = `${page.name} is only drawn here, so it loses ${parts.slice(0, 5).join(', ')}${parts.length > 5 ? ' and more' : ''}.`;
  return [...repairOf(source), ...signatureOf([page]), ...(parts.length > 0 ? [loss] : [])];
}
