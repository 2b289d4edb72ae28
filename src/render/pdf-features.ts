/** What a PDF file may have besides its pages. The code that does the work loads only when a file needs it. */
import type { AttachmentEmbedder } from './attachments.js';
import { encryptIfAsked, warnOfPictures } from './encryption.js';
import { currentTime } from './options.js';
import type { PdfFeature } from './pdf-stream.js';

/** The option `sign`: hashes the bytes as they leave, and fills the signature into the last chunk. */
export const signing: PdfFeature = ({ render: { signer }, writer }) => {
  if (!signer) return {};
  // A signature states when it was made, also in a run that is resumed with the clock of its start.
  const signature = (writer.signature = signer.start(writer.file, new Date(currentTime().instant)));
  return { onChunk: (chunk) => signature.pass(chunk), onLastChunk: (chunk) => signature.seal(chunk) };
};

/** `<security>`: has to be set up before the first stream is written. */
export const encryption: PdfFeature = ({ document, render, reporter, writer }) => ({
  beforeFirstOutput: () =>
    render.options.forPictures
      ? warnOfPictures(document, reporter.warn)
      : encryptIfAsked(document, writer.file),
});

/** `<attachment>` and `<e-invoice>`: each is embedded soon after it is merged, so that they do not pile up. */
export const attachments: PdfFeature = ({ document, render, reporter, writer }) => {
  let embedder: AttachmentEmbedder | undefined;
  async function* embedEach(): AsyncGenerator<void> {
    embedder ??= await openAttachmentEmbedder(render, document, reporter.warn, writer);
    while (await embedder.next()) yield;
  }
  const embedWaiting = (): AsyncGenerator<void> | undefined =>
    document.settings.attachments.length > 0 ? embedEach() : undefined;
  return { afterOutput: embedWaiting, afterLastOutput: embedWaiting };
};

export async function openAttachmentEmbedder(
  ...settings: ConstructorParameters<typeof AttachmentEmbedder>
): Promise<AttachmentEmbedder> {
  return new (await import('./attachments.js')).AttachmentEmbedder(...settings);
}
