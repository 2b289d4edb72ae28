/** Gathers what is interactive on a finished page, for the PDF writer. */

import type { Warning } from '../../base/diagnostics.js';
import type { FileSettings } from '../../model/nodes.js';
import type { Destination, Interaction } from '../../model/page.js';
import type { Size } from '../../model/units.js';
import { isAnnotation, type Mark } from '../canvas.js';
import type { DeferredLines } from './deferred-lines.js';
import type { RecordState } from './record-state.js';

interface InteractionSources {
  readonly size: Size;
  readonly record: RecordState;
  readonly deferred: DeferredLines;
  readonly settings: FileSettings;
  readonly warn: (warning: Warning) => void;
}

/**
 * The page's form fields and notes, with the file's actions and viewer preferences that have been merged since the
 * page before. Undefined if there are none.
 */
export function interactionOf(
  marks: readonly Mark[],
  { size, record, deferred, settings, warn }: InteractionSources,
): Interaction | undefined {
  const ofFile = settings.takeBehaviour();
  if (!ofFile && !marks.some(isAnnotation)) return undefined;
  const { actions = [], viewer } = ofFile ?? {};
  const annotations = marks.filter(isAnnotation);
  for (const { kind, x, y, width, height, origin } of annotations) {
    if (Math.max(-x, -y, x + width - size.width, y + height - size.height) <= 0.5) continue;
    const message = `This ${kind === 'note' ? kind : 'input'} leaves the page.`;
    warn({ code: 'overflow', message, location: origin.location, record: origin.record?.describe() });
  }
  const destinations = new Map<string, Destination | number>();
  const ofInputs = annotations.flatMap((annotation) =>
    annotation.kind === 'widget' ? annotation.input.actions : [],
  );
  for (const action of [...actions, ...ofInputs]) {
    const { effect } = action;
    if (effect.type === 'go-to' && !destinations.has(effect.to))
      destinations.set(effect.to, deferred.destination(effect.to, action, record));
  }
  return { annotations, actions, viewer, destinations };
}
