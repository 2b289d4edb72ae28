/** The signs and abbreviations that data writes for currencies, and the ISO codes that each may mean. */

import { isCurrencyCode } from '../../base/currencies.js';

const DOLLARS_AND_PESOS =
  'USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU DOP CUP BRL BBD BMD BND BSD BZD FJD GYD JMD KYD LRD NAD SBD SRD TTD XCD CVE MOP NIO TOP WST ZWG ZWL';
/** The signs that stand for each set of codes. Letters before `$` are listed, since `M$` means millions. */
const SIGNS: Readonly<Record<string, string>> = {
  [DOLLARS_AND_PESOS]: '$',
  [`${DOLLARS_AND_PESOS} EUR GHS CRC`]: '¢',
  USD: 'US$ U$ U$S $US',
  CAD: 'CA$ CAN$ CDN$ $CA',
  'CAD NIO': 'C$',
  AUD: 'A$ AU$ $AU',
  NZD: 'NZ$',
  SGD: 'S$ SG$',
  HKD: 'HK$',
  TWD: 'NT$',
  MXN: 'MX$ Mex$ MEX$',
  BRL: 'R$',
  ARS: 'AR$',
  CLP: 'CL$',
  COP: 'CO$ COL$',
  UYU: '$U',
  DOP: 'RD$',
  XCD: 'EC$',
  JMD: 'J$',
  NAD: 'N$',
  EUR: '€ Euro euro euros',
  'GBP EGP GIP FKP SHP LBP SYP SSP': '£',
  'JPY CNY': '¥',
  JPY: '円 JP¥',
  CNY: 'CN¥ RMB',
  'CNY TWD HKD': '元',
  KRW: '₩ 원',
  'SEK NOK DKK ISK': 'kr kr. Kr Kr.',
  CHF: 'Fr. SFr. sFr. SFr',
  PLN: 'zł',
  CZK: 'Kč',
  HUF: 'Ft',
  RON: 'lei',
  BGN: 'лв лв.',
  RUB: '₽ руб руб.',
  UAH: '₴ грн грн.',
  TRY: '₺ TL',
  INR: '₹',
  'INR PKR LKR NPR MUR': 'Rs Rs. ₨',
  IDR: 'Rp Rp.',
  MYR: 'RM',
  VND: '₫ đ',
  THB: '฿',
  PHP: '₱',
  ILS: '₪',
  NGN: '₦',
  PEN: 'S/ S/.',
  KWD: 'KD د.ك د.ك.',
  BHD: 'د.ب د.ب.',
  AED: 'د.إ د.إ.',
  SAR: 'ر.س ر.س.',
  EGP: 'E£ ج.م ج.م.',
};
const CODES_BY_SIGN = new Map(
  Object.entries(SIGNS).flatMap(([codes, signs]) =>
    signs.split(' ').map((sign) => [sign, codes.split(' ')] as const),
  ),
);
/** Any other currency symbol, alone or after a country's letters. */
const OTHER_SIGN = /^(?!(?:MM|MN|MIO|MLN|MRD|BN|TSD)\p{Sc})(?:[A-Z]{2,3})?\p{Sc}$/u;

export function isCurrency(text: string): boolean {
  return CODES_BY_SIGN.has(text) || OTHER_SIGN.test(text) || isCurrencyCode(text);
}

/** The codes that a sign or code may stand for. Empty for a sign that is not listed. */
export function codesOf(currency: string): readonly string[] {
  return CODES_BY_SIGN.get(currency) ?? (/^[A-Z]{3}$/.test(currency) ? [currency] : []);
}

/** Whether two signs or codes can mean one currency. `$` beside `CA$` does not: its writer told them apart. */
export function mayBeSameCurrency(one: string, other: string): boolean {
  if (one === other) return true;
  const [first, second] = [codesOf(one), codesOf(other)];
  if (![one, other].some((currency) => currency === '¢' || /^[A-Z]{3}$/.test(currency)))
    return first.length > 0 && first.join() === second.join();
  return first.length === 0 || second.length === 0 || first.some((code) => second.includes(code));
}
