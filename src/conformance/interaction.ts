/** The rules of PDF/A and PDF/UA for what is interactive, such as no scripts and a tooltip on each input. */

import { quote, type FanfoldError, type Location } from '../base/diagnostics.js';
import type { Annotation, Widget } from '../model/annotations.js';
import { archiveName, nonconforming, type Conformance } from '../model/conformance.js';
import type { Action } from '../model/interaction.js';
import type { Origin } from '../model/origin.js';
import type { Interaction } from '../model/page.js';
import type { AppearanceCheck } from './appearance.js';

/** The value of a checkbox or radio button is written as a name, which PDF/A keeps to this many bytes. */
const LONGEST_NAME = 127;

export function forbiddenScript(conformance: Conformance, origin: Origin): FanfoldError {
  return nonconforming(
    `${archiveName(conformance)} allows no JavaScript, so the file cannot have a <script>.`,
    origin,
    'Work the value out in the template, or make the archive copy from a template without it.',
  );
}

export function missingTooltip(origin: Origin): FanfoldError {
  return nonconforming(
    'This input has no tooltip, which PDF/UA-1 needs.',
    origin,
    'Say what it asks for with tooltip="…". Screen readers say that in place of the text beside it.',
  );
}

/**
 * Describes an action that PDF/A forbids (ISO 19005-2, 6.5.1), or returns undefined. Scripts have an error of their
 * own.
 */
function forbiddenIn({ effect }: Action): string | undefined {
  if (effect.type === 'named' && effect.name === 'print') return 'the command print';
  return ['reset', 'hide', 'show'].includes(effect.type) ? `an action of the type ${effect.type}` : undefined;
}

/** Checks form fields, notes, actions and viewer preferences. */
export class InteractionCheck {
  constructor(
    private readonly conformance: Conformance,
    private readonly appearance: AppearanceCheck,
    private readonly report: (error: FanfoldError) => void,
  ) {}

  /** Viewer preferences have no origin, so `placeOfViewer` locates their error in the template. */
  check({ annotations, actions, viewer }: Interaction, placeOfViewer: () => Location): void {
    const { archive, accessible } = this.conformance;
    for (const annotation of annotations) this.annotation(annotation);
    for (const action of archive ? actions : []) this.action(action, forbiddenIn(action));
    if (accessible && viewer?.['show-title'] === false)
      this.report(
        nonconforming(
          'PDF/UA-1 has viewers show the title.',
          { location: placeOfViewer() },
          'Remove show-title="false".',
        ),
      );
  }

  private annotation(annotation: Annotation): void {
    const { origin, frame } = annotation;
    this.appearance.check(frame, origin);
    if (annotation.kind === 'widget') this.widget(annotation);
    else this.appearance.checkLength(annotation.note.text, origin);
    const { prints } = annotation.kind === 'widget' ? annotation.input : annotation.note;
    if (!prints) this.forbid('an input or note that does not print', origin, 'Remove print="false".');
  }

  private widget({ input, origin, content, appearance }: Widget): void {
    const { type, value, tooltip } = input;
    this.appearance.check(content, origin);
    this.appearance.color(appearance.color, origin, 'The text');
    for (const text of [value, tooltip]) this.appearance.checkLength(text, origin);
    if (this.conformance.accessible && !tooltip?.trim() && !(type === 'button' && value.trim()))
      this.report(missingTooltip(origin));
    if (input.hidden) this.forbid('a hidden input', origin, 'Leave it out with {{#if}}, or show it.');
    if (type === 'button')
      this.forbid('a button, since it could do nothing', origin, 'A <link> can lead elsewhere.');
    else for (const action of input.actions) this.action(action, 'an action on an input');
    if ((type === 'checkbox' || type === 'radio') && new TextEncoder().encode(value).length > LONGEST_NAME)
      this.forbid(
        `a value as long as ${quote(value)} for a ${type}`,
        origin,
        `Keep it within ${LONGEST_NAME} bytes.`,
      );
  }

  private action(action: Action, forbidden: string | undefined): void {
    if (!this.conformance.archive) return;
    if (action.effect.type === 'script') this.report(forbiddenScript(this.conformance, action));
    else if (forbidden)
      this.forbid(forbidden, action, 'Remove it, or make the archive copy from a template without it.');
  }

  private forbid(what: string, origin: Origin, hint: string): void {
    if (this.conformance.archive)
      this.report(nonconforming(`${archiveName(this.conformance)} does not allow ${what}.`, origin, hint));
  }
}
