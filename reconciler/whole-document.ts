/**
 * Finds the `<Document>` in what React rendered, and supports templates that read a record outside any region, whose
 * whole document is rendered again for each record.
 */

import { FanfoldError, type Location } from '../src/base/diagnostics.js';
import type { MergeContext } from '../src/merge/context.js';
import { compileAttribute, FORMAT_NAMES } from '../src/merge/elements/attributes.js';
import { compileParts } from '../src/merge/elements/sections.js';
import type { Formats } from '../src/merge/formats/index.js';
import type { Emit, Entry } from '../src/merge/regions/lazy-sequence.js';
import type { Evaluate, MergeRun, Scope } from '../src/merge/scope.js';
import type { TopLevelNode } from '../src/model/nodes.js';
import { ROW_ATTRIBUTES } from '../src/model/vocabulary/summaries.js';
import { TEXT } from '../src/model/vocabulary/types.js';
import { compileTemplate } from '../src/template/compile/index.js';
import {
  constantOf,
  type Attribute,
  type TemplateTree,
  type WrittenElement,
} from '../src/template/syntax.js';
import { DataReader } from './data/reader.js';
import { templateErrorOf } from './errors.js';
import type { Rendering } from './react/index.js';
import { ShapeCache, type Composition } from './shapes/shape-cache.js';
import { FILE_PROPERTIES, lateNode, suppliedField } from './shapes/shape-writer.js';
import type { Rendered, RenderedElement } from './tree.js';
import { componentName, FIELD, propName } from './vocabulary.js';

/** The one `<Document>` that a template must render. */
export function documentIn(rendered: readonly Rendered[], location: Location): RenderedElement {
  const [first, ...others] = rendered;
  if (typeof first === 'object' && first.tag.name === 'document' && others.length === 0) return first;
  const names = rendered.map((item) =>
    typeof item === 'string' ? 'text' : `<${componentName(item.tag.name)}>`,
  );
  const message = `A template must render one <Document>, not ${names.slice(0, 3).join(' and ') || 'nothing'}.`;
  throw new FanfoldError('invalid-structure', message, { location });
}

/** Whether content has a `<Field>` of the data, or a prop that is a function of the record in scope. */
export function mayReadRecord(item: Rendered): boolean {
  if (typeof item === 'string' || item.tag.name === 'data') return false;
  const { tag, props, children } = item;
  if (tag === FIELD) return !/^@(param\.|now$|today$)/.test(String(props.name));
  const ofRows = ROW_ATTRIBUTES.get(tag.name)?.map(propName);
  const isOfRecord = (name: string): boolean => typeof props[name] === 'function' && !ofRows?.includes(name);
  return Object.keys(props).some(isOfRecord) || children.some(mayReadRecord);
}

interface Compiled {
  readonly parts: Emit<Entry<TopLevelNode>[]>;
  readonly properties: ReadonlyMap<string, Evaluate>;
  readonly formats: (outer: Formats) => Formats;
}

function formatsOf({ document }: TemplateTree): Compiled['formats'] {
  const [locale, currency, timeZone] = FORMAT_NAMES.map((name) => constantOf<string>(document, name));
  return (outer) => outer.with({ locale, currency, timeZone });
}

function fontsOf({ fonts }: TemplateTree): string[] {
  return fonts.map((font) => JSON.stringify({ ...font, location: undefined }));
}

function conformanceOf({ document }: TemplateTree): string | undefined {
  return JSON.stringify(constantOf(document, 'conformance'));
}

/**
 * The tree of a template whose whole document is rendered anew for each record. `declared` is the tree from the
 * first pass, whose fonts and conformance every record must share.
 */
