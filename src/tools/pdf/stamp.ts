import { PdfDict } from '@libpdf/core';
import { chain } from '../../readers/pdf/geometry.js';
import { Imports } from '../../readers/pdf/imports.js';
import type { SourcePage } from '../../readers/pdf/page.js';
import { PdfSource } from '../../readers/pdf/source.js';
import { spellNumbers } from '../../readers/pdf/syntax.js';
import { FanfoldError, suggest } from '../../base/diagnostics.js';
import { invert } from '../../model/matrix.js';
import { reference } from '../../base/references.js';
import { render } from '../../render/render.js';
import { parseTemplate } from '../../render/template.js';
import type { Task } from './output.js';
import type { Rewriting } from './rewrite.js';

/** From the edges of the page: 10 mm. */
const MARGIN = 28.35;

export interface Stamp {
  /** With {{page}} and {{pages}}. */
  readonly text?: string | undefined;
  readonly pdf?: SourcePage | undefined;
  /** `center`, `top`, `bottom-right` and so on. */
  readonly position?: string | undefined;
  readonly opacity?: number | undefined;
  readonly behind?: boolean | undefined;
  readonly color?: string | undefined;
  readonly fontFamily?: string | undefined;
  readonly fontSize?: number | undefined;
  readonly rotate?: number | undefined;
}

/** All that the user gave comes in as data. */
const TEXT_STAMP = `<document>
  {{GroupStart:Sheet}}
  <section size="{{Width}} {{Height}}" margin="0">
    <area x="{{X}}" y="{{Y}}" width="{{Across}}" height="{{Down}}" rotate="{{Rotate}}" text-fit="shrink"
      text-align="{{Align}}" vertical-align="{{Anchor}}" font-family="{{Family}}" font-size="{{Size}}"
      font-weight="{{Weight}}" color="{{Color}}" opacity="{{Opacity}}" line-height="1.15" white-space="pre">{{Text}}</area>
  </section>
  {{GroupEnd:Sheet}}
</document>`;

/** The shares of the free width and height that lie to the left of a stamp, and above it. */
function sharesOf(position = 'center'): [number, number] {
  const share = (near: string, far: string): number =>
    position.includes(near) ? 0 : position.includes(far) ? 1 : 0.5;
  return [share('left', 'right'), share('top', 'bottom')];
}

function sheetFor(stamp: Stamp, { width, height, number, source }: SourcePage): Record<string, string> {
  const values = new Map([
    ['page', number],
    ['pages', source.pageCount],
  ]);
  const Text = stamp.text!.replace(/\{\{\s*(.*?)\s*\}\}/g, (written, key: string) => {
    if (values.has(key)) return String(values.get(key));
    throw new FanfoldError('usage', `The text of a stamp cannot hold ${written}.`, {
      hint: suggest(key, values.keys()),
    });
  });
  const isWatermark = (stamp.position ?? 'center') === 'center';
  const rotate = stamp.rotate ?? (isWatermark ? (-Math.atan2(height, width) * 180) / Math.PI : 0);
  const margin = Math.min(MARGIN, width / 10, height / 10);
  const [cos, sin] = [Math.cos, Math.sin].map((part) => Math.abs(part((rotate * Math.PI) / 180))) as [
    number,
    number,
  ];
  const [roomX, roomY] = [width - 2 * margin, height - 2 * margin];
  // A turned box of these proportions just fits the page.
  const tall = 0.3;
  const across = isWatermark ? Math.min(roomX / (cos + tall * sin), roomY / (sin + tall * cos)) : roomX;
  const down =
    isWatermark && !stamp.fontSize
      ? across * tall
      : isWatermark
        ? Math.max(across * tall, stamp.fontSize! * 1.2)
        : roomY;
  const lines = Text.split('\n');
  const longest = Math.max(1, ...lines.map((line) => [...line].length));
  const fitting = Math.min(down / (1.2 * lines.length), across / (0.56 * longest));
  const [left, above] = sharesOf(stamp.position);
  const numbers = {
    ...{
      Width: width,
      Height: height,
      X: (width - across) / 2,
      Y: (height - down) / 2,
      Across: across,
      Down: down,
    },
    ...{
      Rotate: rotate,
      Size: stamp.fontSize ?? (isWatermark ? Math.min(400, fitting) : 10),
      Opacity: stamp.opacity ?? (isWatermark ? 0.25 : 1),
    },
  };
  return {
    ...Object.fromEntries(Object.entries(numbers).map(([key, value]) => [key, value.toFixed(3)])),
    Text,
    Align: ['left', 'center', 'right'][left * 2]!,
    Anchor: ['top', 'middle', 'bottom'][above * 2]!,
    Family: stamp.fontFamily ?? 'sans-serif',
    Weight: isWatermark ? 'bold' : 'normal',
    Color: stamp.color ?? (isWatermark ? '#555' : 'black'),
  };
}

