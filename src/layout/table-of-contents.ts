/** Builds the entries of a table of contents from the headings or captions of the current record. */

import { ANONYMOUS } from '../model/cascade.js';
import type { Block, Sequence, TableOfContents } from '../model/nodes.js';
import type { LayoutContext } from './context.js';
import { TITLE_LINK } from './title-numbering.js';

/**
 * Each entry is a linked paragraph: title, leader, page number. The pages that are listed must have been laid out
 * already.
 */
export function entriesOf(context: LayoutContext, contents: TableOfContents): Sequence<Block> {
  const { location, record, of, depth, leader, levels } = contents;
  const { titles } = context.page.record;
  const listed = titles.flatMap(({ title }, index) =>
    title.kind.toLowerCase() === of.toLowerCase() && title.level <= depth ? [index] : [],
  );
  return {
    at(position) {
      const index = listed[position];
      if (index === undefined) return undefined;
      const { title, page, printed } = titles[index]!;
      if (printed !== undefined) {
        const message =
          'These contents count the pages of the document, but the pages print their number within their record.';
        context.canvas.warn(
          'reference',
          message,
          context.originOf(contents),
          'Write <page-number scope="document"/>.',
        );
      }
      const content = [
        title.prefix + title.text,
        { kind: 'leader', location, record, pattern: leader } as const,
        page,
      ];
      const link = {
        kind: 'span',
        location,
        record,
        declared: ANONYMOUS,
        id: undefined,
        content,
        href: TITLE_LINK + index,
      } as const;
      return {
        kind: 'paragraph',
        location,
        record,
        declared: levels[title.level - 1]!,
        id: undefined,
        content: [link],
        title: undefined,
      };
    },
  };
}
