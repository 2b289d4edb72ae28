/**
 * Writes what PDF/A and PDF/UA require of a file: XMP metadata, a colour profile and, for PDF/UA, tagged pages. Start
 * at `Standards`. Whether the content conforms is checked earlier, as pages leave layout.
 */
import { archiveName, nonconforming, type Conformance } from '../../../model/conformance.js';
import type { Metadata } from '../../../model/nodes.js';
import { deflate } from '../../../platform/compression.js';
import type { ContentPainter } from '../content.js';
import type { PdfFile } from '../file.js';
import { TaggedPages } from '../tagged/index.js';
import { srgbProfile } from './srgb.js';
import { xmpPacket, type DocumentInfo, type XmpSchema } from './xmp.js';

export type { XmpSchema } from './xmp.js';

/** XML cannot hold these, even as references. */
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** PDF/A allows 8,388,607, and the end of the file needs a few. */
const MOST_OBJECTS = 8_300_000;
const ACCESSIBLE: XmpSchema = {
  name: 'PDF/UA identification schema',
  namespace: 'http://www.aiim.org/pdfua/ns/id/',
  prefix: 'pdfuaid',
  properties: [
    {
      name: 'part',
      value: 1,
      category: 'internal',
      description: 'The part of ISO 14289 that the file meets',
    },
  ],
};

let deflatedProfile: Uint8Array | undefined;

/** What PDF/A and PDF/UA add to one file. */
export class Standards {
  /** Set under PDF/UA. */
  readonly tagged: TaggedPages | undefined;
  private readonly schemas: XmpSchema[] = [];

  constructor(
    readonly conformance: Conformance,
    private readonly file: PdfFile,
    painter: ContentPainter,
  ) {
    if (!conformance.accessible) return;
    this.tagged = new TaggedPages(file, painter);
    this.describe(ACCESSIBLE);
  }

  /** Adds properties to the XMP. Under PDF/A, their extension schema goes with them. */
  describe(schema: XmpSchema): void {
    this.schemas.push(schema);
  }

  /** The metadata as both the XMP and the document information can state it. */
  writable(metadata: Metadata): Metadata {
    const [title, author, subject, keywords] = [
      metadata.title,
      metadata.author,
      metadata.subject,
      metadata.keywords,
    ].map((text) => text?.replace(NOT_XML, ' '));
    return { title, author, subject, keywords, lang: metadata.lang ?? this.tagged?.structure.language };
  }

  /** Returns the entries for the page's dictionary. Call it once the page's annotations are written. */
  endPage(latestObject: number): string {
    const { conformance } = this;
    if (conformance.archive && latestObject > MOST_OBJECTS) {
      const message = `This file needs more than the 8,388,607 objects that ${archiveName(conformance)} allows.`;
      throw nonconforming(
        message,
        { location: undefined },
        'Write several files. Under PDF/UA, each cell is an object.',
      );
    }
    return this.tagged?.structure.endPage() ?? '';
  }

  /** Writes what is left, and returns the catalog's entries for it. */
  finish(information: DocumentInfo): string {
    const { file, conformance } = this;
    const packet = xmpPacket(information, conformance.archive, this.schemas);
    // Left uncompressed, so that tools that know no PDF can find it.
    const metadata = file.encodedStream('/Type/Metadata/Subtype/XML', new TextEncoder().encode(packet));
    return `/Metadata ${metadata} 0 R${conformance.archive ? this.outputIntent() : ''}${this.tagged?.structure.finish() ?? ''}`;
  }

  /** Says that the file's RGB and grey are sRGB (ISO 19005-2, 6.2.3). */
  private outputIntent(): string {
    const profile = this.file.encodedStream(
      '/N 3/Filter/FlateDecode',
      (deflatedProfile ??= deflate(srgbProfile())),
    );
    return (
      '/OutputIntents[<</Type/OutputIntent/S/GTS_PDFA1/OutputConditionIdentifier(sRGB IEC61966-2.1)' +
      `/Info(sRGB IEC61966-2.1)/DestOutputProfile ${profile} 0 R>>]`
    );
  }
}
