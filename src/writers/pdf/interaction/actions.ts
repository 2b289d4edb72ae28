/** Writes actions: what a viewer does on a click, a keystroke or another event. */
import { reference } from '../../../base/pdf-references.js';
import { scriptString, type Action, type Effect, type EventName } from '../../../model/interaction.js';
import type { PdfFile } from '../file.js';
import { textString } from '../syntax.js';
import type { FieldTree } from './field-tree.js';

const COMMANDS = {
  'next-page': 'NextPage',
  'previous-page': 'PrevPage',
  'first-page': 'FirstPage',
  'last-page': 'LastPage',
  print: 'Print',
};
/** ISO 32000-1, table 237. Empty fields are sent too, as a web form sends them. */
const SUBMIT_FLAGS = { fdf: 2, html: 2 | 4, xfdf: 2 | 32, pdf: 256 };
/** Tables 194, 196 and 197. A click and the opening of the file have entries of their own. */
const TRIGGERS: Partial<Record<EventName, string>> = {
  press: 'D',
  enter: 'E',
  leave: 'X',
  focus: 'Fo',
  blur: 'Bl',
  keystroke: 'K',
  format: 'F',
  validate: 'V',
  calculate: 'C',
  close: 'WC',
  'before-save': 'WS',
  'after-save': 'DS',
  'before-print': 'WP',
  'after-print': 'DP',
};

/** Gives the explicit destination for an element's id. */
export type DestinationOf = (id: string) => string;

function entriesOf(effect: Exclude<Effect, { type: 'go-to' }>, inputs: readonly string[]): string {
  const list = `[${inputs.map(textString).join('')}]`;
  const fields = inputs.length > 0 ? `/Fields${list}` : '';
  switch (effect.type) {
    case 'go-to-file': {
      const { file, to } = effect;
      const place = typeof to === 'string' ? textString(to) : `[${to - 1}/Fit]`;
      return `/S/GoToR/F<</Type/Filespec/F${textString(file)}/UF${textString(file)}>>/D${place}`;
    }
    case 'uri':
      return `/S/URI/URI${textString(effect.href)}`;
    case 'named':
      return `/S/Named/N/${COMMANDS[effect.name]}`;
    case 'submit':
      return `/S/SubmitForm/F<</FS/URL/F${textString(effect.href)}>>/Flags ${SUBMIT_FLAGS[effect.format]}${fields}`;
    case 'reset':
      return `/S/ResetForm${fields}`;
    case 'hide':
    case 'show':
      return `/S/Hide/T${list}/H ${effect.type === 'hide'}`;
    case 'script': {
      const declarations = effect.variables.map(
        (name, index) => `var ${name} = this.getField(${scriptString(inputs[index]!)});\n`,
      );
      return `/S/JavaScript/JS${scriptText(declarations.join('') + effect.code)}`;
    }
  }
}

/** ASCII with line breaks stays a literal string, which every viewer reads and which is a quarter of the size. */
function scriptText(code: string): string {
  return /^[\t\n -~]*$/.test(code) ? `(${code.replace(/[\\()]/g, '\\$&')})` : textString(code);
}

/** The actions of ISO 32000-1, 12.6. One that names inputs is written when those have appeared. */
export class ActionWriter {
  constructor(
    private readonly file: PdfFile,
    private readonly tree: FieldTree,
  ) {}

  /** Writes actions that follow one another, and returns a reference to the first. */
  chain(actions: readonly Action[], destinationOf: DestinationOf): string | undefined {
    return actions.reduceRight<string | undefined>((next, action) => {
      const { effect } = action;
      // PDFium hides only the first field of a group.
      const singly = effect.type === 'hide' || effect.type === 'show';
      const id = this.file.reserve();
      const write = (entries: string): void =>
        void this.file.object(`<<${entries}${next ? `/Next ${next}` : ''}>>`, id);
      if (effect.type === 'go-to') write(`/S/GoTo/D ${destinationOf(effect.to)}`);
      else this.tree.resolve(action, (names) => write(entriesOf(effect, names)), singly);
      return reference(id);
    }, undefined);
  }

  /** The `/AA` (additional actions) entry, for those of `actions` whose events are in `TRIGGERS`. */
  triggers(actions: readonly Action[], destinationOf: DestinationOf): string {
    const entries = [...new Set(actions.map(({ on }) => on))].map((event) => {
      const key = event && TRIGGERS[event];
      return key
        ? `/${key} ${this.chain(
            actions.filter(({ on }) => on === event),
            destinationOf,
          )}`
        : '';
    });
    return entries.some(Boolean) ? `/AA<<${entries.join('')}>>` : '';
  }
}
