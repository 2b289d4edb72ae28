/**
 * Compiles the top level of a document: its sections, with their page set-up, headers, footers and areas, and the
 * marks where each record starts and ends.
 */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Area, Block, Repeated, Section, TopLevelNode } from '../../model/nodes.js';
import type { NumberStyle } from '../../model/numbering.js';
import { PAPER_SIZES, type Length, type Sides, type Size } from '../../model/units.js';
import { isFileSetting } from '../../template/compile/sections.js';
import {
  constantOf,
  flattenControls,
  isControl,
  isElement,
  type Field,
  type TemplateElement,
  type TemplateNode,
  type Text,
} from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { compileStreamed, type RecordWrapper } from '../regions/index.js';
import { allAtOnce, collect, Producer, type Emit, type Entry } from '../regions/lazy-sequence.js';
import type { Evaluate } from '../scope.js';
import { compileAttribute, compileStyle, finishBuilder, FORMAT_NAMES } from './attributes.js';
import { compileBlocks } from './blocks.js';
import { compileChildrenNamed, filterNodes } from './children.js';
import { compileEmail } from './email.js';
import { compileFileSetting, compileOuterSettings } from './file-settings.js';
import { compileRepeated } from './header-footer.js';
import { compileImported } from './imported-pdf.js';
import { compileDocumentLocale } from './locale.js';

const TWENTY_MM = (20 * 72) / 25.4;
const DEFAULT_MARGIN: Sides<number> = {
  top: TWENTY_MM,
  right: TWENTY_MM,
  bottom: TWENTY_MM,
  left: TWENTY_MM,
};
const ZERO: Length = { value: 0, unit: 'pt' };

/** Marks where each record's sections start and end. */
const markRecord: RecordWrapper<TopLevelNode> = (body, region, primary) => {
  const [first] = flattenControls(region.children as TemplateNode[]).filter((node) => !isFileSetting(node));
  const sharesPages = isElement(first, 'section') && constantOf(first, 'start') === 'continuous';
  return (scope, out) => {
    const { run } = scope;
    if (primary) run.noteRecord(scope);
    const at = out.length;
    body(scope, out);
    const opening = out[at];
    const continues =
      opening instanceof Producer
        ? sharesPages
        : opening?.kind === 'section' && opening.start === 'continuous';
    const restarts = !continues && region.form !== 'with' && !scope.frame.block?.once;
    out.splice(at, 0, {
      kind: 'record-start',
      restarts,
      reached: primary ? () => run.listener.record('start', scope) : undefined,
    });
    out.push({
      kind: 'record-end',
      restarts,
      reached: primary ? () => run.listener.record('end', scope) : undefined,
    });
  };
};

/** The sections of a document. Its own merged styles and formats are read with each, where the record is in scope. */
export function compileParts(
  document: TemplateElement,
  nodes: readonly TemplateNode[],
  context: MergeContext,
): Emit<Entry<TopLevelNode>[]> {
  const merged = [...document.attributes].filter(
    ([name, { constant }]) => FORMAT_NAMES.includes(name) && !constant,
  );
  // Each section adds its own locale to the document's styles.
  const styled = { ...document, attributes: new Map() };
  const shared = document.style?.merged.length === 0 ? compileStyle(styled, context) : undefined;
  /** Messages in an attachment are in the language of the pages. */
  const translated = (setting: Evaluate<void>, inner: MergeContext): Evaluate<void> => {
    const localeIn = compileDocumentLocale(document, inner);
    return (scope) => setting(scope.run.binding.messages ? localeIn(scope) : scope);
  };
  const compileLeaf = (
    leaf: Text | Field | TemplateElement,
    inner: MergeContext,
  ): Emit<Entry<TopLevelNode>[]> => {
    const written = leaf as TemplateElement;
    if (isFileSetting(written)) return translated(compileFileSetting(written, inner), inner);
    const section = { ...written, attributes: new Map([...merged, ...written.attributes]) };
    const build = finishBuilder(
      section,
      inner,
      compileSection(section, shared ?? compileStyle(styled, inner), inner),
    );
    // A record whose content is all left out, as with Word's SKIPIF, gets no page.
    const optional = !written.style && written.children.some((node) => isControl(node));
    return (scope, out) => {
      const built = build(scope);
      const empty =
        optional && built.areas.length === 0 && Array.isArray(built.children) && built.children.length === 0;
      if (!empty && (written.name === 'section' || built.importedPdf)) out.push(built);
    };
  };
  const content = nodes.filter((node) => !isFileSetting(node));
  return allAtOnce([
    ...compileOuterSettings(nodes.filter(isFileSetting), context).map((setting) =>
      translated(setting, context),
    ),
    compileStreamed(content, context, compileLeaf, markRecord),
  ]);
}

