/**
 * The currency codes of ISO 4217 and their numbers of decimals, as of February 2026, with withdrawn codes that old
 * records still hold. `Intl` has other digits, which also change from one version of Node to the next.
 */

import type { Decimal } from './decimal.js';

export interface MinorUnits {
  readonly digits: number;
  /** Whether custom leaves the decimals off a whole amount. */
  readonly optional: boolean;
}

const USUAL: MinorUnits = { digits: 2, optional: false };
const GROUPS: readonly (readonly [MinorUnits, string])[] = [
  [
    { digits: 0, optional: false },
    `BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF
    ADP BYR ESP ITL LUF MGF TRL`,
  ],
  [
    { digits: 2, optional: true },
    `AFN ALL COP HUF IDR IRR KPW LAK LBP MGA MMK PKR SOS SYP YER
    MRO SLL STD TMM ZMK ZWD`,
  ],
  [{ digits: 3, optional: true }, 'IQD'],
  [{ digits: 3, optional: false }, 'BHD JOD KWD LYD OMR TND'],
  [{ digits: 4, optional: false }, 'CLF UYW'],
  [
    USUAL,
    `AED AMD AOA ARS AUD AWG AZN BAM BBD BDT BMD BND BOB BOV BRL BSD BTN BWP BYN BZD CAD CDF CHE CHF CHW CNY
    COU CRC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GTQ GYD HKD HNL HTG ILS INR
    JMD KES KGS KHR KYD KZT LKR LRD LSL MAD MDL MKD MNT MOP MRU MUR MVR MWK MXN MXV MYR MZN NAD NGN NIO NOK
    NPR NZD PAB PEN PGK PHP PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD SHP SLE SRD SSP STN SVC SZL THB TJS
    TMT TOP TRY TTD TWD TZS UAH USD USN UYU UZS VED VES WST XAD XCD XCG ZAR ZMW ZWG
    AFA ANG ATS AZM BEF BGL BGN BYB CSD CUC CYP DEM EEK FIM FRF GHC GRD GWP HRK IEP LTL LVL MTL MZM NLG PTE
    ROL RUR SDD SIT SKK SRG TPE USS VEB VEF YUM ZWL ZWN ZWR`,
  ],
  // ISO gives metals and units of account no minor unit.
  [USUAL, 'XAG XAU XBA XBB XBC XBD XDR XPD XPT XSU XUA'],
];

let table: ReadonlyMap<string, MinorUnits> | undefined;

const currencies = (): ReadonlyMap<string, MinorUnits> =>
  (table ??= new Map(GROUPS.flatMap(([units, codes]) => codes.split(/\s+/).map((code) => [code, units]))));

export const currencyCodes = (): string[] => [...currencies().keys()];

export const isCurrencyCode = (text: string): boolean => currencies().has(text);

/** A code that ISO does not list has two digits. */
export const minorUnitsOf = (code: string): MinorUnits => currencies().get(code.toUpperCase()) ?? USUAL;

/** The number of decimals with which an amount prints. */
export function decimalsOf(value: Decimal, { digits, optional }: MinorUnits): number {
  return optional && value.round(digits).trim().scale <= 0 ? 0 : digits;
}
