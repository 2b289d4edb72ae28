import { corpus, largerNorthwind, records } from './data.mjs';
import { here } from './measure.mjs';

const QUICK_PEERS = ['pdfkit', 'typst', 'pdfmake'];
const ALL_PEERS = [...QUICK_PEERS, 'takumi', 'forme', 'react-pdf'];

const invoices = (count, template = 'invoices.xml') => ({
  template: here(`templates/${template}`),
  data: () => records('invoices', count),
  expect: { pattern: /Invoice\s*(\d{6})/g, count },
});
const files = (count, workers) => ({
  ...invoices(count),
  names: '{{Number}}.pdf',
  workers,
  expect: { ...invoices(count).expect, sampled: true },
});
const ledger = (count, template = 'ledger.xml') => ({
  template: here(`templates/${template}`),
  data: () => records('ledger', count),
  expect: { pattern: /(\d+)\s+2026-/g, count },
  folios: true,
});
const longStatement = (count) => ({
  template: here('templates/long-statement.xml'),
  data: () => records('periods', count),
  expect: { pattern: /(\d+)\s+2026-/g, count },
});
const northwind = (count, data) => ({
  template: corpus('../examples/northwind.xml'),
  data,
  expect: { pattern: /Invoice (\d+)/g, count },
});

/** `job` is what the peers call the workload. `against` names the workload that it is compared with. */
export function workloads(everyPeer) {
  const large = everyPeer ? ALL_PEERS : QUICK_PEERS;
  return {
    invoices: { title: '10,000 invoices, one file', ...invoices(10_000), job: 'invoices', peers: large },
    ledger: { title: '100,000 ledger rows', ...ledger(100_000), job: 'ledger', peers: large },
    split: {
      title: '2,000 invoices, a file each',
      ...invoices(2000),
      job: 'split',
      peers: large,
      names: '{{Number}}.pdf',
    },
    cold: {
      title: 'One invoice, cold process',
      ...invoices(1),
      job: 'invoices',
      peers: ALL_PEERS,
      repeat: 5,
    },
    'invoices-100k': { title: '100,000 invoices', ...invoices(100_000), against: 'invoices' },
    'ledger-1m': { title: '1,000,000 ledger rows', ...ledger(1_000_000), against: 'ledger' },
    workbook: {
      title: '1,200,000 ledger rows as XLSX',
      ...ledger(1_200_000),
      expect: { count: 1_200_000, sheets: 2 },
    },
    tagged: {
      title: '100,000 ledger rows, PDF/A and PDF/UA',
      ...ledger(100_000, 'ledger-tagged.xml'),
      against: 'ledger',
    },
    'tagged-1m': {
      title: '1,000,000 ledger rows, PDF/A and PDF/UA',
      ...ledger(1_000_000, 'ledger-tagged.xml'),
      against: 'tagged',
    },
    crosstab: {
      title: 'A crosstab of 1,000,000 rows',
      template: here('templates/crosstab.xml'),
      data: () => records('sales', 1_000_000),
      expect: { groupBy: true, megabytes: 200 },
    },
    northwind: {
      title: 'Northwind, 10,000 orders',
      ...northwind(10_000, () => largerNorthwind(10_000, 26_000)),
      against: 'invoices',
    },
    statements: {
      title: '10,000 statements',
      template: here('../templates/statement.xml'),
      data: () => records('statements', 10_000),
      expect: { pattern: /(A-\d{6})/g, count: 10_000 },
      against: 'invoices',
    },
    'long-50k': { title: 'One statement of 50,000 rows', ...longStatement(50_000) },
    'long-500k': { title: 'One statement of 500,000 rows', ...longStatement(500_000), against: 'long-50k' },
    shuffled: {
      title: '100,000 orders, 1,000,000 shuffled lines',
      ...northwind(100_000, () => largerNorthwind(100_000, 1_000_000)),
    },
    'files-20k': { title: '20,000 files, one thread', ...files(20_000, 1) },
    'files-20k-2': { title: '20,000 files, two threads', ...files(20_000, 2), against: 'files-20k' },
    'files-10k-2': { title: '10,000 files, two threads', ...files(10_000, 2) },
    'files-100k-2': { title: '100,000 files, two threads', ...files(100_000, 2), against: 'files-10k-2' },
    'files-300k-2': { title: '300,000 files, two threads', ...files(300_000, 2), against: 'files-100k-2' },
    queue: { title: '100,000 files, two workers on a queue', ...files(100_000, 1), queueWorkers: 2 },
    'invoices-jsx': {
      title: '10,000 invoices in JSX',
      ...invoices(10_000, 'invoices.tsx'),
      against: 'invoices',
    },
    'ledger-jsx': {
      title: '1,000,000 ledger rows in JSX',
      ...ledger(1_000_000, 'ledger.tsx'),
      against: 'ledger-1m',
    },
  };
}
