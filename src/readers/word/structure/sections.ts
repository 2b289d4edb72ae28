/** Divides the body into the template's sections. A region that holds a section break goes around whole sections. */

import { isBlankLine, type Block, type Marker, type MarkerPair, type SectionEnd } from '../model.js';
import { layered, type Properties } from '../read/properties.js';

/** A section of the template: one of Word's, or the part of one on either side of a marker. */
export interface Section {
  readonly kind: 'template-section';
  readonly end: SectionEnd;
  /** The number of Word's section, from 1. */
  readonly number: number;
  /** The section's properties, with the headers and footers that it inherits from earlier sections. */
  readonly properties: Properties;
  start: string;
  /** This part continues a Word section that a marker has divided. */
  readonly resumes: boolean;
  readonly blocks: Block[];
}

const isFiller = (block: Block): boolean =>
  isBlankLine(block) || block.kind === 'break' || block.kind === 'section';

/** The region around the whole document, if each of its records is to start a page. */
function documentRegion(blocks: readonly Block[]): MarkerPair | undefined {
  const content = blocks.filter((block) => !isFiller(block));
  const [first, last] = [content[0], content.at(-1)];
  if (first?.kind !== 'marker' || first.region === undefined || first.pair?.close !== last) return undefined;
  const inside = blocks
    .slice(blocks.indexOf(first) + 1, blocks.indexOf(last!))
    .filter((block) => !isBlankLine(block));
  const breaks = [inside[0], inside.at(-1)].some(
    (block) => block?.kind === 'section' || (block?.kind === 'break' && block.to === 'page'),
  );
  return breaks || !/^table/i.test(first.code) ? first.pair : undefined;
}

/** The pairs that hold a section break, and so stand around sections. */
function pairsAcross(blocks: readonly Block[]): Set<MarkerPair> {
  const [across, open] = [new Set<MarkerPair>(), new Set<MarkerPair>()];
  for (const block of blocks) {
    if (block.kind === 'section') for (const pair of open) across.add(pair);
    if (block.kind !== 'marker' || !block.pair || !blocks.includes(block.pair.close)) continue;
    if (block.role === 'open') open.add(block.pair);
    if (block.role === 'close') open.delete(block.pair);
  }
  return across;
}

/** The sections, and the markers between them. `blocks` must end with the properties of the last section. */
export function divideIntoSections(blocks: readonly Block[]): (Section | Marker)[] {
  const whole = documentRegion(blocks);
  const outer = pairsAcross(blocks);
  if (whole) outer.add(whole);
  const ends = blocks.filter((block) => block.kind === 'section');
  const parts: (Section | Marker)[] = [];
  let [number, resumes, references] = [1, false, {} as Properties];
  let content: Block[] = [];

  const startOf = (): string =>
    resumes ? 'continuous' : (ends[number - 1]!.properties.type?.val ?? 'nextPage');
  /** Blank lines before a marker that stands around sections, or at the very end, would only make blank pages. */
  const flush = (keepsBlank: boolean): void => {
    const end = ends[number - 1]!;
    const own = Object.entries(end.properties).filter(([name]) => name.includes('Reference.'));
    references = layered(references, Object.fromEntries(own));
    if (keepsBlank || !content.every(isFiller)) {
      const properties = layered(references, end.properties);
      parts.push({
        kind: 'template-section',
        end,
        number,
        properties,
        start: startOf(),
        resumes,
        blocks: content,
      });
      resumes = true;
    }
    content = [];
  };
  const firstAfter = (marker: Marker): Section | undefined =>
    parts.slice(parts.indexOf(marker)).find((part) => part.kind === 'template-section');

  for (const block of blocks) {
    if (block.kind === 'section') {
      const isLast = number === ends.length;
      while (isLast && content.length > 0 && isFiller(content.at(-1)!)) content.pop();
      flush(isLast ? parts.length === 0 : !resumes && content.length > 0);
      if (!isLast) [number, resumes] = [number + 1, false];
    } else if (block.kind === 'marker' && block.pair && outer.has(block.pair)) {
      flush(false);
      parts.push(block);
      // The break that ends a record starts the next one.
      const first =
        block.role === 'close' && (!resumes || block.pair === whole)
          ? firstAfter(block.pair.open)
          : undefined;
      if (first && (!resumes || first.start === 'continuous')) first.start = resumes ? 'nextPage' : startOf();
    } else content.push(block);
  }
  return parts;
}
