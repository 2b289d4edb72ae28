import { crc32 } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { attributesOf, ELEMENTS, SHAPE_ELEMENTS } from '../../src/model/vocabulary/index.js';

/** The same seed gives the same choices on every machine. */
export function randomFrom(seed) {
  let state = seed;
  const below = (limit) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % Math.max(1, limit);
  };
  return { below, pick: (list) => list[below(list.length)] };
}

const NUMBERS = [
  ...'0 -0 -1 1 2 0.001 0.00000001 99 255 256 9999 14400 65536 1000000 2147483648 4294967295'.split(' '),
  ...'-99999 9007199254740993 1e9 1e30 1e308 1e-320 1e999999 NaN Infinity 1,5 50% 1000% 3* 0*'.split(' '),
];
const WORDS = [
  ...['', ' ', '\0', '\n', '\r', '\t', '"', "'", '\\', '&', '&#0;', '&#x110000;', '<', '>', ']]>', '<!--'],
  ...['{{', '}}', '{{{', '(', ')', '[', ']', '{', '}', ',', ';', ':', '=', '%', '#', '@', '.', '../', '¤'],
  ...['__proto__', 'constructor', 'toString', 'this', 'null', 'true', 'else', 'auto', 'none', 'url(#a)'],
  ...['\u202e', '\ufeff', '\u00ad', '\u0301', '\ud800', 'שלום', 'مرحبا', '漢字', '👩‍👩‍👧', 'W'.repeat(300)],
  ...['0000-00-00', '9999-12-31', '275760-09-14', '2026-02-30T25:61', 'xx-invalid-'],
];
const TOKEN = /[\p{L}_][\w-]*|-?\d+(?:\.\d+)?|\{\{[^{}]*\}\}|<[^<>]*>|"[^"]*"/gu;
const SMALL_TOKEN = /[\p{L}_][\w-]*|-?\d+(?:\.\d+)?|\S/gu;

function replaceOne(random, text, pattern, replace) {
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return text + random.pick(WORDS);
  const { 0: found, index } = random.pick(matches);
  return text.slice(0, index) + replace(found, random.pick(matches)[0]) + text.slice(index + found.length);
}

