/**
 * Disables the marks (MCID and Artifact) that tie an imported page's content to the tags of its own file. In a
 * tagged output file the whole page is one figure or artifact, and nothing inside may be marked again.
 */

/**
 * Matches the two kinds of mark, and the start of what must be skipped: a string, a comment or an inline image's
 * data.
 */
const TOKEN = /[(%]|(?<![^\s\]>])ID\s|\/(?:MCID|Artifact)(?![^\s/<[(])/g;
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
export function withoutTagMarks(operators: Uint8Array): Uint8Array | undefined {
  const text = new TextDecoder('latin1').decode(operators);
  const tokens = new RegExp(TOKEN);
  let changed: Uint8Array | undefined;
  for (let match; (match = tokens.exec(text));) {
    const { 0: token, index } = match;
    if (token === '(') tokens.lastIndex = endOfString(text, index);
    else if (token[0] === '/')
      (changed ??= new Uint8Array(operators)).set(new TextEncoder().encode(HARMLESS[token]), index);
    else {
      const end = END_OF[token[0] as keyof typeof END_OF];
      end.lastIndex = index;
      tokens.lastIndex = end.test(text) ? end.lastIndex : text.length;
    }
  }
  return changed;
}
