import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { LETTER, orderFolder, ORDERS, startPreview } from '../preview/support.js';
import { folderWith } from '../support/command.js';
import { textsOf } from '../support/pdf.js';
import { launchChromium } from './chromium.js';

let browser;
beforeAll(async () => void (browser = await launchChromium()), 120_000);
afterAll(() => browser?.close());

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/** An error in the page, or a request to anywhere else, fails the test. */
async function open(cwd = orderFolder(), template = 'order.xml') {
  const preview = await startPreview(cwd, template);
  const context = await browser.newContext({
    viewport: { width: 1400, height: 800 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) => new URL(request.url()).hostname === '127.0.0.1' || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(preview.url);
  const text = (selector) =>
    eventually(async () => (await page.locator(selector).allTextContents()).join('|'));
  const write = (name, content) => writeFileSync(join(cwd, name), content);
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  await text('#status').toBe('Up to date');
  return { ...preview, page, cwd, text, write, read };
}

test('a save refreshes the pages, and keeps the record, zoom and scroll, with no blank frame', async () => {
  const { page, cwd, text, write } = await open();
  await page.keyboard.press(']');
  await text('.textLayer').toContain('Order B2');
  await page.keyboard.press('0');
  await page.keyboard.press('+');
  await page.evaluate(`viewer.scrollTop = 150; blanks = 0;
    new MutationObserver(() => (blanks += !viewer.querySelector('.sheet canvas'))).observe(viewer, { childList: true, subtree: true })`);
  const pixels = () => page.evaluate(`viewer.querySelector('canvas').toDataURL()`);
  const before = await pixels();
  write('.order.tmp', LETTER.replace('Order {{Id}}', 'Delivery {{Id}}'));
  renameSync(join(cwd, '.order.tmp'), join(cwd, 'order.xml'));
  await text('.textLayer').toContain('Delivery B2');
  expect(await pixels()).not.toBe(before);
  write('orders.json', JSON.stringify({ orders: ORDERS.slice(1) }).replace('Porto', 'Faro'));
  await text('.textLayer').toMatch(/Delivery B2.*Faro/);
  expect(await page.evaluate(`[viewer.scrollTop, zoom.value, blanks]`)).toEqual([150, '125%', 0]);
});

test('JSX refreshes when a module that it imports is saved', async () => {
  const cwd = folderWith({
    'page.tsx': `import { Document, P } from 'fanfold/react';\nimport { word } from './lib/word';\nexport default () => <Document><P>{word}</P></Document>;`,
    'lib/word.ts': 'export const word = "One";',
  });
  const { page, text, write } = await open(cwd, 'page.tsx');
  write('lib/word.ts', 'export const word = ;');
  await text('#problems').toContain('word.ts:1');
  write('lib/word.ts', 'export const word = "Two";');
  await page.locator('.textLayer').getByText('Two').click();
  await text('#inspector .place').toMatch(/^page\.tsx:3/);
});

test('an error shows with its line over the last good pages, and clears when it is mended', async () => {
  const { page, text, write } = await open();
  write('order.xml', LETTER.replace('{{Customer}}', '{{Custmer}}'));
  await text('#problems').toMatch(
    /no field "Custmer".*order\.xml:6:12.*<p>For \{\{Custmer\}\}<\/p>.*A1.*Did you mean "Customer"/,
  );
  await text('.stale .textLayer').toContain('For Kite & Key');
  write('order.xml', '<document>');
  await text('#problems').toMatch(/order\.xml:1/);
  write('order.xml', LETTER.replace('For', 'To'));
  await text('.textLayer').toContain('To Kite & Key');
  await text('#status').toBe('Up to date');
  expect(await page.locator('#problems:visible, .stale').count()).toBe(0);
});

test('records are picked, searched and filtered, and their data stays text', async () => {
  const { page, text } = await open();
  await text('#record-list strong').toBe('A1|B2|C3|D4');
  await page.locator('#record-list').getByText('B2').click();
  await text('#fields').toContain('<img src=x onerror=alert(1)>');
  expect(await page.locator('.workspace img').count()).toBe(0);
  await page.keyboard.press('r');
  await page.keyboard.type('cafe');
  await page.keyboard.press('Enter');
  await text('.textLayer').toContain('Order D4');
  await text('#record-list strong').toBe('D4');
  await page.getByLabel('Search records').fill('');
  await page.getByLabel('Filter by field').selectOption('Total');
  await page.getByLabel('Test', { exact: true }).selectOption('below');
  await page.getByLabel('Value', { exact: true }).fill('100');
  await text('#record-list strong').toBe('A1|B2|D4');
  await page.getByLabel('Previous record').click();
  await text('.textLayer').toContain('Order B2');
  await page.locator('#fields').getByText('City').click();
  await eventually(() => page.evaluate('navigator.clipboard.readText()')).toBe('{{City}}');
});

test('the worst records are one click away', async () => {
  const { page, text } = await open();
  await page.getByRole('tab', { name: 'Worst' }).click();
  await text('#worst').toContain('Laid out 4 records: 1 with');
  await page.getByRole('group', { name: 'Most pages' }).getByRole('button').first().click();
  await text('#page-count').toBe('/ 3');
  await page.getByRole('group', { name: 'Errors and warnings' }).getByRole('button').click();
  await text('#problems').toMatch(/^warning.*order\.xml:7/);
});

test('a click on the page leads to the line and the data', async () => {
  const { page, text } = await open();
  await page.locator('.textLayer').getByText('Part 2').click();
  await text('#inspector h3').toBe('Lines 2|in Order 1 (A1)');
  await text('#inspector .named').toContain('ItemPart 2');
  await page.locator('#inspector .place').click();
  await text('.cm-activeLine').toContain('{{TableStart:Lines}}');
  await page.keyboard.press('Escape');
  await page.keyboard.press('.');
  await text('.cm-activeLine').toContain('<heading>');
  await page.keyboard.press('o');
  await text('.outline.region').toBe('Order 1|Lines 1|Lines 2');
  expect(await page.locator('.outline.margins').count()).toBe(1);
});

test('the editor completes, shows what is typed, and saves', async () => {
  const { page, text, read } = await open();
  await page.keyboard.press('e');
  await page.locator('.cm-line', { hasText: '<heading>' }).click();
  await page.keyboard.press('End');
  const complete = async (typed, label) => {
    await page.keyboard.type(typed);
    await page
      .locator('.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) .cm-completionLabel', {
        hasText: new RegExp(`^${label}$`),
      })
      .click();
  };
  await complete('<headi', 'heading');
  await complete(' text-ali', 'text-align');
  await page.keyboard.insertText('="right"');
  await page.keyboard.type('>');
  await complete('{{Tot', 'Total');
  await page.keyboard.type('}} due');
  await text('.textLayer').toContain('9 due');
  expect(read('order.xml')).toBe(LETTER);
  await page.keyboard.press('ControlOrMeta+s');
  await text('#editor-state').toBe('Saved');
  expect(read('order.xml')).toBe(
    LETTER.replace('</heading>', '</heading><heading text-align="right">{{Total}} due</heading>'),
  );
});

test('the editor follows the file, and never saves over a change made elsewhere', async () => {
  const { page, text, read, write } = await open();
  await page.keyboard.press('e');
  await text('.cm-content').toContain('For {{Customer}}');
  write('order.xml', LETTER.replace('For', 'To'));
  await text('.cm-content').toContain('To {{Customer}}');
  await page.locator('.cm-content').press('ControlOrMeta+End');
  await page.keyboard.insertText('<!-- mine -->');
  const theirs = LETTER.replace('For', 'Dear');
  write('order.xml', theirs);
  await page.locator('#conflict').waitFor();
  await page.getByRole('button', { name: 'Save' }).click();
  await text('#toast').toContain('changed elsewhere');
  await text('.cm-content').toContain('<!-- mine -->');
  expect(read('order.xml')).toBe(theirs);
  await page.getByText('Load the file').click();
  await text('.textLayer').toContain('Dear Kite');
  await text('#editor-state').toBe('Saved');
});

test('pages are found by thumbnail, bookmark and text, and downloaded', async () => {
  const { page, text } = await open();
  const current = () => eventually(() => page.getByLabel('Page', { exact: true }).inputValue());
  await page.getByRole('button', { name: 'All records' }).click();
  await text('#page-count').toBe('/ 6');
  await page.getByRole('tab', { name: 'Pages' }).click();
  await page.locator('#thumbnails canvas').nth(2).click();
  await current().toBe('3');
  await page.getByRole('tab', { name: 'Bookmarks' }).click();
  await page.getByRole('button', { name: 'Order C3' }).click();
  await current().toBe('5');
  await page.keyboard.press('/');
  await page.keyboard.type('kite &');
  await text('#find-count').toBe('1 of 1');
  await current().toBe('1');
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Download').click()]);
  expect([file.suggestedFilename(), (await textsOf(readFileSync(await file.path()))).length]).toEqual([
    'order.pdf',
    6,
  ]);
});

test('made-up records say so', async () => {
  const { page, text } = await open(
    folderWith({ 'note.xml': '<document><p>To {{Company}}</p></document>' }),
    'note.xml',
  );
  await text('.textLayer').toBe('To Harbour Lane Bakery');
  expect(await page.locator('#made-up').isVisible()).toBe(true);
});

test('a page without the token, or on another origin, can read and write nothing', async () => {
  const { page, text, url, port, send, read } = await open();
  const { version } = (await send('GET', '/api/file?name=order.xml')).body;
  const body = JSON.stringify({ name: 'order.xml', text: 'x', version });
  const call = (path, options) =>
    page.evaluate(
      ([address, init]) =>
        fetch(address, init).then(
          ({ status }) => status,
          () => 'blocked',
        ),
      [`http://127.0.0.1:${port}${path}`, options],
    );
  const headers = { Authorization: `Bearer ${new URL(url).hash.slice(1)}` };
  expect(await call('/api/file?name=orders.json', { headers })).toBe(403);
  expect(await call('/orders.json')).toBe(404);

  await page.goto(`http://127.0.0.1:${port}/`);
  await text('#problems').toContain('Open the whole address');
  expect(await call('/api/file', { method: 'PUT', body })).toBe(401);

  const other = createServer((_, response) => response.end('Another site'));
  await new Promise((listening) => other.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void other.close());
  await page.goto(`http://127.0.0.1:${other.address().port}/`);
  expect(await call('/api/file', { method: 'PUT', body, headers })).toBe('blocked');
  expect(read('order.xml')).toBe(LETTER);

  // Chromium takes any name under .localhost for this computer, as it would a name that had been rebound.
  const rebound = await page.context().newPage();
  expect((await rebound.goto(`http://rebound.localhost:${port}/`)).status()).toBe(403);
});
