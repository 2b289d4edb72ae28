import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { PROJECT } from '../support/command.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(PROJECT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

const tokensOf = (page) =>
  new MarkdownIt({ html: true }).parse(readFileSync(join(PROJECT, page), 'utf8'), {});

/** The code blocks. After its language, a block may name a file, and then "after" a line of that file. */
export const blocksOf = (page) =>
  tokensOf(page)
    .filter(({ type }) => type === 'fence' || type === 'code_block')
    .map(({ info, content, map }) => {
      const [, language, file, after] = /^(\S*) ?(\S+)?(?: after (.+))?/.exec(info);
      return { language, file, after, code: content, place: `${page}:${map[0] + 1}` };
    });

export const linksOf = (page) =>
  tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? []);

/** The anchors that GitHub gives to the headings. */
export function anchorsOf(page) {
  const anchors = [];
  tokensOf(page).forEach((token, index, all) => {
    if (token.type !== 'heading_open') return;
    const text = all[index + 1].children.map(({ content }) => content).join('');
    const slug = text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let count = 1; anchors.includes(anchor); count++) anchor = `${slug}-${count}`;
    anchors.push(anchor);
  });
  return anchors;
}
