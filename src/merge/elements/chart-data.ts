/** Gathers the labels and series of a `<chart>`: a bar, point or slice for each row, or for each group of rows. */

import type { Decimal } from '../../base/decimal.js';
import { FanfoldError } from '../../base/diagnostics.js';
import type { ChartData } from '../../model/graphic.js';
import { constantOf, type TemplateElement } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { SameCurrencyCheck } from '../expressions/mixed-currencies.js';
import { isEmpty, print, toDecimal } from '../expressions/values.js';
import type { Evaluate } from '../scope.js';
import { compileAttribute } from './attributes.js';
import {
  BLANK_LABEL,
  compileFoldRows,
  compileSummary,
  compileTerms,
  invalidAttribute,
  refuseTotalInLabel,
  summaries,
} from './summaries.js';

const MAX_CHART_ROWS = 10_000;
const ONLY_WITH_BY = ['series-by', 'aggregate', 'order', 'series-order', 'blank-label'];
/** The attributes that are read here, and not by the code that draws the chart. */
export const CHART_DATA_ATTRIBUTES = ['source', 'where', 'label', 'value', 'format', 'by', ...ONLY_WITH_BY];

type Series = Omit<ChartData, 'format'>;

function compileLabel(element: TemplateElement, context: MergeContext): Evaluate<string> {
  const [label] = compileTerms(element, 'label', context);
  return (record) => print(label?.valueIn(record), 'The label');
}

function compileRowSeries(element: TemplateElement, context: MergeContext): Evaluate<Series> {
  const hint = 'To total the rows that share a key, add by, as in by="Month".';
  const stray = ONLY_WITH_BY.find((name) => element.attributes.has(name));
  if (stray) throw invalidAttribute(element, stray, `${stray} is for a chart that groups its rows.`, hint);
  const lacking = ['label', 'value'].find((name) => !element.attributes.has(name));
  if (lacking) throw invalidAttribute(element, lacking, `<chart> needs the attribute ${lacking}.`, hint);
  const foldRows = compileFoldRows(element, context);
  const [labelIn, columns] = [compileLabel(element, context), compileTerms(element, 'value', context)];
  return (scope) => {
    const rows = foldRows(scope, () => {
      const read: { label: string; values: (Decimal | undefined)[] }[] = [];
      const currency = new SameCurrencyCheck('The chart', element.location);
      const add: Evaluate<void> = (record) => {
        const values = columns.map(({ name, valueIn }) => {
          const value = valueIn(record);
          currency.add(value, record);
          return isEmpty(value) ? undefined : toDecimal(value, name || 'The value');
        });
        if (read.push({ label: labelIn(record), values }) > MAX_CHART_ROWS)
          throw new FanfoldError('limit', `A chart can show ${MAX_CHART_ROWS} rows.`, { hint });
      };
      return { add, result: () => read };
    });
    return {
      labels: rows.map((row) => row.label),
      series: columns.map(({ name }, index) => ({ name, values: rows.map((row) => row.values[index]) })),
    };
  };
}

function compileGroupSeries(element: TemplateElement, context: MergeContext): Evaluate<Series> {
  refuseTotalInLabel(element);
  const spec = {
    ...compileSummary(element, ['by', 'order'], ['series-by', 'series-order'], context),
    labelIn: element.attributes.has('label') ? compileLabel(element, context) : undefined,
  };
  if (spec.columns.length > 0) {
    const refuse = (message: string): FanfoldError => invalidAttribute(element, 'series-by', message);
    if (spec.values.length > 1) throw refuse('A chart has series-by or several values, not both.');
    if (constantOf(element, 'type') === 'pie')
      throw refuse('series-by is for bar and line charts, not pie charts.');
    if (element.attributes.has('series-names'))
      throw refuse('With series-by, the data names the series, so there can be no series-names.');
  }
  const blankLabelIn = compileAttribute<string>(element, 'blank-label', context);
  return (scope) =>
    summaries
      .get()
      .groupedChartData(
        spec,
        { mostGroups: MAX_CHART_ROWS, blankLabel: blankLabelIn(scope) ?? BLANK_LABEL },
        scope,
      );
}

export function compileChartData(element: TemplateElement, context: MergeContext): Evaluate<ChartData> {
  const seriesIn = (element.attributes.has('by') ? compileGroupSeries : compileRowSeries)(element, context);
  const formatIn = compileAttribute<string>(element, 'format', context);
  return (scope) => ({ ...seriesIn(scope), format: scope.formats.number(formatIn(scope) ?? 'number') });
}
