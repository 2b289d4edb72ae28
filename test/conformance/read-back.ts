import { PDF } from '@libpdf/core';
import { AnnotationMode, getDocument, OPS } from 'pdfjs-dist/legacy/build/pdf.mjs';

/**
 * A file as parsers that we did not write see it. References are followed, names keep their slash, strings start
 * with "u:", and a stream has `data`. An indirect object has its number in `$id`.
 */

const isContent = (dictionary) => dictionary.Subtype !== '/Image';

export async function objectsByLibpdf(bytes, password = undefined) {
  const pdf = await PDF.load(new Uint8Array(bytes), { credentials: password, lenient: false });
  const known = new Map();
  const waiting = [];
  const plain = (value, id) => {
    if (value?.type === 'ref') {
      const number = value.objectNumber;
      if (!known.has(number)) known.set(number, plain(pdf.getObject(value), number));
      return known.get(number);
    }
    if (!value || value.type === 'null') return null;
    if (value.type === 'name') return `/${value.value}`;
    if (value.type === 'string') return `u:${value.asString()}`;
    if (value.type === 'number' || value.type === 'bool') return value.value;
    const copy = Object.assign(value.type === 'array' ? [] : {}, id && { $id: id });
    waiting.push([value, copy]);
    return copy;
  };
  const { trailer: written, securityHandler } = pdf.context.info;
  // The library would try to decrypt the one object that is never encrypted.
  if (securityHandler)
    known.set(written.get('Encrypt').objectNumber, { P: securityHandler.encryption.permissionsRaw });
  const trailer = plain(written);
  for (const [value, copy] of waiting) {
    if (value.type === 'array') for (const item of value) copy.push(plain(item));
    else for (const [key, item] of value) copy[key.value] = plain(item);
    if (value.type === 'stream' && isContent(copy)) copy.data = Buffer.from(value.getDecodedData());
  }
  return trailer;
}

