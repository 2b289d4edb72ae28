import { expect, test } from 'vitest';
import { layout } from '../../support/layout.js';

const DATA = { Id: 'order', L: [{ Id: 1 }, { Id: 2 }] };
const [START, END] = ['{{TableStart:L}}', '{{TableEnd:L}}'];
const row = (...cells) => `<table><row>${cells.map((text) => `<cell>${text}</cell>`).join('')}</row></table>`;

test.each([
  [row('{{Id}}', `${START}a`, `b${END}`), 'This field'],
  [row(`${START}a`, `b${END} {{Id}}`), 'This field'],
  [row(`${START}a`, `b${END}`, '{{#if Id}}c{{/if}}'), 'This field'],
  [row(`${START}a`, `b${END}`, '<barcode type="qrcode" value="{{Id}}"/>'), 'This field'],
  [row('{{#each L}}a', 'b{{/each}}', row('{{Id}}')), 'This field'],
  [row('Signature', `${START}a`, `b${END}`), 'The text "Signature"'],
  [`<p>Order {{Id}} ${START}a</p><p>b${END}</p>`, 'This field'],
  [`<p>${START}a</p><p>b${END} Thank <b>you</b></p>`, 'The text "Thank you"'],
  [`<p>To: ${START}</p><p>b${END}</p>`, 'The text "To:"'],
])('%s warns', async (xml, start) => {
  const { warnings } = await layout(xml, DATA, { warnings: true });
  expect(
    warnings.map(({ message, location }) => [message.split(' stands outside')[0], location.line]),
  ).toEqual([[start, 1]]);
});

test.each([
  [row(`${START}{{Id}}`, `a${END}`), ['1 | a', '2 | a']],
  [row('•', `Item ${START}{{Id}}`, `5${END} EUR`), ['• | Item 1 | 5 EUR', '• | Item 2 | 5 EUR']],
  [row('{{Id}}', `Lines: ${START}{{Id}}${END}`), ['order | Lines: 12']],
  [row('{{Id}}', '{{#if No}}a', 'b{{/if}}{{Id}}'), ['order | order']],
  [`<p>– ${START}{{Id}}</p><p>a${END}.</p>`, ['– 1', 'a.', '– 2', 'a.']],
])('%s is silent', async (xml, lines) => {
  expect((await layout(xml, DATA)).lines).toEqual([lines]);
});

test('a component that is used twice warns once', async () => {
  const xml = `<component name="Lines">${row('{{Id}}', `${START}a`, `b${END}`)}</component><Lines/><Lines/>`;
  expect((await layout(xml, DATA, { warnings: true })).warnings).toHaveLength(1);
});
