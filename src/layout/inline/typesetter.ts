/** Works out and caches what text needs from each style: its fonts, line height, colour and case transform. */

import { BoundedCache } from '../../base/cache.js';
import { fade, type Color } from '../../model/color.js';
import type { Style } from '../../model/style.js';
import type { LineBreaksHook } from '../../text/breaks.js';
import type { FontLibrary, FontStack } from '../../text/index.js';
import type { Shaper } from '../../text/shaper.js';

/** A style's fonts and line metrics, ready for setting text. Lengths are points. */
export interface TextLook {
  readonly style: Style;
  readonly stack: FontStack;
  readonly font: Shaper;
  /** Points for each unit of `font`. */
  readonly scale: number;
  readonly color: Color;
  /** The line's height above and below its baseline. */
  readonly above: number;
  readonly below: number;
  /** Maps letters to the symbols of a font such as Wingdings, or applies `text-transform`. */
  readonly transform: ((text: string) => string) | undefined;
  /** The style has no decoration, indent or right-to-left direction, so a short line can take the fast path. */
  readonly plain: boolean;
  readonly onLineBreaks: LineBreaksHook | undefined;
}

function transformOf({ textTransform, lang }: Style): TextLook['transform'] {
  if (textTransform === 'none') return undefined;
  const language = lang.slice(0, 2);
  const upper = (text: string): string => text.toLocaleUpperCase(language);
  const change = {
    uppercase: upper,
    lowercase: (text: string): string => text.toLocaleLowerCase(language),
    capitalize: (text: string): string => text.replace(/(?<![\p{L}\p{M}\d'’])\p{Ll}/gu, upper),
  }[textTransform];
  // Changing case by language is slow, and labels repeat.
  const known = new BoundedCache<string, string>(10_000, (text) => text.length + 20);
  return (text) => known.get(text) ?? known.set(text, change(text));
}

/** A line's height above and below its baseline. */
function extentOf(style: Style, ascent: number, descent: number, gap: number): [number, number] {
  const { fontSize, lineHeight, textScale } = style;
  const own = ascent + descent + gap;
  if (lineHeight !== 'normal' && 'lines' in lineHeight) {
    // As word processors set it: more lines add room below the text, and every other change is made above it.
    const below = descent + own * Math.max(0, lineHeight.lines - 1);
    return [Math.max(own * lineHeight.lines, lineHeight.least * textScale) - below, below];
  }
  const height =
    lineHeight === 'normal' ? own : lineHeight.value * (lineHeight.unit === 'em' ? fontSize : textScale);
  const halfLeading = (height - ascent - descent) / 2;
  return [ascent + halfLeading, descent + halfLeading];
}

/** Caches the `TextLook` of each style. Renders of one template share it. */
export class Typesetter {
  private readonly looks = new WeakMap<Style, TextLook>();

  /** Tests turn `shortcuts` off, to compare the fast paths for short lines and plain rows with the full path. */
  constructor(
    private readonly fonts: FontLibrary,
    readonly shortcuts = true,
    private readonly onLineBreaks?: LineBreaksHook,
  ) {}

  /**
   * A typesetter that asks `hook` where lines may break. It has a cache of its own, so that no paragraph prepared
   * for one render serves another.
   */
  breakingWith(hook: LineBreaksHook | undefined): Typesetter {
    return hook ? new Typesetter(this.fonts, this.shortcuts, hook) : this;
  }

  /** May throw a `Pending`. */
  lookOf(style: Style): TextLook {
    let look = this.looks.get(style);
    if (!look) this.looks.set(style, (look = this.createLook(style)));
    return look;
  }

  private createLook(style: Style): TextLook {
    const { fontSize } = style;
    const stack = this.fonts.stackFor(style);
    const { unitsPerEm, metrics } = stack.primary.face;
    const scale = fontSize / unitsPerEm;
    const [ascent, descent] = [metrics.ascent * scale, metrics.descent * scale];
    const [above, below] = extentOf(style, ascent, descent, metrics.lineGap * scale);
    return {
      style,
      stack,
      font: stack.primary,
      scale,
      color: fade(style.color, style.opacity),
      onLineBreaks: this.onLineBreaks,
      above,
      below,
      transform: stack.toSymbols ?? transformOf(style),
      plain: this.shortcuts && style.direction === 'ltr' && !style.textDecoration && style.textIndent === 0,
    };
  }
}
