/** A quick parser for JSON Lines whose records all have the same fields and no nesting. */

import { parseExactJson } from '../exact-json.js';
import { isRecord, rowMaker } from '../rows.js';
import type { Row } from '../table.js';

const MAX_FIELDS = 200;
/** Once this many more lines have failed the pattern than fitted it, the pattern is given up. */
const MAX_MISSES = 100;
const GAP = '[ \\t]*';
/** Text without escapes in one group, or any other single value in the next. */
const VALUE = String.raw`(?:"([^"\\\0-\x1f]*)"|(-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false|null|"(?:[^"\\]|\\.){1,2000}"))`;
const SMALL_INTEGER = /^\d{1,15}$/;

const escapeForPattern = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/**
 * Reads JSON lines that have the same plain fields as an earlier one. `JSON.parse` interns every short
 * string, and over millions of different amounts that costs more time and memory than the parsing does.
 */
export class FlatLines {
  private shape:
    { pattern: RegExp; make: (values: readonly unknown[]) => Row; values: unknown[] } | undefined;
  private credit = MAX_MISSES;

  /** What `parseExactJson` would give, or undefined for a line of another shape. */
  read(line: string): Row | undefined {
    const { shape } = this;
    const match = shape?.pattern.exec(line);
    if (!shape || !match) return undefined;
    const { values } = shape;
    for (let index = 0; index < values.length; index++) {
      const other = match[2 * index + 2];
      values[index] =
        other === undefined
          ? match[2 * index + 1]
          : SMALL_INTEGER.test(other)
            ? Number(other)
            : parseExactJson(other);
    }
    if (this.credit < MAX_MISSES) this.credit++;
    return shape.make(values);
  }

  /** Takes note of a line that `read` left to the full parser. */
  learn(row: Row): void {
    if (--this.credit < 0) this.shape = undefined;
    if (this.shape || this.credit < 0) return;
    const names = Object.keys(row);
    const isFlat = Object.values(row).every((value) => !isRecord(value) && !Array.isArray(value));
    if (!isFlat || names.length > MAX_FIELDS) return;
    const fields = names.map(
      (name) => `${GAP}${escapeForPattern(JSON.stringify(name))}${GAP}:${GAP}${VALUE}${GAP}`,
    );
    const pattern = new RegExp(`^\\{${fields.join(',')}\\}[ \\t\\r]*$`);
    this.shape = { pattern, make: rowMaker(names, null), values: names.map(() => null) };
  }
}
