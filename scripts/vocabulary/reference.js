import { childrenOf, sortAttributes, standsAnywhere, styleGroups } from './structure.js';

const code = (text) => `\`${text}\``;
const prose = (text) => text.replace(/[*<|_]/g, '\\$&');

function tableOf(attributes) {
  if (attributes.length === 0) return [];
  const rows = attributes.map(([name, { type, description, required, fixed }]) => {
    const notes = [required && 'Required.', fixed && 'Takes no merged data.'].filter(Boolean);
    const value = type.words?.map(code).join(', ') ?? prose(type.expected);
    return `| ${code(name)} | ${value} | ${[prose(description), ...notes].join(' ')} |`;
  });
  return [['| Attribute | Value | Meaning |', '|-|-|-|', ...rows].join('\n')];
}

function holdingsOf(spec, table, link) {
  if (spec.holds.length === 0 || spec.holds.includes('anything')) return [];
  const kinds = { block: 'blocks', inline: 'inline content', shape: 'shapes', text: 'text' };
  const general = spec.holds.filter((slot) => slot in kinds);
  const covered = childrenOf({ holds: general }, table);
  const named = childrenOf(spec, table).filter((name) => !covered.includes(name));
  return [`Holds ${[...named.map(link), ...general.map((slot) => kinds[slot])].join(', ')}.`];
}

export function referenceOf(vocabulary) {
  const { ELEMENTS, SHAPE_ELEMENTS, FORMAT_ATTRIBUTES } = vocabulary;
  const link = (name) => `[${code(name)}](#${name})`;
  const standingIn = (slot) => Object.keys(ELEMENTS).filter((name) => ELEMENTS[name].standsIn.includes(slot));
  const isCommon = ([name], spec) => spec.styled && (name === 'class' || name === 'id');

  const elements = Object.entries(ELEMENTS).flatMap(([name, spec]) => {
    const { groups, formats, own } = sortAttributes(spec, vocabulary);
    const shared = [
      ...own
        .filter((attribute) => isCommon(attribute, spec))
        .map(([common]) => `[${code(common)}](#common-attributes)`),
      ...(formats ? ['[formats](#common-attributes)'] : []),
      ...groups.map((group) => `[${group}](#${group}-styles)`),
    ];
    const defaults = Object.entries(spec.defaults ?? {}).map(([style, value]) => code(`${style}="${value}"`));
    const summary = [
      prose(spec.description),
      ...holdingsOf(spec, ELEMENTS, link),
      ...(defaults.length > 0 ? [`Defaults: ${defaults.join(' ')}.`] : []),
    ];
    return [
      `### ${name}`,
      summary.join(' '),
      ...tableOf(own.filter((attribute) => !isCommon(attribute, spec))),
      ...(shared.length > 0 ? [`Takes ${shared.join(', ')}.`] : []),
    ];
  });

  // Shapes share most of their attributes, so each is explained once for each meaning that it has.
  const meanings = new Map();
  for (const [shape, { attributes }] of Object.entries(SHAPE_ELEMENTS)) {
    for (const [name, attribute] of Object.entries(attributes)) {
      const key = `${name} ${attribute.type.expected} ${attribute.description}`;
      if (!meanings.has(key)) meanings.set(key, { name, attribute, shapes: [] });
      meanings.get(key).shapes.push(shape);
    }
  }
  const shapeAttributes = [...meanings.values()].map(
    ({ name, attribute: { type, description }, shapes }, _, all) => {
      const alone = all.filter((other) => other.name === name).length === 1;
      return [
        name,
        {
          type,
          description: alone || shapes.length > 4 ? description : `${description} (${shapes.join(', ')})`,
        },
      ];
    },
  );
  const shapeRows = Object.entries(SHAPE_ELEMENTS).map(([name, { description, attributes }]) => {
    const names = Object.entries(attributes).map(([key, { required }]) => (required ? `**${key}**` : key));
    return `| ${code(name)} | ${prose(description)} | ${names.join(', ')} |`;
  });

  return [
    '<!-- Generated from src/model/vocabulary by "npm run vocabulary". -->',
    '# Reference',
    'Every element and attribute of a template. A value may hold `{{…}}` unless its row says otherwise.',
    [
      `- **Blocks:** ${standingIn('block').map(link).join(', ')}, and inline content, which forms a paragraph`,
      `- **Inline content:** text, fields, ${standingIn('inline').map(link).join(', ')}`,
      `- **Anywhere:** ${Object.keys(ELEMENTS)
        .filter((name) => standsAnywhere(ELEMENTS[name]))
        .map(link)
        .join(', ')}`,
    ].join('\n'),
    '## Elements',
    ...elements,
    '## Common attributes',
    ...tableOf([
      ...sortAttributes(ELEMENTS.p, vocabulary).own.filter((attribute) => isCommon(attribute, ELEMENTS.p)),
      ...Object.entries(FORMAT_ATTRIBUTES),
    ]),
    '## Styles',
    ...styleGroups(vocabulary).flatMap(([group, styles]) => [`### ${group} styles`, ...tableOf(styles)]),
    '## Shapes',
    'What a [`drawing`](#drawing) holds. Attributes in bold are required.',
    ['| Shape | Meaning | Attributes |', '|-|-|-|', ...shapeRows].join('\n'),
    ...tableOf(shapeAttributes.sort(([one], [other]) => one.localeCompare(other, 'en'))),
  ].join('\n\n');
}