function compileSection(
  element: TemplateElement,
  inheritsIn: Evaluate<Section['inherits']>,
  context: MergeContext,
): Evaluate<Section> {
  const { location } = element;
  const attribute = <T>(name: string): Evaluate<T | undefined> => compileAttribute<T>(element, name, context);
  const compileHeaderFooter = (part: TemplateElement, inner: MergeContext): Evaluate<Repeated<Block>> =>
    compileRepeated(part, inner, compileBlocks(part.children, inner));
  const [styleIn, idIn] = [compileStyle(element, context), attribute<string>('id')];
  const [sizeIn, orientationIn, marginIn] = [
    attribute<Size>('size'),
    attribute<string>('orientation'),
    attribute<Sides<number>>('margin'),
  ];
  const [bleedIn, cropMarksIn] = [attribute<number>('bleed'), attribute<boolean>('crop-marks')];
  const [headerDistanceIn, footerDistanceIn] = [
    attribute<number>('header-distance'),
    attribute<number>('footer-distance'),
  ];
  const widthsIn = attribute<number[]>('column-widths');
  const [countIn, gapIn, fillIn] = [
    attribute<number>('column-count'),
    attribute<number>('column-gap'),
    attribute<Section['columnFill']>('column-fill'),
  ];
  const [numberingIn, firstIn, prefixIn] = [
    attribute<NumberStyle>('page-numbering'),
    attribute<number>('page-start'),
    attribute<string>('page-prefix'),
  ];
  const sheetNameIn = attribute<string>('sheet-name');
  const start = constantOf<Section['start']>(element, 'start') ?? 'page';
  const [headersIn, footersIn] = [
    compileChildrenNamed(element, 'header', context, compileHeaderFooter),
    compileChildrenNamed(element, 'footer', context, compileHeaderFooter),
  ];
  const areasIn = compileChildrenNamed(element, 'area', context, (area, inner) =>
    compileArea(area, inner, compileHeaderFooter(area, inner)),
  );
  const emailsIn = compileChildrenNamed(element, 'email', context, compileEmail);
  const importedIn = compileImported(element, context);
  const children = compileBlocks(
    filterNodes(element.children, (node) => !isElement(node, 'header', 'footer', 'area', 'email', 'fill')),
    context,
  );

  return (scope) => {
    const { onEmail } = scope.run.binding;
    if (onEmail) for (const email of emailsIn(scope)) onEmail(email);
    const { width, height } = sizeIn(scope) ?? PAPER_SIZES.A4;
    const columnWidths = widthsIn(scope);
    const columnCount = countIn(scope) ?? columnWidths?.length ?? 1;
    if (columnWidths && columnWidths.length !== columnCount)
      throw new FanfoldError(
        'invalid-attribute',
        `column-widths needs a number for each of the ${columnCount} columns.`,
        { location },
      );
    const orientation = orientationIn(scope);
    const turned =
      orientation === 'landscape' ? width < height : orientation === 'portrait' && width > height;
    return {
      kind: 'section',
      location,
      record: scope.handle,
      declared: styleIn(scope),
      id: idIn(scope),
      inherits: inheritsIn(scope).inLocale(scope.formats.locale),
      setup: {
        width: turned ? height : width,
        height: turned ? width : height,
        margin: marginIn(scope) ?? DEFAULT_MARGIN,
      },
      bleed: bleedIn(scope) ?? 0,
      cropMarks: cropMarksIn(scope) ?? false,
      headerDistance: headerDistanceIn(scope),
      footerDistance: footerDistanceIn(scope),
      start,
      columnCount,
      columnWidths,
      columnGap: gapIn(scope) ?? 18,
      columnFill: fillIn(scope) ?? 'balance',
      pageNumbering: numberingIn(scope),
      pageStart: firstIn(scope),
      pagePrefix: prefixIn(scope),
      sheetName: sheetNameIn(scope),
      headers: headersIn(scope),
      footers: footersIn(scope),
      areas: areasIn(scope),
      importedPdf: importedIn?.(scope),
      children: collect(children, scope),
    };
  };
}

function compileArea(
  element: TemplateElement,
  context: MergeContext,
  contentIn: Evaluate<Repeated<Block>>,
): Evaluate<Area> {
  const [xIn, yIn] = ['x', 'y'].map((name) => compileAttribute<Length>(element, name, context));
  const [rotateIn, layerIn] = [
    compileAttribute<number>(element, 'rotate', context),
    compileAttribute<Area['layer']>(element, 'layer', context),
  ];
  const sideIn = compileAttribute<Area['side']>(element, 'side', context);
  return (scope) => ({
    ...contentIn(scope),
    side: sideIn(scope) ?? 'left',
    x: xIn!(scope) ?? ZERO,
    y: yIn!(scope) ?? ZERO,
    rotate: rotateIn(scope) ?? 0,
    layer: layerIn(scope) ?? 'foreground',
  });
}
