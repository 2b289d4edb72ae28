import { elementsIn, everythingIn, kidsOf, listOf } from './read-back.js';
import { propertiesOf, xmpOf } from './xmp.js';

/**
 * The requirements of PDF/A-2b, PDF/A-3b and PDF/UA-1 that bear on what Fanfold writes. Each yields the clause of a
 * fault. This is no validator: it knows nothing of what Fanfold never writes.
 */

const PREDEFINED = [
  'http://purl.org/dc/elements/1.1/',
  'http://ns.adobe.com/pdf/1.3/',
  'http://ns.adobe.com/xap/1.0/',
  'http://www.aiim.org/pdfa/ns/id/',
  'http://www.aiim.org/pdfa/ns/extension/',
];
const ALLOWED_ACTIONS = /^\/(GoTo|GoToR|GoToE|Thread|URI|Named|SubmitForm)$/;
const ACTIONS =
  /^\/(Launch|Sound|Movie|ResetForm|ImportData|Hide|SetOCGState|Rendition|Trans|JavaScript|GoTo.*|Thread|URI|Named|SubmitForm)$/;
const STANDARD_TYPES =
  /^\/(Document|Sect|Div|BlockQuote|Caption|TOCI?|P|H[1-6]|L|LI|Lbl|LBody|Table|T[RHD]|THead|TBody|TFoot|Span|Reference|Code|Link|Annot|Figure|Form)$/;
/** By type: its children, joined by spaces. */
const CHILDREN = {
  Table: /^(THead )?(TBody )+(TFoot )?$/,
  THead: /^(TR )*$/,
  TBody: /^(TR )*$/,
  TFoot: /^(TR )*$/,
  TR: /^(T[HD] )*$/,
  L: /^(LI )*$/,
  LI: /^(Lbl )?(LBody )?$/,
  TOC: /^(TOCI )*$/,
  TOCI: /^((Reference|Lbl|P) )*$/,
  Document: /^((?!content)\w+ )*$/,
  Sect: /^((?!content)\w+ )*$/,
  Form: /^annotation $/,
};
const PARENTS = {
  TR: /THead|TBody|TFoot/,
  TH: /TR/,
  TD: /TR/,
  THead: /Table/,
  TBody: /Table/,
  TFoot: /Table/,
  LI: /L$/,
  LBody: /LI/,
  TOCI: /TOC$/,
};
const isText = (value) => typeof value === 'string' && /^(u:.*\S|b:.)/s.test(value);

