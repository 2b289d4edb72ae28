/**
 * Totals the rows of a table by groups, for `<crosstab>` and for a `<chart>` with `by`. Start at `summary.ts`, which
 * reads the rows once and keeps a total for each cell. `order.ts` sorts the groups, and the other files turn them into
 * a table or a chart's series. Loaded on first use.
 */

export { groupedChartData } from './chart-series.js';
export { crosstabTable } from './crosstab-table.js';
