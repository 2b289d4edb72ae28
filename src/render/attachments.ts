/**
 * Loads the files of `<attachment>` and `<e-invoice>`, gives each a safe and unique name, and embeds it in
 * the PDF.
 */
import { FanfoldError, locate, quote, type Warning } from '../base/diagnostics.js';
import { BUILT_PROFILE, type Profile } from '../e-invoice/profiles.js';
import { mediaTypeOf, type Attachment, type EmbeddedFile } from '../model/attachment.js';
import { nonconforming } from '../model/conformance.js';
import type { MergedDocument } from '../model/nodes.js';
import { digest } from '../platform/digest.js';
import { EmbeddedFiles } from '../writers/pdf/attachments.js';
import type { PdfWriter } from '../writers/pdf/index.js';
import type { XmpSchema } from '../writers/pdf/standards/index.js';
import type { RenderContext } from './context.js';
import { isEmbedded } from './resources.js';

/** The file names under which software looks for an e-invoice in a PDF. */
const INVOICE_NAMES = /^(factur-x|xrechnung|zugferd-invoice)\.xml$/i;

function facturXSchema({ fileName, version, level }: Profile): XmpSchema {
  const properties = [
    ['DocumentFileName', fileName, 'The name of the embedded XML document'],
    ['DocumentType', 'INVOICE', 'The type of the hybrid document'],
    ['Version', version, 'The version of the standard that the XML follows'],
    ['ConformanceLevel', level, 'The profile of the embedded XML document'],
  ] as const;
  return {
    name: 'Factur-X PDFA Extension Schema',
    namespace: 'urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#',
    prefix: 'fx',
    properties: properties.map(([name, value, description]) => ({
      name,
      value,
      description,
      category: 'external',
    })),
  };
}

