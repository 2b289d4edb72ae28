import { strToU8, zipSync } from 'fflate';

/**
 * Builds Word documents. In text, «Name» is a merge field and ⟦CODE⟧ or ⟦CODE¦result⟧ any other, ¶ ends a paragraph,
 * ⤓ is a page break, and ‸ starts a new run. What stands between ‹ and › is XML.
 */

const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006';
const DRAWING = 'http://schemas.openxmlformats.org/drawingml/2006';
const NAMESPACES = Object.entries({
  w: 'http://schemas.openxmlformats.org/wordprocessingml/2006/main',
  r: `${OFFICE}/relationships`,
  m: `${OFFICE}/math`,
  a: `${DRAWING}/main`,
  wp: `${DRAWING}/wordprocessingDrawing`,
  pic: `${DRAWING}/picture`,
  wps: 'http://schemas.microsoft.com/office/word/2010/wordprocessingShape',
  mc: 'http://schemas.openxmlformats.org/markup-compatibility/2006',
  v: 'urn:schemas-microsoft-com:vml',
  o: 'urn:schemas-microsoft-com:office:office',
})
  .map(([prefix, name]) => `xmlns:${prefix}="${name}"`)
  .join(' ');

const escape = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const emu = (points) => Math.round(points * 12_700);

/** `b sz=24 ind:left=720,hanging=360` as elements. Anything that starts with `<` stays as it is. */
export function set(settings = '') {
  if (settings.startsWith('<')) return settings;
  const elementOf = (setting) => {
    const [, name, sign, rest] = /^(\w+)([:=]?)(.*)$/.exec(setting);
    const pairs = sign === ':' ? rest.split(',').map((pair) => pair.split('=')) : sign ? [['val', rest]] : [];
    return `<w:${name}${pairs.map(([key, value]) => ` w:${key}="${value}"`).join('')}/>`;
  };
  return (settings.match(/\S+/g) ?? []).map(elementOf).join('');
}

export const group = (name, settings) => `<w:${name}>${set(settings)}</w:${name}>`;
export const raw = (xml) => `‹${xml}›`;
/** Sets the formatting of some text. */
export const r = (settings, text) => `⟪${settings}⟫${text}⟪⟫`;

export function p(text = '', settings = '') {
  const start = `<w:p>${group('pPr', settings)}`;
  const inCode = [];
  let look = '';
  const run = (content) => `<w:r>${group('rPr', look)}${content}</w:r>`;
  const sign = (type) => run(`<w:fldChar w:fldCharType="${type}"/>`);
  const fields = text.replace(/‹[^›]*›|«([^»]*)»/g, (all, code) =>
    code ? `⟦MERGEFIELD ${code}¦stale⟧` : all,
  );
  const pieces = fields.split(/(‹[^›]*›|⟪[^⟫]*⟫|[⟦¦⟧¶⤓‸\t\n])/).map((piece) => {
    if (piece.startsWith('‹')) return piece.slice(1, -1);
    if (piece.startsWith('⟪')) look = piece.slice(1, -1);
    if (piece === '' || piece === '‸' || piece.startsWith('⟪')) return '';
    if (piece === '⟦') return (inCode.push(true), sign('begin'));
    if (piece === '¦') return (inCode.splice(-1, 1, false), sign('separate'));
    if (piece === '⟧') return (inCode.pop(), sign('end'));
    if (piece === '¶') return `</w:p>${start}`;
    const special = { '\t': '<w:tab/>', '\n': '<w:br/>', '⤓': '<w:br w:type="page"/>' }[piece];
    const name = inCode.at(-1) ? 'instrText' : 't';
    return run(special ?? `<w:${name} xml:space="preserve">${escape(piece)}</w:${name}>`);
  });
  return `${start}${pieces.join('')}</w:p>`;
}

const blocks = (content) => (content.startsWith('<w:') ? content : p(content));
export const cell = (content, settings = '') => `<w:tc>${group('tcPr', settings)}${blocks(content)}</w:tc>`;
export const row = (cells, settings = '') =>
  `<w:tr>${group('trPr', settings)}${cells.map((one) => (one.startsWith('<w:tc>') ? one : cell(one))).join('')}</w:tr>`;

/** `widths` are points. */
export const table = (widths, rows, settings = '') =>
  `<w:tbl>${group('tblPr', settings)}${group('tblGrid', widths.map((width) => `gridCol:w=${width * 20}`).join(' '))}` +
  `${rows.map((one) => (Array.isArray(one) ? row(one) : one)).join('')}</w:tbl>`;

