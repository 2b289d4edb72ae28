/**
 * Cuts a font down to the glyphs that a PDF uses. CFF and variable fonts go to HarfBuzz's subsetter, which starts
 * on first use, and static TrueType fonts to `subsetTrueType`.
 */

import { readPackageFile } from '../platform/assets.js';
import { hasIdentityCharset } from './cff.js';
import { buildSfnt, directoriesOf, viewOf, type Directory } from './sfnt.js';
import { subsetTrueType } from './truetype-subset.js';

/** The C interface of HarfBuzz's subsetter, which its package ships without a wrapper. */
interface Subsetter {
  readonly memory: { readonly buffer: ArrayBuffer };
  _initialize(): void;
  malloc(size: number): number;
  free(pointer: number): void;
  hb_blob_create(data: number, length: number, mode: number, userData: number, destroy: number): number;
  hb_blob_destroy(blob: number): void;
  hb_blob_get_data(blob: number, length: number): number;
  hb_blob_get_length(blob: number): number;
  hb_face_create(blob: number, index: number): number;
  hb_face_destroy(face: number): void;
  hb_face_reference_blob(face: number): number;
  hb_set_add(set: number, value: number): void;
  hb_set_clear(set: number): void;
  hb_subset_input_create_or_fail(): number;
  hb_subset_input_destroy(input: number): void;
  hb_subset_input_glyph_set(input: number): number;
  hb_subset_input_set(input: number, which: number): number;
  hb_subset_input_set_flags(input: number, flags: number): void;
  hb_subset_input_pin_all_axes_to_default(input: number, face: number): number;
  hb_subset_input_pin_axis_location(input: number, face: number, tag: number, value: number): number;
  hb_subset_or_fail(face: number, input: number): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Subsetter };
};

const FLAGS = {
  noHinting: 0x1,
  retainIds: 0x2,
  notdefOutline: 0x40,
  downgradeCff2: 0x4000,
  identityCharset: 0x8000,
};
const NAME_IDS_SET = 4;
const WRITABLE = 2;
/** Text is already shaped, so a PDF needs none of these. */
const DROPPED =
  'GSUB GPOS GDEF BASE JSTF MATH STAT kern morx vhea vmtx VORG gasp hdmx COLR CPAL CBDT CBLC sbix meta DSIG cmap name post'.split(
    ' ',
  );
/** The subsetter has 65 MB that cannot grow, for the fonts that it keeps and the work on one. */
const [BYTES_KEPT, LARGEST_FONT] = [8_000_000, 45_000_000];

const tagOf = (name: string): number =>
  [...name].reduce((tag, letter) => (tag << 8) | letter.charCodeAt(0), 0);

export interface FontProgram {
  readonly bytes: Uint8Array;
  /** The tables of one font in it. */
  readonly directory: Directory;
}

let subsetter: Subsetter | undefined;
/** Fonts in the subsetter's memory, the least recently used first. */
const loaded = new Map<
  FontProgram,
  { readonly data: number; readonly face: number; readonly size: number }
>();

function start(): Subsetter {
  const module = new WebAssembly.Module(readPackageFile('harfbuzzjs/dist/harfbuzz-subset.wasm'));
  const { exports } = new WebAssembly.Instance(module);
  exports._initialize();
  return exports;
}

function tableOf({ bytes, directory }: FontProgram, tag: string): Uint8Array | undefined {
  const table = directory.get(tag);
  return table && bytes.subarray(table.offset, table.offset + table.length);
}

/** Copies a font into the subsetter's memory, evicting others if need be, and returns its `hb_face_t` pointer. */
function faceOf(hb: Subsetter, program: FontProgram): number {
  let entry = loaded.get(program);
  loaded.delete(program);
  if (!entry) {
    const bytes = buildSfnt(
      [...program.directory.keys()]
        .filter((tag) => !DROPPED.includes(tag))
        .map((tag) => [tag, tableOf(program, tag)!]),
    );
    if (bytes.length > LARGEST_FONT) throw new Error(`its outlines are larger than ${LARGEST_FONT / 1e6} MB`);
    let total = [...loaded.values()].reduce((sum, { size }) => sum + size, bytes.length);
    for (const [oldest, { face, data, size }] of loaded) {
      if (total <= BYTES_KEPT) break;
      hb.hb_face_destroy(face);
      hb.free(data);
      loaded.delete(oldest);
      total -= size;
    }
    const data = hb.malloc(bytes.length);
    if (data === 0) throw new Error('there is not enough memory to subset it');
    new Uint8Array(hb.memory.buffer).set(bytes, data);
    const blob = hb.hb_blob_create(data, bytes.length, WRITABLE, 0, 0);
    entry = { data, face: hb.hb_face_create(blob, 0), size: bytes.length };
    hb.hb_blob_destroy(blob);
  }
  loaded.set(program, entry);
  return entry.face;
}

/** A static TrueType or bare CFF font with only `glyphs`, under their own ids. `axes` is set for a variable font. */
export function subsetFont(
  program: FontProgram,
  glyphs: readonly number[],
  axes: Readonly<Record<string, number>> | undefined,
): Uint8Array {
  if (!axes && program.directory.has('glyf')) return subsetTrueType((tag) => tableOf(program, tag), glyphs);
  const hb = (subsetter ??= start());
  const face = faceOf(hb, program);
  const input = hb.hb_subset_input_create_or_fail();
  const cff = tableOf(program, 'CFF ');
  const keepsCids = cff && hasIdentityCharset(cff, viewOf(tableOf(program, 'maxp')!).getUint16(4));
  const ids = keepsCids ? 0 : FLAGS.retainIds | FLAGS.identityCharset;
  hb.hb_subset_input_set_flags(input, FLAGS.noHinting | FLAGS.notdefOutline | FLAGS.downgradeCff2 | ids);
  const wanted = hb.hb_subset_input_glyph_set(input);
  for (const glyph of glyphs) hb.hb_set_add(wanted, glyph);
  hb.hb_set_clear(hb.hb_subset_input_set(input, NAME_IDS_SET));
  if (axes) {
    hb.hb_subset_input_pin_all_axes_to_default(input, face);
    for (const [axis, value] of Object.entries(axes))
      hb.hb_subset_input_pin_axis_location(input, face, tagOf(axis), value);
  }
  const result = hb.hb_subset_or_fail(face, input);
  hb.hb_subset_input_destroy(input);
  if (result === 0) throw new Error('its outlines are damaged');

  const blob = hb.hb_face_reference_blob(result);
  const data = hb.hb_blob_get_data(blob, 0);
  const bytes = new Uint8Array(hb.memory.buffer, data, hb.hb_blob_get_length(blob)).slice();
  hb.hb_blob_destroy(blob);
  hb.hb_face_destroy(result);
  const [directory] = directoriesOf((offset, length) => bytes.subarray(offset, offset + length));
  return tableOf({ bytes, directory: directory! }, 'CFF ') ?? bytes;
}
