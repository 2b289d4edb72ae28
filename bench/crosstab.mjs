// Checks every cell of the crosstab workload, as Poppler reads it, against GROUP BY in SQLite.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import Database from 'libsql';

const QUARTERS = [1, 2, 3, 4];
const ROW = /^(.+?)((?: (?:-?\d+\.\d\d|none)){5})$/;

/** For each row of the crosstab, by its country and label: the cents of each quarter and of the year. */
function totalsInSql(data) {
  const database = new Database(':memory:');
  database.exec('CREATE TABLE sales (country TEXT, city TEXT, quarter INTEGER, cents INTEGER)');
  const insert = database.prepare(`
    INSERT INTO sales SELECT value ->> 'Country', value ->> 'City', (strftime('%m', value ->> 'Day') + 2) / 3,
      replace(value ->> 'Amount', '.', '') FROM json_each(?)`);
  const lines = readFileSync(data, 'utf8').trimEnd().split('\n');
  for (let start = 0; start < lines.length; start += 10_000)
    insert.run(`[${lines.slice(start, start + 10_000)}]`);
  const sums = QUARTERS.map((quarter) => `sum(cents) FILTER (WHERE quarter = ${quarter})`);
  const rows = [
    `SELECT country || '/' || city, ${sums}, sum(cents) FROM sales GROUP BY country, city`,
    `SELECT 'Total ' || country, ${sums}, sum(cents) FROM sales GROUP BY country`,
    `SELECT 'Total', ${sums}, sum(cents) FROM sales`,
  ].flatMap((query) => database.prepare(query).raw().all());
  database.close();
  return rows.map(([label, ...cents]) => `${label}: ${cents.map((sum) => sum ?? 'none')}`);
}

function totalsPrinted(text) {
  const rows = [];
  let country;
  for (const line of text.split(/[\n\f]/).map((each) => each.trim().replace(/\s+/g, ' '))) {
    const [, label, values] = ROW.exec(line) ?? [];
    if (!label) country = line || country;
    else {
      const cents = values
        .match(/\S+/g)
        .map((value) => (value === 'none' ? value : Number(value.replace('.', ''))));
      rows.push(`${label.startsWith('Total') ? label : `${country}/${label}`}: ${cents}`);
    }
  }
  return rows;
}

/** Returns the number of pages. */
export function checkCrosstab(output, data) {
  const text = execFileSync('pdftotext', ['-layout', output, '-'], { encoding: 'utf8' });
  const [expected, printed] = [totalsInSql(data).sort(), totalsPrinted(text).sort()];
  const wrong = expected.findIndex((row, index) => row !== printed[index]);
  if (wrong >= 0) throw new Error(`SQL gives "${expected[wrong]}", but ${output} has "${printed[wrong]}".`);
  if (printed.length !== expected.length)
    throw new Error(`${output} has ${printed.length} rows, not ${expected.length}.`);
  return text.split('\f').length - 1;
}
