/** Formats the report of `fanfold pdf info` as text. */

import type { PdfInformation } from '../tools/pdf/info.js';
import { describeSize, withoutControls } from './messages.js';

export function describeInformation(information: PdfInformation): string {
  const { title, author, subject, keywords, creator, producer, created, modified } = information;
  const { version, bytes, pages, sizes, encryption, claims, tagged, attachments, bookmarks, fields } =
    information;
  const lock = encryption?.needsPassword ? 'needs a password' : 'opens without a password';
  const rows: Record<string, string | readonly string[] | undefined> = {
    ...{ Title: title, Author: author, Subject: subject, Keywords: keywords },
    ...{ Creator: creator, Producer: producer, Created: created, Modified: modified },
    Format: [`PDF ${version}`, describeSize(bytes), ...claims, ...(tagged ? ['tagged'] : [])].join(', '),
    Pages: String(pages),
    Paper: sizes.map(({ from, to, width, height, paper }) => {
      const range = sizes.length > 1 ? `${from}${to > from ? `-${to}` : ''}: ` : '';
      return `${range}${width} × ${height} pt${paper ? ` (${paper}${width > height ? ' landscape' : ''})` : ''}`;
    }),
    Encryption: encryption
      ? `${encryption.cipher}, ${lock}, allows ${encryption.allows.join(' ') || 'nothing'}`
      : 'none',
    Attachments: attachments,
    Bookmarks: bookmarks.map(
      ({ title: text, level, page }) =>
        `${'  '.repeat(Math.min(level, 20) - 1)}${text}${page ? ` (${page})` : ''}`,
    ),
    Fields: fields.map(
      ({ name, kind, value, options }) =>
        `${name}: ${kind}${options.length > 0 ? ` (${options.join(' | ')})` : ''}${value ? ` = ${value}` : ''}`,
    ),
  };
  const lines = Object.entries(rows).flatMap(([label, value = []]) =>
    [value]
      .flat()
      .map((line, index) => `${(index === 0 ? `${label}:` : '').padEnd(13)}${line.replaceAll('\n', ' ')}\n`),
  );
  return withoutControls(lines.join(''));
}
