import { expect } from 'vitest';
import { FanfoldError } from '../../src/index.js';
import { pdfOf } from '../support/pdf.js';
import { readBack } from './read-back.js';
import { accessibilityFaults, archiveFaults } from './rules.js';

export const BOTH = 'pdf/a-2b pdf/ua-1';

/** A document whose lines are 10 points high, and whose pages hold `lines` of them. Its content starts on line 2. */
export const claiming = (conformance, content, lines = 40) =>
  `<document conformance="${conformance}" title="Test" lang="en" size="300 ${lines * 10 + 60}" margin="30" ` +
  `font-size="8" line-height="10pt"><style for="cell" padding="0"/>\n${content}</document>`;

export function faultsOf(file, conformance) {
  const part = /pdf\/a-(\d)/.exec(conformance)?.[1];
  return [
    ...(part ? archiveFaults(file, Number(part)) : []),
    ...(conformance.includes('ua') ? accessibilityFaults(file) : []),
  ];
}

/** Renders a document, and fails unless it meets the standards that it claims. */
export async function conforming(xml, data = undefined, { password = undefined, ...options } = {}) {
  const file = await readBack(await pdfOf(xml, data, options), { password });
  expect(faultsOf(file, /conformance="(.*?)"/.exec(xml)[1])).toEqual([]);
  return file;
}

/** The error that a document ends in, as "line: message". */
export async function refusal(xml, data = undefined, options = undefined) {
  const error = await pdfOf(xml, data, options).then(
    () => expect.fail('It was not refused.'),
    (thrown) => thrown,
  );
  if (!(error instanceof FanfoldError)) throw error;
  expect([error.code, error.hint], error.message).toEqual(['conformance', expect.any(String)]);
  return `${error.location?.line}: ${error.message}`;
}
