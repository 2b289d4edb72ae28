/**
 * The tags of an existing page belong to its own file. In a tagged file, the page is one figure or one artifact, and
 * nothing inside either may be marked as content or as an artifact again.
 */

/** What matters here: the start of a string, of a comment or of an inline image's data, and the two kinds of mark. */
const SIGN = /[(%]|(?<![^\s\]>])ID\s|\/(?:MCID|Artifact)(?![^\s/<[(])/g;
const END_OF = { '%': /[\r\n]/g, I: /\sEI(?=\s+[ -~]{0,9}(?:\s|$)|$)/g };
/** Each is as long as what it replaces, and means nothing to a reader. */
const HARMLESS: Readonly<Record<string, string>> = { '/MCID': '/Was_', '/Artifact': '/Span    ' };

function endOfString(text: string, start: number): number {
  for (let [at, depth] = [start, 0]; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '(') depth++;
    else if (text[at] === ')' && --depth === 0) return at;
  }
  return text.length;
}

/** Operators without those marks, or undefined if they have none. Marks for layers and actual text stay. */
export function unmarked(operators: Uint8Array): Uint8Array | undefined {
  const text = new TextDecoder('latin1').decode(operators);
  const signs = new RegExp(SIGN);
  let changed: Uint8Array | undefined;
  for (let match; (match = signs.exec(text));) {
    const { 0: sign, index } = match;
    if (sign === '(') signs.lastIndex = endOfString(text, index);
    else if (sign[0] === '/')
      (changed ??= new Uint8Array(operators)).set(new TextEncoder().encode(HARMLESS[sign]), index);
    else {
      const end = END_OF[sign[0] as keyof typeof END_OF];
      end.lastIndex = index;
      signs.lastIndex = end.test(text) ? end.lastIndex : text.length;
    }
  }
  return changed;
}
