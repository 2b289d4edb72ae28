import { Deflate, deflate as compress, Inflate } from 'pako';

export function deflate(bytes: Uint8Array): Uint8Array {
  return compress(bytes);
}

/** One stream of all the pieces, none of which is kept. */
export function deflatePieces(pieces: Iterable<Uint8Array>): Uint8Array {
  const deflater = new Deflate();
  for (const piece of pieces) deflater.push(piece, false);
  deflater.push(new Uint8Array(), true);
  return deflater.result;
}

/** Throws when the data is damaged or would grow past `limit` bytes. */
export function inflate(bytes: Uint8Array, limit: number): Uint8Array {
  const inflater = new Inflate();
  const keep = inflater.onData.bind(inflater);
  let size = 0;
  inflater.onData = (chunk): void => {
    if ((size += chunk.length) > Math.max(1, limit)) throw new RangeError('it is larger than it says');
    keep(chunk);
  };
  inflater.push(bytes, true);
  if (inflater.err || !inflater.ended) throw new Error(inflater.msg || 'unexpected end of file');
  return inflater.result as Uint8Array;
}
