/** Compiles `@props.NAME`, by which a component reads the attributes that it was given. */

import { FanfoldError, messageOf, suggest } from '../../base/diagnostics.js';
import type { Path } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import type { Evaluate } from '../scope.js';
import { AbsentField } from './lookup.js';
import { isNested, rawOf } from './values.js';

/** A prop that the component was not given. */
export class AbsentProp extends AbsentField {
  component = '';
  known: readonly string[] = [];

  override toError(): FanfoldError {
    const nearest = suggest(this.name, this.known);
    return new FanfoldError('unknown-field', `<${this.component}> was given no "${this.name}".`, {
      hint: nearest?.startsWith('Did')
        ? nearest
        : `Give it one, or write {{default @props.${this.name} ""}}.`,
    });
  }
}

/** The closure takes the scope in which the component is used, and gives a value or an `AbsentField`. */
export function compileProp({ prop, parts }: Path, context: MergeContext): Evaluate {
  const { component, given, derive } = prop!;
  const names = parts.slice(1);
  const values = [...given]
    .filter(([name]) => derive || name === names[0])
    .map(([name, written]) => [name, context.compileValue!(written, context)] as const);
  const derived = (props: Record<string, unknown>): object => {
    try {
      const more = derive!(
        Object.fromEntries(Object.entries(props).map(([name, value]) => [name, rawOf(value)])) as never,
      );
      if (more instanceof Promise) more.catch(() => undefined);
      if (!isNested(more) || more instanceof Promise)
        throw new Error('its props function must return an object.');
      return more;
    } catch (cause) {
      throw new FanfoldError('invalid-value', `The component ${component} failed: ${messageOf(cause)}`, {
        cause,
      });
    }
  };
  return (scope) => {
    const props = Object.fromEntries(values.map(([name, valueIn]) => [name, valueIn(scope)]));
    let value: unknown = derive ? { ...props, ...derived(props) } : props;
    for (const name of names) {
      if (value == null) return value;
      if (!isNested(value) || !Object.hasOwn(value, name)) {
        const known = [...given.keys(), ...(isNested(value) ? Object.keys(value) : [])];
        return Object.assign(new AbsentProp(names.join('.'), scope, false, true), { component, known });
      }
      value = (value as Record<string, unknown>)[name];
    }
    return value;
  };
}
