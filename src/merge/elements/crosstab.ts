/** Compiles `<crosstab>`. The code that totals the rows and builds the table is loaded when one is first merged. */

import type { Styled, Table } from '../../model/nodes.js';
import type { Aggregate } from '../../model/vocabulary/summaries.js';
import { constantOf, type TemplateElement } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { located } from '../expressions/index.js';
import type { Evaluate } from '../scope.js';
import type { CrosstabOptions } from '../summaries/crosstab-table.js';
import { compileAttribute } from './attributes.js';
import { BLANK_LABEL, compileSummary, invalidAttribute, summaries } from './summaries.js';

const TOTAL_LABELS = { sum: 'Total', count: 'Total', avg: 'Average', min: 'Minimum', max: 'Maximum' };

function compileCrosstabOptions(
  element: TemplateElement,
  aggregate: Aggregate,
  context: MergeContext,
): Evaluate<CrosstabOptions> {
  const option = <T>(name: string): Evaluate<T | undefined> => compileAttribute<T>(element, name, context);
  const [format, totalLabel, rowsLabel, blankLabel, missingText, emptyText] = [
    'format',
    'total-label',
    'rows-label',
    'blank-label',
    'missing-text',
    'empty-text',
  ].map(option<string>);
  const [keyWidth, valueWidth] = ['key-width', 'value-width'].map(option<CrosstabOptions['keyWidth']>);
  const stripe = option<CrosstabOptions['stripe']>('stripe');
  return (scope) => ({
    share: constantOf(element, 'share'),
    showTotalRow: constantOf(element, 'show-total-row') ?? true,
    showTotalColumn: constantOf(element, 'show-total-column') ?? true,
    showSubtotals: constantOf(element, 'show-subtotals') ?? true,
    format: format!(scope),
    totalLabel: totalLabel!(scope) ?? TOTAL_LABELS[aggregate],
    rowsLabel: rowsLabel!(scope),
    blankLabel: blankLabel!(scope) ?? BLANK_LABEL,
    missingText: missingText!(scope) ?? '',
    emptyText: emptyText!(scope) ?? 'No data',
    keyWidth: keyWidth!(scope) ?? 'auto',
    valueWidth: valueWidth!(scope) ?? 'auto',
    stripe: stripe(scope),
  });
}

export function compileCrosstab(
  element: TemplateElement,
  context: MergeContext,
  styledIn: Evaluate<Styled>,
): Evaluate<Table> {
  const spec = compileSummary(element, ['rows', 'row-order'], ['columns', 'column-order'], context);
  if (spec.values.length > 1) {
    const hint = 'Write a crosstab for each. A field name with a comma goes in brackets.';
    throw invalidAttribute(element, 'value', `A crosstab shows one value, not ${spec.values.length}.`, hint);
  }
  if (element.attributes.has('share') && spec.aggregate !== 'sum' && spec.aggregate !== 'count')
    throw invalidAttribute(element, 'share', `share goes with sum and count, not with ${spec.aggregate}.`);
  const optionsIn = compileCrosstabOptions(element, spec.aggregate, context);
  return located(
    (scope) => ({
      kind: 'table',
      ...styledIn(scope),
      ...summaries.get().crosstabTable(element, spec, optionsIn(scope), scope),
    }),
    element.location,
  );
}
