/** Writes TypeScript types for the data that a template reads, for `fanfold check --types`. */

import type { HelperOptions } from '../../merge/expressions/handlebars-helpers.js';
import type { TemplateTree } from '../../template/syntax.js';
import { fieldsOf, type FieldShape } from './fields.js';

const ALIASES = {
  Numeric: 'string | number | bigint | Decimal',
  Dated: 'string | Date | DateTime',
  Printable: 'string | number | bigint | boolean | Date | Decimal | DateTime',
  'Rows<T>': 'Iterable<T> | AsyncIterable<T>',
};

function valueTypeOf({ usages }: FieldShape): string {
  if (usages.has('number') || usages.has('whole')) return 'Numeric | null';
  if (usages.has('date')) return 'Dated | null';
  if (usages.has('image')) return 'string | Uint8Array | null';
  return usages.has('text') ? 'Printable | null' : 'unknown';
}

/** The body of an object type. A row's field is optional if one of the enclosing records, `around`, has it too. */
function membersOf(shape: FieldShape, around: readonly FieldShape[], indent: string): string {
  const lines = [...shape.fields].map(([key, field]) => {
    const name = /^[\p{L}_$][\p{L}\d_$]*$/u.test(field.name) ? field.name : JSON.stringify(field.name);
    const optional =
      field.optional || (shape.list && around.some(({ fields }) => fields.get(key)?.list === field.list));
    return `${indent}  ${name}${optional ? '?' : ''}: ${typeOf(field, [...around, shape], `${indent}  `)};\n`;
  });
  return `{\n${lines.join('')}${indent}}`;
}

function typeOf(shape: FieldShape, around: readonly FieldShape[], indent: string): string {
  const item = shape.fields.size > 0 ? membersOf(shape, around, indent) : valueTypeOf(shape);
  if (shape.anyKind) return `Rows<${item}> | ${shape.fields.size > 0 ? `${item} | ` : ''}Printable | null`;
  if (shape.list) return `Rows<${item}>${shape.optional ? ' | null' : ''}`;
  return shape.fields.size > 0 && shape.optional ? `${item} | null` : item;
}

/** A TypeScript module that describes the data and the parameters of the template called `name`. */
export function typesOf(tree: TemplateTree, name: string, options?: HelperOptions): string {
  const { data, params } = fieldsOf(tree, options);
  const words = name.match(/[\p{L}\d]+/gu) ?? [];
  const stem = words
    .map((word) => word[0]!.toUpperCase() + word.slice(1))
    .join('')
    .replace(/^\d/, '_$&');
  const interfaces = [
    `export interface ${stem}Data ${membersOf(data, [], '')}\n`,
    ...(params.fields.size > 0 ? [`export interface ${stem}Params ${membersOf(params, [], '')}\n`] : []),
  ].join('\n');
  const aliases = Object.entries(ALIASES)
    .filter(([alias]) => new RegExp(`[:<|] ?${alias.replace('<T>', '<')}`).test(interfaces))
    .map(([alias, type]) => `type ${alias} = ${type};\n`)
    .join('');
  const imported = ['DateTime', 'Decimal'].filter((type) => aliases.includes(type));
  const imports = imported.length > 0 ? `import type { ${imported.join(', ')} } from 'fanfold';\n` : '';
  return [imports, aliases, interfaces].filter(Boolean).join('\n');
}
