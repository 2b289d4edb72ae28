/**
 * The vocabulary: every element and attribute of the template language, with its type and description. Templates are
 * checked against it, and the XML schemas, the reference and the JSX components are generated from it, so its
 * descriptions are public text. `types.ts` says how an element is specified, and the other files list elements by
 * topic.
 */

import { ATTACHMENT_ELEMENTS } from './attachment.js';
import { BLOCK_ELEMENTS, BLOCK_STYLES, INLINE_ELEMENTS } from './content-elements.js';
import { DATA_ELEMENTS } from './data.js';
import { E_INVOICE_ELEMENTS } from './e-invoice.js';
import { FLOW_ELEMENTS } from './flow-elements.js';
import { FORM_ELEMENTS } from './forms.js';
import { GRAPHIC_ELEMENTS } from './graphics.js';
import { IMPORTED_PDF_ELEMENTS } from './imported-pdf.js';
import { FORMAT_ATTRIBUTES, PAGE_ELEMENTS } from './page-elements.js';
import { REUSE_ELEMENTS } from './reuse.js';
import { SECURITY_ELEMENTS } from './security.js';
import { STYLE_ATTRIBUTES } from './styles.js';
import { SUMMARY_ELEMENTS } from './summaries.js';
import { attribute, TEXT, type AttributeSpec, type ElementSpec, type StyleGroup } from './types.js';

export { SHAPE_ELEMENTS } from './shapes.js';

/** Every element of a template, except the shapes inside a drawing. */
export const ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  ...PAGE_ELEMENTS,
  ...DATA_ELEMENTS,
  ...BLOCK_ELEMENTS,
  ...INLINE_ELEMENTS,
  ...FLOW_ELEMENTS,
  ...GRAPHIC_ELEMENTS,
  ...SUMMARY_ELEMENTS,
  ...FORM_ELEMENTS,
  ...SECURITY_ELEMENTS,
  ...ATTACHMENT_ELEMENTS,
  ...E_INVOICE_ELEMENTS,
  ...IMPORTED_PDF_ELEMENTS,
  ...REUSE_ELEMENTS,
};

const CLASS = attribute(TEXT, 'The names of styles to apply, separated by spaces.');
const ID = attribute(TEXT, 'A name for links and references to point to.');
/** These elements have no single place in the document, so nothing can link to them. */
const WITHOUT_ID = [
  ELEMENTS.document,
  ELEMENTS.style,
  ELEMENTS.column,
  ELEMENTS.header,
  ELEMENTS.footer,
  ELEMENTS.area,
];

/** The groups of style attributes that an element takes. */
export function styleGroupsOf({ styled }: ElementSpec): readonly StyleGroup[] {
  return styled === true ? BLOCK_STYLES : styled || [];
}

const attributeTables = new WeakMap<ElementSpec, ReadonlyMap<string, AttributeSpec>>();

/** All the attributes that an element takes. */
export function attributesOf(spec: ElementSpec): ReadonlyMap<string, AttributeSpec> {
  let table = attributeTables.get(spec);
  if (table) return table;
  const groups = styleGroupsOf(spec);
  const holdsNoData = spec === ELEMENTS.style || spec === ELEMENTS.column;
  table = new Map(
    Object.entries({
      ...(spec.styled && { class: CLASS }),
      ...(spec.styled && !WITHOUT_ID.includes(spec) && { id: ID }),
      ...(spec.styled && !holdsNoData && FORMAT_ATTRIBUTES),
      ...Object.fromEntries(
        Object.entries(STYLE_ATTRIBUTES).filter(([, { group }]) => groups.includes(group)),
      ),
      ...spec.attributes,
    }),
  );
  attributeTables.set(spec, table);
  return table;
}
