/** Removes the source's indentation from text whose white space counts, such as the content of an `<attachment>`. */

import { isControl, type TemplateNode, type Text } from '../syntax.js';

/** A run of text, a marker of a region or condition, or anything that prints. */
type Piece = { text: string } | 'marker' | 'content';

const LINE_END = /^[ \t]*\n/;
const LINE_START = /(?<=\n)[ \t]*$/;

/**
 * Removes the indentation that all lines share, and the lines that hold nothing but a marker. The line break after
 * the opening tag is gone already. With `startsInLine`, the first line follows other source text, and so says nothing
 * about the indentation.
 */
export function asTextBlock(nodes: readonly TemplateNode[], startsInLine = false): TemplateNode[] {
  const pieces: Piece[] = [];
  const copy = (list: readonly TemplateNode[]): TemplateNode[] =>
    list.map((node) => {
      if (!isControl(node) || node.late) {
        const text = node.kind === 'text' ? ({ ...node } satisfies Text) : undefined;
        pieces.push(text ?? 'content');
        return text ?? node;
      }
      pieces.push('marker');
      const children = copy(node.children);
      if (node.otherwise) pieces.push('marker');
      const otherwise = node.otherwise && copy(node.otherwise);
      pieces.push('marker');
      return { ...node, children, otherwise };
    });
  const block = copy(nodes);
  const texts = pieces.filter((piece) => typeof piece === 'object');
  const source = pieces.map((piece) => (typeof piece === 'object' ? piece.text : 'x')).join('');
  if (!source.includes('\n')) return block;

  // With a line break before it, the first line is like any other.
  const opening = typeof pieces[0] === 'object' ? pieces[0] : { text: '' };
  opening.text = `\n${opening.text}`;
  const indents = [...source.matchAll(/^[ \t]*(?=\S)/gm)]
    .filter(({ index }) => index > 0 || !startsInLine)
    .map(([indent]) => indent.length);
  const indent = new RegExp(`(?<=\\n)[ \\t]{0,${indents.length > 0 ? Math.min(...indents) : 0}}`, 'g');
  const markerLines = pieces.flatMap((piece, index) => {
    if (piece !== 'marker' || pieces[index - 1] === 'marker') return [];
    const before = pieces[index - 1] ?? opening;
    const after = pieces.slice(index).find((next) => next !== 'marker');
    const alone = typeof before === 'object' && typeof after === 'object';
    return alone && LINE_START.test(before.text) && LINE_END.test(after.text) ? [{ before, after }] : [];
  });
  for (const piece of texts) piece.text = piece.text.replace(indent, '');
  for (const { before } of markerLines) before.text = before.text.replace(LINE_START, '');
  const last = pieces.at(-1);
  if (typeof last === 'object') last.text = last.text.replace(LINE_START, '');
  for (const { after } of markerLines) after.text = after.text.replace(LINE_END, '');
  opening.text = opening.text.slice(1);
  return block;
}
