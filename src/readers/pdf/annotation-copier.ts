/** Copies the links, comments and form fields of imported pages to the pages that show them in the new file. */

import { PdfDict, PdfRef, PdfStream, type PdfObject } from '@libpdf/core';
import { reference } from '../../base/pdf-references.js';
import { IDENTITY, type Matrix } from '../../model/matrix.js';
import type { Annotation } from './annotations.js';
import type { FormField } from './fields.js';
import { fieldsOn, type FieldValues } from './filling.js';
import { chain, move, moveBounds, rightAngle } from './geometry.js';
import type { PdfImports } from './imports.js';
import { cornerOf, destinationOf, viewOf, type Destination } from './navigation.js';
import { ObjectCopier, type EntryChanges } from './object-copier.js';
import type { Value } from './objects.js';
import type { PdfSource, SourcePage } from './source.js';
import { serializeName, serializeNumber, serializeNumbers, serializeText } from './syntax.js';

/** Entries of annotations that are lists of points. */
const POINTS = ['QuadPoints', 'Vertices', 'L', 'CL'];
const SHARED_TYPES = ['Font', 'OCG', 'OCMD'];

/** Where some pages of one imported file go in the new file. */
export interface PagePlacement {
  readonly pages: readonly SourcePage[];
  /** The object number of the new page. */
  idOf(page: SourcePage): number;
  /** Maps the imported page's coordinates to those of the new page. */
  matrixOf(page: SourcePage): Matrix;
  readonly values: FieldValues;
  /** The fields are drawn on the pages, and so are not copied. */
  readonly flatten: boolean;
  /** Keeps a signed field, without its signature, for callers that cannot draw its appearance on the page. */
  readonly keepsSignatureFields?: boolean;
}

/** Whether an annotation links to a page that is not among `pages`. */
export function leadsOutside(
  source: PdfSource,
  { dict, type }: Annotation,
  pages: ReadonlySet<number>,
): boolean {
  const view = type === 'Link' ? viewOf(source, destinationOf(source, dict)) : undefined;
  return view !== undefined && !pages.has(view.page);
}

/**
 * Whether an annotation is copied as an annotation, rather than drawn. A signature is valid only in its own file,
 * so only its appearance is kept.
 */
export function staysAnnotation({ type, field }: Annotation, flatten: boolean): boolean {
  return type !== 'Widget' || !(flatten || field?.isSigned);
}

/**
 * Writes the annotations for one use of some pages. Each use needs copies, since an annotation belongs to one page.
 */
export class AnnotationCopier {
  private readonly source: PdfSource;
  private readonly numbers: ReadonlySet<number>;
  private readonly shared: ObjectCopier;
  private readonly own: ObjectCopier;
  /** The annotations that are kept. Each gets its number when it is first met, and is written with its page. */
  private readonly kept = new Map<PdfDict, { annotation: Annotation; id?: number }>();
  /** The kept fields and their parents, with their new names. */
  private readonly keptFields = new Map<PdfDict, { name?: string; field?: FormField }>();
  private readonly listed = new Set<PdfDict>();

  constructor(
    private readonly imports: PdfImports,
    private readonly plan: PagePlacement,
  ) {
    const source = (this.source = plan.pages[0]!.source);
    this.numbers = new Set(plan.pages.map(({ number }) => number));
    this.shared = imports.copierFor(source);
    this.own = new ObjectCopier(source, imports.file, new Map(), {
      divert: (ref, found) => this.divert(ref, found),
      change: (dict) => this.change(dict),
    });
    for (const annotation of plan.pages.flatMap((page) => page.annotations)) {
      const isLink = annotation.type === 'Link' && destinationOf(source, annotation.dict) !== undefined;
      const isDead = isLink && this.destination(destinationOf(source, annotation.dict)) === undefined;
      if (!isDead && (plan.keepsSignatureFields || staysAnnotation(annotation, plan.flatten)))
        this.kept.set(annotation.dict, { annotation });
    }
    for (const [field, widgets] of fieldsOn(plan.pages)) {
      if (widgets.some(({ dict }) => this.kept.has(dict))) this.keepField(field);
    }
  }

