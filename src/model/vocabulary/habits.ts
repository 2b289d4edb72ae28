/**
 * Hints for names that authors bring from HTML, CSS, react-pdf and Handlebars. Each gives our way of saying the thing,
 * or says that there is none. The nearest of our names by spelling would mislead: `<View>` is not `<viewer>`.
 */

/** Each row has the names, or a pattern for them, and then one of our names or a whole hint. */
type Habits = readonly (readonly [names: string, answer: string])[];

const ELEMENTS: Habits = [
  ['div|view|article|main|aside|nav|figure|blockquote|address|container|stack|block', 'box'],
  ['page', 'section'],
  ['text|paragraph|para', 'p'],
  ['tr|table-?row', 'row'],
  ['td|th|table-?cell', 'cell'],
  ['thead', 'header'],
  ['tfoot', 'footer'],
  ['col', 'column'],
  ['img|picture', 'image'],
  ['a', 'link'],
  ['ul|dl', 'list'],
  ['ol', 'Write <list numbering="1.">.'],
  ['li|list-?item', 'item'],
  ['hr|divider', 'rule'],
  ['strong|bold', 'b'],
  ['em|italic|cite', 'i'],
  ['del|strike', 's'],
  ['ins', 'u'],
  ['figcaption', 'caption'],
  ['h1', 'heading'],
  ['h[2-6]', 'Write <heading level="2">, with the level from 1 to 6.'],
  ['tbody|colgroup|body', 'There is none: put its content directly in the element around it.'],
  ['head|title|meta', 'There is none: title, author and lang are attributes of <document>.'],
  ['pre|code|tt|kbd', 'Write <p font-family="monospace" white-space="pre">, or a <span> with that font.'],
  ['small|big|mark|label', 'Write a <span> with styles, such as font-size="8" or background="yellow".'],
  ['center', 'Write <p text-align="center">.'],
  ['svg|canvas', 'Put shapes in a <drawing>, or show a file with <image src="logo.svg"/>.'],
  ['style-?sheet|css', 'Write <style name="total" font-weight="bold"/>, and use it with class="total".'],
  [
    'flex|grid|columns|hstack',
    'Write <box layout="row"> around the things that stand side by side, or use a <table>.',
  ],
  ['spacer', 'There is none: use margin-top, or <leader pattern=" "/> to push text to the right.'],
  ['qr|qr-?code', 'Write <barcode type="qrcode" value="…"/>.'],
  ['select|textarea|button|form|checkbox', 'Write <input>, whose type says what kind of form field it is.'],
  ['if|when|choose', 'Write {{#if Paid}} … {{else}} … {{/if}}.'],
  ['for|each|for-?each|repeat|loop', 'Write {{#each Lines}} … {{/each}}.'],
  [
    'iframe|video|audio|embed|object',
    'There is none. <attachment> embeds a file, and <pdf-pages> inserts a PDF.',
  ],
];

const ATTRIBUTES: Habits = [
  ['style', 'Each style is an attribute of its own, as in color="navy".'],
  ['class-name', 'class'],
  ['(page-)?break-inside|wrap', 'Did you mean keep-together="true"?'],
  ['break|page-break-before', 'Write break-before="page".'],
  ['page-break-after', 'Write break-after="page".'],
  ['min-presence-ahead', 'Write keep-with-next="true".'],
  ['keep-with-previous', 'Write keep-with-next="true" on the element before it.'],
  ['fixed', 'Put what repeats on each page in a <header>, <footer> or <area>.'],
  ['render', 'Write <page-number/> and <page-count/> in the text.'],
  ['align', 'text-align'],
  ['valign|align-items|align-self', 'vertical-align'],
  ['dir', 'direction'],
  ['(margin|padding|border)-inline-.+', 'Leave out "inline", as in margin-start="8".'],
  ['bgcolor', 'background'],
  ['display', 'There is none. <box layout="row"> sets things side by side, and {{#if …}} leaves them out.'],
  ['visibility|hidden', 'There is none. Put {{#if …}} around the element.'],
  [
    'flex(-.*)?|grid(-.*)?|order',
    'There is no flexbox or grid. Write <box layout="row">, and give its children widths such as "2*".',
  ],
  [
    'justify-(content|items|self)',
    'There is none. Use text-align, margin="0 auto", or <leader pattern=" "/> between two texts.',
  ],
  [
    'position|top|left|right|bottom|z-index',
    'Put the element in an <area> for a fixed place on the page, or in a <float>.',
  ],
  ['float|clear', 'Put the element in a <float>.'],
  [
    '(margin|padding)-(horizontal|vertical|x|y|block)',
    'Give two lengths, the vertical and then the horizontal one, as in padding="4 8".',
  ],
  ['(max|min)-width|max-height', 'There is none. Set width or height, which may be a percentage.'],
  ['(box|text)-shadow|filter|backdrop-filter', 'There is none. A border or a background sets things apart.'],
  ['border-.+-radius', 'There is none for one corner. border-radius rounds all four.'],
  [
    'overflow(-[xy])?|text-overflow|max-lines',
    'Content is never cut off. text-fit="shrink" makes it fit a height.',
  ],
  [
    'word-(break|wrap|spacing)|overflow-wrap',
    'There is none. A word that is too long is broken, and hyphens="auto" hyphenates.',
  ],
  ['font', 'Set font-family, font-size and font-weight apart.'],
  [
    'background-(image|size|repeat|position)',
    'There is none. Put an <image> in an <area layer="background">.',
  ],
  ['list-style(-type)?', 'Set numbering, as in numbering="a)", or marker on the <list>.'],
  ['object-fit', 'fit'],
  ['cellpadding', 'Write <style for="cell" padding="4"/> inside the table.'],
  ['cellspacing', 'border-spacing'],
  ['table-layout', 'Set the widths with columns, as in columns="auto * 60".'],
  [
    'transform',
    'There is none for text and boxes. An <area> can rotate, and shapes in a <drawing> take transform.',
  ],
  ['column-count', 'Set columns on the <section>.'],
  ['debug', 'There is none. fanfold preview outlines each element.'],
  ['on-?click|cursor|transition|animation', 'There is none. A <link> opens a page or a URL.'],
];

