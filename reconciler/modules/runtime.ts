/** The JSX runtime for loaded modules, which notes the source location of each built-in element. */

import { Fragment, type ElementType, type Key, type ReactElement } from 'react';
import { FanfoldError, type Location } from '../../src/base/diagnostics.js';
import { withoutPasswords } from '../../src/model/password-masking.js';
import { OWN_PREFIX } from '../errors.js';
import { habitOnLine } from '../habits.js';
import { TAG } from '../react/built-ins.js';
import { elementOf } from '../react/elements.js';
import { PLACE } from '../tree.js';

/** The source of a module, which turns line numbers into locations for messages. */
export class ModuleText {
  private readonly lines: readonly string[];

  constructor(
    text: string,
    /** The module's name in messages. */
    readonly file: string,
  ) {
    this.lines = withoutPasswords(text).split(/\r\n|[\n\r\u2028\u2029]/);
  }

  holds(pattern: RegExp): boolean {
    return this.lines.some((line) => pattern.test(line));
  }

  /** With `tag`, the column is that of the tag, if the line has only one such. */
  at(line: number, tag?: string): Location {
    const source = this.lines[line - 1];
    const found = tag === undefined ? [] : [...(source ?? '').matchAll(new RegExp(`<${tag}\\b`, 'g'))];
    return { file: this.file, line, source, ...(found.length === 1 && { column: found[0]!.index + 1 }) };
  }
}

type Type = ElementType & {
  readonly [TAG]?: unknown;
  readonly [Symbol.toStringTag]?: string;
  readonly name: string;
};

/**
 * The `jsxDEV` runtime for one module. JSX is compiled to its development form because that passes line numbers, but
 * the elements made are production ones.
 */
export function runtimeFor(text: ModuleText): object {
  const places: { type: Type; place: Location }[][] = [];
  const placeOf = (type: Type, line: number): Location => {
    const known = (places[line] ??= []);
    for (let index = 0; index < known.length; index++)
      if (known[index]!.type === type) return known[index]!.place;
    const place = text.at(line, typeof type === 'string' ? type : type.name.slice(OWN_PREFIX.length));
    known.push({ type, place });
    return place;
  };
  return {
    Fragment,
    jsxDEV(
      type: Type,
      props: { [PLACE]?: Location; key?: Key },
      key: Key | undefined,
      _isStatic: boolean,
      { lineNumber }: { lineNumber: number },
    ): ReactElement {
      if (type == null) {
        const advice = habitOnLine(text.at(lineNumber).source ?? '') ?? 'Check the spelling of its import.';
        throw new TypeError(`This element is undefined. ${advice}`);
      }
      if (type[TAG] || typeof type === 'string') props[PLACE] = placeOf(type, lineNumber);
      else if (type[Symbol.toStringTag] === 'AsyncFunction') {
        const hint = 'Keep the promise, and read it with use().';
        throw new FanfoldError('component-failed', `<${type.name}> cannot be async.`, { hint });
      }
      if (props.key === undefined) return elementOf(type, props, key);
      const { key: spreadKey, ...others } = props;
      return elementOf(type, others, spreadKey);
    },
  };
}
