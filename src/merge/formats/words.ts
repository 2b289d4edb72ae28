import type { Decimal } from '../../model/decimal.js';
import { FanfoldError, messageOf } from '../../model/diagnostics.js';

interface Language {
  toCardinal(value: string): string;
}

/** The `words` helper for a locale. Cents follow as a fraction, as on a cheque. */
export async function loadWords(locale: string): Promise<(value: Decimal) => string> {
  const { language, script, region } = new Intl.Locale(locale).maximize();
  const usual = new Intl.Locale(language).maximize();
  for (const name of [
    `${language}-${script}-${region}`,
    `${language}-${region}`,
    `${language}-${usual.region}`,
  ]) {
    const words = await (import(/* @vite-ignore */ `n2words/${name}`) as Promise<Language>).catch(
      () => undefined,
    );
    if (words) return (value) => spell(value, words, language);
  }
  throw new FanfoldError('invalid-value', `Numbers cannot be written in words in the locale ${locale}.`);
}

function spell(value: Decimal, words: Language, language: string): string {
  const places = Math.max(2, value.trim().scale);
  const [whole, fraction] = value.round(places).toString().split('.') as [string, string];
  try {
    const cardinal =
      whole === '-0'
        ? words.toCardinal('-1').replace(words.toCardinal('1'), words.toCardinal('0'))
        : words.toCardinal(whole);
    if (value.scale === 0) return cardinal;
    return `${cardinal} ${language === 'en' ? 'and ' : ''}${fraction}/1${'0'.repeat(places)}`;
  } catch (cause) {
    throw new FanfoldError('invalid-value', `${value} cannot be written in words: ${messageOf(cause)}.`, {
      cause,
    });
  }
}