const TEXT_MUTATIONS = [
  (random, text) => replaceOne(random, text, /-?\d+(?:\.\d+)?/g, () => random.pick(NUMBERS)),
  (random, text) => replaceOne(random, text, /-?\d+(?:\.\d+)?/g, () => random.pick(NUMBERS)),
  (random, text) => replaceOne(random, text, /(?<==")[^"<]*(?=")/g, (_, other) => other),
  (random, text) =>
    replaceOne(random, text, /(?<==")[^"<]*(?=")/g, () => random.pick([...NUMBERS, ...WORDS])),
  (random, text) => replaceOne(random, text, TOKEN, (_, other) => other),
  (random, text) => replaceOne(random, text, SMALL_TOKEN, (_, other) => other),
  (random, text) => replaceOne(random, text, SMALL_TOKEN, () => random.pick(WORDS)),
  (random, text) => replaceOne(random, text, SMALL_TOKEN, (found) => found + random.pick(WORDS)),
  (random, text) => replaceOne(random, text, TOKEN, () => ''),
  (random, text) => replaceOne(random, text, TOKEN, (found) => found.repeat(random.pick([2, 3, 120, 3000]))),
  (random, text) =>
    replaceOne(random, text, /.*\n/g, (found, other) => random.pick(['', other, found + other])),
  (random, text) => text.slice(0, random.below(text.length)),
];

/** The whole of an element that holds none of its own name. */
const ELEMENT = /<([\w:-]+)(?:\s[^<>]*)?\/>|<([\w:-]+)(?:\s[^<>]*)?>(?:(?!<\2[\s>])[^]){0,600}?<\/\2>/g;
const XML_MUTATIONS = [
  (random, text) =>
    replaceOne(random, text, ELEMENT, (found, other) => random.pick(['', other, found + other])),
  (random, text) => replaceOne(random, text, ELEMENT, (found) => found.repeat(random.pick([2, 40]))),
  (random, text) => replaceOne(random, text, /\s[\w:-]+="[^"]*"/g, (_, other) => random.pick(['', other])),
];

const SPECS = { ...SHAPE_ELEMENTS, ...ELEMENTS };
const PLAUSIBLE = [
  ...NUMBERS,
  ...'true|false|red|1 solid|30|200|5em|A4|{{@number}}|de-CH|ar|a|1 2'.split('|'),
];

/** An attribute that the element takes, mostly with a value that it accepts, so that the change reaches layout. */
function attributeFor(random, [name, { type }]) {
  const accepted = [...(type.words ?? []), ...PLAUSIBLE.filter((value) => type.parse(value) !== undefined)];
  return ` ${name}="${random.pick(accepted.length > 0 ? accepted : PLAUSIBLE)}"`;
}

function addAttribute(random, text) {
  return replaceOne(random, text, /<[a-z-]+(?=[\s/>])[^<>]*?(?=\/?>)/g, (tag) => {
    const spec = SPECS[/[a-z-]+/.exec(tag)[0]];
    const attribute = spec && random.pick([...attributesOf(spec)]);
    return attribute
      ? tag.replace(new RegExp(` ${attribute[0]}="[^"]*"|$`), attributeFor(random, attribute))
      : tag;
  });
}

function addElement(random, text) {
  return replaceOne(random, text, /<[a-z-]+(?:\s[^<>]*[^/])?>/g, (tag) => {
    const holds = SPECS[/[a-z-]+/.exec(tag)[0]]?.holds ?? [];
    const fitting = Object.entries(SPECS).filter(([, { standsIn }]) =>
      standsIn.some((slot) => holds.includes(slot)),
    );
    if (fitting.length === 0) return tag;
    const [name, spec] = random.pick(fitting);
    const chosen = Object.entries(spec.attributes).filter(
      ([, { required }]) => required || random.below(4) === 0,
    );
    const attributes = chosen.map((attribute) => attributeFor(random, attribute)).join('');
    return `${tag}<${name}${attributes}>${spec.holds.includes('inline') ? 'Some text' : ''}</${name}>`;
  });
}

const applying = (mutations) => (random, content) => {
  for (let count = 1 + random.below(3); count > 0; count--) content = random.pick(mutations)(random, content);
  return content;
};

export const mutateText = applying(TEXT_MUTATIONS);
export const mutateXml = applying([...TEXT_MUTATIONS.slice(0, 7), ...XML_MUTATIONS, ...XML_MUTATIONS]);
export const mutateTemplate = (random, text) =>
  random.below(3) === 0
    ? mutateXml(random, text)
    : applying([addAttribute, addAttribute, addElement])(random, text);

/** Headers decide most, so half of the changes fall near an end. */
function placeIn(random, { length }) {
  const near = random.below(Math.min(length, 200));
  return random.pick([near, near, length - 1 - near, random.below(length), random.below(length)]);
}

const overwrite = (bytes, at, values) => {
  const copy = Buffer.from(bytes);
  Buffer.from(values).copy(copy, Math.max(0, at));
  return copy;
};
const PATTERNS = [
  [0],
  [1],
  [16],
  [127],
  [128],
  [255],
  [0, 0],
  [255, 255],
  [0, 0, 0, 0],
  [127, 255, 255, 255],
  [255, 255, 255, 255],
];

export const mutateBytes = applying([
  (random, bytes) => overwrite(bytes, placeIn(random, bytes), [random.below(256)]),
  (random, bytes) => overwrite(bytes, placeIn(random, bytes), random.pick(PATTERNS)),
  (random, bytes) => overwrite(bytes, placeIn(random, bytes), random.pick(PATTERNS)),
  (random, bytes) => overwrite(bytes, placeIn(random, bytes), [1 + random.below(9)]),
  (random, bytes) =>
    Buffer.concat([bytes.subarray(0, placeIn(random, bytes)), bytes.subarray(placeIn(random, bytes))]),
]);

/** Mends the checksums, which would otherwise stop every change at the door. */
export function mutatePng(random, bytes) {
  const png = Buffer.from(mutateBytes(random, bytes));
  for (let at = 8; at + 12 <= png.length;) {
    const end = at + 8 + png.readUInt32BE(at);
    if (end + 4 > png.length) break;
    png.writeUInt32BE(crc32(png.subarray(at + 4, end)), end);
    at = end + 4;
  }
  return png;
}

/** Changes the archive, or mostly one of the XML parts in it. */
export function mutateArchive(random, bytes) {
  if (random.below(8) === 0) return mutateBytes(random, bytes);
  const parts = unzipSync(bytes);
  const names = Object.keys(parts).filter((name) => /\.(xml|rels)$/.test(name));
  const main = names.filter((name) => /(document|sheet\d*|styles|numbering)\.xml$/.test(name));
  const name = random.pick(random.pick([names, main, main]));
  const { [name]: part, ...others } = parts;
  const changed =
    random.below(20) === 0 ? {} : { [name]: Buffer.from(mutateXml(random, Buffer.from(part).toString())) };
  return zipSync({ ...others, ...changed }, { level: 0 });
}
