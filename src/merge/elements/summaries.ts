/** Compiles how a chart or crosstab reads its table: the source, the filter, the keys and the values. */

import { FanfoldError } from '../../base/diagnostics.js';
import { Lazy } from '../../base/pending.js';
import type { Aggregate, GroupOrder } from '../../model/vocabulary/summaries.js';
import { termsOf } from '../../template/compile/row-attributes.js';
import { pathFromName } from '../../template/parse/expression.js';
import {
  constantOf,
  isBlank,
  type Call,
  type Expression,
  type Field,
  type Part,
  type Path,
  type TemplateElement,
} from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { fold, REDUCERS } from '../expressions/aggregates.js';
import { compileExpression, compileTest, noteUse } from '../expressions/index.js';
import { compileTablePath, labelOf, sameTable } from '../expressions/paths.js';
import type { Formats } from '../formats/index.js';
import type { Evaluate } from '../scope.js';
import type { Axis, FoldRows, SummarySpec, Term } from '../summaries/summary.js';
import { compileValue } from './attributes.js';

export const summaries = new Lazy(() => import('../summaries/index.js'));

export const BLANK_LABEL = '(blank)';
/** A date style, or a picture with a year, or with a month and its day. */
const DATED = /^(short|medium|long|full|iso)$|[yY]|\b[dD]{1,2}\b.*M|M.*\b[dD]{1,2}\b/;
const EACH_ROW: Term = {
  name: '',
  label: '',
  field: undefined,
  valueIn: () => true,
  unformattedIn: undefined,
};

export function invalidAttribute(
  element: TemplateElement,
  name: string,
  message: string,
  hint?: string,
): FanfoldError {
  const { location } = element.attributes.get(name) ?? element;
  return new FanfoldError('invalid-attribute', message, { location, hint });
}

const sourceOf = (element: TemplateElement): Path =>
  pathFromName(constantOf(element, 'source')!, element.location);

function loneFieldOf(parts: readonly Part[]): Field | undefined {
  const [only, ...others] = parts.filter((part) => !isBlank(part));
  return only?.kind === 'field' && others.length === 0 ? only : undefined;
}

function compileWhere(element: TemplateElement, context: MergeContext): Evaluate<boolean> | undefined {
  const where = element.attributes.get('where');
  if (!where) return undefined;
  const field = loneFieldOf(where.parts);
  if (field) return compileTest(field.expression, context, 'omitted');
  const hint = `Write it as where='{{eq Region "North"}}', or in JSX as a function of the row.`;
  throw invalidAttribute(element, 'where', 'where takes one expression.', hint);
}

/** Reads the rows of the element's `source` that pass its `where`. */
export function compileFoldRows(element: TemplateElement, context: MergeContext): FoldRows {
  const path = sourceOf(element);
  noteUse(path, 'chart', context);
  const tableIn = compileTablePath(path, context, 'none');
  const where = compileWhere(element, context);
  const runsCode = [...element.attributes.values()].some(({ parts }) => {
    const expression = loneFieldOf(parts)?.expression;
    return expression?.kind === 'call' && expression.supply;
  });
  const keeps: Evaluate<boolean> = (row) => {
    // A function in JSX may use the record around it unseen, so the result must not be kept for the next record.
    if (runsCode) row.frame.escaped = true;
    return !where || where(row);
  };
  // Keys and labels depend on the locale and the zone, so each has its own remembered result.
  const tokens = new WeakMap<Formats, object>();
  return (scope, start) => {
    const bound = tableIn(scope);
    if (!tokens.has(scope.formats)) tokens.set(scope.formats, {});
    return bound ? fold(bound, scope, tokens.get(scope.formats)!, keeps, start) : start().result();
  };
}

/** The date or number that a key formats. A picture such as "HH" or "MM" recurs, so its dates give no order. */
function unformattedOf(
  expression: Expression | undefined,
  { helpers }: MergeContext,
): Expression | undefined {
  if (expression?.kind !== 'call' || expression.supply || Object.hasOwn(helpers, expression.name))
    return undefined;
  const [value, picture] = expression.args;
  if (['number', 'currency', 'percent'].includes(expression.name)) return value;
  const recurs = picture?.kind === 'literal' && !DATED.test(String(picture.value));
  return expression.name === 'date' && !recurs ? value : undefined;
}

