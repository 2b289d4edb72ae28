/** Hides the passwords in a template's source, since errors and warnings quote its lines. */

const PASSWORD_ATTRIBUTE = /(password\s*=\s*\{?\s*)("[^"]*"|'[^']*'|`[^`]*`)/gi;

/**
 * Replaces each character of a written password by `*`, so that columns stay right. Expressions are left as they are.
 */
export function withoutPasswords(source: string): string {
  const masked = (value: string): string =>
    value.replace(/(\{\{.*?\}\}|\$\{.*?\})|./g, (_, expression: string | undefined) => expression ?? '*');
  return source.replace(
    PASSWORD_ATTRIBUTE,
    (_, name: string, value: string) => name + value[0]! + masked(value.slice(1, -1)) + value[0]!,
  );
}
