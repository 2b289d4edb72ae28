/** Writes the content of a Word paragraph: text, list labels, expressions, links and inline drawings. */

import type { Location } from '../../../base/diagnostics.js';
import { fromSymbolFont, symbolFontNamed } from '../../../base/symbol-fonts.js';
import { idOf } from '../fields/links.js';
import { printed } from '../fields/syntax.js';
import { PLAIN, type Item, type ParagraphMark, type Run } from '../model.js';
import { isOn, layered, type Properties } from '../read/properties.js';
import type { BlockArea, MarkupContext } from './context.js';
import { element, points, type Attributes, type MarkupElement, type MarkupNode } from './markup.js';
import { changed } from './named-styles.js';
import { inlineDrawing } from './shapes.js';
import { inheritable } from './style-attributes.js';

/** Some content of a paragraph in one text style. A marker or an anchor has no style. */
export interface Piece {
  readonly nodes: MarkupNode[];
  readonly textStyle?: Attributes;
  /** For small capitals: the style of the full-size ones. */
  readonly fullSizeStyle?: Attributes;
  readonly run?: Run;
  /** Its characters, with an x for each thing that is not text. */
  readonly text: string;
  /** For an anchor. */
  readonly id?: string;
}

const OF_LABELS = { u: { val: 'none' }, rStyle: {} };
const SMALL_CAPITALS = 0.8;
const SHORTHANDS = new Map(
  Object.entries({
    'font-weight,bold': 'b',
    'font-style,italic': 'i',
    'text-decoration,underline': 'u',
    'text-decoration,line-through': 's',
  }),
);
const SPAN_START = { background: 'none', 'vertical-align': 'baseline' };

const textNodes = (text: string): MarkupNode[] =>
  text
    .split(/([\t\n])/)
    .flatMap((part): MarkupNode | [] =>
      part === '\t' ? element('tab') : part === '\n' ? element('br') : part || [],
    );

/** A `<counter>` that shares the given attributes object, since where it restarts is added only at the end. */
const counter = (attributes: Attributes, location: Location): MarkupElement => ({
  name: 'counter',
  attributes,
  children: [],
  location,
});

/** Replaces text in a symbol font by Unicode symbols. Past ASCII, Word uses the run's second font (`hAnsi`). */
function withSymbols(
  context: MarkupContext,
  text: string,
  properties: Properties,
  location: Location,
): string {
  const { hAnsi, hAnsiTheme } = properties.rFonts ?? {};
  return text.replace(/[\0-\x7f]+|[^\0-\x7f]+/g, (part) => {
    const second = part.charCodeAt(0) > 0x7f && !hAnsiTheme ? symbolFontNamed(hAnsi ?? '') : undefined;
    const font = second ?? symbolFontNamed(context.fonts.nameIn(properties, part));
    if (!font) return part;
    return fromSymbolFont(part, font, () => {
      const hint = 'Insert the same sign from an ordinary font.';
      context.warn(`A sign of the font ${font} prints as a bullet.`, location, hint);
      return '•';
    });
  });
}

function textPieces(
  context: MarkupContext,
  written: string,
  run: Run,
  properties: Properties,
  area: BlockArea,
  location: Location,
): Piece[] {
  const text = withSymbols(context, written, properties, location);
  const textStyle = context.textStyle(properties, area, text);
  if (!isOn(properties.smallCaps) || isOn(properties.caps))
    return [{ nodes: textNodes(text), textStyle, run, text }];
  const small = { ...textStyle, 'font-size': points(Number(textStyle['font-size']) * SMALL_CAPITALS) };
  return text.split(/(\p{Ll}+)/u).flatMap((part, index) =>
    part
      ? {
          nodes: textNodes(part),
          textStyle: index % 2 ? small : textStyle,
          fullSizeStyle: textStyle,
          run,
          text: part,
        }
      : [],
  );
}

/** The bullet or number of a paragraph in a list, and the tab after it. */
function labelOf(context: MarkupContext, { properties, run, continues, location }: ParagraphMark): Item[] {
  const level = continues ? undefined : context.source.styles.levelOf(properties);
  if (!level) return [];
  if (level.hasPicture) context.warn('A picture bullet prints as an ordinary one.', location);
  const own = { properties: layered(run.properties, OF_LABELS, level.run) };
  const attributes =
    level.formats.at(-1) === 'bullet' ? undefined : context.numbering.counterFor(level, location);
  const text = level.hasPicture ? '•' : level.text.replace(/%\d/g, '');
  const suffix = { tab: '\t', space: ' ' }[level.suffix];
  return [
    { kind: 'text', text: level.alignsRight ? '\t' : '', run: own },
    attributes
      ? { kind: 'inline', name: 'counter', attributes, run: own, location }
      : { kind: 'text', text, run: own },
    { kind: 'text', text: typeof suffix === 'string' && (attributes || text) ? suffix : '', run: own },
  ];
}

