// Writes a typed component for each element of the vocabulary. A module's exports cannot be made at run time.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const TARGET = 'reconciler/elements.generated.ts';
const HEAD = `// Written by scripts/jsx-elements.js from src/model/vocabulary. Do not edit.
import type { ReactElement } from 'react';
import type { DateTime } from '../src/base/date-time.js';
import type { Decimal } from '../src/base/decimal.js';
import type { Content, Merged } from './components.js';
import { builtIn } from './react/built-ins.js';
import { Tag } from './vocabulary.js';

type Scalar = string | number | Decimal;
`;

async function loadVocabulary() {
  const contents = `export * from './reconciler/vocabulary.ts';
    export { STYLE_ATTRIBUTES } from './src/model/vocabulary/styles.ts';
    export { BOOLEAN, TEXT } from './src/model/vocabulary/types.ts';`;
  const settings = { bundle: true, format: 'esm', write: false };
  const { outputFiles } = await build({ stdin: { contents, resolveDir: '.' }, ...settings });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}

export async function writeJsxElements() {
  const { BOOLEAN, componentName, ELEMENT_NAMES, isFormat, STYLE_ATTRIBUTES, Tag, TEXT } =
    await loadVocabulary();

  const valueType = ({ attribute, spec: { type } }) => {
    if (type === BOOLEAN) return 'boolean';
    if (type.words) {
      if (type.words.join() === BOOLEAN.words.join()) return 'boolean';
      return type.words.map((word) => `'${word}'${/^\d+$/.test(word) ? ` | ${word}` : ''}`).join(' | ');
    }
    if (attribute === 'src' || attribute === 'href') return 'string | URL';
    if (type === TEXT || /^a date/.test(type.expected)) return 'Scalar | DateTime';
    if (/^a (whole )?number from/.test(type.expected)) return 'number | `${number}` | Decimal';
    return type.parse('1') === undefined && type.parse('400') === undefined ? 'string' : 'Scalar';
  };
  const member = (prop, element) => {
    const { description, fixed, required } = prop.spec;
    const bytes = /^(image (src|href)|attachment (src|value)|e-invoice (src|xml))$/.test(
      `${element} ${prop.attribute}`,
    )
      ? ' | Uint8Array'
      : '';
    const value = valueType(prop) + bytes;
    const type =
      fixed || element === 'style' || isFormat(prop.attribute)
        ? `${value}${required ? '' : ' | undefined'}`
        : `Merged<${value}>`;
    const comment = description.replace(/,? such as \{\{.*?\}\}/, '');
    return `  /** ${comment} */\n  ${prop.name}${required ? '' : '?'}: ${type};\n`;
  };

  const styles = new Map();
  const propsOf = ({ name, props, spec }) => {
    const isStyle = (prop) => prop.spec === STYLE_ATTRIBUTES[prop.attribute];
    const shared = [...props.values()].filter(isStyle);
    for (const prop of shared) styles.set(prop.name, member(prop));
    const own = [...props.values()].filter((prop) => !isStyle(prop)).map((prop) => member(prop, name));
    if (spec.holds.length > 0) own.push('  children?: Content;\n');
    const base =
      shared.length > 0 ? `extends Pick<Styles, ${shared.map((prop) => `'${prop.name}'`).join(' | ')}> ` : '';
    return `${base}{\n${own.join('') || '  children?: never;\n'}}\n`;
  };

  const components = ELEMENT_NAMES.map((name) => {
    const { element, shape } = new Tag(name);
    const component = componentName(name);
    const kinds = [element, shape].filter(Boolean);
    const types = kinds.map((_, index) => `${index === 0 ? '' : 'Shape'}${component}Props`);
    return (
      kinds.map((kind, index) => `export interface ${types[index]} ${propsOf(kind)}`).join('') +
      `/** ${kinds[0].spec.description} */\n` +
      `export const ${component}: (props: ${types.join(' | ')}) => ReactElement = builtIn(new Tag('${name}'));\n`
    );
  });
  const text = [HEAD, `interface Styles {\n${[...styles.values()].join('')}}\n`, ...components].join('\n');
  if (!existsSync(TARGET) || readFileSync(TARGET, 'utf8') !== text) writeFileSync(TARGET, text);
}
