import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseTemplate, render } from '../../../src/index.js';
import { makeUpFor } from '../../../src/preview/engine/made-up/index.js';
import { check } from '../../../src/tools/check/index.js';
import { call, project } from '../../bulk/support.js';
import { folderWith, PROJECT } from '../../support/command.js';

async function problemsOf(content, files, data = undefined) {
  const template = `<document locale="{{Locale}}"><messages src="m"/>${content}</document>`;
  const file = join(folderWith({ 't.xml': template, ...files }), 't.xml');
  const { problems } = await check(file, { openData: async () => data });
  return problems.map(({ message }) => message).sort();
}

test('check lists what is missing or malformed in every language, with no data', async () => {
  const content = `<p bookmark="{{t 'a'}}">{{#if X}}{{t "b"}}{{/if}}</p><p locale="en">{{t "only"}}</p>`;
  const files = {
    'm/en.json': '{"a": "A", "b": "B", "only": "C"}',
    'm/de.json': '{"a": "{x}"}',
    'm/de-CH.json': '{}',
    'm/fr.json': '{"unused": "{"}',
    'm/pt_BR.json': '{}',
  };
  expect(await problemsOf(content, files)).toEqual([
    'No locale reads the file pt_BR.json.',
    'The message "a" for de needs {x}.',
    'The message "unused" is not valid: expect argument closing brace.',
    'There is no message "a" for fr.',
    'There is no message "b" for de.',
    'There is no message "b" for fr.',
  ]);
});

test('check finds a folder that is not there', async () => {
  expect(await problemsOf('<p>{{t "a"}}</p>', {})).toEqual(['There are no messages in the folder "m".']);
});

test('check lists each missing key that the data gives', async () => {
  const data = ['a', 'b', 'c'].map((Key) => ({ Key, Locale: 'en' }));
  expect(await problemsOf('<p>{{t Key}}</p>', { 'm/en.json': '{"a": "A"}' }, data)).toEqual([
    'There is no message "b" for en.',
    'There is no message "c" for en.',
  ]);
});

test('--resume notices a file of messages that changes or appears', async () => {
  const cwd = project(2, {
    't.xml': '<document locale="de-CH"><messages src="m"/><p>{{t "a"}} {{Name}}</p></document>',
    'm/de.json': '{"a": "A"}',
  });
  const resumed = async () => (await call(cwd, '--resume'), readFileSync(join(cwd, 'out/1.pdf'), 'base64'));
  const [first, same] = [await resumed(), await resumed()];
  writeFileSync(join(cwd, 'm/de.json'), '{"a": "B"}');
  const changed = await resumed();
  writeFileSync(join(cwd, 'm/de-CH.json'), '{"a": "C"}');
  expect(same).toBe(first);
  expect(new Set([first, changed, await resumed()]).size).toBe(3);
});

test('made-up data has locales and keys that the messages have', async () => {
  const file = join(PROJECT, 'templates/multilingual.xml');
  const template = parseTemplate(readFileSync(file, 'utf8'), { file });
  const { data } = await makeUpFor(template, {});
  const job = render(template, data, { strict: true });
  await job.toBytes();
  expect(job.summary.records).toBeGreaterThan(2);
});
