// The workloads' input. Names come from Northwind; numbers, dates and references are seeded.
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';

export const WORK = fileURLToPath(new URL('work', import.meta.url));

export function corpus(...parts) {
  if (!process.env.FANFOLD_CORPUS) throw new Error('Set FANFOLD_CORPUS to the folder of public test data.');
  return join(process.env.FANFOLD_CORPUS, ...parts);
}

const northwind = (name) => parse(readFileSync(corpus('northwind', `${name}.csv`)), { columns: true });
const money = (cents) => (cents / 100).toFixed(2);

function generators() {
  const [customers, products] = [northwind('customers'), northwind('products')];
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const pick = (list) => list[below(list.length)];
  const date = (days) => new Date(Date.UTC(2026, 0, 1 + days)).toISOString().slice(0, 10);
  // One record in fifty runs over two or three pages.
  const lineCount = (index) => (index % 50 === 49 ? 50 + below(40) : 1 + below(14));

  function invoices(index) {
    const { CompanyName, Address, City, Country } = pick(customers);
    let total = 0;
    const Lines = Array.from({ length: lineCount(index) }, () => {
      const [price, quantity] = [100 + below(20000), 1 + below(60)];
      total += price * quantity;
      return {
        Sku: `P-${100000 + below(900000)}`,
        Product: pick(products).ProductName,
        Quantity: String(quantity),
        Price: money(price),
        Amount: money(price * quantity),
      };
    });
    return {
      Number: String(100000 + index),
      Date: date(below(365)),
      CompanyName,
      Address,
      City,
      Country,
      Lines,
      Total: money(total),
    };
  }

  const ledger = (index) => ({
    Entry: String(index + 1),
    Date: date(below(365)),
    Account: pick(customers).CompanyName,
    Memo: `${pick(products).ProductName}, ref ${below(1e8)}`,
    Amount: money(below(1e6)),
  });

  function statements(index) {
    const { CompanyName, Address, City } = pick(customers);
    const Entries = Array.from({ length: lineCount(index) }, (_, day) => ({
      Date: date(day),
      Reference: `R-${below(1e6)}`,
      Description: pick(products).ProductName,
      Amount: money(below(60000) - 10000),
    }));
    const Months = ['Jan', 'Feb', 'Mar'].map((Month) => ({
      Month,
      Invoiced: money(below(2e5)),
      Paid: money(below(2e5)),
    }));
    return {
      Account: `A-${100000 + index}`,
      Name: CompanyName,
      Address: `${Address}\n${City}`,
      From: date(0),
      To: date(89),
      Opening: money(below(1e5)),
      Months,
      Entries,
    };
  }

  const periods = (index) => ({
    ...ledger(index),
    Period: index % 1000 === 0 ? String(index / 1000 + 1) : '',
  });
  function sales() {
    const { Country, City } = pick(customers);
    // One city in three sells nothing in the first quarter, which leaves cells empty.
    const day = City.length % 3 === 0 ? 90 + below(275) : below(365);
    return { Country, City, Day: date(day), Amount: money(below(1e5) - 1e4) };
  }
  return { below, pick, invoices, ledger, statements, periods, sales };
}

/** Makes a file or folder under work/ unless an earlier run left it. */
function once(name, make) {
  const path = join(WORK, name);
  if (existsSync(path)) return path;
  mkdirSync(WORK, { recursive: true });
  rmSync(`${path}.part`, { recursive: true, force: true });
  make(`${path}.part`);
  renameSync(`${path}.part`, path);
  return path;
}

function writeLines(path, count, lineOf) {
  for (let start = 0; start < count; start += 5000) {
    appendFileSync(
      path,
      Array.from({ length: Math.min(5000, count - start) }, (_, index) => `${lineOf(start + index)}\n`).join(
        '',
      ),
    );
  }
}

/** JSON Lines of `invoices`, `ledger`, `statements`, `periods` or `sales`. */
export function records(kind, count) {
  const folder = once(`${kind}-${count}`, (path) => {
    const make = generators()[kind];
    mkdirSync(path);
    writeLines(join(path, `${kind}.jsonl`), count, (index) => JSON.stringify(make(index)));
  });
  return join(folder, `${kind}.jsonl`);
}

/** Northwind's tables with more orders, and their lines in no order. */
export function largerNorthwind(orderCount, lineCount) {
  return once(`northwind-${orderCount}-${lineCount}`, (path) => {
    const { below, pick } = generators();
    mkdirSync(path);
    for (const name of ['customers', 'employees', 'shippers', 'products'])
      copyFileSync(corpus('northwind', `${name}.csv`), join(path, `${name}.csv`));
    const table = (name, count, idOf) => {
      const rows = northwind(name);
      const line = (values) =>
        values.map((value) => (/[",\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value)).join(',');
      appendFileSync(join(path, `${name}.csv`), `${line(Object.keys(rows[0]))}\n`);
      writeLines(join(path, `${name}.csv`), count, (index) =>
        line(Object.values({ ...pick(rows), OrderID: String(100000 + idOf(index)) })),
      );
    };
    table('orders', orderCount, (index) => index);
    table('order_details', lineCount, () => below(orderCount));
  });
}
