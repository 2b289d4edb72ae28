/** The checksum and the compression that writing a ZIP file needs. */
import { constants, deflateRawSync } from 'node:zlib';

export { crc32 } from 'node:zlib';

/** One piece of a raw deflate stream. Each is compressed by itself and ends on a byte, so pieces can be joined. */
export function deflatePiece(bytes: Uint8Array, isLast: boolean): Uint8Array {
  return deflateRawSync(bytes, {
    level: 4,
    finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
  });
}
