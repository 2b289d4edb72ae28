/** The known HTML tags: the template element that each stands for, and its default styles. */

/** What an HTML tag stands for. */
export interface Tag {
  /** The template element whose styles it takes. */
  readonly element: string;
  /** Its default styles, which the template and its own CSS override. */
  readonly usual?: Readonly<Record<string, string>>;
  readonly level?: number;
}

const SPACED = { 'margin-bottom': '0.65em' };
const CODE = { 'font-family': 'monospace', 'font-size': '92%' };
const RULE_COLOR = '#c4c9d0';

function each(names: string, tag: Tag): Record<string, Tag> {
  return Object.fromEntries(names.split(' ').map((name) => [name, tag]));
}

const TAGS: Readonly<Record<string, Tag>> = {
  ...each(
    'html head body div section article header footer main nav aside form fieldset legend details hgroup menu optgroup option',
    { element: 'box' },
  ),
  ...each('span abbr acronym bdi bdo data time label nobr font ruby rt picture source track noscript', {
    element: 'span',
  }),
  ...each('button select output wbr q input iframe video audio object embed canvas', { element: 'span' }),
  ...Object.fromEntries(
    [1, 2, 3, 4, 5, 6].map((level) => [`h${level}`, { element: 'heading', level } satisfies Tag]),
  ),
  p: { element: 'p', usual: SPACED },
  address: { element: 'p', usual: { ...SPACED, 'font-style': 'italic' } },
  center: { element: 'box', usual: { 'text-align': 'center' } },
  blockquote: {
    element: 'box',
    usual: {
      ...SPACED,
      'border-start': `2 solid ${RULE_COLOR}`,
      padding: '0.1em 0',
      'padding-start': '0.9em',
      role: 'blockquote',
    },
  },
  ...each('pre xmp listing plaintext textarea', {
    element: 'box',
    usual: {
      ...CODE,
      'margin-bottom': '0.8em',
      'white-space': 'pre-wrap',
      'text-align': 'start',
      hyphens: 'manual',
      background: '#f3f4f6',
      padding: '0.6em 0.8em',
      'border-radius': '2',
    },
  }),
  ...each('dl figure', { element: 'box', usual: SPACED }),
  ...each('dt summary', { element: 'box', usual: { 'font-weight': 'bold', 'keep-with-next': 'true' } }),
  dd: { element: 'box', usual: { margin: '0 0 0.3em 1.4em' } },
  figcaption: { element: 'box', usual: { 'font-size': '90%', 'margin-top': '0.3em', role: 'caption' } },
  caption: {
    element: 'box',
    usual: { 'font-weight': 'bold', 'keep-with-next': 'true', 'margin-bottom': '0.3em', role: 'caption' },
  },
  hr: { element: 'rule', usual: { 'border-top': `0.5 solid ${RULE_COLOR}`, margin: '0.9em 0' } },
  ul: { element: 'list', usual: SPACED },
  ol: { element: 'list', usual: { ...SPACED, numbering: '1.' } },
  li: { element: 'item', usual: { 'margin-bottom': '0.2em' } },
  table: { element: 'table', usual: { margin: '0 0 0.8em', width: 'auto' } },
  ...each('tr thead tbody tfoot', { element: 'row' }),
  ...each('col colgroup', { element: 'column' }),
  td: { element: 'cell' },
  th: { element: 'cell', usual: { 'font-weight': 'bold' } },
  img: { element: 'image' },
  br: { element: 'span' },
  a: { element: 'link', usual: { color: '#1d4ed8', 'text-decoration': 'underline' } },
  ...each('b strong', { element: 'b' }),
  ...each('i em cite dfn var', { element: 'i' }),
  ...each('u ins', { element: 'u' }),
  ...each('s strike del', { element: 's' }),
  sub: { element: 'sub' },
  sup: { element: 'sup' },
  ...each('code kbd samp tt', { element: 'span', usual: { ...CODE, hyphens: 'manual', role: 'code' } }),
  mark: { element: 'span', usual: { background: '#fff3a3' } },
  small: { element: 'span', usual: { 'font-size': '83%' } },
  big: { element: 'span', usual: { 'font-size': '120%' } },
};

/** Further default styles, which depend on where a tag stands. */
export const VARIANTS = {
  plain: {},
  nestedList: { margin: '0.2em 0 0' },
  looseItem: { 'margin-bottom': '0.5em' },
  codeBlock: { 'font-size': '100%' },
  ruledTable: { width: '100%' },
  ruledCell: { padding: '3 5', 'border-bottom': `0.5 solid ${RULE_COLOR}` },
  ruledHeader: { padding: '3 5', 'border-bottom': '0.75 solid' },
} as const;

export type Variant = keyof typeof VARIANTS;

export const PLAIN_SPAN: Tag = { element: 'span' };
const INLINE = ['span', 'link', 'b', 'i', 'u', 's', 'sub', 'sup', 'image'];

/** A tag that is not known is a span, as in a browser. */
export const tagOf = (name: string): Tag => (Object.hasOwn(TAGS, name) ? TAGS[name]! : PLAIN_SPAN);

export const isInline = ({ element }: Tag): boolean => INLINE.includes(element);

export const isHtmlTag = (name: string): boolean =>
  Object.hasOwn(TAGS, name) || name === 'script' || name === 'style';

/** Embedded content, which paper cannot show. The fallback content of these elements is printed. */
export const EMBEDDED = ['iframe', 'video', 'audio', 'object', 'embed', 'canvas', 'math', 'frameset'];

/** These match no template element of their own, so they take the template's style of their name. */
export const STYLED_BY_NAME = ['blockquote', 'pre', 'code', 'th'];