const HELPERS: Habits = [
  [
    'if|if-?(eq|equals?|cond)|is|compare|ternary|iif',
    'Write {{#if (eq A B)}}a{{else}}b{{/if}}, or {{choose Paid "a" "b"}}.',
  ],
  ['unless|each|with', 'It is a block, and needs a # and an end: {{#each Lines}} … {{/each}}.'],
  ['substr|slice|left|right|mid', 'substring'],
  ['truncate|ellipsis|limit', 'There is none that adds an ellipsis. Write {{substring Name 0 20}}.'],
  ['format-?date|date-?format|moment|dayjs|format-?time', 'Write {{date Due "dd MMM yyyy"}}.'],
  ['format-?number|number-?format|to-?fixed|add-?commas|format', 'Write {{number Amount "#,##0.00"}}.'],
  ['format-?(currency|money|price)|money|price', 'currency'],
  ['(to-?)?upper-?case|upcase', 'upper'],
  ['(to-?)?lower-?case|downcase', 'lower'],
  [
    'capitali[sz]e(-?all)?|title-?(case|ize)',
    'Write {{wordFormat Name as="Caps"}}, or as="FirstCap" for the first letter alone.',
  ],
  ['plus', 'add'],
  ['inc|increment', 'Write {{add N 1}}. {{@number}} counts records from 1.'],
  ['minus|subtract|dec', 'sub'],
  ['multiply|times', 'mul'],
  ['divide', 'div'],
  ['modulo|remainder', 'mod'],
  ['math|calc|eval', 'There are no operators. Write {{add A B}}, with sub, mul and div likewise.'],
  ['equals?', 'eq'],
  ['neq|isnt|not-?equals?', 'ne'],
  ['gte', 'ge'],
  ['lte', 'le'],
  ['contains|includes|starts-?with|ends-?with|match', 'Write (like Sku "A-*"), where * stands for anything.'],
  ['length|len|size', 'Write {{Lines.length}}, or {{count "Lines"}}.'],
  ['first|last', 'Write {{Lines.[0]}}, or test @first and @last inside the region.'],
  ['now|today|year', 'Write {{date @today "yyyy"}}.'],
  ['append|prepend', 'concat'],
  ['coalesce|fallback|nvl', 'default'],
  ['pad-?(start|end|left|right)|[lr]pad', 'pad'],
  ['average|mean', 'avg'],
  ['date-?diff|diff', 'daysBetween'],
  ['add-?years', 'Write {{addMonths Date 12}}.'],
  ['i18n|translate|trans|__?|gettext|format-?message|plurali[sz]e|plural', 't'],
  [
    'sort(-?by)?|filter|group-?by',
    'It is an option of the region: {{#each Lines sort="Date" where=(gt Qty 0) by="Group"}}.',
  ],
  ['json|stringify|log|debug', 'There is none. fanfold preview shows the data of each record.'],
  [
    'safe|raw|escape|nl2br',
    'There is none: merged values are always text, and keep their line breaks. For markup, write <html value="{{Notes}}"/>.',
  ],
];

function hintFrom(habits: Habits, name: string): string | undefined {
  const hyphenated = name.replace(/(?<=[a-z])[A-Z]/g, '-$&').toLowerCase();
  const answer = habits.find(([names]) => new RegExp(`^(?:${names})$`).test(hyphenated))?.[1];
  return answer && !answer.includes(' ') ? `Did you mean "${answer}"?` : answer;
}

export const elementHabit = (name: string): string | undefined => hintFrom(ELEMENTS, name);
export const attributeHabit = (name: string): string | undefined => hintFrom(ATTRIBUTES, name);
export const helperHabit = (name: string): string | undefined => hintFrom(HELPERS, name);