/** Lays the text out as any template is, with a sheet for each size and wording. */
async function setText(
  stamp: Stamp,
  pages: readonly SourcePage[],
  { warn }: Task,
): Promise<Map<SourcePage, SourcePage>> {
  const keys = pages.map((page) => JSON.stringify(sheetFor(stamp, page)));
  const places = new Map([...new Set(keys)].map((key, index) => [key, index + 1]));
  const job = render(parseTemplate(TEXT_STAMP), {
    Sheet: Array.from(places.keys(), (key) => JSON.parse(key) as object),
  });
  job.on('warning', ({ code, message }) =>
    warn(code === 'overflow' ? 'The stamp does not fit the page.' : message),
  );
  const bytes = await job.toBytes().catch((error: unknown) => {
    // The place would be one in a template that the user has never seen.
    throw error instanceof FanfoldError
      ? new FanfoldError(error.code, error.message, { hint: error.hint })
      : error;
  });
  const sheets = await PdfSource.open(bytes, 'the stamp', { password: undefined, hint: '' });
  return new Map(pages.map((page, index) => [page, sheets.page(places.get(keys[index]!)!)]));
}

export async function stamperFor(
  stamp: Stamp,
  pages: readonly SourcePage[],
  task: Task,
): Promise<Rewriting['stamper']> {
  const { pdf, behind, opacity = 1 } = stamp;
  const overlays = pdf ? new Map(pages.map((page) => [page, pdf])) : await setText(stamp, pages, task);
  const [left, above] = sharesOf(pdf && stamp.position);
  return (file, copier) => {
    const imports = Imports.of({ file });
    const stream = (operators: string): string =>
      reference(file.stream('', new TextEncoder().encode(operators)));
    const faded = new Map<number, number>();
    let opening: string | undefined;

    /** Only a transparency group fades as a whole. */
    const formOf = (overlay: SourcePage): number => {
      const form = imports.formOf(overlay);
      if (!pdf || opacity === 1) return form;
      const wrap = (entries: string, operators: string): number =>
        file.stream(
          `/Subtype/Form/BBox${spellNumbers(overlay.bounds)}${entries}`,
          new TextEncoder().encode(operators),
        );
      if (!faded.has(form)) {
        const group = wrap(`/Group<</S/Transparency>>/Resources<</XObject<</X ${form} 0 R>>>>`, '/X Do');
        faded.set(
          form,
          wrap(
            `/Resources<</XObject<</X ${group} 0 R>>/ExtGState<</G<</ca ${opacity.toFixed(3)}/CA ${opacity.toFixed(3)}>>>>>>`,
            '/G gs/X Do',
          ),
        );
      }
      return faded.get(form)!;
    };

    return (page) => {
      const overlay = overlays.get(page);
      if (!overlay) return undefined;
      const { source, width, height } = page;
      const fitting = Math.min(width / overlay.width, height / overlay.height);
      // A stamp with a position keeps its size if it can, and one without covers the page.
      const scale = pdf && stamp.position ? Math.min(1, fitting) : fitting;
      const offset = (free: number, share: number): number =>
        free * share + (1 - 2 * share) * Math.min(MARGIN, free / 2);
      const [x, y] = [
        offset(width - overlay.width * scale, left),
        offset(height - overlay.height * scale, above),
      ];
      const matrix = chain(chain(overlay.upright, [scale, 0, 0, scale, x, -y]), invert(page.upright)!);

      const resources = source.dict(source.inherited(page.dict, 'Resources')) ?? new PdfDict();
      const forms = source.dict(resources.get('XObject')) ?? new PdfDict();
      let name = 'Stamp';
      while (forms.has(name)) name += '_';
      const XObject = `<<${copier.entries(forms, { [name]: reference(formOf(overlay)) })}>>`;
      const drawing = `/Artifact BMC q ${spellNumbers(matrix).slice(1, -1)} cm/${name} Do Q EMC\n`;
      const own = page.parts.map((part) => copier.value(part));
      const parts = behind
        ? [stream(drawing), ...own]
        : [(opening ??= stream('q\n')), ...own, stream(`\n${'Q '.repeat(1 + leftOpen(page))}${drawing}`)];
      return { Resources: `<<${copier.entries(resources, { XObject })}>>`, Contents: `[${parts.join(' ')}]` };
    };
  };
}

/** How many saved states a page never restores. They would move or clip what is drawn after it. */
function leftOpen(page: SourcePage): number {
  const operators = new TextDecoder('latin1').decode(page.operators());
  const token = /\\[^]|[()]|%[^\r\n]*|\/[^\s()<>[\]/%]*|(?<![\w*'"])(?:[qQ]|ID)(?![\w*])/g;
  let [saved, brackets] = [0, 0];
  for (let match; (match = token.exec(operators));) {
    const [word] = match;
    if (word === '(') brackets++;
    else if (word === ')') brackets = Math.max(0, brackets - 1);
    // Inside a string, a comment or a name is only text, and may hold its end.
    else if (brackets > 0) token.lastIndex = match.index + (word[0] === '\\' ? 2 : 1);
    else if (word === 'q') saved++;
    else if (word === 'Q') saved = Math.max(0, saved - 1);
    else if (word === 'ID') {
      const end = /\sEI(?=\s)/g;
      end.lastIndex = token.lastIndex;
      token.lastIndex = end.test(operators) ? end.lastIndex : operators.length;
    }
  }
  return saved;
}
