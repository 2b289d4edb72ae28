/** Lays out the text of a stamp as PDF pages, which are then drawn like any other stamp. */

import { FanfoldError, suggest } from '../../base/diagnostics.js';
import { PdfSource, type SourcePage } from '../../readers/pdf/source.js';
import { render } from '../../render/index.js';
import { parseTemplate } from '../../render/template.js';
import type { PdfTask } from './output.js';
import { MARGIN, sharesOf, type Stamp } from './stamp-options.js';

/** The template for a text stamp. The user's text and settings come in as data, so nothing needs escaping. */
const TEXT_STAMP = `<document>
  {{GroupStart:Stamp}}
  <section size="{{Width}} {{Height}}" margin="0">
    <area x="{{X}}" y="{{Y}}" width="{{Across}}" height="{{Down}}" rotate="{{Rotate}}" text-fit="shrink"
      text-align="{{Align}}" vertical-align="{{Anchor}}" font-family="{{Family}}" font-size="{{Size}}"
      font-weight="{{Weight}}" color="{{Color}}" opacity="{{Opacity}}" line-height="1.15" white-space="pre">{{Text}}</area>
  </section>
  {{GroupEnd:Stamp}}
</document>`;

/** The record for `TEXT_STAMP` that suits one page. A centred stamp is a large diagonal watermark by default. */
function stampRecordFor(stamp: Stamp, { width, height, number, source }: SourcePage): Record<string, string> {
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
  // The watermark's height as a share of its width. The box is sized to just fit the page once rotated.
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

/** Renders the text as a PDF with a page for each distinct size and wording. Maps each of `pages` to its stamp. */
export async function renderTextStamps(
  stamp: Stamp,
  pages: readonly SourcePage[],
  { warn }: PdfTask,
): Promise<Map<SourcePage, SourcePage>> {
  const keys = pages.map((page) => JSON.stringify(stampRecordFor(stamp, page)));
  const places = new Map([...new Set(keys)].map((key, index) => [key, index + 1]));
  const job = render(parseTemplate(TEXT_STAMP), {
    Stamp: Array.from(places.keys(), (key) => JSON.parse(key) as object),
  });
  job.on('warning', ({ code, message }) =>
    warn(code === 'overflow' ? 'The stamp does not fit the page.' : message),
  );
  const bytes = await job.toBytes().catch((error: unknown) => {
    // Drop the location, which is in a template that the user has never seen.
    throw error instanceof FanfoldError
      ? new FanfoldError(error.code, error.message, { hint: error.hint })
      : error;
  });
  const stamps = await PdfSource.open(bytes, 'the stamp', { password: undefined, hint: '' });
  return new Map(pages.map((page, index) => [page, stamps.page(places.get(keys[index]!)!)]));
}
