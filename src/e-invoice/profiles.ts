/**
 * The profiles of Factur-X and ZUGFeRD, which decide how an invoice's XML is named and described in the PDF.
 */
import type { Relationship } from '../model/attachment.js';

export const EN_16931 = 'urn:cen.eu:en16931:2017';
export const INVOICE_NAMESPACE = 'urn:un:unece:uncefact:data:standard:CrossIndustryInvoice:100';

/** How Factur-X wants the XML of one profile embedded. */
export interface Profile {
  /** As XMP names it. */
  readonly level: string;
  readonly version: string;
  readonly fileName: string;
  readonly relationship: Relationship;
}

/** The two smallest profiles hold less than the pages, and so are no alternative to them. */
const facturX = (level: string, relationship: Relationship = 'alternative'): Profile => ({
  level,
  version: '1.0',
  fileName: 'factur-x.xml',
  relationship,
});

export const BUILT_PROFILE = facturX('EN 16931');

/** `guideline` is the specification identifier of an invoice (BT-24). */
export function profileOf(guideline: string): Profile | undefined {
  if (guideline === 'urn:factur-x.eu:1p0:minimum') return facturX('MINIMUM', 'data');
  if (guideline === 'urn:factur-x.eu:1p0:basicwl') return facturX('BASIC WL', 'data');
  if (guideline === EN_16931) return BUILT_PROFILE;
  // ZUGFeRD 2.0 had a file name and XMP of its own.
  if (!guideline.startsWith(`${EN_16931}#`) || guideline.includes('zugferd.de:2p0')) return undefined;
  const version = /xrechnung_(\d+\.\d+)/.exec(guideline)?.[1];
  if (version) return { ...facturX('XRECHNUNG'), version, fileName: 'xrechnung.xml' };
  if (guideline.endsWith(':1p0:basic')) return facturX('BASIC');
  return guideline.includes('#conformant#') ? facturX('EXTENDED') : BUILT_PROFILE;
}
