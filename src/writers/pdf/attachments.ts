/** Embeds attached files in a PDF. */
import type { EmbeddedFile } from '../../model/attachment.js';
import type { PdfFile } from './file.js';
import { dateText, textString, utf16Hex } from './syntax.js';

/** Embedded files (ISO 32000-1, 7.11.4), each associated with the document as PDF/A-3 requires. */
export class EmbeddedFiles {
  private readonly specifications: { readonly key: string; readonly id: number }[] = [];

  constructor(
    private readonly file: PdfFile,
    private readonly time: Date,
  ) {}

  add({ name, bytes, type, description, relationship }: EmbeddedFile): void {
    const { file } = this;
    const subtype = type.replace(/[^\w.+-]/g, (sign) => `#${sign.charCodeAt(0).toString(16).toUpperCase()}`);
    const modified = dateText(this.time);
    const parameters = `<</Size ${bytes.length}/ModDate(${modified})>>`;
    const stream = file.stream(`/Type/EmbeddedFile/Subtype/${subtype}/Params${parameters}`, bytes);
    const id = file.object(
      `<</Type/Filespec/F${textString(name.replace(/[^ -~]/gu, '_'))}/UF${textString(name)}` +
        `/Desc${textString(description ?? name)}/EF<</F ${stream} 0 R/UF ${stream} 0 R>>` +
        `/AFRelationship/${relationship[0]!.toUpperCase()}${relationship.slice(1)}>>`,
    );
    this.specifications.push({ key: name, id });
  }

  /**
   * The entry of the catalog's name dictionary. Its keys are in the order of their bytes (7.9.6).
   * Some readers search them as text, so all are in one encoding, in which the two orders agree.
   */
  get names(): string {
    const sorted = this.specifications.toSorted((one, other) => (one.key < other.key ? -1 : 1));
    const isAscii = sorted.every(({ key }) => /^[ -~]*$/.test(key));
    const spell = (key: string): string => (isAscii ? textString(key) : `<feff${utf16Hex(key)}>`);
    return `/EmbeddedFiles<</Names[${sorted.map(({ key, id }) => `${spell(key)}${id} 0 R`).join('')}]>>`;
  }

  /** The catalog's entry that associates the files with the document. */
  get catalog(): string {
    return `/AF[${this.specifications.map(({ id }) => `${id} 0 R`).join(' ')}]`;
  }
}
