import type { Warning } from '../../base/diagnostics.js';
import type { Interaction } from '../../model/interaction.js';
import type { FileSettings } from '../../model/nodes.js';
import type { Destination } from '../../model/page.js';
import type { Size } from '../../model/units.js';
import { type Mark, isAnnotation } from '../canvas.js';
import type { Postponed } from './postponed.js';
import type { RecordState } from './record-state.js';

interface Surroundings {
  readonly size: Size;
  readonly record: RecordState;
  readonly postponed: Postponed;
  readonly settings: FileSettings;
  readonly warn: (warning: Warning) => void;
}

/** A finished page's fields and notes, and what has been merged for the whole file meanwhile. */
export function interactionOf(
  marks: readonly Mark[],
  { size, record, postponed, settings, warn }: Surroundings,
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
      destinations.set(effect.to, postponed.destination(effect.to, action, record));
  }
  return { annotations, actions, viewer, destinations };
}
