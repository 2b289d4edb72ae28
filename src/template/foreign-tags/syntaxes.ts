/** The tags of other template engines, and how Fanfold writes the same. */

export interface ForeignTag {
  readonly written: string;
  readonly index: number;
  /** Whose syntax it is. */
  readonly engine: string;
  /** The same in Fanfold, if it has an equivalent. */
  readonly ours: string | undefined;
}

interface Syntax {
  readonly engine: string;
  /** Its first group is what stands between the delimiters. */
  readonly pattern: RegExp;
  readonly ours: (body: string) => string | undefined;
}

const NAME = String.raw`[\p{L}_][\p{L}\d_]*`;
const PATH = String.raw`${NAME}(?:\.${NAME}|\[[^\]{}]{1,40}\])*`;
/** One letter in braces is more often a set or a variable in a formula. */
const LONG_PATH = String.raw`(?=[\p{L}\d_.]{2})${PATH}`;
const IS_PATH = new RegExp(`^${PATH}$`, 'u');
/** Skips braces that belong to Fanfold's own escaped tags, to TeX, or to a URL's path. */
const NOT_IN_CODE = String.raw`(?<![{^]|\\[a-zA-Z]{1,30}\*?(?:\{[^{}]{0,80}\})?|\/[\w.-]{1,60}\/)`;
/** Many languages quote with « and », so a word between them is a field only if it is spelt or named like one. */
const USUAL_FIELD =
  /_|^(Table|Group)(Start|End):|(^|[a-z ])(Name|Address|City|State|Zip|ZIP|Postcode|Country|Company|Title|Date|Amount|Total|Price|Quantity|Number|Email|Phone|Salutation|Id|ID)( ?(Line)? ?\d)?$|^(Firstname|Lastname|Surname|Customer|AddressBlock|GreetingLine|Next Record)$/;

const bracketed = (name: string): string => (/\s/.test(name) ? `[${name}]` : name);
const field = (body: string): string =>
  `{{${new RegExp(`${NAME}(?:\\.${NAME})*`, 'u').exec(body)?.[0] ?? 'Name'}}}`;
const region = (name: string): string => `{{#each ${name}}} … {{/each}}`;

/** Fanfold's form of a statement such as `if paid`, `for line in lines` or `endif`, as most engines spell them. */
function statement(body: string): string | undefined {
  const [, word = '', rest = ''] = /^\s*(\/?\w+|\})\s*([^]*?)[\s{]*$/.exec(body) ?? [];
  const subject = rest.replace(/^[([$\s]+|[)\]\s]+$/g, '');
  const test = IS_PATH.test(subject) ? subject : '…';
  const keyword = word.toLowerCase();
  if (keyword === 'if' || keyword === 'unless') return `{{#${keyword} ${test}}} … {{/${keyword}}}`;
  if (/^(elif|elsif|elseif)$/.test(keyword)) return `{{else if ${test}}}`;
  if (keyword === 'else') return '{{else}}';
  if (/^(end|\/)(if|unless)$/.test(keyword)) return `{{/${keyword.replace(/^(end|\/)/, '')}}}`;
  if (/^(end|\/)(for|foreach|list)$/.test(keyword)) return '{{/each}}';
  if (!/^(for|foreach|list)$/.test(keyword)) return undefined;
  return region(/\b(?:in|of)\s+\$?([\w.]+)/i.exec(subject)?.[1] ?? /^[\w.]+/.exec(subject)?.[0] ?? 'List');
}

function carbone(body: string): string {
  const [, list, inner = ''] = /^([\w.]+)\[[^\]]*\]\.?(.*)$/.exec(body) ?? [];
  return list ? `{{#each ${list}}}${field(inner)}{{/each}}` : field(body);
}

const syntax = (engine: string, source: string, ours: Syntax['ours']): Syntax => ({
  engine,
  pattern: new RegExp(source, 'gu'),
  ours,
});

