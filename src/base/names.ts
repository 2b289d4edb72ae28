/** Converts names between the spellings that templates, data and code use. */

/** The form in which field and table names compare when no exact name matches. */
export function looseName(name: string): string {
  return name
    .normalize('NFC')
    .replace(/[\s_-]/g, '')
    .toLowerCase();
}

/** `header-row` becomes `headerRow`. */
export function camelCase(name: string): string {
  return name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}
