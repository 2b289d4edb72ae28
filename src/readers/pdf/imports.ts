/**
 * Tracks what one output file has taken from imported PDFs, so that each page, font and image is written only once.
 * It also merges their form fields and layers.
 */

import { PdfStream, type PdfDict } from '@libpdf/core';
import { BoundedCache } from '../../base/cache.js';
import type { Conformance } from '../../model/conformance.js';
import type { ImportHost, PdfTarget } from '../../model/import-host.js';
import { SIGNATURE_FIELD } from '../../model/signing.js';
import { deflate } from '../../platform/compression.js';
import { ObjectCopier, type EntryChanges } from './object-copier.js';
import type { PdfSource, SourcePage } from './source.js';
import { serializeNumbers } from './syntax.js';
import { withoutTagMarks } from './tag-marks.js';

/** A file is copied again only if this many others came between two of its uses. */
const REMEMBERED_FILES = 500;

/** What has been copied of one file: the new object numbers, by old object number and by page number. */
interface Copied {
  readonly objects: Map<number, number>;
  readonly pages: Map<number, number>;
}

/**
 * PDF/A and PDF/UA want a CIDToGIDMap even where it is the default. CIDSet and CharSet must be exact, so they are
 * dropped.
 */
function repairOfFont(source: PdfSource, dict: PdfDict): EntryChanges | undefined {
  if (dict.has('FontName')) return { CIDSet: undefined, CharSet: undefined };
  const lacksMap = source.text(dict.get('Subtype')) === 'CIDFontType2' && !dict.has('CIDToGIDMap');
  return lacksMap ? { CIDToGIDMap: '/Identity' } : undefined;
}

/** The imports of one output file. It keeps only object numbers, so that the imported files can be freed. */
export class PdfImports {
  readonly form = {
    fields: [] as number[],
    fonts: new Map<string, string>(),
    calculated: [] as number[],
    needsAppearances: false,
  };
  /** By the name of a field: how many have it. */
  private readonly names = new Map([[SIGNATURE_FIELD, 1]]);
  private readonly copied = new BoundedCache<string, Copied>(REMEMBERED_FILES);
  private readonly layers = { OCGs: '', OFF: '', Order: '', AS: '' };

  private constructor(
    readonly file: PdfTarget,
    private readonly conformance: Conformance | undefined,
  ) {}

  static of(host: ImportHost): PdfImports {
    return (host.imports ??= new PdfImports(host.file, host.conformance)) as PdfImports;
  }

  /** The copier for objects that all uses of a file share, such as fonts and images. */
  copierFor(source: PdfSource): ObjectCopier {
    const { conformance } = this;
    const rules = conformance && {
      unmarks: conformance.accessible,
      change: (dict: PdfDict) => repairOfFont(source, dict),
    };
    return new ObjectCopier(source, this.file, this.copiedOf(source).objects, rules);
  }

  /** A page as a form XObject (ISO 32000-1, 8.10), in the page's own coordinates. */
  formOf(page: SourcePage): number {
    const { pages } = this.copiedOf(page.source);
    const known = pages.get(page.number);
    if (known !== undefined) return known;
    const copier = this.copierFor(page.source);
    const plain = this.conformance?.accessible ? withoutTagMarks(page.operators()) : undefined;
    const content = plain ? deflate(plain) : page.content();
    const [resources, group] = [copier.value(page.resources), copier.value(page.dict.get('Group'))];
    const parameters = content instanceof PdfStream ? copier.value(content.get('DecodeParms')) : 'null';
    const id = this.file.encodedStream(
      `/Type/XObject/Subtype/Form/BBox${serializeNumbers(page.bounds)}/Resources ${resources === 'null' ? '<<>>' : resources}` +
        (group === 'null' ? '' : `/Group ${group}`) +
        (parameters === 'null' ? '' : `/DecodeParms ${parameters.replace(/^\[|\]$/g, '')}`) +
        '/Filter/FlateDecode',
      content instanceof PdfStream ? content.data : content,
    );
    pages.set(page.number, id);
    return id;
  }

  /** Fields of one name would share one value, so later ones are numbered: Name, Name (2), Name (3). */
  claimName(name: string): string {
    let [free, count] = [name, this.names.get(name) ?? 1];
    if (this.hasName(name))
      do free = `${name} (${++count})`;
      while (this.names.has(free));
    this.names.set(name, count);
    return free;
  }

  hasName(name: string): boolean {
    const [, base = '', number] = /^(.*) \(([2-9]|[1-9]\d+)\)$/s.exec(name) ?? [];
    return this.names.has(name) || Number(number) <= (this.names.get(base) ?? 0);
  }

  /** The catalog's entry for the imported layers, or '' if there are none. */
  finish(): string {
    const { OCGs, OFF, Order, AS } = this.layers;
    if (OCGs === '') return '';
    const automatic = AS === '' ? '' : `/AS[${AS}]`;
    // PDF/A wants a list of layers to name them all.
    const listed = this.conformance?.archive ? OCGs : Order;
    return `/OCProperties<</OCGs[${OCGs}]/D<</Name(Layers)/OFF[${OFF}]/Order[${listed}]${automatic}>>>>`;
  }

  private copiedOf(source: PdfSource): Copied {
    const known = this.copied.get(source.key);
    if (known) return known;
    const copied = this.copied.set(source.key, { objects: new Map(), pages: new Map() });
    const layers = source.dict(source.catalog.get('OCProperties'));
    if (layers) this.addLayers(source, layers);
    return copied;
  }

  /** A layer that the catalog does not list would show, even if it was hidden (8.11.4). */
  private addLayers(source: PdfSource, properties: PdfDict): void {
    const copier = this.copierFor(source);
    const defaults = source.dict(properties.get('D'));
    const copiedItems = (dict: PdfDict | undefined, key: string): string[] =>
      source.list(dict?.get(key)).map((item) => `${copier.value(item)} `);
    const [all, shown] = [copiedItems(properties, 'OCGs'), copiedItems(defaults, 'ON')];
    const startsHidden = source.text(defaults?.get('BaseState')) === 'OFF';
    const hidden = startsHidden
      ? all.filter((layer) => !shown.includes(layer))
      : copiedItems(defaults, 'OFF');
    this.layers.OCGs += all.join('');
    this.layers.OFF += hidden.join('');
    this.layers.Order += copiedItems(defaults, 'Order').join('');
    this.layers.AS += copiedItems(defaults, 'AS').join('');
  }
}
