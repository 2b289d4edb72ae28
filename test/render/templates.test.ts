import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadTemplate, openData, render } from '../../src/index.js';
import { PROJECT } from '../support/command.js';
import { textsOf } from '../support/pdf.js';

const EXPECTED = {
  'ageing.xml': [3, 'All customers 127,469.19 27,403.85 40,513.72 32,495.82 27,062.39 254,944.97'],
  'invoice.xml': [5, 'Subtotal £1,238.45 VAT £39.79 Total £1,278.24'],
  'labels.xml': [2, 'Amalgamated'],
  'letter.xml': [4, 'saved you £2,210.49'],
  'multilingual.xml': [3, 'Bitte überweisen Sie 13.359,42 € innerhalb von 14 Tagen.'],
  'report.xml': [5, 'Figure 1 shows'],
  'sales.xml': [1, 'Total 815,160 900,492 973,084 1,221,075 3,909,811'],
  'statement.xml': [4, 'Carried forward £590.20'],
};

/** It makes a file for each record, and has tests of its own. */
const isOneFile = (name) => name.endsWith('.xml') && name !== 'e-invoice.xml';

test.each(readdirSync(join(PROJECT, 'templates')).filter(isOneFile))(
  '%s renders its sample with no warning',
  async (name) => {
    const template = await loadTemplate(join(PROJECT, 'templates', name));
    const texts = await textsOf(
      await render(template, await openData(template.sample), { strict: true }).toBytes(),
    );
    expect([texts.length, texts.join(' ')]).toEqual([
      EXPECTED[name][0],
      expect.stringContaining(EXPECTED[name][1]),
    ]);
  },
);
