/**
 * Signs a PDF while it streams. Start at `Signer`, which holds the key and starts a `Signature` for each file.
 *
 * @libpdf/core opens the key, but its own signing needs the whole file in memory. So each chunk is hashed as it
 * leaves, the signature's dictionary is written just before the cross-references, and the signature is filled into
 * the last chunk.
 */
import { FanfoldError } from '../../../base/diagnostics.js';
import { SIGNATURE_FIELD, type SignatureDetails, type SignOptions } from '../../../model/signing.js';
import { startSha256 } from '../../../platform/digest.js';
import type { PdfFile } from '../file.js';
import type { SignatureParts } from '../index.js';
import { dateText, textString } from '../syntax.js';
import { signatureOf } from './cms.js';
import { keyError, openKey, type SigningKey } from './key.js';

/** Room for the three numbers of `/ByteRange`, which are known only when the file has ended. */
const RANGE_WIDTH = 48;
/** An ECDSA signature varies in length by a few bytes. */
const SPARE_BYTES = 32;

const opened = new WeakMap<SignOptions, Promise<Signer>>();

/** A key, ready to sign any number of files. */
export class Signer {
  private constructor(
    readonly key: SigningKey,
    readonly details: SignatureDetails,
    /** The bytes to keep free for a signature. */
    readonly room: number,
  ) {}

  /** Opening a key takes a while by design, so the same options give the same signer. */
  static for(options: SignOptions): Promise<Signer> {
    const { key, passphrase, reason, location, contact } = options;
    const isText = [passphrase, reason, location, contact].every(
      (text) => text === undefined || typeof text === 'string',
    );
    if (!isText || !(typeof key === 'string' || key instanceof Uint8Array))
      throw new FanfoldError(
        'usage',
        'The option sign takes a key, as a path or as bytes, and otherwise only text.',
      );
    let signer = opened.get(options);
    if (signer) return signer;
    signer = openKey(options).then(async (open) => {
      const trial = await signatureOf(new Uint8Array(32), open);
      // Rounded up, so that files of one run are alike whichever thread signs them.
      return new Signer(
        open,
        { reason, location, contact },
        Math.ceil((trial.length + SPARE_BYTES) / 256) * 256,
      );
    });
    opened.set(options, signer);
    signer.catch(() => opened.delete(options));
    return signer;
  }

  checkTime(time: Date): void {
    const { name, certificate } = this.key;
    const [from, to] = [certificate.notBefore.value, certificate.notAfter.value];
    const day = (date: Date): string => date.toISOString().slice(0, 16).replace('T', ' ');
    if (time > to) throw keyError(name, `its certificate expired on ${day(to)} UTC`);
    if (time < from)
      throw keyError(
        name,
        `its certificate is not valid before ${day(from)} UTC`,
        'Check the clock, and SOURCE_DATE_EPOCH.',
      );
  }

  start(file: PdfFile, time: Date): Signature {
    this.checkTime(time);
    return new Signature(this, file, time);
  }
}

/** The signature of one file (ISO 32000-1, 12.8). The file is hashed as it passes, and only its last chunk is held back. */
export class Signature implements SignatureParts {
  private readonly hash = startSha256();
  private passed = 0;
  private valueId = 0;
  /** Where the value of `/ByteRange` stands in the last chunk. The signature follows it. */
  private rangeAt = 0;

  constructor(
    private readonly signer: Signer,
    private readonly file: PdfFile,
    private readonly time: Date,
  ) {}

  /** Writes a field that takes no room. It lies off the page, so that a tagged file need not tag it. */
  writeField(page: number): number {
    this.valueId = this.file.reserve();
    return this.file.object(
      `<</Type/Annot/Subtype/Widget/FT/Sig/T(${SIGNATURE_FIELD})/TU(${SIGNATURE_FIELD})/V ${this.valueId} 0 R/Rect[-1 -1 -1 -1]/F 132/P ${page} 0 R>>`,
    );
  }

  /**
   * Writes the signature's dictionary with blanks for `seal` to fill. No bytes may be taken from the file until it
   * has ended.
   */
  writeValue(): void {
    const { file, valueId, signer } = this;
    const { reason, location, contact } = signer.details;
    const M = dateText(this.time);
    const texts = Object.entries({ M, Reason: reason, Location: location, ContactInfo: contact })
      .map(([key, text]) => (text ? `/${key}${textString(text)}` : ''))
      .join('');
    // Under <security>, these are encrypted and the signature itself is not.
    const entries = file.encryption?.stream(valueId, texts, new Uint8Array())[0] ?? texts;
    const head = `<</Type/Sig/Filter/Adobe.PPKLite/SubFilter/ETSI.CAdES.detached${entries}/ByteRange`;
    this.rangeAt = file.waiting + `${valueId} 0 obj\n${head}`.length;
    file.clearObject(`${head}${' '.repeat(RANGE_WIDTH)}/Contents<${'00'.repeat(signer.room)}>>>`, valueId);
  }

  /** Hashes a chunk on its way out. The last chunk goes to `seal` instead. */
  pass(chunk: Uint8Array): void {
    this.hash.update(chunk);
    this.passed += chunk.length;
  }

  /** Fills the signature into the last chunk. */
  async seal(chunk: Uint8Array): Promise<void> {
    const { hash, passed, rangeAt, signer } = this;
    const write = (text: string, at: number): void => chunk.set(new TextEncoder().encode(text), at);
    const start = rangeAt + RANGE_WIDTH + '/Contents'.length;
    const end = start + 2 * signer.room + 2;
    write(`[0 ${passed + start} ${passed + end} ${chunk.length - end}]`, rangeAt);
    hash.update(chunk.subarray(0, start));
    hash.update(chunk.subarray(end));
    const signature = await signatureOf(hash.digest(), signer.key);
    write(Array.from(signature, (byte) => byte.toString(16).padStart(2, '0')).join(''), start + 1);
  }
}