/** The operators and names of a content stream. */
export function tokensOf({ data }) {
  const syntax = data.toString('latin1').replace(/\((?:\\[^]|[^\\)])*\)|(?<!<)<[\da-f]*>/gi, ' ');
  return syntax.match(/\/[^\s/[\]<>()]*|[a-z*'"]+/gi) ?? [];
}

/** Pages and forms, each with its content and the resources that it must name itself. */
function contentStreamsOf({ pages }, all) {
  return [
    ...pages.map(({ Contents, Resources }) => ({ tokens: listOf(Contents).flatMap(tokensOf), Resources })),
    ...all
      .filter(({ Subtype }) => Subtype === '/Form')
      .map((form) => ({ tokens: tokensOf(form), Resources: form.Resources })),
  ];
}

function* fontFaults({ contentOf, catalog }, all) {
  // These draw nothing in the file. They are what a viewer types new values in.
  const forTyping = Object.values(catalog.AcroForm?.DR?.Font ?? {});
  for (const font of all.filter((object) => object.Type === '/Font' && !forTyping.includes(object))) {
    const { Subtype, FontDescriptor: descriptor, CIDToGIDMap, ToUnicode } = font;
    if (Subtype === '/Type0' && !ToUnicode) yield 'a font has no ToUnicode';
    if (
      /^<\w+>\s*<(\w{4})*(0000|feff|fffe)(\w{4})*>$/im.test(
        ToUnicode?.data.toString().split('endcodespacerange')[1] ?? '',
      )
    )
      yield 'a glyph maps to no character';
    if (Subtype === '/Type0' || Subtype === '/Type3') continue;
    if (!(descriptor?.FontFile ?? descriptor?.FontFile2 ?? descriptor?.FontFile3))
      yield 'a font is not embedded';
    if (Subtype === '/CIDFontType2' && !CIDToGIDMap) yield 'a font has no CIDToGIDMap';
  }
  for (const { drawn } of contentOf.values())
    if (drawn.some(({ glyphs }) => glyphs.some(({ originalCharCode }) => originalCharCode === 0)))
      yield '.notdef is drawn';
}

function* metadataFaults(file, part) {
  const { trailer, catalog, xmp: packet } = file;
  const xmp = xmpOf(file);
  if (xmp['pdfaid:part'] !== String(part) || xmp['pdfaid:conformance'] !== 'B') yield '6.6.4: identification';
  if (
    catalog.Metadata?.Type !== '/Metadata' ||
    catalog.Metadata.Subtype !== '/XML' ||
    /<\?xpacket[^>]*(bytes|encoding)=/.test(packet)
  )
    yield '6.6.2.1: metadata stream';
  const properties = propertiesOf(packet);
  if (properties.length !== Object.keys(xmp).length) yield '6.6.2.1: a property occurs twice';
  for (const { uri, local, name, value } of properties.filter(({ uri }) => !PREDEFINED.includes(uri))) {
    const schema = xmp['pdfaExtension:schemas']?.find((entry) => entry['pdfaSchema:namespaceURI'] === uri);
    const described =
      schema?.['pdfaSchema:property'].find((entry) => entry['pdfaProperty:name'] === local) ?? {};
    const type = described['pdfaProperty:valueType'];
    if (
      !schema?.['pdfaSchema:schema'] ||
      `${schema['pdfaSchema:prefix']}:${local}` !== name ||
      !/^(in|ex)ternal$/.test(described['pdfaProperty:category']) ||
      !described['pdfaProperty:description'] ||
      !(type === 'Text' || (type === 'Integer' && /^\d+$/.test(value)))
    )
      yield `6.6.2.3: no extension schema for ${name}`;
  }
  const stated = {
    Title: xmp['dc:title']?.[0],
    Author: xmp['dc:creator']?.join(),
    Subject: xmp['dc:description']?.[0],
    Keywords: xmp['pdf:Keywords'],
    Producer: xmp['pdf:Producer'],
    CreationDate: xmp['xmp:CreateDate'] && `D:${xmp['xmp:CreateDate'].replace(/[-:T]/g, '')}`,
    ModDate: xmp['xmp:ModifyDate'] && `D:${xmp['xmp:ModifyDate'].replace(/[-:T]/g, '')}`,
  };
  for (const [key, value] of Object.entries(stated))
    if (trailer.Info[key]?.slice(2) !== value)
      yield `6.6.3: the XMP and the document information differ in ${key}`;
}

function* colourFaults({ catalog }, all, streams) {
  const intents = listOf(catalog.OutputIntents);
  const header = (profile) => profile?.data.toString('latin1', 12, 20) ?? '';
  const { S, DestOutputProfile: profile } = intents[0] ?? {};
  if (
    intents.length !== 1 ||
    S !== '/GTS_PDFA1' ||
    header(profile) !== 'mntrRGB ' ||
    profile.N !== 3 ||
    profile.data[8] > 4
  )
    yield '6.2.3: output intent';
  for (const [, own] of all.filter((object) => object[0] === '/ICCBased'))
    if (
      !new RegExp(`^(prtr|mntr|scnr|spac)${{ 1: 'GRAY', 3: 'RGB ', 4: 'CMYK' }[own.N]}`).test(header(own)) ||
      own.data[8] > 4
    )
      yield '6.2.4.2: ICC profile';
  const inks = streams.some(({ tokens }) => tokens.some((token) => /^(k|K|\/DeviceCMYK)$/.test(token)));
  if (
    inks ||
    all.some((object) =>
      Object.entries(object).some(([key, value]) => value === '/DeviceCMYK' && key !== 'Alternate'),
    )
  )
    yield '6.2.4.3: DeviceCMYK';
}

function* contentFaults(streams) {
  for (const { tokens, Resources } of streams) {
    let depth = 0;
    for (const [index, token] of tokens.entries()) {
      depth += token === 'q' ? 1 : token === 'Q' ? -1 : 0;
      if (depth > 28) yield '6.1.13: q is nested too deep';
      const category = { Tf: 'Font', Do: 'XObject', gs: 'ExtGState', sh: 'Shading' }[token];
      if (category && !Resources?.[category]?.[tokens[index - 1].slice(1)])
        yield `6.2.2: a resource for ${token} is not named`;
    }
  }
}

function* interactionFaults({ catalog, pages }, all) {
  for (const annotation of pages.flatMap(({ Annots }) => listOf(Annots))) {
    const { Subtype, F, AP, Rect, A, AA, FT = annotation.Parent?.FT } = annotation;
    if (Subtype !== '/Popup' && (F & 0b100100111) !== 4) yield '6.3.2: annotation flags';
    const drawn = !/Popup|Link/.test(Subtype) && (Rect[0] !== Rect[2] || Rect[1] !== Rect[3]);
    if (
      (drawn || AP) &&
      Object.keys(AP ?? {})
        .filter((key) => key !== '$id')
        .join() !== 'N'
    )
      yield '6.3.3: appearances';
    else if (AP && (FT === '/Btn') === Boolean(AP.N.data)) yield '6.3.3: the kind of appearance';
    if (Subtype === '/Widget' && (A || AA)) yield '6.4.1: a widget has an action';
  }
  if (catalog.AcroForm?.NeedAppearances || catalog.AcroForm?.XFA) yield '6.4: NeedAppearances or XFA';
  if (all.some(({ AA }) => AA)) yield '6.5.2: additional actions';
  for (const { S, N } of all.filter(({ S, P }) => ACTIONS.test(S) && !P))
    if (!ALLOWED_ACTIONS.test(S) || (S === '/Named' && !/^\/(Next|Prev|First|Last)Page$/.test(N)))
      yield `6.5.1: the action ${S}`;
}

function* attachmentFaults({ catalog }, all, part) {
  for (const specification of all.filter(({ EF }) => EF)) {
    const { F, UF, EF, AFRelationship } = specification;
    if (!isText(F) || !isText(UF)) yield '6.8: file names';
    if (part === 2 && !/pdfaid:part(>|=")[12]/.test(EF.F.data.toString('latin1')))
      yield '6.8: an attachment is not PDF/A';
    if (
      part === 3 &&
      !(
        /^\/[-\w+.]+\/[-\w+.]+$/.test(EF.F.Subtype) &&
        AFRelationship &&
        listOf(catalog.AF).includes(specification)
      )
    )
      yield '6.8: an attachment is not associated';
  }
}

export function archiveFaults(file, part) {
  const { bytes, trailer, pages } = file;
  const all = everythingIn(trailer);
  const streams = contentStreamsOf(file, all);
  const values = all.flatMap((object) => Object.values(object));
  const boxes = pages.flatMap((page) =>
    ['MediaBox', 'CropBox', 'TrimBox', 'BleedBox'].flatMap((name) => (page[name] ? [page[name]] : [])),
  );
  const faults = [
    !/^%PDF-1\.[0-7]\n%[\x80-\xff]{4}/.test(bytes.toString('latin1', 0, 20)) && '6.1.2: header',
    (trailer.ID?.length !== 2 ||
      trailer.Encrypt ||
      !/%%EOF\n?$/.test(bytes.toString('latin1', bytes.length - 8))) &&
      '6.1.3: trailer',
    values.some((value) => /^\/(LZWDecode|Crypt)$/.test(typeof value === 'string' ? value : '')) &&
      '6.1.7: filters',
    values.some((value) => typeof value === 'string' && value.length > (value[0] === '/' ? 128 : 16_383)) &&
      '6.1.13: lengths',
    boxes.some(([a, b, c, d]) => Math.min(c - a, d - b) < 3 || Math.max(c - a, d - b) > 14_400) &&
      '6.1.13: page size',
    all.some(({ Interpolate, OPI, Alternates, TR, Ref }) => Interpolate || OPI || Alternates || TR || Ref) &&
      '6.2: forbidden keys',
    ...contentFaults(streams),
    ...colourFaults(file, all, streams),
    ...Array.from(fontFaults(file, all), (fault) => `6.2.11: ${fault}`),
    ...interactionFaults(file, all),
    ...metadataFaults(file, part),
    ...attachmentFaults(file, all, part),
  ];
  return [...new Set(faults.filter(Boolean))];
}

/** The entries of a number tree. Throws unless they are in order and within their limits. */
function entriesOf({ Kids, Nums, Limits }) {
  const entries = Kids
    ? Kids.flatMap(entriesOf)
    : Nums.flatMap((key, at) => (at % 2 === 0 ? [[key, Nums[at + 1]]] : []));
  if (entries.some(([key], at) => at > 0 && key <= entries[at - 1][0]))
    throw new Error('The keys are out of order.');
  if (Limits && Limits.join() !== [entries[0][0], entries.at(-1)[0]].join())
    throw new Error('The limits are wrong.');
  return entries;
}

function* markFaults(file, elements, parents) {
  const claims = elements.flatMap((element) =>
    kidsOf(element).flatMap((kid) => (kid.S || kid.annotation ? [] : [{ ...kid, element }])),
  );
  for (const { page, mcid, element } of claims)
    if (parents.get(page?.StructParents)?.[mcid] !== element)
      yield '7.1: content does not lead back to its element';
  for (const [page, { drawn, mcids }] of file.contentOf) {
    const claimed = claims.filter((claim) => claim.page === page).map(({ mcid }) => mcid);
    if (new Set(mcids).size !== mcids.length || claimed.sort().join() !== mcids.toSorted().join())
      yield '7.1: marked content is not in the tree exactly once';
    for (const { marks } of drawn)
      if (marks.filter(({ name, mcid }) => name === 'Artifact' || mcid !== undefined).length !== 1)
        yield '7.1: content is not either tagged or an artifact';
    const open = [];
    for (const token of listOf(page.Contents).flatMap(tokensOf)) {
      if (/^(BDC|BMC|BT|q)$/.test(token)) open.push({ BT: 'ET', q: 'Q' }[token] ?? 'EMC');
      else if (/^(EMC|ET|Q)$/.test(token) && open.pop() !== token) yield '7.1: marks overlap';
    }
    if (open.length > 0) yield '7.1: a mark is left open';
  }
}

function* tableFaults(table) {
  const widths = new Set();
  for (const group of kidsOf(table)) {
    const rows = kidsOf(group);
    const covered = rows.map(() => []);
    for (const [index, row] of rows.entries()) {
      let column = 0;
      for (const { S, A: { ColSpan = 1, RowSpan = 1, Scope, O } = {} } of kidsOf(row)) {
        if (S === '/TH' && !(O === '/Table' && /Column|Row/.test(Scope)))
          yield '7.5: a header cell has no scope';
        if (index + RowSpan > rows.length) yield '7.2: a cell spans past the last row';
        while (covered[index][column]) column++;
        for (const end = column + ColSpan; column < end; column++)
          for (const line of covered.slice(index, index + RowSpan)) line[column] = (line[column] ?? 0) + 1;
      }
    }
    for (const line of covered)
      widths.add(Array.from(line).every((count) => count === 1) ? line.length : NaN);
  }
  if (widths.size > 1 || widths.has(NaN)) yield '7.2: the rows of a table differ in width';
}

function* elementFaults(root, elements) {
  let level = 0;
  if (new Set(elements).size !== elements.length) yield '7.1: an element occurs twice';
  for (const parent of [root, ...elements])
    if (kidsOf(parent).some((kid) => kid.S && (kid.P !== parent || !kid.$id)))
      yield '7.1: an element names another parent';
  for (const element of elements) {
    const { S, P, Alt, A, Lang } = element;
    const type = S.slice(1);
    const kids = kidsOf(element).map(
      (kid) => `${kid.S?.slice(1) ?? (kid.annotation ? 'annotation' : 'content')} `,
    );
    if (!STANDARD_TYPES.test(S)) yield `7.1: the type ${type}`;
    if (CHILDREN[type]?.test(kids.join('')) === false || PARENTS[type]?.test(P.S) === false)
      yield `7.2: the place or children of ${type}`;
    else if (type === 'Table') yield* tableFaults(element);
    if (Lang && !/^u:[a-z]{1,8}(-[a-z\d]{1,8})*$/i.test(Lang)) yield '7.2: a language tag';
    if (type === 'Figure' && !(isText(Alt) && A?.BBox?.length === 4))
      yield '7.3: a figure has no Alt or BBox';
    if (type === 'L' && !A?.ListNumbering) yield '7.6: a list has no ListNumbering';
    if (/^H\d/.test(type) && Number(type[1]) > level + 1) yield '7.4.2: a heading level is skipped';
    if (/^H\d/.test(type)) level = Number(type[1]);
  }
}

function* annotationFaults({ pages }, elements, parents) {
  const holders = elements.flatMap((element) =>
    kidsOf(element).flatMap((kid) => (kid.annotation ? [{ ...kid, element }] : [])),
  );
  if (holders.some(({ page, annotation }) => !listOf(page?.Annots).includes(annotation)))
    yield '7.18: an annotation is not on its page';
  for (const page of pages.filter(({ Annots }) => Annots?.length > 0)) {
    if (page.Tabs !== '/S') yield '7.18.3: tab order';
    const isExempt = ({ Subtype, Rect }) => Subtype === '/Popup' || (Rect[2] < 0 && Rect[3] < 0);
    for (const annotation of page.Annots.filter((one) => !isExempt(one))) {
      const { Subtype, StructParent, Contents, TU = annotation.Parent?.TU } = annotation;
      const own = holders.filter((holder) => holder.annotation === annotation);
      const type = { '/Link': '/Link', '/Widget': '/Form' }[Subtype] ?? '/Annot';
      if (own.length !== 1 || own[0].element.S !== type || parents.get(StructParent) !== own[0].element)
        yield `7.18: ${Subtype} is not inside ${type}`;
      if (!isText(Subtype === '/Widget' ? (TU ?? own[0]?.element.Alt) : Contents))
        yield `7.18: ${Subtype} has no description`;
    }
  }
}

export function accessibilityFaults(file) {
  const { trailer, catalog } = file;
  const all = everythingIn(trailer);
  const xmp = xmpOf(file);
  const root = catalog.StructTreeRoot;
  const elements = root ? elementsIn(root) : [];
  const parents = new Map(root ? entriesOf(root.ParentTree) : []);
  const identified = propertiesOf(file.xmp).some(
    ({ uri, name }) => uri === 'http://www.aiim.org/pdfua/ns/id/' && name === 'pdfuaid:part',
  );
  const faults = [
    !(identified && xmp['pdfuaid:part'] === '1') && '5: identification',
    !(root && catalog.MarkInfo?.Marked === true && !catalog.MarkInfo.Suspects) &&
      '7.1: the file is not tagged',
    !xmp['dc:title']?.[0].trim() && '7.1: title',
    catalog.ViewerPreferences?.DisplayDocTitle !== true && '7.1: DisplayDocTitle',
    !isText(catalog.Lang) && '7.2: language',
    [...parents.keys()].some((key) => key >= root.ParentTreeNextKey) && '7.1: ParentTreeNextKey',
    trailer.Encrypt && !(trailer.Encrypt.P & 512) && '7.16: screen readers are locked out',
    all.some(({ EF, F, UF }) => EF && !(isText(F) && isText(UF))) && '7.11: file names',
    all.some(
      (object) =>
        object.Subtype === '/Form' &&
        (object.Ref || 'StructParents' in object || tokensOf(object).includes('/MCID')),
    ) && '7.20: a form has marks of its own',
    ...markFaults(file, elements, parents),
    ...(root ? elementFaults(root, elements) : []),
    ...annotationFaults(file, elements, parents),
    ...Array.from(fontFaults(file, all), (fault) => `7.21: ${fault}`),
  ];
  return [...new Set(faults.filter(Boolean))];
}
