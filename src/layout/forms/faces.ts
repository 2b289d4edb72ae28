import { fade, type Color } from '../../model/color.js';
import { quote } from '../../base/diagnostics.js';
import type { Input, InputType } from '../../model/interaction.js';
import type { Origin } from '../../model/nodes.js';
import type { Rectangle } from '../../model/page.js';
import type { Style } from '../../model/style.js';
import type { Size } from '../../model/units.js';
import { CLUSTER } from '../../text/breaks.js';
import type { Canvas } from '../canvas.js';
import { stroke } from '../decoration.js';
import type { Typesetter } from '../inline/typesetter.js';
import { Lettering } from './lettering.js';
import type { Symbols } from './symbols.js';

/** What each type of input shows inside its padding. */

export interface Subject {
  readonly input: Input;
  readonly style: Style;
  readonly origin: Origin;
  readonly typesetter: Typesetter;
  readonly symbols: Symbols;
}

export interface Surfaces {
  /** For what shows whatever the value is. */
  readonly frame: Canvas;
  readonly content: Canvas;
  /** With padding and border. */
  readonly size: Size;
}

export interface Face {
  /** Its width where the template sets none. */
  readonly width: number;
  heightFor(width: number): number;
  /** How far below its top lies what stands on the baseline of the text around it. */
  baselineIn(height: number): number;
  /** Returns the first option that shows, if it is a list. */
  draw(surfaces: Surfaces, box: Rectangle): number | undefined;
}

/** In em. */
const [USUAL_WIDTH, COMB_CELL, BOX_SIDE, CHEVRON] = [12, 1.4, 0.95, 1.1];
const [USUAL_LINES, USUAL_OPTIONS] = [3, 5];
const HIGHLIGHT: Color = { components: [0.78, 0.86, 0.97], alpha: 1 };

const inkOf = ({ color, opacity }: Style): Color => fade(color, opacity);
const centredBaseline = ({ look, lineHeight }: Lettering, height: number): number =>
  (height - lineHeight) / 2 + look.above;

/** A single line is centred in the height of its box, as viewers centre it. */
function drawValue(
  { input, style, origin }: Subject,
  whole: Lettering,
  canvas: Canvas,
  box: Rectangle,
): void {
  const { x, y, width, height } = box;
  const text = style.textFit === 'shrink' ? whole.shrunkTo(width, height) : whole;
  if (input.multiline) text.draw(canvas, x, y, width, origin, y + height);
  else text.draw(canvas, x, y + (height - text.lineHeight) / 2, width, origin);
  if (text.fits(width, height)) return;
  const message = text.hasWiderAmount(width)
    ? `A number in the input ${quote(input.name)} is too wide for it, so it is set smaller.`
    : `The text of the input ${quote(input.name)} does not fit, so a part of it does not show.`;
  canvas.warn('overflow', message, origin, 'Give it more room, or set text-fit="shrink".');
}

function textFace(subject: Subject): Face {
  const { input, style, typesetter } = subject;
  const { multiline, type } = input;
  const text = new Lettering(typesetter, input.value, style, multiline ? 'lines' : 'line');
  const least = (multiline ? (input.rows ?? USUAL_LINES) : 1) * text.lineHeight;
  const usual = type === 'button' ? 2 * style.fontSize : USUAL_WIDTH * style.fontSize;
  return {
    width: multiline ? 2 * usual : Math.max(usual, text.width),
    heightFor: (width) =>
      multiline && style.textFit === 'none' ? Math.max(least, text.heightIn(width)) : least,
    baselineIn: (height) => (multiline ? text.look.above : centredBaseline(text, height)),
    draw: ({ content }, box) => void drawValue(subject, text, content, box),
  };
}

/** Viewers divide the whole width, whatever the padding is. */
function combFace({ input, style, typesetter, origin }: Subject): Face {
  const count = input.maxLength!;
  const blank = new Lettering(typesetter, '', style);
  const letters = (input.value.match(CLUSTER) ?? []).map(
    (letter) => new Lettering(typesetter, letter, style, 'centred'),
  );
  return {
    width: count * COMB_CELL * style.fontSize - style.paddingLeft - style.paddingRight,
    heightFor: () => blank.lineHeight,
    baselineIn: (height) => centredBaseline(blank, height),
    draw({ frame, content, size }, { y, height }) {
      const cell = size.width / count;
      if (letters.some((letter) => letter.width > cell) || cell < 1)
        content.warn(
          'overflow',
          `The boxes of the input ${quote(input.name)} are too narrow.`,
          origin,
          'Give it more width.',
        );
      for (let index = 1; index < count && cell >= 1; index++)
        stroke(frame, style.borderBottom, index * cell, 0, 0, size.height);
      letters.forEach((letter, index) =>
        letter.draw(content, index * cell, y + (height - blank.lineHeight) / 2, cell, origin),
      );
      return undefined;
    },
  };
}

