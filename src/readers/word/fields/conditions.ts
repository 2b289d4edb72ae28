/** Translates IF fields, and the comparisons that SKIPIF and COMPARE make too. */

import { hasDecimalComma } from '../../../base/word-number-format.js';
import { rowsOf, type Item, type Story } from '../model.js';
import { argumentText, parseCode, type Argument } from './code.js';
import type { FieldContext, ParsedField } from './context.js';
import { COMPARISONS, typedNumber } from './formula.js';
import { FORMATS, languageOf, withSwitches } from './switches.js';
import { call, pathOf } from './syntax.js';
import { isNamed } from './variables.js';

/** The page that a comparison singles out, if it compares PAGE with 1 or with the page count. */
function comparedPage([left, , right]: readonly Argument[]): 'first' | 'last' | undefined {
  const nameOf = (argument: Argument | undefined): string => {
    const inner = argument?.items.find((item) => item.kind === 'field');
    return inner ? parseCode(inner.code).type : argumentText(argument);
  };
  if (nameOf(left) !== 'PAGE') return undefined;
  return /^(NUM|SECTION)PAGES$/.test(nameOf(right)) ? 'last' : nameOf(right) === '1' ? 'first' : undefined;
}

/** The expression for the comparison that `args` start with. Undefined if an operand cannot be translated. */
export function comparison(
  context: FieldContext,
  args: readonly Argument[],
  field: ParsedField,
): string | undefined {
  const helper = args[1]?.quoted ? undefined : COMPARISONS.get(argumentText(args[1]));
  // A comparison may name a column with no field around it, as Word's dialog for SKIPIF allows.
  const isColumn =
    field.type === 'SKIPIF' && !args[0]?.quoted && args[0]?.items.every(({ kind }) => kind === 'text');
  const [name, right] = [argumentText(args[0]), helper && context.operand(args[2], field)];
  const left =
    isColumn && /^\p{L}/u.test(name) && !isNamed(context, name)
      ? pathOf(name, field.location)
      : context.operand(args[0], field);
  if (!helper) return left;
  if (left === undefined || right === undefined) return undefined;
  if (!/^(eq|ne)$/.test(helper)) {
    const commaIsDecimal = hasDecimalComma(languageOf(context, field));
    const sides = [left, right].map(
      (code) =>
        (/^(?!"0\d)"?[-\d.,]+"?$/.test(code) && typedNumber(code.replaceAll('"', ''), commaIsDecimal)) ||
        context.amountOf(code),
    );
    return call(helper, ...sides);
  }
  if (/^-?[\d.]+$/.test(right)) return call(helper, context.amountOf(left), right);
  if (!/[*?]/.test(argumentText(args[2]))) return call(helper, left, right);
  return helper === 'eq' ? call('like', left, right) : call('not', call('like', left, right));
}

/** The first comparison of PAGE with 1 or with the page count among the fields of a story. */
export function pageTestIn({ items }: Pick<Story, 'items'>): 'first' | 'last' | undefined {
  const inner = (item: Item): Pick<Story, 'items'>[] =>
    item.kind === 'table'
      ? rowsOf(item).flatMap(({ cells }) => cells)
      : item.kind === 'field'
        ? [{ items: item.code }]
        : [];
  const own = (item: Item): 'first' | 'last' | undefined =>
    item.kind === 'field' ? comparedPage(parseCode(item.code).args) : undefined;
  return items.flatMap((item) => [own(item), ...inner(item).map((story) => pageTestIn(story))]).find(Boolean);
}

/** The outcome of a comparison with PAGE, for the pages whose header or footer is being written. */
function pageTest(context: FieldContext, args: readonly Argument[]): boolean | undefined {
  const kind = comparedPage(args);
  if (!kind || !context.pageCase?.on.endsWith(kind)) return undefined;
  return argumentText(args[1]).includes(context.pageCase.on === kind ? '=' : kind === 'last' ? '<' : '>');
}

export function condition(context: FieldContext, field: ParsedField): Item[] | undefined {
  const { args, location } = field;
  const compares = !args[1]?.quoted && COMPARISONS.has(argumentText(args[1]));
  const [yes, no] = args.slice(compares ? 3 : 1).map(({ items }) => items);
  const onThisPage = pageTest(context, args);
  if (onThisPage !== undefined) return context.items((onThisPage ? yes : no) ?? []);
  const test = comparison(context, args, field);
  if (test === undefined) return undefined;
  if (args.length > (compares ? 5 : 3))
    context.warn(
      'This IF field has more than two texts, and the rest are left out, as in Word.',
      field,
      'Put each text in quotes.',
    );
  const branch = (items: Item[] | undefined, condition: string): Item[] => {
    context.conditions.push(condition);
    const result = context.items(items ?? []);
    context.conditions.pop();
    return result;
  };
  const choice: Item = {
    kind: 'choice',
    test,
    yes: branch(yes, test),
    no: branch(no, call('not', test)),
    location,
  };
  const formats = field.switches.some(
    ({ name, value }) => '#@'.includes(name) || FORMATS.test(argumentText(value)),
  );
  const formatted = formats
    ? withSwitches(context, context.expression([choice], location), field)
    : undefined;
  if (formats && !formatted) context.warn('The switches of this IF field are left out.', field);
  return formatted ?? [choice];
}
