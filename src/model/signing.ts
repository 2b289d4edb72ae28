/** The options for signing a PDF digitally. */

/** The name of the form field that holds the signature. */
export const SIGNATURE_FIELD = 'Digital signature';

/** What a signature says besides who made it. */
export interface SignatureDetails {
  readonly reason?: string;
  readonly location?: string;
  readonly contact?: string;
}

export interface SignOptions extends SignatureDetails {
  /** A PKCS#12 file (`.p12` or `.pfx`): its path or its bytes. */
  readonly key: string | Uint8Array;
  /** The default is the environment variable FANFOLD_SIGN_PASSPHRASE. */
  readonly passphrase?: string;
}
