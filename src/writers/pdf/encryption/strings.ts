/** Finds and replaces the strings in PDF syntax, so that they can be encrypted. */

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

/** The end of the literal string that opens at `start`, past its parenthesis. */
function endOfLiteral(syntax: string, start: number): number {
  let at = start + 1;
  for (let depth = 1; depth > 0 && at < syntax.length; at++) {
    if (syntax[at] === '\\') at++;
    else if (syntax[at] === '(') depth++;
    else if (syntax[at] === ')') depth--;
  }
  return at;
}

function literalBytes(written: string): Uint8Array {
  const text = written.replace(/\\([0-7]{1,3}|\r\n|[^])|\r\n?/g, (_, escaped: string | undefined) => {
    if (escaped === undefined) return '\n';
    if (/^[0-7]/.test(escaped)) return String.fromCharCode(parseInt(escaped, 8));
    return /^[\r\n]/.test(escaped) ? '' : (ESCAPES[escaped] ?? escaped);
  });
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

function hexBytes(written: string): Uint8Array {
  const pairs = written.replace(/\s/g, '').match(/..?/g) ?? [];
  return Uint8Array.from(pairs, (pair) => parseInt(pair.padEnd(2, '0'), 16));
}

/** PDF syntax with each of its strings (ISO 32000-1, 7.3.4) replaced. */
export function replaceStrings(syntax: string, replace: (bytes: Uint8Array) => string): string {
  const opening = /<<|<|\(/g;
  let [result, copied] = ['', 0];
  for (let match; (match = opening.exec(syntax));) {
    if (match[0] === '<<') continue;
    const isHex = match[0] === '<';
    const end = isHex ? syntax.indexOf('>', match.index) + 1 : endOfLiteral(syntax, match.index);
    const written = syntax.slice(match.index + 1, end - 1);
    result += syntax.slice(copied, match.index) + replace(isHex ? hexBytes(written) : literalBytes(written));
    opening.lastIndex = copied = end || syntax.length;
  }
  return result + syntax.slice(copied);
}
