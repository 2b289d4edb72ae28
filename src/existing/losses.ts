import { FanfoldError, quote } from '../model/diagnostics.js';
import { appearanceOf, type Annotation } from './annotations.js';
import { leadsOutside } from './insertion.js';
import { namesIn } from './navigation.js';
import type { SourcePage } from './page.js';
import type { PdfSource } from './source.js';

/** What does not survive when pages leave their file, each as a sentence for a warning. */

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
const WITHOUT_TEXT = ['Link', 'Widget', 'Popup'];

/** The pages of such a form only say that another viewer is needed. */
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

/** Of pages that keep their annotations. */
export function lossesOfPages(pages: readonly SourcePage[], flatten: boolean): string[] {
  const { source } = pages[0]!;
  const { name } = source;
  const numbers = new Set(pages.map(({ number }) => number));
  const annotations = pages.flatMap((page) => page.annotations);
  const links = annotations.filter((annotation) => leadsOutside(source, annotation, numbers)).length;
  const attached = namesIn(source, 'EmbeddedFiles').length;
  // Acrobat's own scripts only ask for a newer viewer.
  const hasScripts = namesIn(source, 'JavaScript').some(([script]) => !script.startsWith('!ADBE::'));
  return [
    ...repairOf(source),
    ...signatureOf(pages),
    links > 0 &&
      `"${name}" has ${counted(links, 'link')} to pages that are left out. The text stays, without the link.`,
    attached > 0 &&
      `"${name}" has ${counted(attached, 'attached file')}, which its pages do not bring along.`,
    hasScripts &&
      !flatten &&
      annotations.some(({ field }) => field) &&
      `The scripts of "${name}" as a whole are not kept, and its fields may need them.`,
  ].filter((loss) => loss !== false);
}

/** Of a page that is only drawn. `isLost` tells which of its links and fields leave no trace. */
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
