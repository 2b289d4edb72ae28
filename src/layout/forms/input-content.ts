/** Measures and draws what each type of input shows inside its padding: text, a tick, options or a line to sign on. */

import { quote } from '../../base/diagnostics.js';
import { fade, type Color } from '../../model/color.js';
import type { Input, InputType } from '../../model/interaction.js';
import type { Rectangle } from '../../model/items.js';
import type { Origin } from '../../model/origin.js';
import type { Style } from '../../model/style.js';
import type { Size } from '../../model/units.js';
import { CLUSTER } from '../../text/breaks.js';
import type { PageCanvas } from '../canvas.js';
import { stroke } from '../decoration.js';
import type { Typesetter } from '../inline/typesetter.js';
import type { FormIcons } from './icons.js';
import { InputText } from './input-text.js';

/** An input, and what is needed to draw it. */
export interface InputRequest {
  readonly input: Input;
  readonly style: Style;
  readonly origin: Origin;
  readonly typesetter: Typesetter;
  readonly icons: FormIcons;
}

/** The two layers of a field's appearance. */
export interface FieldLayers {
  /** For what does not depend on the value, such as a border or a drop-down's arrow. */
  readonly frame: PageCanvas;
  /** For the value. */
  readonly content: PageCanvas;
  /** The field's size, with padding and border. */
  readonly size: Size;
}

/** The inside of one input. */
export interface InputContent {
  /** Its width where the template sets none. */
  readonly width: number;
  heightFor(width: number): number;
  /** The distance from its top to the baseline that it shares with the text around it. */
  baselineIn(height: number): number;
  /** A list returns the index of the first option that shows. */
  draw(layers: FieldLayers, box: Rectangle): number | undefined;
}

/** In em. */
const [USUAL_WIDTH, COMB_CELL, BOX_SIDE, CHEVRON] = [12, 1.4, 0.95, 1.1];
const [USUAL_LINES, USUAL_OPTIONS] = [3, 5];
const HIGHLIGHT: Color = { components: [0.78, 0.86, 0.97], alpha: 1 };

const colorOf = ({ color, opacity }: Style): Color => fade(color, opacity);
const centredBaseline = ({ look, lineHeight }: InputText, height: number): number =>
  (height - lineHeight) / 2 + look.above;

/** A single line is centred in the height of its box, as viewers centre it. */
function drawValue(
  { input, style, origin }: InputRequest,
  whole: InputText,
  canvas: PageCanvas,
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

function textContent(request: InputRequest): InputContent {
  const { input, style, typesetter } = request;
  const { multiline, type } = input;
  const text = new InputText(typesetter, input.value, style, multiline ? 'lines' : 'line');
  const least = (multiline ? (input.rows ?? USUAL_LINES) : 1) * text.lineHeight;
  const usual = type === 'button' ? 2 * style.fontSize : USUAL_WIDTH * style.fontSize;
  return {
    width: multiline ? 2 * usual : Math.max(usual, text.width),
    heightFor: (width) =>
      multiline && style.textFit === 'none' ? Math.max(least, text.heightIn(width)) : least,
    baselineIn: (height) => (multiline ? text.look.above : centredBaseline(text, height)),
    draw: ({ content }, box) => void drawValue(request, text, content, box),
  };
}

/** A comb field has one box for each character. Viewers divide the whole width among them, whatever the padding is. */
function combContent({ input, style, typesetter, origin }: InputRequest): InputContent {
  const count = input.maxLength!;
  const blank = new InputText(typesetter, '', style);
  const letters = (input.value.match(CLUSTER) ?? []).map(
    (letter) => new InputText(typesetter, letter, style, 'centred'),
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

/** A checkbox or radio button. */
function checkContent({ input, style, icons, origin }: InputRequest): InputContent {
  const { fontSize } = style;
  return {
    width: BOX_SIDE * fontSize,
    heightFor: (width) => width,
    // The box is centred on the height of a capital letter.
    baselineIn: (height) => height / 2 + 0.33 * fontSize,
    draw: ({ content, size }) =>
      void content.items.push(
        icons.item(input.type === 'radio' ? 'dot' : 'tick', colorOf(style), { x: 0, y: 0, ...size }, origin),
      ),
  };
}

function widestOption({ input, style, typesetter }: InputRequest): number {
  return input.options.reduce(
    (most, { label }) => Math.max(most, new InputText(typesetter, label, style).width),
    0,
  );
}

function dropDownContent(request: InputRequest): InputContent {
  const { input, style, typesetter, icons, origin } = request;
  const text = new InputText(
    typesetter,
    input.options.find(({ selected }) => selected)?.label ?? input.value,
    style,
  );
  const side = CHEVRON * style.fontSize;
  return {
    get width() {
      return Math.max(4 * style.fontSize, text.width, widestOption(request)) + 1.3 * side;
    },
    heightFor: () => text.lineHeight,
    baselineIn: (height) => centredBaseline(text, height),
    draw({ frame, content }, box) {
      const width = Math.max(0, box.width - side);
      const [textAt, chevronAt] = style.direction === 'rtl' ? [box.x + side, box.x] : [box.x, box.x + width];
      frame.items.push(icons.item('chevron', colorOf(style), { ...box, x: chevronAt, width: side }, origin));
      return void drawValue(request, text, content, { ...box, x: textAt, width });
    },
  };
}

function listContent(request: InputRequest): InputContent {
  const { input, style, typesetter, origin } = request;
  const { options } = input;
  const { lineHeight, look } = new InputText(typesetter, '', style);
  return {
    get width() {
      return Math.max(4 * style.fontSize, widestOption(request));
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
        drawValue(request, new InputText(typesetter, label, style), content, {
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

function signatureContent({ style, icons, origin }: InputRequest): InputContent {
  const { fontSize, borderBottom, borderTop } = style;
  return {
    width: 1.5 * USUAL_WIDTH * fontSize,
    heightFor: () => 3.6 * fontSize,
    baselineIn: (height) => height - 0.5 * fontSize,
    draw({ frame }, { x, y, width, height }) {
      const color = borderBottom?.color ?? colorOf(style);
      // A lone bottom border is the line to sign on.
      const base = y + height - (borderTop || !borderBottom ? 0.5 * fontSize : 0);
      if (borderTop || !borderBottom)
        stroke(frame, { width: 0.5, style: 'solid', color }, x + 2, base, Math.max(0, width - 4), 0);
      frame.items.push(
        icons.item(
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

const CONTENT_BY_TYPE: Readonly<Record<InputType, (request: InputRequest) => InputContent>> = {
  text: (request) => (request.input.comb ? combContent : textContent)(request),
  password: textContent,
  button: textContent,
  checkbox: checkContent,
  radio: checkContent,
  list: listContent,
  'drop-down': dropDownContent,
  signature: signatureContent,
};

/** May throw a `Pending`, as may the methods of its result. */
export function inputContentOf(request: InputRequest): InputContent {
  return CONTENT_BY_TYPE[request.input.type](request);
}
