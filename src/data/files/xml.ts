/** The second pass over an XML data file, which builds records by the shapes that the first pass found. */

import { localName } from '../../base/xml-text.js';
import { StoredList } from '../catalog.js';
import { MAX_RECORD_LENGTH, recordTooLong } from '../limits.js';
import { fieldOf, setField, toRows } from '../rows.js';
import { ITEM_FIELD, type Row } from '../table.js';
import { inBatches, type Batches } from '../tables/basic.js';
import { textChunks, type DataFile } from './text.js';
import { parseWholeXml, parseXml, type Attributes, type XmlHandler } from './xml-events.js';
import { MAX_HELD_LIST, readShape, type ElementShape } from './xml-shape.js';

/** An open element. Only those that are being built have `fields`. */
interface OpenElement {
  readonly shape: ElementShape;
  readonly attributes: Attributes;
  readonly start: number;
  readonly inList: boolean;
  readonly fields: Record<string, unknown> | undefined;
  text: string;
}

function addAttributes(
  fields: Record<string, unknown>,
  shape: ElementShape,
  attributes: Attributes,
  prefix: string,
): void {
  for (const attribute of shape.attributes) {
    const name = prefix + localName(attribute);
    setField(
      fields,
      Object.hasOwn(fields, name) ? `${prefix}@${attribute}` : name,
      attributes[attribute] ?? null,
    );
  }
}

/** Builds a value for each element of the shape `target`. */
class XmlValueBuilder implements XmlHandler {
  readonly built: unknown[] = [];
  private readonly frames: OpenElement[] = [];

  constructor(
    private readonly dataFile: DataFile,
    private readonly root: ElementShape,
    private readonly target: ElementShape,
  ) {}

  open(name: string, attributes: Attributes, start: number): void {
    const parent = this.frames.at(-1);
    const shape = parent ? parent.shape.children.get(name)! : this.root;
    const inList = parent !== undefined && (parent.inList || parent.shape.isList);
    const builds = shape === this.target || (parent?.fields !== undefined && !isStored(shape, inList));
    const fields = builds ? this.blankFields(shape, attributes, inList || shape.isList) : undefined;
    this.frames.push({ shape, attributes, start, inList, fields, text: '' });
  }

  text(text: string): void {
    // The text of an element takes in that of its children, as in <Note>Ring <b>twice</b></Note>.
    for (const frame of this.frames) if (frame.fields && frame.shape.hasText) frame.text += text;
  }

  close(name: string, end: number): void {
    const { shape, attributes, fields, text } = this.frames.pop()!;
    if (!fields) return;
    const record = this.frames.find((frame) => frame.shape.isList);
    if (record && end - record.start > MAX_RECORD_LENGTH)
      throw recordTooLong({ file: this.dataFile.source.file });
    const isRecord = shape.isRecord || shape === this.root;
    if (isRecord && shape.hasText) fields[ITEM_FIELD] = text.trim();
    if (isRecord) hoistWrapped(fields, shape);
    const isNil = attributes['xsi:nil'] === 'true' || attributes['xsi:nil'] === '1';
    const value = isNil ? null : isRecord ? fields : text.trim();
    if (shape === this.target) return void this.built.push(value);
    const parent = this.frames.at(-1)!.fields!;
    if (shape.isList) (parent[name] as unknown[]).push(value);
    else setField(parent, name, value);
    // <Price currency="EUR">12</Price> gives Price and Price_currency.
    if (!isRecord) addAttributes(parent, shape, attributes, `${name}_`);
  }

  private blankFields(shape: ElementShape, attributes: Attributes, inList: boolean): Record<string, unknown> {
    const fields = {};
    for (const attribute of shape.attributes) {
      const name = localName(attribute);
      const taken = shape.children.has(name) || Object.hasOwn(fields, name);
      setField(fields, taken ? `@${attribute}` : name, attributes[attribute] ?? null);
    }
    for (const [name, child] of shape.children) {
      const stored =
        isStored(child, inList) && new StoredList(() => listBatches(this.dataFile, this.root, child));
      setField(fields, name, stored || (child.isList ? [] : null));
    }
    return fields;
  }
}

const isStored = (shape: ElementShape, inList: boolean): boolean =>
  shape.isList && !inList && shape.size > MAX_HELD_LIST;

/** Lets `<Lines><Line/></Lines>` be read as `Line` too, where that name is free. */
function hoistWrapped(fields: Record<string, unknown>, shape: ElementShape): void {
  for (const [name, child] of shape.children) {
    const [inner, innerShape] = child.wrapped ?? [];
    if (inner === undefined || Object.hasOwn(fields, inner)) continue;
    if ([...shape.children.values()].some((other) => other !== child && other.wrapped?.[0] === inner))
      continue;
    const wrapper = fields[name] as Row | null;
    setField(fields, inner, wrapper ? fieldOf(wrapper, inner) : innerShape!.isList ? [] : null);
  }
}

async function* listBatches(dataFile: DataFile, root: ElementShape, list: ElementShape): Batches {
  const builder = new XmlValueBuilder(dataFile, root, list);
  for await (const { built } of parseXml(textChunks(dataFile, true), dataFile.source.file, builder)) {
    yield* inBatches(toRows(built.splice(0)));
  }
}

/** The root element as an object. Its long lists are streamed when they are used. */
export async function readXml(dataFile: DataFile): Promise<Row> {
  const root = await readShape(dataFile);
  const builder = new XmlValueBuilder(dataFile, root, root);
  await parseWholeXml(textChunks(dataFile, true), dataFile.source.file, builder);
  return (builder.built[0] ?? {}) as Row;
}
