/** Measures, shrinks and draws the text inside a form field. */

import { quote } from '../../base/diagnostics.js';
import { Declarations } from '../../model/cascade.js';
import type { Origin } from '../../model/origin.js';
import type { Style } from '../../model/style.js';
import type { PageCanvas } from '../canvas.js';
import { breakLine, widthOf, type TextLine } from '../inline/break-lines.js';
import { prepare, type PreparedText } from '../inline/runs.js';
import { setLine } from '../inline/set-line.js';
import type { TextLook, Typesetter } from '../inline/typesetter.js';

const [WRAPPING, UNBROKEN] = (['pre-wrap', 'pre'] as const).map(
  (whiteSpace) => new Declarations({ whiteSpace }),
);
const CENTRED = new Declarations({ whiteSpace: 'pre', textAlign: 'center' });
/** The sizes that text-fit="shrink" tries, down to half. */
const SMALLER = Array.from({ length: 10 }, (_, step) => new Declarations({ textScale: 0.95 - step * 0.05 }));

/** One text in one style, on a single line or wrapped. The constructor may throw a `Pending`. */
export class InputText {
  readonly look: TextLook;
  readonly lineHeight: number;
  private readonly prepared: PreparedText;

  constructor(
    private readonly typesetter: Typesetter,
    private readonly text: string,
    private readonly style: Style,
    private readonly mode: 'line' | 'lines' | 'centred' = 'line',
  ) {
    const declared = mode === 'lines' ? WRAPPING! : mode === 'line' ? UNBROKEN! : CENTRED;
    this.look = typesetter.lookOf(declared.resolve(style, 0));
    this.lineHeight = this.look.above + this.look.below;
    this.prepared = prepare(typesetter, [text], this.look);
  }

  /** The width of its longest line, if none wraps. */
  get width(): number {
    return widthOf(this.prepared, 'max');
  }

  heightIn(width: number): number {
    return this.linesIn(width).length * this.lineHeight;
  }

  fits(width: number, height: number): boolean {
    if (this.mode === 'lines') return this.heightIn(width) <= height + 0.5 && !this.hasWiderAmount(width);
    // A single line may reach into the padding.
    return this.text === '' || (this.width <= width + 0.5 && 0.6 * this.look.style.fontSize <= height);
  }

  /** Whether the text holds an amount that is wider than a line. Amounts never break. */
  hasWiderAmount(width: number): boolean {
    return this.linesIn(width).some(({ tooWide }) => tooWide);
  }

  /** This text at the largest size that fits, or else at the smallest. */
  shrunkTo(width: number, height: number): InputText {
    if (this.fits(width, height)) return this;
    let smaller!: InputText;
    for (const declared of SMALLER) {
      smaller = new InputText(this.typesetter, this.text, declared.resolve(this.style, 0), this.mode);
      if (smaller.fits(width, height)) break;
    }
    return smaller;
  }

  /** Draws the lines that start above `bottom`. */
  draw(canvas: PageCanvas, x: number, y: number, width: number, origin: Origin, bottom = Infinity): void {
    const { prepared, look, lineHeight } = this;
    this.linesIn(width).forEach((line, index) => {
      const top = y + index * lineHeight;
      if (top < bottom)
        setLine(canvas, this.typesetter, prepared, line, [], {
          x,
          baseline: top + look.above,
          width,
          origin,
        });
    });
    for (const cluster of prepared.missing)
      canvas.warn(
        'missing-glyph',
        `No font has the character ${quote(cluster)}.`,
        origin,
        'Declare a font that has it with <font>.',
      );
  }

  private linesIn(width: number): TextLine[] {
    const lines: TextLine[] = [];
    for (let start = 0; start < this.prepared.text.length; start = lines.at(-1)!.next)
      lines.push(breakLine(this.prepared, start, width));
    return lines;
  }
}
