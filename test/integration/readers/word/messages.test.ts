import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { FanfoldError, parseTemplate, render } from '../../../../src/index.js';
import { readWord } from '../../../../src/load/word.js';
import { showcase } from '../../../readers/word/showcase.js';
import { PNG } from '../../../readers/word/support.js';

test('a document with wrong values or missing elements converts to a valid template, or is refused with a reason', async () => {
  const samples = Object.values(showcase(PNG)).map((bytes) => unzipSync(bytes));
  const value = fc.constantFrom(
    '',
    '0',
    '-1',
    '-99999',
    '1e99',
    '99999999999',
    '0.5',
    'constructor',
    '{{x',
    'nil',
    '50%',
    'exact',
  );
  const changes = fc.array(
    fc.tuple(
      fc.constantFrom('document', 'document', 'styles', 'numbering', 'header1'),
      fc.nat(),
      fc.option(value),
    ),
    { minLength: 10, maxLength: 60 },
  );
  await fc.assert(
    fc.asyncProperty(fc.nat(samples.length - 1), changes, async (sample, edits) => {
      const parts = { ...samples[sample] };
      for (const [name, at, text] of edits) {
        const xml = Buffer.from(parts[`word/${name}.xml`] ?? '').toString();
        const found = [...xml.matchAll(text === null ? /<[^<>]*\/>/g : /(?<=(?<!xmlns:\w+)=")[^"]*/g)];
        const { 0: old, index } = found[at % found.length] ?? [];
        if (old !== undefined)
          parts[`word/${name}.xml`] = strToU8(
            xml.slice(0, index) + (text ?? '') + xml.slice(index + old.length),
          );
      }
      const refusal = (error) => void expect(error).toBeInstanceOf(FanfoldError);
      const converted = await readWord(Buffer.from(zipSync(parts, { level: 0 })), 'a.docx', {}).catch(
        refusal,
      );
      if (!converted) return;
      const job = render(parseTemplate(converted.xml), undefined).on('warning', () => {});
      await job.toBytes().catch((error) => expect(error.code, error.stack).toBe('no-room'));
    }),
    {
      seed: Number(process.env.FANFOLD_SEED ?? 1),
      numRuns: Number(process.env.FANFOLD_RUNS ?? 40),
      endOnFailure: true,
    },
  );
});
