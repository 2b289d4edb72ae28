/** Shows errors and warnings, and the status in the toolbar. */

import { counted } from '../../base/diagnostics.js';
import type { Problem, RecordInfo } from '../protocol.js';
import { byId, describeRecord, element, refill } from './dom.js';
import { excerpt, placeButton, type OpenPlace } from './excerpt.js';

const trail = (record: RecordInfo): string =>
  describeRecord(record) + (record.parent ? `, in ${trail(record.parent)}` : '');

function entryFor({ severity, message, location, record, hint }: Problem, open: OpenPlace): HTMLElement {
  return element(
    'article',
    { className: `problem ${severity}` },
    element(
      'header',
      {},
      element('span', { className: 'badge' }, severity),
      element('strong', {}, message),
      location && placeButton(location, open),
    ),
    location && excerpt(location),
    record && element('p', {}, `In ${trail(record)}`),
    hint !== undefined && element('p', { className: 'hint' }, hint),
  );
}

export function setStatus(state: 'busy' | 'good' | 'warning' | 'error', text: string): void {
  const status = byId('status');
  status.dataset.state = state;
  status.textContent = text;
}

/** Lists the problems over the pages. With `stale`, those pages are from an earlier render. */
export function showProblems(problems: readonly Problem[], stale: boolean, open: OpenPlace): void {
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  if (errors > 0) setStatus('error', counted(errors, 'error'));
  else if (problems.length > 0) setStatus('warning', counted(problems.length, 'warning'));
  else setStatus('good', 'Up to date');
  byId('viewer').classList.toggle('stale', stale);
  const panel = byId('problems');
  panel.hidden = problems.length === 0;
  refill(panel, [
    ...problems.map((problem) => entryFor(problem, open)),
    stale && element('footer', {}, 'The pages behind are from the last render that worked.'),
  ]);
}