export function piecesOf(
  context: MarkupContext,
  items: readonly Item[],
  mark: ParagraphMark,
  area: BlockArea,
): Piece[] {
  const { styles, targets } = context.source;
  return [...labelOf(context, mark), ...items].flatMap((item): Piece[] => {
    if (item.kind === 'marker') return [{ nodes: [context.marker(item)], text: '' }];
    if (item.kind === 'rule' && item.does !== 'nothing')
      context.warn('NEXT and SKIPIF have no effect in this place.', item.location);
    if (item.kind === 'column-sum')
      context.warn(
        'This SUM(ABOVE) is left blank, since there are no plain numbers or fields in cells above it.',
        item.location,
        'Type a total such as {{sum "Line" "Amount"}} in its place.',
      );
    if (item.kind === 'bookmark' && targets.has(item.name.toLowerCase()) && area.part === 'body')
      return [{ nodes: [element('span', { id: idOf(item.name) })], text: '', id: idOf(item.name) }];
    if (!/^(text|value|inline|drawing)$/.test(item.kind) || !('run' in item)) return [];
    const properties = styles.run(mark.properties, item.run, area.table);
    if (isOn(properties.vanish) || (item.kind === 'text' && item.text === '')) return [];
    const { run } = item;
    context.checkSettings(properties, mark.location);
    if (item.kind === 'drawing') {
      const drawn = inlineDrawing(context, item, area);
      return drawn ? [{ nodes: [drawn], run, text: 'x' }] : [];
    }
    const text = item.kind === 'text' ? item.text : 'x';
    if (text.trim()) context.fonts.use(context.fontOf(properties, text), mark.location);
    if (item.kind === 'text') return textPieces(context, text, run, properties, area, mark.location);
    if (isOn(properties.smallCaps))
      context.warn('A field in small capitals prints in full capitals.', item.location);
    const font = context.fonts.nameIn(properties);
    if (item.kind === 'value' && symbolFontNamed(font))
      context.warn(
        `A field in the font ${font} prints its letters, not that font's signs.`,
        item.location,
        'Choose between signs with an IF field.',
      );
    const textStyle = context.textStyle(properties, area);
    if (item.kind === 'value')
      return [{ nodes: [{ tag: printed(item.code), location: item.location }], textStyle, run, text }];
    if (item.kind !== 'inline') return [];
    const node =
      item.name === 'counter'
        ? counter({ ...item.attributes }, item.location)
        : element(item.name, item.attributes, [], item.location);
    if (item.name === 'counter') context.numbering.note(node.attributes, context.regions);
    return [{ nodes: [node], textStyle, run, text }];
  });
}

/**
 * The text style to set on the paragraph itself: what its pieces agree on, and their smallest size, since no line
 * can be lower than the paragraph's font.
 */
export function sharedTextStyle(
  pieces: readonly Piece[],
  ofStyle: Attributes,
  ofMark: Attributes,
): Attributes {
  const level = pieces.filter(({ textStyle }) => textStyle?.['vertical-align'] === 'baseline');
  const visible = level.filter(({ text }) => text.trim() !== '');
  const textStyles = (visible.length > 0 ? visible : level).map(
    ({ textStyle, fullSizeStyle }) => fullSizeStyle ?? textStyle!,
  );
  if (textStyles.length === 0) return inheritable(ofMark);
  const shared = Object.keys(inheritable(ofStyle)).map((name) => {
    const values = textStyles.map((textStyle) => textStyle[name]!);
    if (name === 'font-size')
      return [name, String(values.reduce((least, value) => Math.min(least, Number(value)), Infinity))];
    return [
      name,
      new Set(values).size === 1 || !values.includes(ofStyle[name]!) ? values[0]! : ofStyle[name]!,
    ];
  });
  // Decorations add up, so a span could not take one away again in part.
  const isMixed = pieces.some(
    ({ textStyle }) => textStyle && textStyle['text-decoration'] !== textStyles[0]!['text-decoration'],
  );
  return { ...Object.fromEntries(shared), ...(isMixed && { 'text-decoration': 'none' }) };
}

function styled(
  context: MarkupContext,
  { nodes, textStyle, run = PLAIN, text }: Piece,
  around: Attributes,
): MarkupNode[] {
  const inForce = { ...around, ...SPAN_START };
  const isUnseen =
    textStyle &&
    text.trim() === '' &&
    textStyle['text-decoration'] === around['text-decoration'] &&
    textStyle.background === 'none' &&
    textStyle['font-size'] === around['font-size'];
  const differs = textStyle && !isUnseen ? changed(textStyle, inForce) : {};
  if (Object.keys(differs).length === 0 && !run.href) return nodes;
  const { styles } = context.source;
  const id = run.properties.rStyle?.val;
  const [name, ofClass] =
    id === undefined || !textStyle
      ? []
      : context.classes.of(`character ${id}`, styles.style('character', id).name, () =>
          changed(context.textStyle(styles.run({}, { properties: { rStyle: { val: id } } })), {
            ...context.base,
            ...SPAN_START,
          }),
        );
  const own = name ? changed(textStyle!, { ...inForce, ...ofClass }) : differs;
  const short = !name && !run.href && SHORTHANDS.get(Object.entries(own).join());
  return [
    short
      ? element(short, {}, nodes)
      : element(run.href ? 'link' : 'span', { class: name, href: run.href, ...own }, nodes),
  ];
}

/** Joins pieces of equal style, and wraps those that differ from `around`, the paragraph's style, in spans. */
export function writePieces(
  context: MarkupContext,
  pieces: readonly Piece[],
  around: Attributes,
): MarkupNode[] {
  const joined: Piece[] = [];
  const keyOf = ({ textStyle, run }: Piece): string | undefined =>
    textStyle && JSON.stringify([textStyle, run?.href]);
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (!last || !piece.textStyle || keyOf(last) !== keyOf(piece))
      joined.push({ ...piece, nodes: [...piece.nodes] });
    else {
      last.nodes.push(...piece.nodes);
      joined[joined.length - 1] = { ...last, text: last.text + piece.text };
    }
  }
  return joined.flatMap((piece) => styled(context, piece, around));
}