function boxFace({ input, style, symbols, origin }: Subject): Face {
  const { fontSize } = style;
  return {
    width: BOX_SIDE * fontSize,
    heightFor: (width) => width,
    // Its middle is that of a capital letter.
    baselineIn: (height) => height / 2 + 0.33 * fontSize,
    draw: ({ content, size }) =>
      void content.items.push(
        symbols.item(input.type === 'radio' ? 'dot' : 'tick', inkOf(style), { x: 0, y: 0, ...size }, origin),
      ),
  };
}

function widestOption({ input, style, typesetter }: Subject): number {
  return input.options.reduce(
    (most, { label }) => Math.max(most, new Lettering(typesetter, label, style).width),
    0,
  );
}

function dropDownFace(subject: Subject): Face {
  const { input, style, typesetter, symbols, origin } = subject;
  const text = new Lettering(
    typesetter,
    input.options.find(({ selected }) => selected)?.label ?? input.value,
    style,
  );
  const side = CHEVRON * style.fontSize;
  return {
    get width() {
      return Math.max(4 * style.fontSize, text.width, widestOption(subject)) + 1.3 * side;
    },
    heightFor: () => text.lineHeight,
    baselineIn: (height) => centredBaseline(text, height),
    draw({ frame, content }, box) {
      const width = Math.max(0, box.width - side);
      const [textAt, chevronAt] = style.direction === 'rtl' ? [box.x + side, box.x] : [box.x, box.x + width];
      frame.items.push(symbols.item('chevron', inkOf(style), { ...box, x: chevronAt, width: side }, origin));
      return void drawValue(subject, text, content, { ...box, x: textAt, width });
    },
  };
}

function listFace(subject: Subject): Face {
  const { input, style, typesetter, origin } = subject;
  const { options } = input;
  const { lineHeight, look } = new Lettering(typesetter, '', style);
  return {
    get width() {
      return Math.max(4 * style.fontSize, widestOption(subject));
    },
    heightFor: () => (input.rows ?? Math.max(1, Math.min(USUAL_OPTIONS, options.length))) * lineHeight,
    baselineIn: () => look.above,
    draw({ content, size }, box) {
      const count = Math.max(1, Math.floor(box.height / lineHeight + 0.01));
      const margin = box.x / 2;
      const first = options.findIndex(({ selected }) => selected);
      const top = first < count ? 0 : Math.min(first, options.length - count);
      options.slice(top, top + count).forEach(({ label, selected }, index) => {
        const y = box.y + index * lineHeight;
        if (selected)
          content.items.push({
            kind: 'fill',
            x: margin,
            y,
            width: size.width - 2 * margin,
            height: lineHeight,
            color: HIGHLIGHT,
            radius: 0,
          });
        drawValue(subject, new Lettering(typesetter, label, style), content, {
          ...box,
          y,
          height: lineHeight,
        });
      });
      if (options.slice(top + count).some(({ selected }) => selected))
        content.warn(
          'overflow',
          `Some chosen options of ${quote(input.name)} do not show.`,
          origin,
          'Give it more rows.',
        );
      return top;
    },
  };
}

function signatureFace({ style, symbols, origin }: Subject): Face {
  const { fontSize, borderBottom, borderTop } = style;
  return {
    width: 1.5 * USUAL_WIDTH * fontSize,
    heightFor: () => 3.6 * fontSize,
    baselineIn: (height) => height - 0.5 * fontSize,
    draw({ frame }, { x, y, width, height }) {
      const color = borderBottom?.color ?? inkOf(style);
      // A lone bottom border is the line to sign on.
      const base = y + height - (borderTop || !borderBottom ? 0.5 * fontSize : 0);
      if (borderTop || !borderBottom)
        stroke(frame, { width: 0.5, style: 'solid', color }, x + 2, base, Math.max(0, width - 4), 0);
      frame.items.push(
        symbols.item(
          'cross',
          color,
          { x, y: base - 1.1 * fontSize, width: fontSize, height: fontSize },
          origin,
        ),
      );
      return undefined;
    },
  };
}

const FACES: Readonly<Record<InputType, (subject: Subject) => Face>> = {
  text: (subject) => (subject.input.comb ? combFace : textFace)(subject),
  password: textFace,
  button: textFace,
  checkbox: boxFace,
  radio: boxFace,
  list: listFace,
  'drop-down': dropDownFace,
  signature: signatureFace,
};

/** May throw a `Pending`, as may what it returns. */
export function faceOf(subject: Subject): Face {
  return FACES[subject.input.type](subject);
}
