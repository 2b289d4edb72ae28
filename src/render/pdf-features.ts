/** What a PDF file may have besides its pages. The code that does the work loads only when a file needs it. */
import type { Attacher } from './attachments.js';
import { currentTime } from './options.js';
import type { PdfFeature } from './pdf-stream.js';
import { protect, warnOfPictures } from './protection.js';

/** The option `sign`: hashes the bytes as they leave, and fills the signature into the last chunk. */
export const signing: PdfFeature = ({ reading: { signer }, writer }) => {
  if (!signer) return {};
  // A signature states when it was made, also in a run that is resumed with the clock of its start.
  const signature = (writer.signature = signer.start(writer.file, new Date(currentTime().instant)));
  return { onChunk: (chunk) => signature.pass(chunk), onLastChunk: (chunk) => signature.seal(chunk) };
};

/** `<security>`: has to be set up before the first stream is written. */
export const encryption: PdfFeature = ({ document, reading, reporter, writer }) => ({
  beforeFirstOutput: () =>
    reading.options.forPictures ? warnOfPictures(document, reporter.warn) : protect(document, writer.file),
});

/** `<attachment>` and `<e-invoice>`: each is embedded soon after it is merged, so that they do not pile up. */
export const attachments: PdfFeature = ({ document, reading, reporter, writer }) => {
  let attacher: Attacher | undefined;
  async function* embedEach(): AsyncGenerator<void> {
    attacher ??= await openAttacher(reading, document, reporter.warn, writer);
    while (await attacher.next()) yield;
  }
  const embedWaiting = (): AsyncGenerator<void> | undefined =>
    document.settings.attachments.length > 0 ? embedEach() : undefined;
  return { afterOutput: embedWaiting, afterLastOutput: embedWaiting };
};

export async function openAttacher(...settings: ConstructorParameters<typeof Attacher>): Promise<Attacher> {
  return new (await import('./attachments.js')).Attacher(...settings);
}
