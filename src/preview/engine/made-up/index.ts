/**
 * Makes up plausible data for a template that has none. The fields that an XML template reads are found in its tree,
 * and those of a JSX template by running it until it asks for no more. Start at `makeUpFor`.
 */

import { FanfoldError, type RecordInfo } from '../../../base/diagnostics.js';
import { looseName } from '../../../base/names.js';
import type { DataInput } from '../../../data/index.js';
import { render } from '../../../render/index.js';
import type { RenderOptions } from '../../../render/options.js';
import type { Template } from '../../../render/template.js';
import { FieldShape, fieldsOf } from '../../../tools/check/fields.js';
import { fitToMessages } from './messages.js';
import { dataFor, objectFor } from './tables.js';

const MOST_TRIALS = 200;

export interface MadeUp {
  readonly data: DataInput | undefined;
  readonly params: RenderOptions['params'];
  /** False for a template that reads nothing. */
  readonly invented: boolean;
}

function shapeAt(root: FieldShape, record: RecordInfo | undefined): FieldShape {
  if (!record) return root;
  const outer = shapeAt(root, record.parent);
  return outer.fields.get(looseName(record.region)) ?? outer;
}

const descendantsOf = (shape: FieldShape): FieldShape[] =>
  [...shape.fields.values()].flatMap((field) => [field, ...descendantsOf(field)]);

/** Adds to `root` the field or the type whose lack caused an error, where more data can mend it. */
function learn(root: FieldShape, { code, message, record }: FanfoldError): void {
  const shape = shapeAt(root, record);
  const name = /"([^"]+)"/.exec(message)?.[1] ?? '';
  const wanted = /which is not a (number|date)/.exec(message)?.[1] as 'number' | 'date' | undefined;
  const named = descendantsOf(root).filter((field) => message.includes(field.name));
  if (code === 'unknown-table') shape.field(name).list = true;
  else if (code === 'unknown-field') shape.field(name);
  else if (wanted) for (const field of named) if (!field.list) field.usages.add(wanted);
  if (code !== 'file-not-found') return;
  for (const field of shape.fields.values()) if (name.includes(field.name)) field.usages.add('image');
}

/** Finds the fields that a JSX template reads, by rendering it again and again and learning from each error. */
async function discover(template: Template, options: RenderOptions): Promise<FieldShape> {
  const root = new FieldShape('');
  let previous: string | undefined;
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    const data = root.fields.size > 0 ? objectFor(root) : undefined;
    const job = render(template, data, { ...options, missing: 'error', strict: false, limit: 1 });
    try {
      await job.on('warning', () => undefined).toBytes();
      break;
    } catch (error) {
      if (!(error instanceof FanfoldError)) throw error;
      const failure = error.message + JSON.stringify(error.record);
      if (failure === previous) break;
      previous = failure;
      learn(root, error);
    }
  }
  return root;
}

/** Plausible data for a template that has none. Parameters that were given stay. */
export async function makeUpFor(template: Template, options: RenderOptions): Promise<MadeUp> {
  const { tree } = template.programs;
  const { data, params } = template.code
    ? { data: await discover(template, options), params: new FieldShape('') }
    : fieldsOf(tree, options);
  if (tree.messages) await fitToMessages([data, params].flatMap(descendantsOf), template, options);
  const given = Object.keys(options.params ?? {}).map(looseName);
  for (const name of given) params.fields.delete(name);
  return {
    data: data.fields.size > 0 ? dataFor(data, tree.sources) : undefined,
    params: { ...objectFor(params), ...options.params },
    invented: data.fields.size + params.fields.size > 0,
  };
}
