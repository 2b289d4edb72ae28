/**
 * Turns rich text in the data (HTML or Markdown) into ordinary layout blocks. Markdown is first turned into HTML,
 * and each parser loads on first use. Start at `richTextBlocks` here, then read `blocksOfHtml`.
 */

import { FanfoldError, locate } from '../../base/diagnostics.js';
import { Lazy } from '../../base/pending.js';
import type { Block } from '../../model/nodes.js';
import type { RichTextHost } from './conversion.js';

export type RichTextLanguage = 'html' | 'markdown';

const MAX_LENGTH = 20_000_000;
const html = new Lazy(() => import('./blocks.js'));
const markdown = new Lazy(() => import('./markdown.js'));

/** HTML or Markdown as ordinary blocks. Throws a `Pending` while its parser loads. */
export function richTextBlocks(text: string, language: RichTextLanguage, host: RichTextHost): Block[] {
  if (text.trim() === '') return [];
  try {
    if (text.length > MAX_LENGTH)
      throw new FanfoldError('limit', `Rich text may have ${MAX_LENGTH} characters.`);
    const { blocksOfHtml } = html.get();
    const unsupported = new Set<string>();
    const source = language === 'markdown' ? markdown.get().htmlOfMarkdown(text, unsupported) : text;
    return blocksOfHtml(source, host, { unsupported, ruledTables: language === 'markdown' });
  } catch (error) {
    throw error instanceof FanfoldError ? locate(error, host.location, host.record?.describe()) : error;
  }
}
