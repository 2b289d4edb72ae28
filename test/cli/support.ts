import { readdirSync } from 'node:fs';
import { folderWith } from '../support/command.js';
import { range } from '../support/layout.js';

const TEMPLATE =
  '<document>\n  <p>{{Name}} owes {{number (add Amount 0)}}{{default @param.End ""}}</p>\n</document>';
export const csv = (...rows) => ['Name,Amount', ...rows].join('\n');
export const many = (count) => csv(...range(count).map((number) => `n${number},${number}`));
export const project = (data, more = {}) => folderWith({ 't.xml': TEMPLATE, 'd.csv': data, ...more });
export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => /\.(pdf|tmp)$/.test(name))
    .sort();
