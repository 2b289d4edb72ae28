import { FanfoldError, locate } from '../../base/diagnostics.js';
import type { Block } from '../../model/nodes.js';
import { Lazy } from '../../base/pending.js';
import type { Surroundings } from './conversion.js';

export type RichTextLanguage = 'html' | 'markdown';

const MAX_LENGTH = 20_000_000;
const html = new Lazy(() => import('./html.js'));
const markdown = new Lazy(() => import('./markdown.js'));

/** HTML or Markdown as ordinary blocks. Throws a `Pending` while its parser loads. */
export function richTextBlocks(text: string, language: RichTextLanguage, around: Surroundings): Block[] {
  if (text.trim() === '') return [];
  try {
    if (text.length > MAX_LENGTH)
      throw new FanfoldError('limit', `Rich text may have ${MAX_LENGTH} characters.`);
    const { blocksOfHtml } = html.get();
    const unsupported = new Set<string>();
    const source = language === 'markdown' ? markdown.get().htmlOfMarkdown(text, unsupported) : text;
    return blocksOfHtml(source, around, { unsupported, ruledTables: language === 'markdown' });
  } catch (error) {
    throw error instanceof FanfoldError ? locate(error, around.location, around.record?.describe()) : error;
  }
}
