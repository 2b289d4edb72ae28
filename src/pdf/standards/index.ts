import type { Conformance } from '../../model/conformance.js';
import type { Metadata } from '../../model/nodes.js';
import { deflate } from '../../platform/compression.js';
import type { PdfFile } from '../file.js';
import { srgbProfile } from './srgb.js';
import { xmpPacket, type Information, type XmpSchema } from './xmp.js';

export type { XmpSchema } from './xmp.js';

/** XML cannot hold these, even as references. */
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

let deflatedProfile: Uint8Array | undefined;

/** What PDF/A and PDF/UA add to one file. */
export class Standards {
  private readonly schemas: XmpSchema[] = [];

  constructor(
    readonly conformance: Conformance,
    private readonly file: PdfFile,
  ) {}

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
    return { ...metadata, title, author, subject, keywords };
  }

  /** Writes what is left, and returns the catalog's entries for it. */
  finish(information: Information): string {
    const { file, conformance } = this;
    const packet = xmpPacket(information, conformance.archive, this.schemas);
    // Left uncompressed, so that tools that know no PDF can find it.
    const metadata = file.encodedStream('/Type/Metadata/Subtype/XML', new TextEncoder().encode(packet));
    return `/Metadata ${metadata} 0 R${conformance.archive ? this.outputIntent() : ''}`;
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