/** Where two match at one place, the earlier one counts. */
const compileSyntaxes = (): Syntax[] => [
  syntax(
    'Jinja, Liquid or docxtpl',
    String.raw`\{%(?:p|tr|tc|r)?[-+]?\s*([a-z][^]{0,300}?)[-+]?%\}`,
    statement,
  ),
  syntax('Jinja', String.raw`\{#\s([^]{0,300}?)#\}`, () => '{{! a comment }}'),
  syntax('Carbone', String.raw`(?<!\{)\{\s?[dc]\.(${NAME}[^{}]{0,200})\}`, carbone),
  syntax('docxtemplater', String.raw`(?<!\{)\{#(${LONG_PATH}[^{}]{0,200})\}`, (body) =>
    IS_PATH.test(body) ? `${region(body)}, or {{#if ${body}}} … {{/if}}` : '{{#if …}} … {{/if}}',
  ),
  syntax(
    'docxtemplater',
    String.raw`(?<!\{)\{\^(${LONG_PATH})\}`,
    (body) => `{{#unless ${body}}} … {{/unless}}`,
  ),
  syntax('docxtemplater', String.raw`(?<!\{)\{\/(${LONG_PATH})\}`, () => '{{/each}} or {{/if}}'),
  syntax('docxtemplater', String.raw`(?<!\{)\{%%?(${PATH})\}`, (body) => `{{Image:${body}}}`),
  syntax('JasperReports', String.raw`\$P\{(${PATH})\}`, (body) => `{{@param.${body}}}`),
  syntax('JasperReports', String.raw`\$[FVR]\{([^{}]{1,80})\}`, (body) => `{{${bracketed(body)}}}`),
  syntax('FreeMarker, Velocity or PHPWord', String.raw`\$!?\{\s*(\/?${NAME}[^{}]{0,120})\}`, field),
  syntax('FreeMarker', String.raw`[<\[]#((?:if|else|elseif|list)\b[^<>\]]{0,200})[>\]]`, statement),
  syntax('Velocity', String.raw`#((?:if|elseif|foreach)\s?\(\s*!?\$[^()]{1,200}\))`, statement),
  syntax('Aspose', String.raw`<<\s?\[([^<>]{1,200})>>`, field),
  syntax(
    'Aspose',
    String.raw`<<(\/(?:if|foreach)|else|(?:if|elseif|foreach)\s*\[[^]{1,200}?\])>>`,
    statement,
  ),
  syntax('Docmosis', String.raw`<<(${PATH}(?: ${NAME}){0,3})>>`, (body) => `{{${bracketed(body)}}}`),
  syntax('EJS or ERB', String.raw`<%[=-]([^]{1,300}?)%>`, field),
  syntax('EJS or ERB', String.raw`<%([^]{1,300}?)%>`, statement),
  syntax('docx-templates', String.raw`\+\+\+\s?(?:INS |=\s?)?([\p{L}$][^+]{0,200})(?<!\s)\+\+\+`, (body) =>
    IS_PATH.test(body) ? field(body) : statement(body.replace(/^END-/, 'end')),
  ),
  syntax('Mailchimp', String.raw`\*\|([A-Z][\w:]{0,60})\|\*`, field),
  syntax('another engine', String.raw`%%(${PATH})%%`, field),
  syntax(
    'docxtemplater',
    String.raw`${NOT_IN_CODE}\{[@$!]?(${LONG_PATH})(?:\s?\|\s?[a-z]\w{2}[^{}]{0,80})?\}(?!\})`,
    field,
  ),
];
/** Compiled on first use, since that takes milliseconds and most templates have no braces in their text. */
let syntaxes: readonly Syntax[] | undefined;
const CHEVRONS = `«(${NAME}(?:[ .:]${NAME}| \\d){0,3})»`;
/** A quick test that spares most text the patterns above. */
const MAY_HOLD_TAG = /[{«]|<[<%#]|\[#|#\w+\s?\(|\+\+\+|\*\||%%/;

/** The tags in some text, in order. `isField` tells whether the template reads a field of that name. */
export function foreignTagsIn(text: string, isField: (name: string) => boolean): ForeignTag[] {
  if (!MAY_HOLD_TAG.test(text)) return [];
  const found = (syntaxes ??= compileSyntaxes()).flatMap(({ engine, pattern, ours }) =>
    [...text.matchAll(pattern)].map(({ 0: written, 1: body = '', index }) => ({
      written,
      index,
      engine,
      ours: ours(body),
    })),
  );
  for (const { 0: written, 1: name = '', index } of text.matchAll(new RegExp(CHEVRONS, 'gu'))) {
    if (USUAL_FIELD.test(name) || isField(name))
      found.push({ written, index, engine: "Word's mail merge", ours: `{{${bracketed(name)}}}` });
  }
  let end = 0;
  return found
    .sort((one, other) => one.index - other.index)
    .filter(({ written, index }) => index >= end && (end = index + written.length));
}
