import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { CLI, folderWith } from '../support/command.js';

export const LETTER = `<document>
  <data sample="orders.json"><source name="Order" from="orders" key="Id"/></data>
  {{GroupStart:Order}}
  <section size="A5">
    <heading>Order {{Id}}</heading>
    <p>For {{Customer}}</p>
    <p width="60" white-space="nowrap">{{City}}</p>
    <table columns="* 60">
      <row><cell>{{TableStart:Lines}}{{Item}}</cell><cell>{{Quantity}}{{TableEnd:Lines}}</cell></row>
    </table>
  </section>
  {{GroupEnd:Order}}
</document>
`;

const lines = (count) =>
  Array.from({ length: count }, (_, index) => ({ Item: `Part ${index + 1}`, Quantity: index + 1 }));

export const ORDERS = [
  { Id: 'A1', Customer: 'Kite & Key', City: 'Leeds', Total: 9, Lines: lines(2) },
  { Id: 'B2', Customer: '<img src=x onerror=alert(1)>', City: 'Porto', Total: 10, Lines: lines(70) },
  { Id: 'C3', Customer: '', City: '', Total: 120, Lines: lines(1) },
  {
    Id: 'D4',
    Customer: 'Café Estrela',
    City: 'Llanfairpwllgwyngyllgogerychwyrndrobwll',
    Total: 35,
    Lines: lines(3),
  },
];

export const orderFolder = (more = {}) =>
  folderWith({ 'order.xml': LETTER, 'orders.json': JSON.stringify({ orders: ORDERS }), ...more });

/** Runs `fanfold preview` until the test ends. */
export async function startPreview(cwd, ...args) {
  const child = spawn(process.execPath, [CLI, 'preview', ...args, '--port', '0', '--no-open', '--quiet'], {
    cwd,
    env: { ...process.env, SOURCE_DATE_EPOCH: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const stop = async () => (child.kill(), (await exited)[0]);
  onTestFinished(stop);
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  const { port, hash } = new URL(url);
  const authorization = `Bearer ${hash.slice(1)}`;

  /** Not fetch, which would tidy the path and refuse to set Host. */
  const open = (method, path, body = undefined, headers = {}) =>
    new Promise((resolve, reject) => {
      request(
        { host: '127.0.0.1', port, method, path, agent: false, headers: { authorization, ...headers } },
        resolve,
      )
        .on('error', reject)
        .end(JSON.stringify(body));
    });
  const send = async (...args) => {
    const response = await open(...args);
    const text = Buffer.concat(await response.toArray()).toString();
    const isJson = response.headers['content-type'] === 'application/json';
    return { status: response.statusCode, body: isJson ? JSON.parse(text) : text };
  };
  /** Gives a function that waits for the next event to pass a test. */
  const events = async () => {
    const response = await open('GET', '/api/events');
    const reader = createInterface(response).on('error', () => undefined);
    const all = reader[Symbol.asyncIterator]();
    return async (wanted) => {
      for (;;) {
        const event = JSON.parse((await all.next()).value);
        if (wanted(event)) return event;
      }
    };
  };
  const view = async (request = {}) => (await send('POST', '/api/view', { maxPages: 20, ...request })).body;
  return { url, port, send, events, view, stop };
}

export const pdfIn = (view) => Buffer.from(view.pages.pdf, 'base64');