  /** Writes a page's annotations, and returns their object numbers. `changesOf` gives a field's new appearance. */
  annotate(
    page: SourcePage,
    matrix: Matrix,
    changesOf?: (annotation: Annotation) => EntryChanges | undefined,
  ): number[] {
    const ids = page.annotations
      .filter(({ dict }) => this.kept.has(dict))
      .map((annotation) => {
        const changes = {
          ...this.moved(annotation, matrix, changesOf?.(annotation)),
          P: reference(this.plan.idOf(page)),
        };
        const id = this.idOf(annotation.dict);
        this.imports.file.object(`<<${this.own.entries(annotation.dict, changes)}>>`, id);
        if (annotation.field) this.list(annotation, id);
        return id;
      });
    if (page === this.plan.pages.at(-1) && this.listed.size > 0) this.addToForm();
    return ids;
  }

  /** A destination in the new file, in PDF syntax. Undefined if its page is left out. */
  view(view: Destination | undefined): string | undefined {
    if (!view || !this.numbers.has(view.page)) return undefined;
    const page = this.source.page(view.page);
    const [target, matrix] = [reference(this.plan.idOf(page)), this.plan.matrixOf(page)];
    const serialize = (number: number | undefined): string =>
      number === undefined ? 'null' : serializeNumber(number);
    if (matrix === IDENTITY)
      return `[${target}${serializeName(view.fit)} ${view.numbers.map(serialize).join(' ')}]`;
    const [x, y] = cornerOf(view);
    const isKnown = (page.rotation % 180 === 0 ? y : x) !== undefined;
    const top = isKnown ? move(x ?? 0, y ?? 0, matrix)[1] : moveBounds(page.bounds, matrix)[3];
    return `[${target}/XYZ null ${Math.round(top)} null]`;
  }

  /** Copies an action, or any other value that may refer to these pages. */
  copy(value: Value): string {
    return this.own.value(value);
  }

  private destination(value: Value): string | undefined {
    return this.view(viewOf(this.source, value));
  }

  private idOf(annotation: PdfDict): number {
    return (this.kept.get(annotation)!.id ??= this.imports.file.reserve());
  }

  private keepField(field: FormField): void {
    const top = field.lineage.findLast((dict) => dict.has('T'))!;
    for (const dict of field.lineage) {
      if (this.keptFields.has(dict)) continue;
      const name = dict === top ? this.claim(this.source.text(top.get('T')) ?? '') : undefined;
      this.keptFields.set(dict, { name });
    }
    this.keptFields.get(field.lineage[0]!)!.field = field;
  }

  private readonly claimed = new Map<string, string>();

  /** Fields that share a name in their own file go on sharing it. */
  private claim(name: string): string {
    if (!this.claimed.has(name)) this.claimed.set(name, this.imports.claimName(name));
    return this.claimed.get(name)!;
  }

  /** Adds the outermost parent of a widget to the new form's list of fields. */
  private list({ dict }: Annotation, id: number): void {
    const lineage = this.source.lineage(dict);
    const root = lineage.at(-1)!;
    if (this.listed.has(root)) return;
    this.listed.add(root);
    const written = lineage.at(-2)?.get('Parent');
    this.imports.form.fields.push(written instanceof PdfRef ? this.own.id(written) : id);
  }

  private addToForm(): void {
    const { source, imports } = this;
    const form = source.dict(source.catalog.get('AcroForm'));
    for (const [{ value: name }, font] of source.dict(source.dict(form?.get('DR'))?.get('Font')) ?? []) {
      if (!imports.form.fonts.has(serializeName(name)))
        imports.form.fonts.set(serializeName(name), this.shared.value(font));
    }
    // Scripts find fields by name, and so would work out a second copy from the values of the first.
    if ([...this.claimed].some(([name, claimed]) => name !== claimed)) return;
    for (const field of source.list(form?.get('CO'))) {
      const dict = source.dict(field);
      if (field instanceof PdfRef && dict && this.keptFields.has(dict))
        imports.form.calculated.push(this.own.id(field));
    }
  }

  private divert(ref: PdfRef, found: PdfObject): string | undefined {
    const { source } = this;
    const number = source.pageNumberOf(ref);
    if (number !== undefined)
      return this.numbers.has(number) ? reference(this.plan.idOf(source.page(number))) : 'null';
    if (!(found instanceof PdfDict)) return undefined;
    if (this.kept.has(found)) return reference(this.idOf(found));
    if (found instanceof PdfStream || SHARED_TYPES.includes(source.text(found.get('Type')) ?? ''))
      return this.shared.value(ref);
    const isLeftOut = !this.keptFields.has(found) && ['Rect', 'FT', 'Kids'].some((key) => found.has(key));
    return isLeftOut ? 'null' : undefined;
  }

