/** Writes how form widgets and notes look, and what a viewer needs to redraw a widget after an edit. */
import { BoundedCache } from '../../../base/cache.js';
import { reference } from '../../../base/pdf-references.js';
import type { Annotation, Widget, WidgetAppearance } from '../../../model/annotations.js';
import { ByteWriter } from '../byte-writer.js';
import { colorOperator } from '../colors.js';
import type { ContentPainter } from '../content.js';
import { ContentResources, type SharedObjects } from '../resources.js';
import { real } from '../syntax.js';
import { colorEntry, nameObject, numbers, textEntry } from './entries.js';

/** The fonts for text that is typed in a viewer. A subset of the document's own font would lack most letters. */
const FONTS = {
  sans: [
    ['Helv', 'Helvetica'],
    ['HeBo', 'Helvetica-Bold'],
  ],
  serif: [
    ['TiRo', 'Times-Roman'],
    ['TiBo', 'Times-Bold'],
  ],
  mono: [
    ['Cour', 'Courier'],
    ['CoBo', 'Courier-Bold'],
  ],
} as const;
const DINGBATS = ['ZaDb', 'ZapfDingbats'] as const;
/** A tick and a disc, in ZapfDingbats. */
const MARKS: Readonly<Record<string, string>> = { checkbox: '4', radio: 'l' };
const TURNED = ['', '/Matrix[0 -1 1 0 0 0]', '/Matrix[-1 0 0 -1 0 0]', '/Matrix[0 1 -1 0 0 0]'];
/** Longer appearances hold a value of their own, and seldom come twice. */
const LONGEST_SHARED = 1000;

function borderEntries({ border, underlined }: WidgetAppearance): string {
  if (!border) return '/BS<</W 0>>';
  const dashed = border.style === 'dashed' || border.style === 'dotted';
  // PDFium drops the fraction, and with it any border thinner than a point.
  return `/BS<</W ${Math.max(1, Math.round(border.width))}/S/${underlined ? 'U' : dashed ? 'D' : 'S'}>>`;
}

/** The appearance streams of ISO 32000-1, 12.5.5. Those that look alike are stored once. */
export class AppearanceWriter {
  private readonly known = new BoundedCache<string, number>(200);
  private readonly out = new ByteWriter();
  private readonly fonts = new Map<string, string>([FONTS.sans[0]]);

  constructor(
    private readonly shared: SharedObjects,
    private readonly painter: ContentPainter,
  ) {}

  /** With `filled`, the content of a widget is drawn over its frame. */
  stream(annotation: Annotation, filled = false): string {
    const { turns, frame } = annotation;
    const [width, height] =
      turns % 2 === 0 ? [annotation.width, annotation.height] : [annotation.height, annotation.width];
    const resources = new ContentResources(this.shared);
    const out = this.out.clear();
    const open = (): ByteWriter => out.ascii('q 1 0 0 1 0 ').number(height).ascii('cm\n');
    this.painter.paint(frame, open(), resources);
    out.ascii('Q\n');
    if (filled && annotation.kind === 'widget') {
      const { clip, content, input } = annotation;
      // A viewer replaces what is marked as variable text, and keeps the frame (12.7.3.3).
      const variable = !['checkbox', 'radio', 'button', 'signature'].includes(input.type);
      if (variable) out.ascii('/Tx BMC\n');
      open()
        .number(clip.x)
        .number(-clip.y - clip.height)
        .number(clip.width)
        .number(clip.height)
        .ascii('re W n\n');
      this.painter.paint(content, out, resources);
      out.ascii(variable ? 'Q\nEMC\n' : 'Q\n');
    }
    const entries = `/Type/XObject/Subtype/Form/BBox${numbers(0, 0, width, height)}${TURNED[turns]}/Resources${resources.dictionary()}`;
    const write = (): number => this.shared.file.stream(entries, out.view());
    if (out.length > LONGEST_SHARED) return reference(write());
    const key = entries + String.fromCharCode.apply(null, out.view() as unknown as number[]);
    return reference(this.known.get(key) ?? this.known.set(key, write()));
  }

  /** The entries that say how a widget looks now, and how to draw it anew. */
  entriesOf(widget: Widget): string {
    const { input, appearance, turns } = widget;
    const mark = MARKS[input.type];
    const caption = textEntry('CA', input.type === 'button' ? input.value : mark);
    const turn = turns === 0 ? '' : `/R ${360 - 90 * turns}`;
    const looks = `/MK<<${colorEntry('BC', appearance.border?.color)}${colorEntry('BG', appearance.background)}${caption}${turn}>>`;
    const normal = this.stream(widget, true);
    const state = nameObject(input.value);
    const streams = mark
      ? `/AP<</N<<${state} ${normal}/Off ${this.stream(widget)}>>>>/AS${input.checked ? state : '/Off'}`
      : `/AP<</N ${normal}>>`;
    // pdf.js looks for the tooltip on the widget, and not on its field.
    return (
      textEntry('TU', input.tooltip) + looks + borderEntries(appearance) + this.textEntries(widget) + streams
    );
  }

  /** The default appearance and the alignment of a field's text. */
  textEntries({ input, appearance }: Widget): string {
    const isBox = input.type in MARKS;
    const [name, font] = isBox ? DINGBATS : FONTS[appearance.font][Number(appearance.bold)]!;
    this.fonts.set(name, font);
    const operators = `/${name} ${isBox ? 0 : real(appearance.size)} Tf ${colorOperator(appearance.color, 'fill').trim()}`;
    return `/DA(${operators})${appearance.align > 0 && !isBox && !input.comb ? `/Q ${2 * appearance.align}` : ''}`;
  }

  /** Writes the fonts that the default appearances name, and returns their references by name. */
  writeFonts(): Map<string, string> {
    const entries = Array.from(this.fonts, ([name, font]): [string, string] => {
      const encoding = name === DINGBATS[0] ? '' : '/Encoding/WinAnsiEncoding';
      return [
        `/${name}`,
        reference(this.shared.file.object(`<</Type/Font/Subtype/Type1/BaseFont/${font}${encoding}>>`)),
      ];
    });
    return new Map(entries);
  }
}
