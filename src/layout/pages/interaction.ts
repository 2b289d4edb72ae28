import { FanfoldError, type Warning } from '../../base/diagnostics.js';
import type { Annotation, Interaction } from '../../model/interaction.js';
import type { FileSettings } from '../../model/nodes.js';
import type { Destination } from '../../model/page.js';
import type { Size } from '../../model/units.js';
import type { Mark } from '../canvas.js';
import type { RecordState } from './counters.js';
import type { Postponed } from './postponed.js';

export const isAnnotation = (mark: Mark): mark is Annotation =>
  mark.kind === 'widget' || mark.kind === 'note';

/** The quarter turns of an annotation in an area that is rotated by `degrees`. */
export function turnsOf({ kind, origin }: Annotation, degrees: number): number {
  if (degrees % 90 === 0) return (degrees / 90 + 4) % 4;
  if (kind === 'note') return 0;
  throw new FanfoldError('invalid-structure', `A form field cannot be turned by ${degrees} degrees.`, {
    location: origin.location,
    record: origin.record?.describe(),
    hint: 'Rotate its area by 90, 180 or 270 degrees.',
  });
}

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
