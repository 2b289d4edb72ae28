import { expect } from 'vitest';
import { FanfoldError, parseTemplate } from '../../src/index.js';
import { Typesetter } from '../../src/layout/inline/typesetter.js';
import { openRenderContext } from '../../src/render/context.js';
import { Reporter } from '../../src/render/events.js';
import { layOut } from '../../src/render/pipeline.js';
import { FontLibrary } from '../../src/text/index.js';

/** Wraps a fragment in a document, unless it is one. */
export const documentOf = (xml) =>
  /^\s*<(document|\?xml|!DOCTYPE)/.test(xml) ? xml : `<document>${xml}</document>`;

/** A document whose pages have no margins and whose lines are 10 points high, so that geometry is easy to state. */
export const plainPage = (width, height, content, attributes = '') =>
  `<document font-size="8" line-height="10pt"><style for="cell" padding="0"/>` +
  `<section size="${width} ${height}" margin="0" ${attributes}>${content}</section></document>`;

/** Without the noise of floating point. */
const exact = (length) => length && Math.round(length * 1e6) / 1e6;

function flatten(items, slots, dx = 0, dy = 0) {
  return items.flatMap((item) => {
    const [x, y] = [item.x + dx, item.y + dy];
    if (item.kind === 'layer') return flatten(item.items, slots, x, y);
    return item.kind === 'slot'
      ? flatten(slots.get(item.slot), slots, x, y)
      : [{ ...item, x: exact(x), y: exact(y), width: exact(item.width), height: exact(item.height) }];
  });
}

/** The texts of a page as lines, top to bottom. Texts that do not touch are joined by " | ". */
function linesOf(texts) {
  const rows = new Map();
  for (const text of texts) rows.set(Math.round(text.y), [...(rows.get(Math.round(text.y)) ?? []), text]);
  return [...rows]
    .sort(([a], [b]) => a - b)
    .map(([, row]) =>
      row
        .sort((a, b) => a.x - b.x)
        .map(
          (text, index) =>
            (index > 0 && text.x > row[index - 1].x + row[index - 1].width + 0.5 ? ' | ' : '') + text.text,
        )
        .join(''),
    );
}

/**
 * Lays a template out, and gives its pages in reading order with late content filled in.
 * A warning fails the test unless `warnings` is true. The rows of a table of tests often share data that some of
 * them do not read, so that warning counts only with `unreadData`.
 */
export async function layout(
  xml,
  data = undefined,
  { warnings: expected = false, file = undefined, shortcuts = true, unreadData = false, ...options } = {},
) {
  const reporter = new Reporter(false);
  const warnings = [];
  reporter.add('warning', (warning) => {
    if (unreadData || !warning.message.includes('prints nothing from the data')) warnings.push(warning);
  });
  const template = parseTemplate(documentOf(xml), { file });
  const context = await openRenderContext(template, data, options, {
    warn: reporter.warn,
    filePerRecord: false,
  });
  if (!shortcuts) context.typesetter = new Typesetter(await FontLibrary.load([], () => {}), false);
  const [stretches, slots, bookmarks] = [[[]], new Map(), []];
  try {
    for (const output of layOut(context, reporter).outputs) {
      if (output instanceof Promise) await output;
      else if (output.kind === 'gap') stretches.push([], []);
      else if (output.kind === 'late-content') slots.set(output.slot, output.items);
      else if (output.kind === 'bookmark') bookmarks.push(output);
      else if (output.kind === 'page')
        stretches.at(output.gap === undefined ? -1 : 2 * output.gap + 1).push(output);
      if (++reporter.summary.pages > 200_000) throw new Error('Layout does not end.');
    }
  } finally {
    await context.session.close();
  }
  if (!expected) expect(warnings).toEqual([]);
  const pages = stretches.flat().map((page) => {
    const items = flatten(page.items, slots);
    const of = (kind) => items.filter((item) => item.kind === kind);
    const texts = of('text');
    const find = (text) =>
      texts.find((item) => item.text === text) ??
      expect.fail(`No "${text}" among ${texts.map((item) => item.text)}`);
    return {
      ...page,
      items,
      texts,
      fills: of('fill'),
      strokes: of('stroke'),
      pictures: of('picture'),
      lines: linesOf(texts),
      find,
    };
  });
  return { pages, warnings, bookmarks, lines: pages.map((page) => page.lines) };
}

/** All the lines that a template prints. */
export async function printed(xml, data = undefined, options = {}) {
  return (await layout(xml, data, options)).lines.flat();
}

/** The `FanfoldError` that some work ends in. */
export async function failure(work) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    if (error instanceof FanfoldError) return error;
    throw error;
  }
  return expect.fail('It did not fail.');
}

export const range = (count, from = 1) => Array.from({ length: count }, (_, index) => index + from);
