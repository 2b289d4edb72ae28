import Handlebars from 'handlebars';
import { expect, test } from 'vitest';
import { handlebarsHelpers, randomCase } from '../../support/handlebars-templates.js';
import { printed, range } from '../../support/layout.js';

const reference = Handlebars.create();
reference.registerHelper({ ...handlebarsHelpers, raw: (options) => options.fn() });
// Without escaping, Handlebars adds adjacent numbers up. So it escapes, and that is undone.
const unescaped = (html) =>
  html
    .replace(/<\/?span>/g, '')
    .replaceAll('&lt;', '<')
    .replaceAll('&#x3D;', '=')
    .replaceAll('&amp;', '&');

test.each(range(6, 0))(
  'generated templates print what Handlebars prints, batch %i',
  async (batch) => {
    for (const seed of range(100, batch * 100)) {
      const { template, data } = randomCase(seed, seed % 2 === 0);
      const expected = unescaped(reference.compile(template)(data));
      // A table of one record takes another way through the merge than an object does.
      const actual = await printed(`<p>${template}</p>`, seed % 3 === 0 ? [data] : data, {
        handlebarsHelpers,
      }).then(
        (lines) => lines.join(''),
        (error) => `${error.message} ${error.location?.column}`,
      );
      expect(actual, `Seed ${seed}: ${template}`).toBe(expected);
    }
  },
  60_000,
);
