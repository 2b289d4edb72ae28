import { join } from 'node:path';
import { expect, test } from 'vitest';
import { P, Text } from '../../reconciler/index.js';
import { loadTemplate, render } from '../../src/index.js';
import { faultOf } from '../reconciler/support.js';
import { folderWith } from '../support/command.js';
import { failure, printed } from '../support/layout.js';

// Each row has a habit, a part of its hint, and a template that follows the hint.
test.each([
  ['<View/>', 'Did you mean "box"?', '<box/>'],
  ['<Text>a</Text>', 'Did you mean "p"?', '<p>a</p>'],
  ['<h2>a</h2>', '<heading level="2">', '<heading level="2">a</heading>'],
  ['<ol/>', '<list numbering="1.">', '<list numbering="1."><item>a</item></list>'],
  ['<pre>a</pre>', 'white-space="pre"', '<p font-family="monospace" white-space="pre">a</p>'],
  ['<qrcode/>', 'type="qrcode"', '<barcode type="qrcode" value="a"/>'],
  ['<video/>', 'There is none', '<p>a</p>'],
  ['<box flex-direction="row"/>', 'layout="row"', '<box layout="row"><p width="2*">a</p><p>b</p></box>'],
  ['<box flexGrow="1"/>', 'There is no flexbox', '<box layout="row"/>'],
  ['<box wrap="false"/>', 'keep-together="true"', '<box keep-together="true"/>'],
  ['<box paddingHorizontal="8"/>', 'padding="4 8"', '<box padding="4 8"/>'],
  ['<box justify-content="center"/>', 'margin="0 auto"', '<box width="50" margin="0 auto"/>'],
  ['<box box-shadow="1 1"/>', 'There is none', '<box/>'],
  ['<p overflow="hidden"/>', 'text-fit="shrink"', '<box height="20" text-fit="shrink"><p>a</p></box>'],
  ['<p className="a"/>', 'Did you mean "class"?', '<style name="a" color="red"/><p class="a"/>'],
  ['<p page-break-after="always"/>', 'break-after="page"', '<p break-after="page">a</p>'],
  [
    '<p background-image="a.png"/>',
    '<area layer="background">',
    '<section><area layer="background"/></section>',
  ],
  [
    '<table cellpadding="4"/>',
    '<style for="cell" padding="4"/>',
    '<table><style for="cell" padding="4"/></table>',
  ],
  ['<p>{{substr "abc" 1}}</p>', 'Did you mean "substring"?', '<p>{{substring "abc" 1}}</p>'],
  ['<p>{{formatDate 1}}</p>', '{{date Due "dd MMM yyyy"}}', '<p>{{date "2026-01-31" "dd MMM yyyy"}}</p>'],
  ['<p>{{toFixed 1 2}}</p>', '{{number Amount "#,##0.00"}}', '<p>{{number 1 "#,##0.00"}}</p>'],
  ['<p>{{capitalize "a"}}</p>', 'as="Caps"', '<p>{{wordFormat "a" as="Caps"}}</p>'],
  ['<p>{{gte 1 2}}</p>', 'Did you mean "ge"?', '<p>{{ge 1 2}}</p>'],
  ['<p>{{ifEquals 1 2}}</p>', '{{#if (eq A B)}}', '<p>{{#if (eq 1 2)}}a{{else}}b{{/if}}</p>'],
  ['<p>{{#ifEquals 1 2}}a{{/ifEquals}}</p>', '{{#if (eq A B)}}', '<p>{{#if (eq 1 2)}}a{{/if}}</p>'],
  ['<p>{{startsWith "a" "b"}}</p>', '(like Sku "A-*")', '<p>{{like "a" "A-*"}}</p>'],
  ['<p>{{json 1}}</p>', 'There is none', '<p>a</p>'],
])('%s gets a hint that works', async (habit, hint, followed) => {
  expect((await failure(printed(habit))).hint).toContain(hint);
  await printed(followed);
});

test.each(['First Name', 'first name'])('the field %s is not taken for a habit', async (name) => {
  expect((await failure(printed(`<p>{{${name}}}</p>`))).hint).toContain(`{{[${name}]}}`);
});

test.each([
  [<div />, 'Did you mean "Box"?'],
  [<Text>a</Text>, 'Did you mean "P"?'],
  [<h2 />, 'Write <Heading level="2">'],
  [<P wrap={false} />, 'Did you mean keepTogether="true"?'],
  [<P align="right" />, 'Did you mean "textAlign"?'],
  [<P style={{}} />, 'Each style is a prop of its own'],
  [<P flexGrow={1} />, 'Write <Box layout="row">'],
  [<P render={() => ''} />, 'Write <PageNumber/> and <PageCount/>'],
])('in JSX, hint %# is spelled as JSX', async (element, hint) => {
  expect((await faultOf(element)).hint).toContain(hint);
});

test('an element of react-pdf that is imported from here names its counterpart', async () => {
  const folder = folderWith({
    'a.tsx': `import { Document, View } from 'fanfold/react';\nexport default () => <Document><View /></Document>;`,
  });
  const rendering = loadTemplate(join(folder, 'a.tsx')).then((template) => render(template).toBytes());
  expect((await failure(rendering)).message).toContain('Fanfold has no <View>. Did you mean "Box"?');
});
