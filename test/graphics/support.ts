import { crc32, deflateSync, inflateSync } from 'node:zlib';
import { settle } from '../../src/base/pending.js';
import { outlineBounds, transformSegments } from '../../src/graphics/geometry.js';
import { PictureFactory } from '../../src/graphics/index.js';
import { BLACK } from '../../src/model/color.js';
import { compose, IDENTITY } from '../../src/model/matrix.js';

/** Every character is half as wide as it is high. */
export const measure = (text, font) => [...text].length * font.size * 0.5;

export function context(overrides = {}) {
  return {
    load: async ({ src }) => ({ bytes: src, name: 'sample' }),
    measure,
    color: BLACK,
    fontSize: 10,
    width: undefined,
    height: undefined,
    available: 500,
    ...overrides,
  };
}

export function draw(graphic, overrides = {}, pictures = new PictureFactory()) {
  return settle(() => pictures.get(graphic, context(overrides)));
}

export function image(src, options = {}) {
  return { type: 'image', resource: { src, merged: false }, options };
}

/** The shapes without their groups, each with the matrix that places it in the picture. */
export function leaves(shapes, matrix = IDENTITY) {
  return shapes.flatMap((shape) =>
    shape.kind === 'group'
      ? leaves(shape.children, compose(matrix, shape.transform ?? IDENTITY))
      : [{ ...shape, matrix }],
  );
}

export const ofKind = (kind, { picture }) => leaves(picture.shapes).filter((shape) => shape.kind === kind);
export const texts = (drawn) => ofKind('label', drawn).map(({ text }) => text);
export const messages = ({ warnings }) => warnings.map(({ message }) => message);

/** The x, y, width and height of a path in the picture, to two decimals. */
export function boxOf({ segments, matrix }) {
  const { x, y, width, height } = outlineBounds(transformSegments(segments, matrix));
  return [x, y, width, height].map((value) => Math.round(value * 100) / 100 + 0);
}

/** The bytes of a raster that was packed as plain rows, or with the filter "up" or none. */
export function samplesOf(raster) {
  const data = [...inflateSync(raster.data)];
  if (raster.encoding === 'deflate') return data;
  const size = data.length / raster.height;
  const rows = [];
  for (let at = 0; at < data.length; at += size) {
    const above = data[at] === 2 ? rows.at(-1) : undefined;
    rows.push(data.slice(at + 1, at + size).map((byte, index) => (byte + (above?.[index] ?? 0)) & 255));
  }
  return rows.flat();
}

export const be16 = (value) => [value >> 8, value & 255];
export const be32 = (value) => [...be16(value >>> 16), ...be16(value & 0xffff)];
export const le16 = (value) => be16(value).reverse();
export const le32 = (value) => be32(value).reverse();

/** `rows` is the data before it is deflated, filter bytes included. */
export function png({ width, height, bits = 8, type = 0, interlaced = 0, rows, chunks = {} }) {
  const chunk = (name, body) => {
    const named = Buffer.from([...Buffer.from(name), ...body]);
    return [...be32(body.length), ...named, ...be32(crc32(named))];
  };
  return Uint8Array.from([
    ...Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    ...chunk('IHDR', [...be32(width), ...be32(height), bits, type, 0, 0, interlaced]),
    ...Object.entries(chunks).flatMap(([name, body]) => chunk(name, body)),
    ...chunk('IDAT', deflateSync(Uint8Array.from(rows))),
    ...chunk('IEND', []),
  ]);
}

/** A TIFF of one frame and one strip, whose tags each hold one number. */
export function tiff(tags, data = [], next = 0) {
  const count = Object.keys(tags).length + 2;
  const entries = Object.entries({ 273: 14 + 12 * count, 279: data.length, ...tags });
  const fields = entries.flatMap(([tag, value]) => [...be16(Number(tag)), 0, 4, ...be32(1), ...be32(value)]);
  return Uint8Array.from([0x4d, 0x4d, 0, 42, ...be32(8), ...be16(count), ...fields, ...be32(next), ...data]);
}

/** The headers of a JPEG, which is all that the reader looks at. */
export function jpeg({ width, height, channels = 3, frame = 0xc0, segments = [] }) {
  const segment = ([marker, body]) => [0xff, marker, ...be16(body.length + 2), ...body];
  const all = [...segments, [frame, [8, ...be16(height), ...be16(width), channels]], [0xda, [0]]];
  return Uint8Array.from([0xff, 0xd8, ...all.flatMap(segment), 1, 0xff, 0, 2, 0xff, 0xd9]);
}

/** Its palette is black, red, green and blue. */
export function gif(width, height, frames) {
  const blocks = frames.flatMap(
    ({ x = 0, y = 0, size = [width, height], indices, disposal = 0, transparent }) => {
      // With seven root bits each code is one byte, and 128 and 129 start and end the data.
      const codes = [128, ...indices, 129];
      const control = [
        0x21,
        0xf9,
        4,
        (disposal << 2) | Number(transparent !== undefined),
        0,
        0,
        transparent ?? 0,
        0,
      ];
      return [...control, 0x2c, ...[x, y, ...size].flatMap(le16), 0, 7, codes.length, ...codes, 0];
    },
  );
  const palette = [0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255];
  return Uint8Array.from([
    ...Buffer.from('GIF89a'),
    ...le16(width),
    ...le16(height),
    0x81,
    0,
    0,
    ...palette,
    ...blocks,
    0x3b,
  ]);
}

export function bmp({ width, height, bits, compression = 0, table = [], data }) {
  const header = [
    ...[40, width, height].flatMap(le32),
    1,
    0,
    ...le16(bits),
    ...[compression, 0, 0, 0, 0, 0].flatMap(le32),
  ];
  return Uint8Array.from([
    0x42,
    0x4d,
    ...[0, 0, 54 + table.length].flatMap(le32),
    ...header,
    ...table,
    ...data,
  ]);
}
