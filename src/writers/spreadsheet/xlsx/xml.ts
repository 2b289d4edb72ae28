/** Namespaces, escaping and cell addresses for the XML of a workbook. */
import { escapeXml as withEntities } from '../../../base/xml-text.js';

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SCHEMAS = 'http://schemas.openxmlformats.org';
export const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
export const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
export const RELATIONSHIPS_START = `${DECLARATION}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">`;

const IS_SIMPLE = /^[ !#-%'-;=?-^`-~\u00a0-\ud7ff]*$/;
const NOT_XML = /[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Text of a workbook, where `_x0007_` stands for what XML cannot hold, and so must itself be escaped (22.9.2.19). */
export function escapeText(text: string): string {
  if (IS_SIMPLE.test(text)) return text;
  const coded = (character: string): string =>
    `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return withEntities(
    text.replace(/_(?=x[\da-f]{4}[_\p{Cc}\p{Cs}\ufffe\uffff])/giu, coded).replace(NOT_XML, coded),
  );
}

/** Escapes text in which `_x0007_` codes are not read. What XML cannot hold becomes a space. */
export function escapeXml(text: string): string {
  return withEntities(text.replace(NOT_XML, ' '));
}

export function relationship(id: string, type: string, target: string, isExternal = false): string {
  const url = type.includes(':') ? type : `${RELATIONSHIPS}/${type}`;
  return `<Relationship Id="${id}" Type="${url}" Target="${escapeXml(target)}"${isExternal ? ' TargetMode="External"' : ''}/>`;
}

const letters: string[] = [];

/** The letters of a column: A for 0, AA for 26. */
export function columnName(column: number): string {
  return (letters[column] ??=
    (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26)));
}
