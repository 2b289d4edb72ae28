/** The hints for names from HTML, CSS and react-pdf, in the spelling of JSX. */

import { attributeHabit, elementHabit } from '../src/model/vocabulary/habits.js';
import { componentName, ELEMENT_NAMES, propName } from './vocabulary.js';

const NAME_ALONE = /(?<=^Did you mean ")[a-z-]+(?="\?)/;

function inJsx(hint: string | undefined, spell: (name: string) => string): string | undefined {
  // What XML writes in braces, JSX leaves to JavaScript.
  if (hint === undefined || hint.includes('{{')) return undefined;
  return hint
    .replace(NAME_ALONE, spell)
    .replace(/(?<=<)[a-z-]+/g, componentName)
    .replace(/(?<![\w"-])(?:[a-z]+(?:-[a-z]+)+|class(?==))/g, propName)
    .replace('an attribute', 'a prop');
}

export const componentHabit = (name: string): string | undefined => inJsx(elementHabit(name), componentName);
export const propHabit = (name: string): string | undefined => inJsx(attributeHabit(name), propName);

/** For a line of source with an undefined element: a hint for its first tag that is known from elsewhere. */
export function habitOnLine(source: string): string | undefined {
  const ours = ELEMENT_NAMES.map(componentName);
  for (const [, tag = ''] of source.matchAll(/<([A-Z]\w*)/g)) {
    const hint = ours.includes(tag) ? undefined : componentHabit(tag);
    if (hint) return `Fanfold has no <${tag}>. ${hint}`;
  }
  return undefined;
}
