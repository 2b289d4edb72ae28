/** Writes numbers, strings, dates and identifiers in PDF's syntax. */

/** A number to five decimals, never with an exponent (ISO 32000-1, 7.3.3). */
export function real(value: number): string {
  const bounded = Math.max(-1e12, Math.min(1e12, value || 0));
  return String(Math.round(bounded * 1e5) / 1e5);
}

export function utf16Hex(text: string): string {
  let hex = '';
  for (let index = 0; index < text.length; index++)
    hex += text.charCodeAt(index).toString(16).padStart(4, '0');
  return hex;
}

/** A text string (7.9.2.2): literal when it is plain ASCII, else UTF-16. */
export function textString(text: string): string {
  return /^[ -~]*$/.test(text) ? `(${text.replace(/[\\()]/g, '\\$&')})` : `<feff${utf16Hex(text)}>`;
}

/** A date (7.9.4), in UTC and to the second. */
export function dateText(time: Date): string {
  return `D:${time.toISOString().replace(/\D/g, '').slice(0, 14)}Z`;
}

/** 32 hex digits that tell texts apart, for names and identifiers. It is no protection against forgery. */
export function fingerprintOf(text: string): string {
  const lanes = [0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f, 0x165667b1].map((multiplier) => {
    let hash = multiplier;
    for (let index = 0; index < text.length; index++) {
      hash = Math.imul(hash ^ text.charCodeAt(index), multiplier);
      hash ^= hash >>> 15;
    }
    return (hash >>> 0).toString(16).padStart(8, '0');
  });
  return lanes.join('');
}
