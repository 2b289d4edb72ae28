/** Builds a new PDF from pages of others, for `fanfold pdf merge` and `split`. */

import { reference, references } from '../../base/pdf-references.js';
import { IDENTITY } from '../../model/matrix.js';
import { AnnotationCopier } from '../../readers/pdf/annotation-copier.js';
import { PdfImports } from '../../readers/pdf/imports.js';
import {
  lossesOfPages,
  lossOfBookmarks,
  lossOfConformance,
  refuseDynamicForm,
} from '../../readers/pdf/losses.js';
import { bookmarksInto, entriesOf } from '../../readers/pdf/navigation.js';
import type { PdfSource, SourcePage } from '../../readers/pdf/source.js';
import { formEntry } from '../../writers/pdf/acro-form.js';
import { PdfFile } from '../../writers/pdf/file.js';
import { OutlineWriter } from '../../writers/pdf/outline.js';
import { textString } from '../../writers/pdf/syntax.js';
import { encryptionOf } from './encryption.js';
import { informationFor } from './metadata.js';
import { endFile, type PdfTask } from './output.js';

const INHERITED = ['MediaBox', 'CropBox', 'Rotate'];

/** Some pages of one file. */
export interface Piece {
  readonly pages: readonly SourcePage[];
  /** The title of a new bookmark, under which the file's own bookmarks go. */
  readonly bookmark?: string | undefined;
}

/** The catalog's entry for page labels (ISO 32000-1, 12.4.2). A page keeps its label, or else shows its new number. */
function labelsOf(pages: readonly SourcePage[], imports: PdfImports): string {
  const sources = new Set(pages.map(({ source }) => source));
  const rangesOf = (source: PdfSource): ReturnType<typeof entriesOf> =>
    entriesOf(source, source.catalog.get('PageLabels'), 'Nums');
  const ranges = new Map(Array.from(sources, (source) => [source, rangesOf(source)]));
  if ([...ranges.values()].every(({ length }) => length === 0)) return '';
  let [entries, lastKind, lastNumber] = ['', '', 0];
  pages.forEach(({ source, number: own }, index) => {
    const [start, range] = ranges.get(source)!.findLast(([first]) => source.number(first)! < own) ?? [];
    const dict = source.dict(range);
    const kind = dict ? imports.copierFor(source).entries(dict, { St: undefined }) : '/S /D';
    const number = dict ? (source.number(dict.get('St')) ?? 1) + own - 1 - source.number(start)! : index + 1;
    if (index === 0 || kind !== lastKind || number !== lastNumber + 1)
      entries += `${index}<<${kind}/St ${number}>>`;
    [lastKind, lastNumber] = [kind, number];
  });
  return `/PageLabels<</Nums[${entries}]>>`;
}

/** A new file of pages from others, with their links, comments, fields, labels and bookmarks. */
export function* assemble(pieces: readonly Piece[], { properties, warn }: PdfTask): Generator<Uint8Array> {
  const sources = pieces.map(({ pages }) => pages[0]!.source);
  const file = new PdfFile();
  const locked =
    sources.find(({ needsPassword }) => needsPassword) ?? sources.find(({ pdf }) => pdf.isEncrypted);
  if (locked) file.encryptWith(encryptionOf(locked, file)!);
  if (locked && sources.some((source) => source.key !== locked.key))
    warn(`The new file has the passwords and limits of "${locked.name}".`);
  const imports = PdfImports.of({ file });
  const outline = new OutlineWriter(file);
  const tree = file.reserve();
  const kids: number[] = [];

  for (const { pages, bookmark } of pieces) {
    const { source } = pages[0]!;
    refuseDynamicForm(source);
    const bookmarks = bookmarksInto(source, new Set(pages.map(({ number }) => number)));
    [
      ...lossesOfPages(pages, false),
      ...lossOfConformance(source, true),
      ...lossOfBookmarks(source, bookmarks),
    ].forEach(warn);
    const ids = new Map(pages.map((page) => [page, file.reserve()]));
    const plan = {
      pages,
      idOf: (page: SourcePage) => ids.get(page)!,
      matrixOf: () => IDENTITY,
      values: new Map(),
      flatten: false,
    };
    const insertion = new AnnotationCopier(imports, { ...plan, keepsSignatureFields: true });
    const copier = imports.copierFor(source);
    for (const [page, id] of ids) {
      const annotations = insertion.annotate(page, IDENTITY);
      const inherited = INHERITED.map((key) => [key, copier.value(source.inherited(page.dict, key))]);
      const entries = copier.entries(page.dict, {
        ...(Object.fromEntries(inherited) as Record<string, string>),
        Resources: page.resources ? copier.value(page.resources) : '<<>>',
        Parent: reference(tree),
        Annots: annotations.length > 0 ? references(annotations) : undefined,
        AA: insertion.copy(page.dict.get('AA')),
        // Article threads are dropped, since they lead to pages that may not be copied.
        B: undefined,
      });
      kids.push(file.object(`<<${entries}>>`, id));
      yield file.take();
    }
    imports.form.needsAppearances ||= source.isTrue(
      source.dict(source.catalog.get('AcroForm'))?.get('NeedAppearances'),
    );

    const start = `[${reference(ids.get(pages[0]!)!)}/Fit]`;
    if (bookmark !== undefined) outline.add(bookmark, 1, start);
    for (const { title, level, view, dict } of bookmarks) {
      const depth = level + (bookmark === undefined ? 0 : 1);
      if (!view && dict.has('A')) outline.add(title, depth, insertion.copy(dict.get('A')), 'A');
      else outline.add(title, depth, insertion.view(view) ?? start);
    }
  }

  file.object(`<</Type/Pages/Count ${kids.length}/Kids${references(kids)}>>`, tree);
  const first = sources[0]!;
  const language = first.text(first.catalog.get('Lang'));
  const root = file.object(
    `<</Type/Catalog/Pages ${tree} 0 R${outline.finish()}${labelsOf(
      pieces.flatMap(({ pages }) => pages),
      imports,
    )}` + `${language ? `/Lang${textString(language)}` : ''}${formEntry(imports.form)}${imports.finish()}>>`,
  );
  yield endFile(file, reference(root), informationFor(first, imports.copierFor(first), properties));
}
