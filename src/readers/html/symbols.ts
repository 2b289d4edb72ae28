/** Replaces text in symbol fonts, which are seldom installed, by Unicode characters. */

import { fromSymbolFont, symbolFontNamed, type SymbolFont } from '../../base/symbol-fonts.js';
import type { HtmlConversion } from './conversion.js';
import { firstFamilyOf } from './css-properties.js';
import type { HtmlElement } from './parse.js';

export const MAY_NAME_SYMBOL_FONT = /symbol|dings|dingbats|sorts/i;

/** Replaces the letters that are set in a font such as Wingdings by the signs that it shows for them. */
export function replaceSymbols(
  element: HtmlElement,
  conversion: HtmlConversion,
  inherited?: SymbolFont,
): void {
  const family = conversion.cssOf(element).map(firstFamilyOf).findLast(Boolean);
  const font = family === undefined ? inherited : symbolFontNamed(family);
  element.children = element.children.map((child) => {
    if (typeof child !== 'string') replaceSymbols(child, conversion, font);
    if (typeof child !== 'string' || !font) return child;
    return fromSymbolFont(child, font, (code) => {
      conversion.options.unsupported.add(`the sign ${code} of the font ${font}`);
      return '•';
    });
  });
}