export const borders = (name, sides, look = 'val=single,sz=4,color=000000') =>
  group(name, sides.replace(/\S+/g, `$&:${look}`));

/** A page of 400 × 300 points with margins of 50, unless `settings` say otherwise. */
export function section(settings = '', more = '') {
  const size = settings.includes('pgSz') ? '' : 'pgSz:w=8000,h=6000';
  const margins = settings.includes('pgMar')
    ? ''
    : 'pgMar:top=1000,right=1000,bottom=1000,left=1000,header=400,footer=400';
  return `<w:sectPr>${more}${set(`${size} ${margins} ${settings}`.trim())}</w:sectPr>`;
}

/** The reference to a part of `parts`, such as `header1`. */
export const uses = (name, type = 'default') =>
  `<w:${name.replace(/\d+$/, '')}Reference w:type="${type}" r:id="${name}"/>`;

export const bookmark = (name, text = '') =>
  raw(`<w:bookmarkStart w:id="${name.length}${name.charCodeAt(0)}" w:name="${name}"/>`) +
  text +
  raw(`<w:bookmarkEnd w:id="${name.length}${name.charCodeAt(0)}"/>`);

export const style = (id, { type = 'paragraph', on = '', paragraph = '', run = '', more = '', name = id }) =>
  `<w:style w:type="${type}" w:styleId="${id}"><w:name w:val="${name}"/>${on && `<w:basedOn w:val="${on}"/>`}` +
  `${group('pPr', paragraph)}${group('rPr', run)}${more}</w:style>`;

/** List `id`, with a format, a text and maybe a font for each level. */
export function list(id, ...levels) {
  const written = levels.map(
    ([format, text, font], level) =>
      `<w:lvl w:ilvl="${level}">${set(`start=1 numFmt=${format}`)}<w:lvlText w:val="${text}"/>` +
      `${group('pPr', `ind:left=${720 * (level + 1)},hanging=360`)}${font ? group('rPr', `rFonts:ascii=${font},hAnsi=${font}`) : ''}</w:lvl>`,
  );
  return `<w:abstractNum w:abstractNumId="${id}">${written.join('')}</w:abstractNum><w:num w:numId="${id}">${set(`abstractNumId=${id}`)}</w:num>`;
}

export const item = (id, level, text) => p(text, group('numPr', `ilvl=${level} numId=${id}`));

/** Without `anchor`, it stands in its line. */
function drawing(width, height, kind, content, anchor) {
  const { x = 0, y = 0, from = ['column', 'paragraph'], wrap = 'None', behind = 0 } = anchor ?? {};
  const axis = (name, origin, at) =>
    `<wp:position${name} relativeFrom="${origin}">${typeof at === 'string' ? `<wp:align>${at}</wp:align>` : `<wp:posOffset>${emu(at)}</wp:posOffset>`}</wp:position${name}>`;
  const size = `<wp:extent cx="${emu(width)}" cy="${emu(height)}"/>`;
  const graphic = `<wp:docPr id="1" name="Drawing" descr="A drawing"/><a:graphic><a:graphicData uri="${kind}">${content}</a:graphicData></a:graphic>`;
  const frame = anchor
    ? `<wp:anchor distT="0" distB="0" distL="${emu(9)}" distR="${emu(9)}" simplePos="0" relativeHeight="1" behindDoc="${behind}" locked="0" layoutInCell="1" allowOverlap="1">` +
      `<wp:simplePos x="0" y="0"/>${axis('H', from[0], x)}${axis('V', from[1], y)}${size}<wp:wrap${wrap} wrapText="bothSides"/>${graphic}</wp:anchor>`
    : `<wp:inline distT="0" distB="0" distL="0" distR="0">${size}${graphic}</wp:inline>`;
  return `<w:drawing>${frame}</w:drawing>`;
}

const outline = (width, height, form, turn = 0) =>
  `<a:xfrm rot="${turn * 60_000}"><a:off x="0" y="0"/><a:ext cx="${emu(width)}" cy="${emu(height)}"/></a:xfrm><a:prstGeom prst="${form}"><a:avLst/></a:prstGeom>`;

export function picture(id, width, height, { crop = '', turn = 0, form = 'rect', ...anchor } = {}) {
  const content =
    `<pic:pic><pic:nvPicPr><pic:cNvPr id="0" name="Picture"/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="${id}"/><a:srcRect ${crop}/>` +
    `<a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr>${outline(width, height, form, turn)}</pic:spPr></pic:pic>`;
  return raw(
    `<w:r>${drawing(width, height, `${DRAWING}/picture`, content, Object.keys(anchor).length > 0 ? anchor : undefined)}</w:r>`,
  );
}