export function repeatedWhole(
  declared: TemplateTree,
  composition: Composition,
  start: (scope: Scope, reader: DataReader) => Rendering,
): TemplateTree {
  const { location } = declared.document;
  let documentFor: Evaluate<[Compiled, Scope]>;

  const compileShape = (root: WrittenElement, context: MergeContext): Compiled => {
    const tree = compileTemplate(root);
    const { document } = tree;
    const stray = tree.fonts[fontsOf(tree).findIndex((font) => !fontsOf(declared).includes(font))];
    if (stray) {
      const hint = 'Declare every font, and choose among them with fontFamily.';
      throw new FanfoldError('invalid-structure', '<Font> cannot depend on data.', {
        location: stray.location,
        hint,
      });
    }
    if (tree.messages && tree.messages.src !== declared.messages?.src)
      throw new FanfoldError('invalid-structure', '<Messages> cannot depend on data.', {
        location: tree.messages.location,
        hint: 'Name one folder, and choose the language with locale.',
      });
    if (conformanceOf(tree) !== conformanceOf(declared)) {
      throw new FanfoldError('invalid-attribute', 'conformance cannot depend on data.', {
        location: document.location,
        hint: 'Give every record the same one.',
      });
    }
    return {
      parts: compileParts(document, document.children, context),
      properties: new Map(
        [...FILE_PROPERTIES, 'locale'].map((name) => [name, compileAttribute(document, name, context)]),
      ),
      formats: formatsOf(tree),
    };
  };

  const compile = (_: unknown, outer: unknown): Emit<Entry<TopLevelNode>[]> => {
    const context = { ...(outer as MergeContext), unconditional: false };
    const reader = new DataReader(context, location);
    const shapes = new ShapeCache(composition, 'other', location, ([root]) =>
      compileShape(root as WrittenElement, context),
    );
    // A merge step is run again after a `Pending`, and must find the same rendering. The first record's is kept
    // throughout, since it gives the file's title and other properties.
    const latest = new WeakMap<MergeRun, Map<number, Map<Formats, Rendering>>>();
    const renderingsOf = ({ run, index }: Scope): Map<Formats, Rendering> => {
      const byRecord = latest.get(run) ?? new Map<number, Map<Formats, Rendering>>();
      if (!byRecord.has(index)) {
        for (const earlier of byRecord.keys()) if (earlier > 0) byRecord.delete(earlier);
        latest.set(run, byRecord.set(index, new Map()));
      }
      return byRecord.get(index)!;
    };
    const render = (scope: Scope, formats: Formats): [Compiled, Scope] => {
      const inner = scope.copy({ formats });
      inner.handle = scope.handle;
      const known = renderingsOf(scope);
      try {
        if (!known.has(formats)) known.set(formats, start(inner, reader));
        return shapes.fill(documentIn(known.get(formats)!.get(), location), inner);
      } catch (error) {
        throw templateErrorOf(error, {
          culprit: 'The template',
          location,
          record: scope.describe(),
          find: composition.find,
        });
      }
    };
    documentFor = (scope) => {
      // The component runs before its document's formats are known. Try those of the first pass, and render again if
      // they differ.
      const likely = render(scope, formatsOf(declared)(scope.formats));
      const formats = likely[0].formats(scope.formats);
      return formats === likely[1].formats ? likely : render(scope, formats);
    };
    return (scope, out) => {
      const [{ parts }, inner] = documentFor(scope);
      parts(inner, out);
    };
  };

  const property = (name: string): [string, Attribute] => {
    const supply: Evaluate = (scope) => {
      const [{ properties }, inner] = documentFor(scope.parent ? scope : scope.run.firstRecord!);
      return properties.get(name)!(inner);
    };
    return [
      name,
      { name, type: TEXT, constant: undefined, parts: [suppliedField(name, supply, location)], location },
    ];
  };
  const children = [lateNode(compile, 'document', location)];
  const frame = compileTemplate({ kind: 'element', name: 'document', attributes: [], children, location });
  return {
    ...declared,
    document: {
      ...frame.document,
      style: declared.document.style,
      attributes: new Map([
        ...FILE_PROPERTIES.map(property),
        ...(declared.document.style!.declare([]).own.lang === 'locale' ? [property('locale')] : []),
        ...[...declared.document.attributes].filter(([name]) => ['conformance', 'time-zone'].includes(name)),
      ]),
    },
  };
}
