import { FanfoldError, quote } from '../../base/diagnostics.js';
import type { FileRequest } from '../local-files.js';

export async function readLocalFile({ src, kind }: FileRequest): Promise<Uint8Array> {
  throw new FanfoldError('file-not-found', `Cannot read the ${kind} ${quote(src)}: a browser has no files.`, {
    hint: 'Give its bytes through the option resolve, or write a whole URL and allow its origin.',
  });
}

export function identityOf(): undefined {
  return undefined;
}
