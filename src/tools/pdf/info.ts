/** Gathers what `fanfold pdf info` reports about a file. */

import { PAPER_SIZES } from '../../model/units.js';
import { claimsOf, xmpOf } from '../../readers/pdf/conformance-claims.js';
import { choicesOf, fieldsOn } from '../../readers/pdf/filling.js';
import { bookmarksOf, namesIn } from '../../readers/pdf/navigation.js';
import type { PdfSource } from '../../readers/pdf/source.js';

const PROPERTIES = {
  ...{ title: 'Title', author: 'Author', subject: 'Subject', keywords: 'Keywords' },
  ...{ creator: 'Creator', producer: 'Producer', created: 'CreationDate', modified: 'ModDate' },
};
const DATE = /^D:(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?(?:(Z)|([+-]\d\d)'?(\d\d)?)?)?/;

export type PdfInformation = Partial<Record<keyof typeof PROPERTIES, string>> & {
  readonly version: string;
  readonly bytes: number;
  readonly pages: number;
  /** For each run of pages of one size, in points, as they are shown. */
  readonly sizes: { from: number; to: number; width: number; height: number; paper: string | undefined }[];
  readonly encryption: { cipher: string; needsPassword: boolean; allows: string[] } | undefined;
  /** The standards, such as PDF/A, that the file says it meets. They are not verified. */
  readonly claims: string[];
  readonly tagged: boolean;
  readonly attachments: string[];
  readonly bookmarks: { title: string; level: number; page: number | undefined }[];
  readonly fields: { name: string; kind: string; value: string; options: string[] }[];
};

function isoDate(text: string): string {
  const [, year, month, day, hour, minute, second = '00', utc = '', offset, offsetMinutes = '00'] =
    DATE.exec(text) ?? [];
  if (!year) return text;
  return `${year}-${month}-${day}${hour ? `T${hour}:${minute}:${second}${offset ? `${offset}:${offsetMinutes}` : utc}` : ''}`;
}

export function informationOf(source: PdfSource): PdfInformation {
  const { pdf, catalog } = source;
  const pages = source.choose(undefined);
  const own = source.dict(source.trailer.get('Info'));
  const properties = Object.entries(PROPERTIES).flatMap(([name, key]) => {
    const text = source.text(own?.get(key));
    return text ? [[name, key.endsWith('Date') ? isoDate(text) : text] as const] : [];
  });
  const sizes: PdfInformation['sizes'] = [];
  for (const page of pages) {
    const [width, height] = [page.width, page.height].map((side) => Math.round(side * 100) / 100) as [
      number,
      number,
    ];
    const last = sizes.at(-1);
    const isPaper = (size: { width: number; height: number }): boolean =>
      Math.abs(size.width - Math.min(width, height)) < 1.5 &&
      Math.abs(size.height - Math.max(width, height)) < 1.5;
    if (last?.width === width && last.height === height) last.to = page.number;
    else
      sizes.push({
        from: page.number,
        to: page.number,
        width,
        height,
        paper: Object.entries(PAPER_SIZES).find(([, size]) => isPaper(size))?.[0],
      });
  }
  const rights = pdf.context.info.securityHandler?.permissions;
  const granted = rights && {
    ...{
      print: rights.print && rights.printHighQuality,
      'print-low-quality': rights.print && !rights.printHighQuality,
    },
    ...{
      copy: rights.copy,
      modify: rights.modify,
      annotate: rights.annotate,
      'fill-forms': rights.fillForms,
      assemble: rights.assemble,
    },
  };
  return {
    ...Object.fromEntries(properties),
    version: source.text(catalog.get('Version')) ?? pdf.version,
    bytes: source.size,
    pages: source.pageCount,
    sizes,
    encryption: granted && {
      cipher: pdf.getSecurity().algorithm ?? 'unknown',
      needsPassword: source.needsPassword,
      allows: Object.entries(granted).flatMap(([name, isGranted]) => (isGranted ? name : [])),
    },
    claims: claimsOf(xmpOf(source)),
    tagged: catalog.has('StructTreeRoot'),
    attachments: namesIn(source, 'EmbeddedFiles').map(
      ([name, file]) => source.text(source.dict(file)?.get('UF')) ?? name,
    ),
    bookmarks: bookmarksOf(source).map(({ title, level, view }) => ({ title, level, page: view?.page })),
    fields: Array.from(fieldsOn(pages), ([field, widgets]) => ({
      name: field.name,
      kind: field.kind,
      value: field.isSigned ? 'signed' : field.values.join(', '),
      options: [...new Set(choicesOf(source, field, widgets).map(({ label }) => label))],
    })),
  };
}