export function textBox(content, width, height, { form = 'rect', turn = 0, ...anchor }) {
  const shape =
    `<wps:wsp><wps:cNvSpPr/><wps:spPr>${outline(width, height, form, turn)}<a:solidFill><a:srgbClr val="FFEECC"/></a:solidFill>` +
    `<a:ln w="12700"><a:solidFill><a:srgbClr val="884400"/></a:solidFill></a:ln></wps:spPr>` +
    `<wps:txbx><w:txbxContent>${blocks(content)}</w:txbxContent></wps:txbx><wps:bodyPr/></wps:wsp>`;
  const choice = drawing(
    width,
    height,
    'http://schemas.microsoft.com/office/word/2010/wordprocessingShape',
    shape,
    anchor,
  );
  return raw(
    `<w:r><mc:AlternateContent><mc:Choice Requires="wps">${choice}</mc:Choice><mc:Fallback><w:t>fallback</w:t></mc:Fallback></mc:AlternateContent></w:r>`,
  );
}

const ROOTS = { header: 'hdr', footer: 'ftr', fontTable: 'fonts' };
/** Times has the same widths wherever it comes from, and lines of exactly 10 points make geometry easy to state. */
const DEFAULTS = { run: 'sz=16', paragraph: 'spacing:line=200,lineRule=exact' };

/** `parts` are XML by names such as `styles` or `header1`, `media` are bytes by id, and `links` are outside targets by id. */
export function docx(body, { parts = {}, media = {}, links = {}, defaults = DEFAULTS, files = {} } = {}) {
  const usual = `<w:docDefaults><w:rPrDefault>${group('rPr', defaults.run)}</w:rPrDefault><w:pPrDefault>${group('pPr', defaults.paragraph)}</w:pPrDefault></w:docDefaults>`;
  const normal =
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>';
  const modern =
    '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>';
  const all = {
    ...parts,
    styles: usual + normal + (parts.styles ?? ''),
    settings: (parts.settings ?? '') + modern,
  };
  const typeOf = (name) => name.replace(/\d+$/, '');
  const relationship = (id, type, target, mode = '') =>
    `<Relationship Id="${id}" Type="${OFFICE}/relationships/${type}" Target="${escape(target)}" ${mode}/>`;
  const relationships = (list) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${list.join('')}</Relationships>`;
  const shared = [
    ...Object.keys(media).map((id) => relationship(id, 'image', `media/${id}.${id.replace(/\d+$/, '')}`)),
    ...Object.entries(links).map(([id, target]) =>
      relationship(id, 'hyperlink', target, 'TargetMode="External"'),
    ),
  ];
  const override = (name, type) =>
    `<Override PartName="/word/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.${type}+xml"/>`;
  const content = [body].flat().map(blocks).join('');
  const written = {
    '[Content_Types].xml':
      '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="png" ContentType="image/png"/>' +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `${override('document', 'document.main')}${Object.keys(all)
        .map((name) => override(name, typeOf(name)))
        .join('')}</Types>`,
    '_rels/.rels': relationships([relationship('main', 'officeDocument', 'word/document.xml')]),
    'word/_rels/document.xml.rels': relationships([
      ...Object.keys(all).map((name) => relationship(name, typeOf(name), `${name}.xml`)),
      ...shared,
    ]),
    'word/document.xml': `<w:document ${NAMESPACES}><w:body>${content}${content.endsWith('</w:sectPr>') ? '' : section()}</w:body></w:document>`,
  };
  for (const [name, xml] of Object.entries(all)) {
    const root = ROOTS[typeOf(name)] ?? name;
    written[`word/${name}.xml`] =
      `<w:${root} ${NAMESPACES}>${/^(hdr|ftr)$/.test(root) ? blocks(xml) : xml}</w:${root}>`;
    written[`word/_rels/${name}.xml.rels`] = relationships(shared);
  }
  for (const [id, bytes] of Object.entries(media))
    written[`word/media/${id}.${id.replace(/\d+$/, '')}`] = bytes;
  const entries = Object.entries({ ...written, ...files });
  return zipSync(
    Object.fromEntries(
      entries.map(([name, data]) => [name, typeof data === 'string' ? strToU8(data) : data]),
    ),
  );
}
