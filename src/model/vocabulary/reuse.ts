/** The elements for reusing parts of a template: includes, components, slots and fragments. */

import { attribute, TEXT, type ElementSpec } from './types.js';

const anywhere = { standsIn: ['anything'], holds: ['anything'], styled: false } as const;

/** These are replaced by what they stand for before a template is checked, so they may stand anywhere. */
export const REUSE_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  include: {
    ...anywhere,
    description: 'The content of another file.',
    holds: [],
    attributes: {
      src: attribute(TEXT, 'The file, relative to this one.', { required: true, fixed: true }),
    },
  },
  component: {
    ...anywhere,
    description: 'Defines an element for use inside its parent. Its attributes are read as {{@props.NAME}}.',
    attributes: { name: attribute(TEXT, 'The name of the new element.', { required: true, fixed: true }) },
  },
  slot: {
    ...anywhere,
    description:
      'In a component: what its element holds. What the slot itself holds prints when that is nothing.',
    attributes: {
      name: attribute(TEXT, 'Takes the children whose attribute slot has this value.', { fixed: true }),
    },
  },
  fragment: {
    ...anywhere,
    description:
      'Holds other nodes and adds nothing: the root of an included file, or the content for a slot.',
    attributes: {},
  },
};
