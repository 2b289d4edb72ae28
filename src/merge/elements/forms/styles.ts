/** The default look of each type of form input. */

import { Declarations, type Properties } from '../../../model/cascade.js';
import type { InputType } from '../../../model/interaction.js';
import { STYLE_ATTRIBUTES } from '../../../model/vocabulary/styles.js';
import type { Evaluate } from '../../scope.js';

/** A value shows as it is, whatever the text around it does. */
const FIELD = {
  'text-indent': '0',
  'text-transform': 'none',
  'text-decoration': 'none',
  hyphens: 'none',
  margin: '1 0',
  padding: '0.2em 0.4em',
  border: '0.75 solid #8793a1',
  'border-radius': '2',
  background: '#f7f9fb',
};
const BOX = { ...FIELD, padding: '0', margin: '0 0.1em' };
const BY_TYPE: Partial<Record<InputType, Readonly<Record<string, string>>>> = {
  checkbox: BOX,
  radio: { ...BOX, 'border-radius': '50%' },
  button: { ...FIELD, padding: '0.2em 1em', 'text-align': 'center', background: '#e4e9ef' },
};

/** An input's styles over those of its type, which `<style for="input">` overrides too. */
export function withStylesOfType(type: InputType, styleIn: Evaluate<Declarations>): Evaluate<Declarations> {
  const settings = Object.entries(BY_TYPE[type] ?? FIELD).map(([name, text]) =>
    STYLE_ATTRIBUTES[name]!.type.parse(text),
  );
  const usual: Properties = Object.assign({}, ...settings);
  const known = new WeakMap<Declarations, Declarations>();
  return (scope) => {
    const declared = styleIn(scope);
    if (!known.has(declared)) {
      const { own, defaults } = declared;
      // One style for all inputs would otherwise make a radio button look like a checkbox.
      const round = type === 'radio' && { borderRadius: usual.borderRadius! };
      known.set(declared, new Declarations(own, { ...usual, ...defaults, ...round }));
    }
    return known.get(declared)!;
  };
}
