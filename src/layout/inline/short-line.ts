/** The fast path for the commonest paragraph: one short line of simple text, or one total. */

import type { Paragraph } from '../../model/nodes.js';
import type { LayoutContext } from '../context.js';
import { leftShare } from './set-line.js';
import type { TextLook } from './typesetter.js';

/** Sets the paragraph as one line at `y`. Returns false, with nothing drawn, if it needs the full path. */
export function placeShortLine(
  context: LayoutContext,
  paragraph: Paragraph,
  look: TextLook,
  x: number,
  y: number,
  width: number,
): boolean {
  const { content } = paragraph;
  if (content.length !== 1 || !look.plain || paragraph.title) return false;
  const only = content[0]!;
  const written = typeof only === 'string' ? only : only.kind === 'total' ? context.totalOf(only) : '';
  const text = look.transform ? look.transform(written) : written;
  if (text === '' || text.charCodeAt(text.length - 1) === 0x20) return false;
  const { style, font } = look;
  const units = font.measure(text);
  const used = units * look.scale + text.length * style.letterSpacing;
  if (units < 0 || used > width) return false;
  context.canvas.items.push({
    kind: 'text',
    x: style.textAlign === 'start' ? x : x + (width - used) * leftShare(style),
    y: y + look.above,
    width: used,
    text,
    glyphs: undefined,
    font,
    size: style.fontSize,
    color: look.color,
    letterSpacing: style.letterSpacing,
    wordSpacing: 0,
    origin: paragraph,
  });
  return true;
}