/** The field names and expressions in an attribute. None if the element does not have it. */
export function compileTerms(element: TemplateElement, name: string, context: MergeContext): Term[] {
  const attribute = element.attributes.get(name);
  return (attribute ? termsOf(attribute) : []).map((parts) => {
    const field = loneFieldOf(parts);
    const expression = field?.expression;
    // A field that is only named may be left out of some rows.
    const isNamed = expression?.kind === 'path' && !attribute!.parts.includes(field!);
    const unformatted = unformattedOf(expression, context);
    return {
      name: isNamed ? (expression.parts.at(-1) ?? '') : '',
      label: expression ? labelOf(expression) : `The ${name}`,
      field,
      valueIn: isNamed ? compileExpression(expression, context, 'omitted') : compileValue(parts, context),
      unformattedIn: unformatted && compileExpression(unformatted, context, 'omitted'),
    };
  });
}

/** The attributes that give an axis its keys and their order. */
type AxisNames = readonly [keys: string, order: string];

function compileAxis(element: TemplateElement, [keys, order]: AxisNames, context: MergeContext): Axis {
  const terms = compileTerms(element, keys, context);
  if (terms.length === 0 && element.attributes.has(keys))
    throw invalidAttribute(element, keys, `${keys} names no field.`);
  const orders = constantOf<GroupOrder[]>(element, order) ?? [];
  if (orders.length > terms.length)
    throw invalidAttribute(element, order, `${order} has more orders than ${keys} has levels.`);
  return terms.map((term, level) => ({ ...term, order: orders[level] ?? orders.at(-1) ?? 'ascending' }));
}

/** Whether an expression is a total of the element's source. In a region with `by`, that would cover the group. */
function isTotalOfSource(element: TemplateElement, call: Expression | undefined): call is Call {
  if (call?.kind !== 'call' || !Object.hasOwn(REDUCERS, call.name)) return false;
  const [table] = call.args;
  const path = table?.kind === 'literal' ? pathFromName(String(table.value), table.location) : table;
  return path?.kind === 'path' && sameTable(path, sourceOf(element));
}

/** It would add the whole table once for each row. */
function refuseTotalOfSource(element: TemplateElement, { field }: Term): void {
  const call = field?.expression;
  if (!isTotalOfSource(element, call)) return;
  const hint = `Name the field, as in value="Amount" aggregate="${call.name}".`;
  throw invalidAttribute(element, 'value', 'value is worked out for each row, and then totalled.', hint);
}

/** Every group would be labelled with the total of the whole table. */
export function refuseTotalInLabel(element: TemplateElement): void {
  const holdsTotal = (expression: Expression): boolean =>
    expression.kind === 'call' && (expression.args.some(holdsTotal) || isTotalOfSource(element, expression));
  const parts = element.attributes.get('label')?.parts ?? [];
  if (!parts.some((part) => part.kind === 'field' && holdsTotal(part.expression))) return;
  const message =
    "label is worked out for a group's first row, so a total in it would cover the whole table.";
  throw invalidAttribute(element, 'label', message, 'To print each total, set show-values="true".');
}

export function compileSummary(
  element: TemplateElement,
  rows: AxisNames,
  columns: AxisNames,
  context: MergeContext,
): SummarySpec {
  const values = compileTerms(element, 'value', context);
  for (const value of values) refuseTotalOfSource(element, value);
  const aggregate = constantOf<Aggregate>(element, 'aggregate') ?? (values.length > 0 ? 'sum' : 'count');
  if (values.length === 0 && aggregate !== 'count')
    throw invalidAttribute(
      element,
      'aggregate',
      `${aggregate} needs a value.`,
      'Add one, as in value="Amount".',
    );
  return {
    foldRows: compileFoldRows(element, context),
    rows: compileAxis(element, rows, context),
    columns: compileAxis(element, columns, context),
    values: values.length > 0 ? values : [EACH_ROW],
    aggregate,
    location: element.location,
  };
}