/** A name that no viewer can take for a path when it saves the file. */
function safeName(name: string): string {
  return name
    .replace(/[/\\:*?"<>|\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, '_')
    .replace(/^[\s.]+|[\s.]+$/g, '');
}

function nameOf({ name, content }: Attachment): string {
  const src = typeof content === 'object' && typeof content.src === 'string' ? content.src : '';
  const path = isEmbedded(src) ? '' : /^https?:/i.test(src) ? src.replace(/[?#].*/, '') : src;
  const safe = safeName(name ?? path.split(/[/\\]/).at(-1)!);
  if (INVOICE_NAMES.test(safe)) {
    const hint = 'Write <e-invoice src="…"/>, which also adds the metadata that such a file needs.';
    throw new FanfoldError('invalid-attribute', `The name ${safe} is kept for an e-invoice.`, { hint });
  }
  if (safe !== '') return safe;
  throw new FanfoldError('invalid-attribute', 'The attachment has no name.', { hint: 'Add name="…".' });
}

/** Loads the files that a document asks for as it is merged, and embeds them if there is a `writer`. */
export class AttachmentEmbedder {
  /** For each wanted name, in lower case: the path or hash of every different file that has asked for it. */
  private readonly known = new Map<string, Set<string>>();
  private readonly taken = new Set<string>();
  private invoice: string | undefined;
  /** Set by `check`, which has no writer, when the document is meant as one file and so may hold only one e-invoice. */
  isOneFile = false;

  constructor(
    private readonly context: RenderContext,
    private readonly document: MergedDocument,
    private readonly warn: (warning: Warning) => void,
    private writer?: PdfWriter,
  ) {
    if (context.options.forPictures) this.writer = undefined;
  }

  /** Loads and embeds the next waiting attachment. False when none is waiting. */
  async next(): Promise<boolean> {
    const attachment = this.document.settings.attachments.shift();
    if (!attachment) return false;
    const { kind, location, record } = attachment;
    try {
      await (kind === 'file' ? this.addFile(attachment) : this.addInvoice(attachment));
    } catch (error) {
      throw locate(error, location, record?.describe());
    }
    if (this.context.options.forPictures)
      this.warn({ code: 'unsupported', message: 'A picture holds no attachment or e-invoice.', location });
    return true;
  }

  /** Loads and embeds all that are waiting. With `onError`, it goes on past one that fails. */
  async finish(onError?: (error: FanfoldError) => void): Promise<void> {
    while (this.document.settings.attachments.length > 0) {
      await this.next().catch((error: unknown) => {
        if (!onError || !(error instanceof FanfoldError)) throw error;
        onError(error);
      });
    }
  }

  private async bytesOf({ content }: Attachment): Promise<Uint8Array> {
    if (typeof content === 'string') return new TextEncoder().encode(content);
    return (await this.context.resources.load(content, 'attachment')).bytes;
  }

  private async addFile(attachment: Attachment): Promise<void> {
    const { content, description, relationship = 'unspecified', location, record } = attachment;
    if (this.document.conformance?.archive === 2)
      throw nonconforming('PDF/A-2b cannot hold an <attachment>.', attachment, 'Use conformance="pdf/a-3b".');
    const wanted = nameOf(attachment);
    const contents = this.known.get(wanted.toLowerCase()) ?? new Set();
    this.known.set(wanted.toLowerCase(), contents);
    // A file that every record names is read and embedded once.
    const path =
      typeof content === 'object' &&
      typeof content.src === 'string' &&
      !isEmbedded(content.src) &&
      content.src;
    if (path && contents.has(path)) return;
    const bytes = await this.bytesOf(attachment);
    const identity = path || digest(bytes);
    if (contents.has(identity)) return;
    contents.add(identity);

    let name = wanted;
    for (let number = Math.max(2, contents.size); this.taken.has(name.toLowerCase()); number++)
      name = wanted.replace(/(\.[^.]*)?$/, ` (${number})$1`);
    this.taken.add(name.toLowerCase());
    if (contents.size === 2) {
      const message = `Several attachments are named ${quote(wanted)}, so they are numbered: ${quote(name)}.`;
      const hint = 'Put a field of the record into the name.';
      this.warn({ code: 'data', message, hint, location, record: record?.describe() });
    }
    this.embed({ name, bytes, type: attachment.type ?? mediaTypeOf(name), description, relationship });
  }

  private async addInvoice(attachment: Attachment): Promise<void> {
    const { kind, content } = attachment;
    if (this.document.conformance?.archive !== 3)
      throw nonconforming(
        'An e-invoice has to be in a PDF/A-3 file.',
        attachment,
        'Add conformance="pdf/a-3b" to <document>.',
      );
    const bytes = await this.bytesOf(attachment);
    if (this.invoice === digest(bytes)) return;
    const what =
      typeof content === 'object' && typeof content.src === 'string' ? quote(content.src) : 'The XML';
    const profile =
      kind === 'built-invoice'
        ? BUILT_PROFILE
        : (await import('../e-invoice/ready-made.js')).inspectReadyMade(bytes, what);
    if (this.invoice !== undefined && (this.writer || this.isOneFile)) {
      const hint = "Write a file for each record, as with -o 'out/{{Number}}.pdf' or renderEach.";
      const message = 'A file can hold only one e-invoice, and there are several.';
      // A preview shows all the records together just to look at them.
      if (this.context.outline)
        return this.warn({ code: 'unsupported', message, hint, location: attachment.location });
      throw new FanfoldError('invalid-invoice', message, { hint });
    }
    this.invoice = digest(bytes);
    const { fileName: name, relationship } = profile;
    this.writer?.standards!.describe(facturXSchema(profile));
    this.embed({ name, bytes, type: 'text/xml', description: 'Factur-X invoice', relationship });
  }

  private embed(file: EmbeddedFile): void {
    const { writer, context } = this;
    if (writer) (writer.embedded ??= new EmbeddedFiles(writer.file, new Date(context.now.instant))).add(file);
  }
}