  private change(dict: PdfDict): EntryChanges | undefined {
    const { source } = this;
    if (source.text(dict.get('S')) === 'GoTo') return { D: this.destination(dict.get('D')) };
    const changes: Record<string, string | undefined> = {};
    if (dict.has('Dest')) changes.Dest = this.destination(dict.get('Dest'));
    if (dict.has('DR')) changes.DR = this.shared.value(dict.get('DR'));
    const keptField = this.keptFields.get(dict);
    if (!keptField) return changes;
    if (keptField.name !== undefined) {
      changes.T = serializeText(keptField.name);
      // The new form may have other defaults than the one that the field came from.
      const form = source.dict(source.catalog.get('AcroForm'));
      for (const key of ['DA', 'Q'])
        if (!source.inherited(dict, key)) changes[key] = this.own.value(form?.get(key));
    }
    if (dict.has('Kids')) {
      const isKept = (kid: PdfDict | undefined): boolean =>
        !!kid && (this.kept.has(kid) || this.keptFields.has(kid));
      const kids = source.list(dict.get('Kids')).filter((kid) => isKept(source.dict(kid)));
      changes.Kids = `[${kids.map((kid) => this.own.value(kid)).join(' ')}]`;
    }
    if (keptField.field?.isSigned) return { ...changes, V: undefined, Lock: undefined };
    const values = keptField.field && this.plan.values.get(keptField.field);
    return values ? { ...changes, ...valueEntries(keptField.field!, values) } : changes;
  }

  /** The entries that place an annotation on a page that has been rotated, moved or scaled. */
  private moved({ dict, bounds, type }: Annotation, matrix: Matrix, given: EntryChanges = {}): EntryChanges {
    if (matrix === IDENTITY) return given;
    const { source } = this;
    const points = (value: Value): string => {
      const numbers = source.numbers(value) ?? [];
      return serializeNumbers(
        numbers.flatMap((x, at) => (at % 2 === 0 ? move(x, numbers[at + 1] ?? 0, matrix) : [])),
      );
    };
    const changes: Record<string, string | undefined> = {
      Rect: serializeNumbers(moveBounds(bounds, matrix)),
    };
    for (const key of POINTS) if (dict.has(key)) changes[key] = points(dict.get(key));
    if (dict.has('InkList')) changes.InkList = `[${source.list(dict.get('InkList')).map(points).join('')}]`;
    const angle = rightAngle((Math.atan2(matrix[1], matrix[0]) * 180) / Math.PI);
    if (angle === 0) return { ...changes, ...given };
    if (!given.AP && dict.has('AP'))
      changes.AP = this.turned(dict.get('AP'), [...matrix.slice(0, 4), 0, 0] as unknown as Matrix, 0);
    if (type === 'Widget') {
      const marks = source.dict(dict.get('MK')) ?? new PdfDict();
      const rotation = rightAngle((source.number(marks.get('R')) ?? 0) + angle);
      changes.MK = `<<${this.own.entries(marks, { R: String(rotation) })}>>`;
    }
    return { ...changes, ...given };
  }

  /** A viewer fits an appearance into the annotation's rectangle, but does not turn it. */
  private turned(appearance: Value, turn: Matrix, depth: number): string {
    const found = this.source.dict(appearance);
    if (found instanceof PdfStream) {
      const own = this.source.numbers(found.get('Matrix'));
      const matrix = own?.length === 6 ? chain(own as unknown as Matrix, turn) : turn;
      return reference(this.shared.stream(found, { Matrix: serializeNumbers(matrix) }));
    }
    if (!found || depth > 1) return 'null';
    const entries = Array.from(
      found,
      ([key, value]) => `${serializeName(key.value)} ${this.turned(value, turn, depth + 1)}`,
    );
    return `<<${entries.join('')}>>`;
  }
}

function valueEntries({ kind }: FormField, values: readonly string[]): EntryChanges {
  if (kind === 'checkbox' || kind === 'radio') return { V: serializeName(values[0] ?? 'Off') };
  const V = values.length > 1 ? `[${values.map(serializeText).join('')}]` : serializeText(values[0] ?? '');
  // Its rich text and the positions of its choices belong to the old value.
  return { V, RV: undefined, I: undefined };
}