/** From the output of `qpdf --json --json-stream-data=inline`. */
export function objectsOfJson(json) {
  const objects = JSON.parse(json).qpdf[1];
  const known = new Map();
  const waiting = [];
  const plain = (value, id) => {
    if (typeof value === 'string' && /^\d+ 0 R$/.test(value)) {
      if (!known.has(value)) {
        const { stream, value: body = stream?.dict ?? null } = objects[`obj:${value}`] ?? {};
        known.set(value, plain(body, parseInt(value)));
        if (stream) known.get(value).data = Buffer.from(stream.data, 'base64');
      }
      return known.get(value);
    }
    if (typeof value !== 'object' || value === null) return value;
    const copy = Object.assign(Array.isArray(value) ? [] : {}, id && { $id: id });
    waiting.push([value, copy]);
    return copy;
  };
  const trailer = plain(objects.trailer.value);
  for (const [value, copy] of waiting)
    for (const [key, item] of Object.entries(value)) copy[key.replace(/^\//, '')] = plain(item);
  return trailer;
}

export const listOf = (value) => (value == null ? [] : Array.isArray(value) ? value : [value]);
export const pagesOf = (node) => (node.Type === '/Page' ? [node] : node.Kids.flatMap(pagesOf));

/** Every dictionary and array that can be reached. */
export function everythingIn(trailer) {
  const all = new Set([trailer]);
  for (const object of all)
    for (const [key, value] of Object.entries(object))
      if (typeof value === 'object' && value !== null && key !== 'data') all.add(value);
  return [...all];
}

const PAINTS = new Set(
  ['showText', 'shadingFill', 'paintImageXObject', 'paintInlineImageXObject', 'paintImageMaskXObject'].map(
    (name) => OPS[name],
  ),
);

/** By page, what pdf.js draws: each with the marks around it, its text and its character codes. */
async function drawingsOf(bytes, password) {
  const pdf = await getDocument({ data: new Uint8Array(bytes), password, stopAtErrors: true, verbosity: 0 })
    .promise;
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
    const [drawn, marks, mcids] = [[], [], []];
    fnArray.forEach((operator, index) => {
      const [first, second] = argsArray[index] ?? [];
      if (operator === OPS.endMarkedContent) marks.pop();
      else if (operator === OPS.beginMarkedContent || operator === OPS.beginMarkedContentProps) {
        marks.push({ name: first.name ?? first, mcid: second ?? undefined });
        if (second != null) mcids.push(second);
      } else if (PAINTS.has(operator) || (operator === OPS.constructPath && first !== OPS.endPath)) {
        const glyphs = operator === OPS.showText ? first.filter((glyph) => typeof glyph === 'object') : [];
        drawn.push({ marks: [...marks], glyphs, text: glyphs.map(({ unicode }) => unicode).join('') });
      }
    });
    pages.push({ drawn, mcids });
  }
  await pdf.destroy();
  return pages;
}

export async function readBack(bytes, { trailer = undefined, password = undefined } = {}) {
  trailer ??= await objectsByLibpdf(bytes, password);
  const pages = pagesOf(trailer.Root.Pages);
  const drawings = await drawingsOf(bytes, password);
  return {
    bytes: Buffer.from(bytes),
    trailer,
    catalog: trailer.Root,
    pages,
    contentOf: new Map(pages.map((page, index) => [page, drawings[index]])),
    xmp: trailer.Root.Metadata?.data.toString() ?? '',
  };
}

/** An element's children: elements, `{ page, mcid }` for content, and `{ page, annotation }`. */
export function kidsOf(element) {
  return listOf(element.K).map((kid) =>
    typeof kid === 'number'
      ? { page: element.Pg, mcid: kid }
      : kid.S
        ? kid
        : { page: kid.Pg ?? element.Pg, mcid: kid.MCID, annotation: kid.Obj },
  );
}

export const elementsIn = (element) =>
  kidsOf(element).flatMap((kid) => (kid.S ? [kid, ...elementsIn(kid)] : []));

function textAt({ contentOf }, { page, mcid }) {
  const content = contentOf.get(page);
  content.byMcid ??= content.drawn.reduce((texts, { marks, text }) => {
    const own = marks.find((mark) => mark.mcid !== undefined)?.mcid;
    return texts.set(own, (texts.get(own) ?? '') + text);
  }, new Map());
  return content.byMcid.get(mcid) ?? '';
}

/** What a screen reader reads, with a line for each block. */
export function spokenText(file, element = file.catalog.StructTreeRoot) {
  const inner = kidsOf(element).map((kid) =>
    kid.S ? spokenText(file, kid) : kid.annotation ? '' : textAt(file, kid),
  );
  const inline = /^\/(Link|Span|Code|Reference)$/.test(element.S);
  return element.Alt ? `[${element.Alt.slice(2)}]` : inline ? inner.join('') : `\n${inner.join('')}\n`;
}

/** The tree in one line, such as `P("See " Link("this" @Link))`. Attributes stand in braces. */
export function treeOf(file, element = listOf(file.catalog.StructTreeRoot.K)[0]) {
  const parts = [];
  for (const kid of kidsOf(element)) {
    if (kid.S) parts.push(treeOf(file, kid));
    else if (kid.annotation) parts.push(`@${kid.annotation.Subtype.slice(1)}`);
    else if (typeof parts.at(-1) === 'object') parts.at(-1).text += textAt(file, kid);
    else if (!element.Alt) parts.push({ text: textAt(file, kid) });
  }
  const inner = parts.map((part) => (typeof part === 'object' ? `"${part.text}"` : part)).join(' ');
  if (element.S === '/Document') return inner;
  const { Scope, ColSpan, RowSpan, ListNumbering } = element.A ?? {};
  const language = element.S === '/Sect' && element.Lang === file.catalog.Lang ? undefined : element.Lang;
  const facts = [
    Scope?.slice(1),
    ListNumbering?.slice(1),
    ColSpan && `${ColSpan} wide`,
    RowSpan && `${RowSpan} high`,
  ]
    .concat(language?.slice(2), element.Alt?.slice(2))
    .filter(Boolean);
  return `${element.S.slice(1)}${facts.length > 0 ? `{${facts.join(', ')}}` : ''}${inner ? `(${inner})` : ''}`;
}

/** The text of each page's artifacts. */
export function artifactsOf({ contentOf }) {
  return [...contentOf.values()].map(({ drawn }) =>
    drawn
      .filter(({ marks, text }) => text && marks.some(({ name }) => name === 'Artifact'))
      .map(({ text }) => text)
      .join('|'),
  );
}
