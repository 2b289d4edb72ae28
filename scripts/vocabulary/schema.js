import { childrenOf, sortAttributes, standsAnywhere, styleGroups } from './structure.js';

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
const indented = (lines) => lines.flat(Infinity).map((line) => `  ${line}`);
const documented = (text) =>
  `<xs:annotation><xs:documentation>${escaped(text)}</xs:documentation></xs:annotation>`;

function tag(name, attributes, ...content) {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escaped(value)}"`,
  );
  const [start, lines] = [`<xs:${name}${written.join('')}`, indented(content)];
  return lines.length === 0 ? [`${start}/>`] : [`${start}>`, ...lines, `</xs:${name}>`];
}

const REPEATED = { minOccurs: '0', maxOccurs: 'unbounded' };

/**
 * A schema cannot both name the elements that may stand in a place and allow those of the template's own.
 * So the `open` one allows any element anywhere, and checks the attributes of those that it knows.
 */
export function schemaOf(vocabulary, { open }) {
  const { ELEMENTS, SHAPE_ELEMENTS, FORMAT_ATTRIBUTES } = vocabulary;
  const choices = new Map();
  const anywhere = Object.keys(ELEMENTS).filter((name) => standsAnywhere(ELEMENTS[name]));

  const attributeOf = ([name, { type, description, required }]) => {
    const choice = type.words && `one-of-${type.words.join('.').replace(/[^\w.-]/g, '_')}`;
    if (choice) choices.set(choice, type.words);
    const value = choice || type.expected === 'text' ? '' : ` The value is ${type.expected}.`;
    return tag(
      'attribute',
      { name, type: choice, use: required ? 'required' : undefined },
      documented(description + value),
    );
  };

  const attributesIn = (spec) => {
    const { groups, formats, own } = sortAttributes(spec, vocabulary);
    const shared = [...groups.map((group) => `${group}-styles`), ...(formats ? ['formats'] : []), 'slotted'];
    return [own.map(attributeOf), shared.map((ref) => tag('attributeGroup', { ref }))];
  };

  const contentOf = (name, spec, isShape) => {
    const holdsShapes = isShape || spec.holds.includes('shape');
    // The image of a drawing is not the image of a page, so an open schema must not take it for that.
    if (open || spec.holds.includes('anything'))
      return tag('sequence', {}, tag('any', { processContents: holdsShapes ? 'skip' : 'lax', ...REPEATED }));
    const rows = !isShape && (name === 'header' || name === 'footer') ? ['row'] : [];
    const children = holdsShapes
      ? childrenOf(spec, SHAPE_ELEMENTS).map((shape) =>
          tag(
            'element',
            { name: shape, type: `${shape}-shape` },
            documented(SHAPE_ELEMENTS[shape].description),
          ),
        )
      : [...childrenOf(spec, ELEMENTS), ...rows].map((ref) => tag('element', { ref }));
    return tag(
      'choice',
      REPEATED,
      children,
      anywhere.map((ref) => tag('element', { ref })),
    );
  };

  // Content is always mixed, since the markers of regions are text.
  const typeOf = (name, spec, isShape) => {
    const identity = { name: isShape ? `${name}-shape` : undefined };
    return spec.holds.length === 0
      ? tag(
          'complexType',
          identity,
          tag('simpleContent', {}, tag('extension', { base: 'blank' }, attributesIn(spec))),
        )
      : tag(
          'complexType',
          { ...identity, mixed: 'true' },
          contentOf(name, spec, isShape),
          attributesIn(spec),
        );
  };

  const patterned = (name, value) =>
    tag('simpleType', { name }, tag('restriction', { base: 'xs:string' }, tag('pattern', { value })));
  const wordsOf = (words) =>
    tag(
      'simpleType',
      {},
      tag(
        'restriction',
        { base: 'xs:token' },
        words.map((value) => tag('enumeration', { value })),
      ),
    );
  const slot = {
    type: { expected: 'text' },
    description: 'Directly inside a component: the slot that it goes to.',
  };

  const declarations = [
    Object.entries(ELEMENTS).map(([name, spec]) =>
      tag('element', { name }, documented(spec.description), typeOf(name, spec, false)),
    ),
    open ? [] : Object.entries(SHAPE_ELEMENTS).map(([name, spec]) => typeOf(name, spec, true)),
    styleGroups(vocabulary).map(([group, styles]) =>
      tag('attributeGroup', { name: `${group}-styles` }, styles.map(attributeOf)),
    ),
    tag('attributeGroup', { name: 'formats' }, Object.entries(FORMAT_ATTRIBUTES).map(attributeOf)),
    tag('attributeGroup', { name: 'slotted' }, attributeOf(['slot', slot])),
    [...choices].map(([name, words]) =>
      tag('simpleType', { name }, tag('union', { memberTypes: 'merged' }, wordsOf(words))),
    ),
    patterned('merged', String.raw`[\s\S]*\{\{[\s\S]*`),
    patterned('blank', String.raw`\s*`),
  ];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!-- Generated from src/model/vocabulary by "npm run vocabulary". -->',
    ...tag('schema', { 'xmlns:xs': 'http://www.w3.org/2001/XMLSchema' }, declarations),
    '',
  ].join('\n');
}
