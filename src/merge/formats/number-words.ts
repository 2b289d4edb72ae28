/** Writes numbers in words, as on a cheque, with the n2words module for the locale's language. */

import type { Decimal } from '../../base/decimal.js';
import { FanfoldError, messageOf } from '../../base/diagnostics.js';

/** Takes the digits of a whole number, with its sign. */
type Cardinal = (whole: string) => string;

/** Rounds to `decimals`, which follow the words as a fraction, as on a cheque. */
export type WordsFormat = (value: Decimal, decimals: number) => string;

/** The languages that n2words does not have under their likeliest region. */
const MODULES: Readonly<Record<string, string>> = { ar: 'ar-SA', no: 'nb-NO', pt: 'pt-PT', sw: 'sw-KE' };

/** The modules of n2words that may serve a locale, the closest first. */
function modulesFor({ language, script, region }: Intl.Locale): string[] {
  const usual = new Intl.Locale(language).maximize();
  const ofScript = new Intl.Locale(language, { script }).maximize();
  return [
    `${language}-${script}-${region}`,
    `${language}-${script}-${ofScript.region}`,
    `${language}-${region}`,
    `${language}-${usual.script}-${usual.region}`,
    MODULES[language] ?? `${language}-${usual.region}`,
  ];
}

export async function loadWords(tag: string): Promise<WordsFormat> {
  const locale = new Intl.Locale(tag).maximize();
  const { language, region } = locale;
  for (const name of modulesFor(locale)) {
    const words = await (
      import(/* @vite-ignore */ `n2words/${name}`) as Promise<{ toCardinal: Cardinal }>
    ).catch(() => undefined);
    if (!words) continue;
    const cardinal = name === 'pt-PT' && region === 'BR' ? brazilian(words.toCardinal) : words.toCardinal;
    return (value, decimals) => spell(value.round(decimals), cardinal, language);
  }
  throw new FanfoldError('invalid-value', `Numbers cannot be written in words in the locale ${tag}.`, {
    hint: 'Give the words another language, as in <span locale="en">{{words Total}}</span>.',
  });
}

function spell(value: Decimal, cardinal: Cardinal, language: string): string {
  const [whole, fraction] = value.toString().split('.') as [string, string?];
  try {
    const words = whole === '-0' ? cardinal('-1').replace(cardinal('1'), cardinal('0')) : cardinal(whole);
    if (!fraction) return words;
    return `${words} ${language === 'en' ? 'and ' : ''}${fraction}/1${'0'.repeat(fraction.length)}`;
  } catch (cause) {
    throw new FanfoldError('invalid-value', `${value} cannot be written in words: ${messageOf(cause)}.`, {
      cause,
    });
  }
}

const BRAZILIAN_SCALES = ['milh', 'bilh', 'trilh', 'quatrilh', 'quintilh', 'sextilh'];

/** n2words has only the Portuguese of Portugal. Brazil spells 16, 17 and 19 differently, and its bilhão is 10⁹. */
function brazilian(european: Cardinal): Cardinal {
  const group = (count: number, scale: number): string => {
    if (scale < 2) return european(String(count * 1000 ** scale));
    const stem = BRAZILIAN_SCALES[scale - 2];
    if (!stem) throw new RangeError('it is too large');
    return `${european(String(count))} ${stem}${count === 1 ? 'ão' : 'ões'}`;
  };
  return (whole) => {
    const groups = whole
      .match(/\d{1,3}(?=(\d{3})*$)/g)!
      .map((digits, index, all) => ({ count: Number(digits), scale: all.length - 1 - index }))
      .filter(({ count }) => count > 0);
    const words = groups.map(({ count, scale }, index) => {
      const takesAnd = index > 0 && index === groups.length - 1 && (count < 100 || count % 100 === 0);
      return (takesAnd ? 'e ' : '') + group(count, scale);
    });
    const text = words.join(' ').replace(/deza(?=ss|n)/g, 'deze') || european('0');
    return whole.startsWith('-') ? `menos ${text}` : text;
  };
}
