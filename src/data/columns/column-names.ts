/** What the name of a column says of its values, in English and the larger European languages. */

const DATE =
  /dat(e|um|a|o)s?\b|\b(date|day|time|due|dob|born|posted|fecha|tag|valuta|termin)|\w(tag|ed( on| at)?)$|日/;
const CODE =
  /\b(sizes?|größen?|groesse|taille|talla|taglia|maat|dimensions?|measurements|versions?|ver|release|build|firmware|rev|revision|code|sku|part|model|grade|npk|ratio|score|record|section|clause|chapter|wbs|id|no|nr|number|ref|bin|location)$/;
const MEASURE =
  /\b(weight|mass|kg|lbs?|tonnes?|lit(er|re)s?|gal|gallons?|kwh|hours|fuel|diesel|petrol|per|pro|unit|rate|fx|factor|ratio|nav|poids|peso|taux)\b|gewicht|kurs|koers|einzel|\/ ?\p{L}/u;
const MONEY =
  /amount|total|price|balance|cost|betrag|preis|summe|saldo|montant|prix|import[eo]|precio|monto|valor|bedrag/;

const wordsOf = (name: string): string =>
  name
    .replace(/(?<=\p{Ll})(?=\p{Lu})|_/gu, ' ')
    .trim()
    .toLowerCase();

export const namesDate = (name: string): boolean => DATE.test(wordsOf(name));

/** Sizes, versions and part numbers, which may look like short dates. */
export const namesCode = (name: string): boolean => CODE.test(wordsOf(name).replace(/\W+$/, ''));

/** Weights, rates and unit prices, which often have three decimals. */
export const namesMeasure = (name: string): boolean => MEASURE.test(wordsOf(name));

export const namesMoney = (name: string): boolean => MONEY.test(wordsOf(name));
