/** Writes numbers, names and strings in PDF syntax (ISO 32000-1, 7.3). The output is all ASCII. */

const encoder = new TextEncoder();
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** With every digit that matters, since the matrix of a font can be as small as 1/2048. */
export function serializeNumber(value: number): string {
  const text = String(Number.isFinite(value) ? value : 0);
  if (!text.includes('e')) return text;
  return Math.abs(value) < 1 ? value.toFixed(20) : BigInt(value).toString();
}

/** An array of computed numbers, rounded to hide floating-point noise. */
export function serializeNumbers(values: readonly number[]): string {
  return `[${values.map((value) => serializeNumber(Math.round(value * 1e6) / 1e6)).join(' ')}]`;
}

export function serializeName(name: string): string {
  const escape = (character: string): string =>
    Array.from(encoder.encode(character), (byte) => `#${HEX[byte]}`).join('');
  return `/${name.replace(/[^!-~]|[#%()/<>[\]{}]/gu, escape)}`;
}

export function serializeBytes(bytes: Uint8Array): string {
  let hex = '';
  for (const byte of bytes) hex += HEX[byte];
  return `<${hex}>`;
}

export function serializeText(text: string): string {
  if (/^[ -~]*$/.test(text)) return `(${text.replace(/[\\()]/g, '\\$&')})`;
  let hex = '';
  for (let at = 0; at < text.length; at++) hex += text.charCodeAt(at).toString(16).padStart(4, '0');
  return `<feff${hex}>`;
}
