import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTemplate, render } from '../../../src/index.js';
import { readBack, spokenText } from '../../conformance/read-back.js';
import { BOTH, faultsOf } from '../../conformance/support.js';
import { layout } from '../../support/layout.js';
import { documents, write } from '../../support/random-documents.js';

const SEED = Number(process.env.FANFOLD_SEED ?? 20261220);
const RUNS = Number(process.env.FANFOLD_RUNS ?? 40);

const drawn = ({ pages }) =>
  pages.map(({ texts, fills, strokes }) =>
    [...texts.filter(({ text }) => text !== ' '), ...fills, ...strokes].map(({ x, y, width, text }) => [
      x,
      y,
      width,
      text,
    ]),
  );

/** Puts links, languages, late values, notes and floats among the words. */
function enriched(xml) {
  const inlines = {
    3: (word) => `<link href="https://example.com/">${word}</link>`,
    11: (word) => `<i lang="fr">${word}</i>`,
    20: (word) => `${word} <page-count/>`,
    34: (word) => `${word} <note>n</note>`,
  };
  return xml
    .replace(
      /<p[^>]*>w(\d*7)z.*?<\/p>/g,
      (p, number) => `<box><float width="30">w0${number}z</float>${p}</box>`,
    )
    .replace(/(?<!">)\bw(\d+)z\b/g, (word, number) => inlines[number % 41]?.(word) ?? word);
}

test('random documents conform, are read in the order of the template, and look as they do untagged', async () => {
  let pages = 0;
  const property = fc.asyncProperty(documents, async (document) => {
    const plain = enriched(write(document).xml);
    const xml = plain.replace('<document ', `<document conformance="${BOTH}" title="T" lang="en" `);
    const untagged = await layout(plain, undefined, { warnings: true }).catch(({ code }) => code);
    if (untagged === 'no-room') return;
    expect(drawn(await layout(xml, undefined, { warnings: true })), xml).toEqual(drawn(untagged));

    const job = render(parseTemplate(xml)).on('warning', () => {});
    const file = await readBack(await job.toBytes());
    pages += file.pages.length;
    expect(faultsOf(file, BOTH), xml).toEqual([]);
    // Words that run together, or that a line break parts, would not match.
    const read = spokenText(file).split(/\s+/);
    const expected = xml.match(/\bw\d+z\b|(?<=>)sub(?=<)/g);
    expect(
      read.filter((word) => /[wzub]/.test(word)),
      xml,
    ).toEqual(expected);
  });
  // Shrinking a failure would take minutes.
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  expect(pages).toBeGreaterThan(3 * RUNS);
});
