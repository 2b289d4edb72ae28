import type { Paragraph } from '../../model/nodes.js';
import type { Context } from '../context.js';
import { leftShare } from './set-line.js';
import type { Look } from './typesetter.js';

/** Most paragraphs are one short line of simple text, or one total. Sets such a line at `y`, or returns false. */
export function placeShortLine(
  context: Context,
  paragraph: Paragraph,
  look: Look,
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
