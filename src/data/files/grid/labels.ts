/** The words that exports put on rows that are not records, in many languages. */

import { WordSearch } from './word-search.js';

/** Splits lists of patterns at their spaces. Within a pattern, `_` stands for a space, a hyphen or neither. */
const listOf = (...lists: string[]): string[] =>
  lists
    .join(' ')
    .split(' ')
    .map((word) => word.replaceAll('_', '[ -]?'));
const anyOf = (...lists: string[]): string => listOf(...lists).join('|');

/** Totals that no firm or product is named after. */
const LEVEL_WORDS = listOf(
  'sub_totals? sub_totaal sub_totale grand_totals? sous_total zwischensumme gesamtsumme endsumme eindtotaal',
  'total_g[eé]n[eé]ral total_geral totale_(?:generale|complessivo) gesamtergebnis delsumma totalsumma',
  'mezisoučet részösszeg végösszeg välisumma ara_toplam genel_toplam подытог',
);
const TOTAL_WORDS = listOf(
  'total(?:s|e|es|i|t|en)? totaux totais totaal sum(?:me|men|ma|a)? som(?:me|ma|a)? (?:ins)?gesamt(?:betrag)?',
  'i_alt samlet samtals yhteensä kokku kopā iš_viso razem ogółem łącznie celkem součet spolu celkom összesen',
  'ukupno skupaj gjithsej toplam jumlah jumla kabuuan tổng(?:_cộng)? σύνολο σύνολα итого? всего разом всього',
  'усього общо укупно вкупно სულ ընդամենը סה["״]?כ סך_הכו?ל (?:ال)?مجموع (?:ال)?[إا]جمالي جمع(?:_کل)? कुल(?:_योग)? মোট',
);
/** In scripts that put no spaces between words. */
const UNSPACED_TOTALS =
  '合[计計]|[总總総][计計]|小[计計]|累[计計]|共[计計]|[总總総][额額]|集計|합 ?계|총 ?계|소 ?계|총액|(?:ยอด)?รวม(?:ทั้งหมด|ทั้งสิ้น)?';
const BALANCE_WORDS = listOf(
  '(?:opening|closing|beginning|ending|starting|start|end|previous|final|initial)_balance',
  '(?:balance_)?brought_(?:forward|down) (?:balance_)?carried_(?:forward|down)',
  'balance_(?:forward|[bc]/?[fd]|as_(?:of|at))',
  'balance_at_(?:the_)?(?:start|beginning|end)(?:_of_(?:the_)?(?:period|day|month|year))?',
  '(?:anfangs|end|schluss|eröffnungs)saldo (?:alter|neuer)_saldo (?:(?:alter|neuer)_)?kontostand saldovortrag',
  'solde_(?:initial|final|précédent|au|d.ouverture|de_clôture) (?:ancien|nouveau)_solde (?:begin|eind)saldo',
  'saldo_(?:ini[cz]iale?|finale?|anterior|do_dia|początkowe|końcowe)',
  '(?:ingående|utgående|inngående)_saldo (?:ingående|utgående|inngående)_balans',
  '(?:alku|loppu|start|slut)saldo (?:počáteční|konečný)_zůstatek (?:nyitó|záró)_egyenleg',
  '(?:входящий|исходящий)_остаток остаток_на_(?:начало|конец) 期[初末][余餘][额額] 前月繰越 次月繰越',
);

/** What a total is of, as in "Account total" and "Total amount". */
const SUBJECTS = anyOf(
  'accounts? transactions? report page invoice order portfolio statement period overall net',
);
/** Other figures that end a table. They may as well name a record, so they need more evidence. */
const SUMMARY_WORDS = listOf(
  'balance saldo solde average avg mean count durchschnitt mittelwert moyenne promedio',
);
/** What follows "Total" in a label, and not in the name of a product. */
const COMPLEMENTS = anyOf(
  'for of de des du del do da sales income revenue expenses? costs? fees charges payments paid hours debits? credits?',
);
const MEASURES = anyOf('amount sum due value net gross eur usd gbp chf ht ttc netto brutto');

const LEVELS = LEVEL_WORDS.join('|');
const TOTALS = [...LEVEL_WORDS, ...TOTAL_WORDS].join('|');
const BALANCES = BALANCE_WORDS.join('|');
const SUMMARIES = SUMMARY_WORDS.join('|');

const PATTERNS = {
  balance: `^[^\\p{L}]*(?:${BALANCES})(?: (?:as of|as at|on|at|per|am|vom|zum|au|al))?(?: \\p{L}{3,9}\\.?(?=[ ,]*\\d))?[^\\p{L}]*(?:[a-z]{3}\\)?)?$`,
  level: `^[^\\p{L}]*(?:${LEVELS})(?!\\p{L})`,
  alone: `^[^\\p{L}\\d]*(?:(?:${SUBJECTS}) )?(?:${TOTALS}|${UNSPACED_TOTALS}|計)(?:[ (]+(?:${MEASURES})|金[额額])?[^\\p{L}\\d]*$`,
  ends: `(?:(?<!\\p{L})(?:${TOTALS})|${UNSPACED_TOTALS})[^\\p{L}]*$|^total (?:(?:${COMPLEMENTS})(?!\\p{L})|\\p{L}?\\d)|^(?:${TOTALS}) .*:$|^(?:${SUMMARIES}):?$`,
  name: '(?<!\\p{L})total(?!\\p{L})',
  holds: `(?<!\\p{L})(?:${TOTALS})(?!\\p{L})|${UNSPACED_TOTALS}`,
};

/**
 * In order: "Opening balance", "Subtotal", "Total" alone, "North total", "Total Care" (which may as well be
 * a product), and any other text with such a word, as in "Summe Januar".
 */
export type Label = keyof typeof PATTERNS;

const MAX_LENGTH = 60;
/** Far quicker than the patterns, so that it can be tried on every row. */
const LABEL_WORDS = new WordSearch(
  [...LEVEL_WORDS, ...TOTAL_WORDS, ...BALANCE_WORDS, ...SUMMARY_WORDS],
  `${UNSPACED_TOTALS}|計`,
);
let patterns: (readonly [Label, RegExp])[] | undefined;

export function labelOf(cell: unknown): Label | undefined {
  if (typeof cell !== 'string') return undefined;
  const text = cell.length > MAX_LENGTH ? cell.trim() : cell;
  if (text.length > MAX_LENGTH || !LABEL_WORDS.occursIn(text)) return undefined;
  patterns ??= Object.entries(PATTERNS).map(([label, source]) => [label as Label, new RegExp(source, 'iu')]);
  return patterns.find(([, pattern]) => pattern.test(text.trim()))?.[0];
}

/** How a footnote or the last line of a report starts. */
export const NOTE_START =
  /^(?:[*#†©]+ |\*+\S+ |(?:notes?|sources?|hinweis|quelle|remarque|fuente|nota|注|備考|备注) ?[:：]|(?:report |date )?(?:generated|exported|printed|downloaded|created|erstellt)\b.*\d|end of (?:report|file|statement|data|list)|page \d|\d+ (?:rows?|records?)\b|\(\d+ rows?\b|total(?: \d|[^:]*: ?\S*\d))/i;

/** A unit, or the usual name of a column of figures. */
export const FIGURE_HEADING =
  /^(?:[([].{1,12}[)\]]|(?:in )?(?:\p{Sc}|%|eur|usd|gbp|chf|kg|pcs|km|kwh)|amount|total|price|qty|quantity|date|balance|value|betrag|datum|montant|importe|bedrag)$/iu;
