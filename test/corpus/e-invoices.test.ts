import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EVERY_TERM, invoice } from '../render/attachments/support.js';
import { fanfold, folderWith, PROJECT, tool } from '../support/command.js';
import { corpusPath } from '../support/corpus.js';
import { pdfOf } from '../support/pdf.js';

/** Takes the XML out with Poppler, validates it, and gives its path. */
function validXmlOf(pdf) {
  const path = pdf.replace(/pdf$/, 'xml');
  tool('qpdf', ['--check', pdf]);
  expect(tool('pdfdetach', ['-list', pdf])).toBe('1 embedded files\n1: factur-x.xml\n');
  tool('pdfdetach', ['-save', '1', '-o', path, pdf]);
  tool('xmllint', ['--noout', '--schema', corpusPath('facturx/xsd/Factur-X_EN16931.xsd'), path]);
  return path;
}

const amountsIn = (path, parent, name) =>
  tool('xmllint', ['--xpath', `//*[local-name()="${parent}"]/*[local-name()="${name}"]/text()`, path])
    .trim()
    .split('\n');

async function written(...given) {
  const path = join(folderWith(), 'out.pdf');
  writeFileSync(path, await pdfOf(...given));
  return path;
}

test('the XML of the starter validates, and its amounts are the printed ones', () => {
  const cwd = folderWith();
  const sources = [join(PROJECT, 'templates/e-invoice.xml'), '-d', join(PROJECT, 'samples/e-invoices')];
  expect(fanfold(['render', ...sources, '-o', '{{Number}}.pdf', '--strict'], { cwd }).status).toBe(0);
  const files = readdirSync(cwd).filter((name) => name.endsWith('.pdf'));
  expect(files).toHaveLength(3);
  for (const pdf of files.map((name) => join(cwd, name))) {
    const xml = validXmlOf(pdf);
    const text = tool('pdftotext', ['-layout', pdf, '-']).replaceAll(',', '');
    const printed = (label) =>
      [...text.matchAll(new RegExp(`${label} +€([\\d.]+)$`, 'gm'))].map((match) => match.at(-1));
    const total = (name) => amountsIn(xml, 'SpecifiedTradeSettlementHeaderMonetarySummation', name);
    expect(printed('Total without VAT')).toEqual(total('TaxBasisTotalAmount'));
    expect(printed('VAT at .*?')).toEqual(amountsIn(xml, 'ApplicableTradeTax', 'CalculatedAmount'));
    expect(printed('Total')).toEqual(total('GrandTotalAmount'));
    expect(printed('(Total|Amount due)').at(-1)).toBe(total('DuePayableAmount')[0]);
    expect(printed('(kg|piece|hour) .*%')).toEqual(
      amountsIn(xml, 'SpecifiedTradeSettlementLineMonetarySummation', 'LineTotalAmount'),
    );
  }
});

test('the least and the most that an e-invoice can say both validate', async () => {
  for (const template of [invoice(), EVERY_TERM]) validXmlOf(await written(template));
});

test.each([
  ['urn:cen.eu:en16931:2017', '/Alternative', 'EN 16931'],
  ['urn:factur-x.eu:1p0:basicwl', '/Data', 'BASIC WL'],
])(
  'a ready invoice that follows %s is associated with the file as %s',
  async (guideline, relationship, level) => {
    const sample = readFileSync(corpusPath('facturx/samples/factur-x-en16931.xml'), 'utf8');
    const folder = folderWith({ 'in.xml': sample.replace('urn:cen.eu:en16931:2017', guideline) });
    const template = '<document conformance="pdf/a-3b"><e-invoice src="in.xml"/><p>Facture</p></document>';
    const pdf = await written(template, undefined, { file: join(folder, 't.xml') });
    expect(readFileSync(validXmlOf(pdf))).toEqual(readFileSync(join(folder, 'in.xml')));

    const objects = JSON.parse(tool('qpdf', ['--json=2', '--json-key=qpdf', pdf])).qpdf[1];
    const catalog = objects[`obj:${objects.trailer.value['/Root']}`].value;
    const specification = objects[`obj:${catalog['/AF'][0]}`].value;
    expect(catalog['/Names']['/EmbeddedFiles']['/Names']).toEqual(['u:factur-x.xml', catalog['/AF'][0]]);
    expect(specification).toMatchObject({
      '/AFRelationship': relationship,
      '/F': 'u:factur-x.xml',
      '/UF': 'u:factur-x.xml',
    });
    expect(objects[`obj:${specification['/EF']['/F']}`].stream.dict).toMatchObject({
      '/Type': '/EmbeddedFile',
      '/Subtype': '/text/xml',
      '/Params': { '/ModDate': expect.stringMatching(/^u:D:\d{14}Z$/) },
    });
    const xmp = tool('pdfinfo', ['-meta', pdf]);
    expect(xmp).toContain(`<fx:ConformanceLevel>${level}<`);
    expect(xmp).toContain('<pdfaSchema:namespaceURI>urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#<');
  },
);

test('qpdf finds each attachment by its name, in whatever script the others are named', async () => {
  const names = ['Aufträge.txt', 'lines.txt', 'Übersicht.txt', 'Bill.txt', '明細.txt'];
  const more = names.map((name) => `<attachment name="${name}">${name}</attachment>`).join('');
  const cwd = folderWith({ 'a.pdf': await pdfOf(invoice().replace('<p>', `${more}<p>`)) });
  const shown = (name) => tool('qpdf', [`--show-attachment=${name}`, 'a.pdf'], { cwd }).trim();
  expect(names.map(shown)).toEqual(names);
  expect(shown('factur-x.xml')).toContain('CrossIndustryInvoice');
});
