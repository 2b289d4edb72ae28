/** Turns Markdown into HTML with markdown-it. */

import MarkdownIt from 'markdown-it';
import { isHtmlTag } from './tags.js';

const parser = new MarkdownIt({ html: true, linkify: true });
// Only what starts with a scheme is a link, not "notes.md".
parser.linkify.set({ fuzzyLink: false });
// Links and images are judged later, by the same rules as those of HTML.
parser.validateLink = () => true;
// The "<String>" of "List<String>" is text.
parser.renderer.rules.html_inline = parser.renderer.rules.html_block = (tokens, index) => {
  const { content } = tokens[index]!;
  if (/^\s*<svg\b/i.test(content)) return content;
  return content.replace(/<(?=\/?([a-z][\w-]*))/gi, (bracket, name: string) =>
    isHtmlTag(name.toLowerCase()) ? bracket : '&lt;',
  );
};

// GitHub's task lists: an item that starts with "[ ]" or "[x]".
parser.core.ruler.before('inline', 'tasks', ({ tokens }) => {
  tokens.forEach((token, index) => {
    if (token.type !== 'inline' || tokens[index - 2]?.type !== 'list_item_open') return;
    token.content = token.content.replace(
      /^\[([ xX])\](?=\s)/,
      (_, mark: string) => `<input type="checkbox"${mark === ' ' ? '' : ' checked'}>`,
    );
  });
});

const cellsIn = (line: string): number =>
  line
    .replace(/^[\s>]*\|?/, '')
    .split(/(?<!\\)\|/)
    .findLastIndex((cell) => cell.trim() !== '') + 1;

/** CommonMark, with GitHub's tables, task lists, strikethrough and bare links. */
export function htmlOfMarkdown(text: string, unsupported: Set<string>): string {
  const tokens = parser.parse(text, {});
  let lines: string[] | undefined;
  let columns = 0;
  for (const { type, map } of tokens) {
    if (type === 'table_open') columns = 0;
    if (type === 'th_open') columns++;
    if (type !== 'tr_open' || columns === 0 || !map) continue;
    // The parser silently drops cells beyond the header's, so they are reported here.
    if (cellsIn((lines ??= text.split(/\r\n?|\n/))[map[0]] ?? '') > columns)
      unsupported.add(`the cells on line ${map[0] + 1} past the ${columns} of the table's header`);
  }
  return parser.renderer.render(tokens, parser.options, {});
}
