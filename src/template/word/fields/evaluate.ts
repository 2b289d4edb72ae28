import { FanfoldError, type Location } from '../../../model/diagnostics.js';
import { textOf, type Field, type Item, type Run, type Story } from '../model.js';
import { rowsOf } from '../model.js';
import { lengthOf, numberOf } from '../read/properties.js';
import type { Source } from '../read/source.js';
import { addressItems, matchedColumn } from './addresses.js';
import { hasSwitch, parseCode, switchOf, wordOf, type Argument, type Code } from './code.js';
import { COMPARISONS, termsOf, translateFormula, type Term } from './formula.js';
import { idOf, linkTo } from './links.js';
import { call, inAttribute, literal, marker, pathOf, printed } from './syntax.js';
import { filledBookmarkIn, withBookmarksFilled, withTypedTags } from './typed.js';

/** What an IF on the page number may take as known, since its header or footer is written once for each case. */
export interface PageCase {
  readonly on: 'first' | 'not-first' | 'last' | 'not-last';
}

/** What Word last showed for these is right for every record. */
const SETTLED = new Set(
  `AUTHOR COMMENTS CREATEDATE DOCPROPERTY DOCVARIABLE EDITTIME FILENAME FILESIZE FORMTEXT INFO KEYWORDS LASTSAVEDBY
  NOTEREF NUMCHARS NUMWORDS REVNUM SAVEDATE SUBJECT TEMPLATE TITLE TOC USERADDRESS USERINITIALS USERNAME CITATION
  BIBLIOGRAPHY SHAPE EMBED XE TC TA RD PRIVATE`.split(/\s+/),
);
const OUTSIDE = /^(INCLUDE(TEXT|PICTURE)?|IMPORT|LINK|DDE(AUTO)?|DATABASE)$/;
const FORMATS =
  /^(upper|lower|caps|firstcap|arabic(dash)?|roman|alphabetic|hex|cardtext|dollartext|ordinal|ordtext)$/i;
const BARCODES = new Map(
  Object.entries({
    QR: 'qrcode',
    CODE128: 'code128',
    CODE39: 'code39',
    EAN13: 'ean13',
    JAN13: 'ean13',
    EAN8: 'ean8',
    JAN8: 'ean8',
    UPCA: 'upca',
    ITF14: 'itf',
  }),
);
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;
const MOST_FIELDS = 200_000;
const LONGEST_EXPRESSION = 10_000;

interface Instance extends Code {
  readonly field: Field;
  readonly run: Run;
  readonly location: Location;
}

/** A field prints as its result looks, unless it asks for the look of its code. */
function runOf(field: Field, code: Code): Run {
  const first = (items: readonly Item[]): Run | undefined =>
    items.flatMap((item) => (item.kind === 'text' && item.text.trim() ? [item.run] : []))[0];
  const ofCode = code.switches.some(({ value }) => /^charformat$/i.test(wordOf(value)));
  return (ofCode ? undefined : first(field.result)) ?? first(field.code) ?? field.run;
}

function comparedPage([left, , right]: readonly Argument[]): 'first' | 'last' | undefined {
  const nameOf = (argument: Argument | undefined): string => {
    const inner = argument?.items.find((item) => item.kind === 'field');
    return inner ? parseCode(inner.code).type : wordOf(argument);
  };
  if (nameOf(left) !== 'PAGE') return undefined;
  return /^(NUM|SECTION)PAGES$/.test(nameOf(right)) ? 'last' : nameOf(right) === '1' ? 'first' : undefined;
}

/** Turns the fields of a story into the values, conditions and markers of a template. */
export class Fields {
  pageCase: PageCase | undefined;
  /** The style that a PAGE field has asked for. */
  pageNumbering: string | undefined;
  /** By name in lower case: what SET and ASK have stored. */
  private readonly variables = new Map<string, string>();
  private readonly conditions: string[] = [];
  private readonly followed = new Set<string>();
  private count = 0;

  constructor(private readonly source: Source) {}

  /** It changes nothing, so a story can be worked out again. */
  story<T extends Story>(story: T): T {
    return { ...story, items: this.items(story.items), blocks: [] };
  }

  private items(items: readonly Item[]): Item[] {
    const { source } = this;
    return withTypedTags(withBookmarksFilled(source, items), source.report.file).flatMap((item): Item[] => {
      if (item.kind === 'field') return this.field(item);
      if (item.kind === 'table') {
        const rows = rowsOf(item).map((row) => ({
          ...row,
          cells: row.cells.map((cell) => this.story(cell)),
        }));
        return [{ ...item, rows }];
      }
      if (item.kind !== 'drawing') return [item];
      return [
        {
          ...item,
          shapes: item.shapes.map((shape) => ({ ...shape, box: shape.box && this.story(shape.box) })),
        },
      ];
    });
  }

  private field(field: Field): Item[] {
    const { location } = field;
    if (++this.count > MOST_FIELDS)
      throw new FanfoldError('limit', `A document may have ${MOST_FIELDS} fields.`, { location });
    const code = parseCode(field.code);
    const instance = { ...code, field, location, run: runOf(field, code) };
    const filled = filledBookmarkIn(this.source, code.type.startsWith('FORM') ? field.code : []);
    if (filled) return this.value(pathOf(filled, location), instance)!;
    if (field.shown !== undefined) return [{ kind: 'text', text: field.shown, run: field.run }];
    const items = this.translate(instance);
    if (items) return items;
    const { type } = code;
    if (OUTSIDE.test(type))
      this.warn(
        `The field ${type} reads an outside source, which is never opened. It prints what Word last showed.`,
        instance,
      );
    else if (!SETTLED.has(type) && type !== '')
      this.warn(
        `This ${type === '=' ? 'formula' : `${type} field`} is not worked out. It prints what Word last showed.`,
        instance,
      );
    return this.items(field.result);
  }

  private warn(message: string, { location }: Instance, hint?: string): void {
    this.source.report.warn(message, location, hint);
  }

  /** Undefined for a field that has no equivalent. */
  private translate(field: Instance): Item[] | undefined {
    const { type, args, location, run } = field;
    const nothing: Item[] = [{ kind: 'rule', does: 'nothing', location }];
    switch (type) {
      case 'MERGEFIELD':
        return this.mergeField(field);
      case 'IF':
        return this.condition(field);
      case 'COMPARE':
      case 'SKIPIF': {
        const test = this.test(args, field);
        if (type === 'COMPARE') return this.value(test && call('choose', test, '1', '0'), field);
        return test === undefined
          ? undefined
          : [{ kind: 'rule', does: 'skip', test: this.underConditions(test), location }];
      }
      case 'NEXT':
        return this.conditions.length > 0 ? undefined : [{ kind: 'rule', does: 'next', location }];
      case 'MERGEREC':
      case 'MERGESEQ':
        return this.value('@number', field);
      case 'PAGE':
      case 'NUMPAGES':
      case 'SECTIONPAGES':
        return this.pageField(field);
      case 'DATE':
      case 'PRINTDATE':
      case 'TIME':
        if (switchOf(field, '@')) return this.value('@now', field);
        return this.value(
          call('wordFormat', '@now', `date="${type === 'TIME' ? 'h:mm AM/PM' : this.shortDate(field)}"`),
          field,
        );
      case '=':
        return this.formula(field);
      case 'QUOTE':
        if (args.some((arg) => !arg.quoted && /^\d+$/.test(wordOf(arg))))
          return this.items(field.field.result);
        return this.value(
          this.expression(
            args.flatMap(({ items }) => this.items(items)),
            location,
          ),
          field,
        );
      case 'SET':
        return this.store(wordOf(args[0]), this.operand(args[1], field), field) && nothing;
      case 'ASK':
        return this.store(wordOf(args[0]), this.parameter(wordOf(args[0]), field), field) && nothing;
      case 'REF':
        return this.reference(wordOf(args[0]), field);
      case 'PAGEREF': {
        const name = wordOf(args[0]).toLowerCase();
        if (!this.source.bookmarks.has(name)) return undefined;
        this.source.targets.add(name);
        return [{ kind: 'inline', name: 'ref', attributes: { to: idOf(name) }, run, location }];
      }
      case 'SEQ':
        return this.sequence(field);
      case 'HYPERLINK':
        return this.hyperlink(field);
      case 'INCLUDEPICTURE': {
        const src = this.attribute(args[0]);
        const [shown] = field.field.result.filter((item) => item.kind === 'drawing');
        return src?.merged
          ? [this.image(src.text.replaceAll('\\', '/'), shown?.width, shown?.height, field)]
          : undefined;
      }
      case 'MERGEBARCODE':
      case 'DISPLAYBARCODE':
        return this.barcode(field);
      case 'SYMBOL': {
        const [code, font] = [Number(wordOf(args[0])), wordOf(switchOf(field, 'f'))];
        const properties = { ...run.properties, ...(font && { rFonts: { ascii: font, hAnsi: font } }) };
        return code >= 32 && code < 0xd800
          ? [{ kind: 'text', text: String.fromCharCode(code), run: { ...run, properties } }]
          : undefined;
      }
      case 'MACROBUTTON':
        return [{ kind: 'text', text: args.slice(1).map(wordOf).join(' '), run }];
      case 'ADDRESSBLOCK':
      case 'GREETINGLINE':
        return addressItems(this.source, field, field.field, run);
      default:
        // A bookmark's name alone is a reference to it.
        return SETTLED.has(type) || !this.isNamed(type) ? undefined : this.reference(type, field);
    }
  }

  private mergeField(field: Instance): Item[] | undefined {
    const { args, location, run } = field;
    if (args.some(({ items }) => items.some(({ kind }) => kind === 'field'))) return undefined;
    const written = args.map(wordOf).join(' ').trim();
    const [, prefix = '', size, name = written] =
      /^((?:Table|Group)(?:Start|End)|(?:Begin|End)Group|Image(?:\((.*)\))?)\s*:\s*(.*)$/i.exec(written) ??
      [];
    const path = pathOf((hasSwitch(field, 'm') && matchedColumn(this.source, name)) || name, location);
    if (/^image/i.test(prefix)) {
      const [width, height] = size?.split(';').map((side) => lengthOf(side, 0, 1)) ?? [];
      return [this.image(printed(path), width, height, field)];
    }
    if (prefix) return [marker(/end/i.test(prefix) ? 'close' : 'open', `${prefix}:${path}`, location)];
    const beside = (name: string): Item[] => {
      const text = wordOf(switchOf(field, name));
      return text
        ? [
            {
              kind: 'choice',
              test: call('ne', path, '""'),
              yes: [{ kind: 'text', text, run }],
              no: [],
              location,
            },
          ]
        : [];
    };
    return [...beside('b'), ...this.value(path, field)!, ...beside('f')];
  }

  private image(
    src: string,
    width: number | undefined,
    height: number | undefined,
    { run, location }: Instance,
  ): Item {
    const sizes = Object.entries({ width, height }).filter(([, size]) => size !== undefined && size > 0);
    const attributes = { src, ...Object.fromEntries(sizes.map(([name, size]) => [name, size!.toFixed(1)])) };
    return { kind: 'inline', name: 'image', attributes, run, location };
  }

  /** Word spells months and numbers in the language of the field's text. English is left to the locale of the render. */
  private languageOf({ run }: Instance): string | undefined {
    const language = this.source.styles.run({}, run).lang?.val ?? '';
    const isKnown =
      /^[a-z]{2,3}(-[A-Z]{2})?$/.test(language) &&
      Intl.DateTimeFormat.supportedLocalesOf(language).length > 0;
    return isKnown ? language : undefined;
  }

  private shortDate(field: Instance): string {
    const format = new Intl.DateTimeFormat(this.languageOf(field) ?? 'en-US', {
      timeZone: 'UTC',
      calendar: 'gregory',
      numberingSystem: 'latn',
    });
    const letters: Record<string, string> = { day: 'd', month: 'M', year: 'y' };
    return format
      .formatToParts(Date.UTC(2001, 1, 3))
      .map(({ type, value }) => letters[type]?.repeat(value.length) ?? value)
      .join('');
  }

  /** `plain` with the field's switches applied. */
  private value(plain: string | undefined, field: Instance): Item[] | undefined {
    if (plain === undefined) return undefined;
    const { switches, run, location } = field;
    const general = switches.filter(({ name }) => name === '*').map(({ value }) => wordOf(value));
    for (const name of general)
      if (!FORMATS.test(name) && !/^(merge|char)format(inet)?$/i.test(name))
        this.warn(`The switch \\* ${name} is left out.`, field);
    const [number, date] = [wordOf(switchOf(field, '#')), wordOf(switchOf(field, '@'))];
    const as = general.filter((name) => FORMATS.test(name)).join(' ');
    const language =
      /MMM|ddd/i.test(date) || /(card|dollar)text/i.test(as) ? this.languageOf(field) : undefined;
    const options = Object.entries({ number, date, as, locale: language?.startsWith('en') ? '' : language })
      .filter(([, text]) => text)
      .map(([name, text]) => `${name}=${literal(text!, location)}`);
    const code = options.length > 0 ? call('wordFormat', plain, ...options) : plain;
    return [
      {
        kind: /\bABOVE\b/.test(plain) && field.type === '=' ? 'column-sum' : 'value',
        code,
        plain,
        run,
        location,
      },
    ];
  }

  /** What some items print, as one expression. Undefined if only layout knows. */
  private expression(items: readonly Item[], location: Location): string | undefined {
    const parts: (string | undefined)[] = [];
    let text = '';
    for (const item of [...items, undefined]) {
      if (item?.kind === 'text') text += item.text;
      if (item && /^(text|rule|bookmark)/.test(item.kind)) continue;
      if (text) parts.push(literal(text, location));
      text = '';
      if (item?.kind === 'choice') {
        const branches = [item.yes, item.no].map((branch) => this.expression(branch, location));
        parts.push(
          branches.includes(undefined) ? undefined : call('choose', item.test, ...(branches as string[])),
        );
      } else if (item) parts.push(item.kind === 'value' ? item.code : undefined);
    }
    if (parts.includes(undefined)) return undefined;
    const code = parts.length > 1 ? call('concat', ...(parts as string[])) : (parts[0] ?? '""');
    if (code.length <= LONGEST_EXPRESSION) return code;
    throw new FanfoldError('limit', `This field comes to more than ${LONGEST_EXPRESSION} characters.`, {
      location,
    });
  }

  private operand(argument: Argument | undefined, { location }: Instance): string | undefined {
    const items = this.items(argument?.items ?? []);
    const text = textOf(items);
    if (items.every(({ kind }) => kind === 'text')) {
      if (NUMBER.test(text)) return text;
      if (!argument?.quoted && this.variables.has(text.toLowerCase()))
        return this.variables.get(text.toLowerCase());
    }
    return this.expression(items, location);
  }

  /** The comparison that `args` start with. */
  private test(args: readonly Argument[], field: Instance): string | undefined {
    const helper = args[1]?.quoted ? undefined : COMPARISONS.get(wordOf(args[1]));
    // A comparison may name a column with no field around it, as Word's dialog for SKIPIF allows.
    const isColumn =
      field.type === 'SKIPIF' && !args[0]?.quoted && args[0]?.items.every(({ kind }) => kind === 'text');
    const [name, right] = [wordOf(args[0]), helper && this.operand(args[2], field)];
    const left =
      isColumn && /^\p{L}/u.test(name) && !this.isNamed(name)
        ? pathOf(name, field.location)
        : this.operand(args[0], field);
    if (!helper) return left;
    if (left === undefined || right === undefined) return undefined;
    if (!/^(eq|ne)$/.test(helper) || !/[*?]/.test(wordOf(args[2]))) return call(helper, left, right);
    return helper === 'eq' ? call('like', left, right) : call('not', call('like', left, right));
  }

  /** The first comparison of PAGE with 1 or with the page count among the fields of a story. */
  pageTestIn({ items }: Pick<Story, 'items'>): 'first' | 'last' | undefined {
    const inner = (item: Item): Pick<Story, 'items'>[] =>
      item.kind === 'table'
        ? rowsOf(item).flatMap(({ cells }) => cells)
        : item.kind === 'field'
          ? [{ items: item.code }]
          : [];
    const own = (item: Item): 'first' | 'last' | undefined =>
      item.kind === 'field' ? comparedPage(parseCode(item.code).args) : undefined;
    return items
      .flatMap((item) => [own(item), ...inner(item).map((story) => this.pageTestIn(story))])
      .find(Boolean);
  }

  /** Whether such a comparison holds, in the case that is being written. */
  private pageTest(args: readonly Argument[]): boolean | undefined {
    const kind = comparedPage(args);
    if (!kind || !this.pageCase?.on.endsWith(kind)) return undefined;
    return wordOf(args[1]).includes(this.pageCase.on === kind ? '=' : kind === 'last' ? '<' : '>');
  }

  private condition(field: Instance): Item[] | undefined {
    const { args, location } = field;
    const compares = !args[1]?.quoted && COMPARISONS.has(wordOf(args[1]));
    const [yes, no] = args.slice(compares ? 3 : 1).map(({ items }) => items);
    const onThisPage = this.pageTest(args);
    if (onThisPage !== undefined) return this.items((onThisPage ? yes : no) ?? []);
    const test = this.test(args, field);
    if (test === undefined) return undefined;
    if (args.length > (compares ? 5 : 3))
      this.warn(
        'This IF field has more than two texts, and the rest are left out, as in Word.',
        field,
        'Put each text in quotes.',
      );
    const branch = (items: Item[] | undefined, condition: string): Item[] => {
      this.conditions.push(condition);
      const result = this.items(items ?? []);
      this.conditions.pop();
      return result;
    };
    const choice: Item = {
      kind: 'choice',
      test,
      yes: branch(yes, test),
      no: branch(no, call('not', test)),
      location,
    };
    const formats = field.switches.some(
      ({ name, value }) => '#@'.includes(name) || FORMATS.test(wordOf(value)),
    );
    const formatted = formats ? this.value(this.expression([choice], location), field) : undefined;
    if (formats && !formatted) this.warn('The switches of this IF field are left out.', field);
    return formatted ?? [choice];
  }

  private underConditions(...tests: string[]): string {
    const all = [...this.conditions, ...tests];
    return all.length === 1 ? all[0]! : call('and', ...all);
  }

  private store(name: string, code: string | undefined, { location }: Instance): true | undefined {
    if (code === undefined) return undefined;
    const before = this.variables.get(name.toLowerCase()) ?? '""';
    const stored = this.conditions.length > 0 ? call('choose', this.underConditions(), code, before) : code;
    this.variables.set(
      name.toLowerCase(),
      this.expression([{ kind: 'value', code: stored, run: { properties: {} }, location }], location)!,
    );
    return true;
  }

  private parameter(name: string, field: Instance): string {
    const path = `@param.${pathOf(name, field.location)}`;
    return hasSwitch(field, 'd')
      ? call('default', path, literal(wordOf(switchOf(field, 'd')), field.location))
      : path;
  }

  private isNamed(name: string): boolean {
    return this.variables.has(name.toLowerCase()) || this.source.bookmarks.has(name.toLowerCase());
  }

  /** What a bookmark holds, worked out once more. */
  private contentOf(name: string, { run, location }: Instance): Item[] | undefined {
    const key = name.toLowerCase();
    const held = this.source.bookmarks.get(key);
    if (!held || this.followed.has(key)) return undefined;
    this.followed.add(key);
    const whole: Item[] = [
      { kind: 'bookmark', name, run, location },
      ...held,
      { kind: 'bookmark-end', name, run, location },
    ];
    const items = this.items(whole).filter(({ kind }) => !kind.startsWith('bookmark'));
    this.followed.delete(key);
    return items;
  }

  private reference(name: string, field: Instance): Item[] | undefined {
    const variable = this.variables.get(name.toLowerCase());
    if (variable !== undefined) return this.value(variable, field);
    const showsNumber = [...'nprtw'].some((letter) => hasSwitch(field, letter));
    const items = showsNumber ? undefined : this.contentOf(name, field);
    if (!items?.some(({ kind }) => kind === 'value' || kind === 'choice'))
      return this.items(field.field.result);
    return this.value(this.expression(items, field.location), field) ?? items;
  }

  private formula(field: Instance): Item[] | undefined {
    const { args, location } = field;
    const items = this.items(args[0]!.items);
    const terms: Term[] = [];
    let text = '';
    for (const item of [...items, undefined]) {
      if (item?.kind === 'text') text += item.text;
      if (item && /^(text|rule|bookmark)/.test(item.kind)) continue;
      const code = item && this.expression([item], location);
      if (item && code === undefined) return undefined;
      terms.push(...termsOf(text), ...(code ? [{ code }] : []));
      text = '';
    }
    const named = (name: string): string | undefined => {
      if (/^above$/i.test(name)) return 'ABOVE';
      const content = this.variables.has(name.toLowerCase()) ? undefined : this.contentOf(name, field);
      return content ? this.expression(content, location) : this.variables.get(name.toLowerCase());
    };
    return this.value(translateFormula(terms, named), field);
  }

  private numberStyle({ switches }: Instance): string | undefined {
    const name = switches
      .map(({ value }) => wordOf(value))
      .find((word) => /^(roman|alphabetic)$/i.test(word));
    return name && { r: 'i', R: 'I', a: 'a', A: 'A' }[name[0]!];
  }

  private pageField(field: Instance): Item[] {
    const { type, run, location } = field;
    const attributes = type === 'SECTIONPAGES' ? { scope: 'section' } : {};
    const item: Item = {
      kind: 'inline',
      name: type === 'PAGE' ? 'page-number' : 'page-count',
      attributes: attributes as Record<string, string>,
      run,
      location,
    };
    if (type === 'PAGE') this.pageNumbering ??= this.numberStyle(field);
    const words = field.switches.map(({ value }) => wordOf(value));
    if (hasSwitch(field, '#') || words.some((word) => /text|ordinal|hex/i.test(word)))
      this.warn('A page number prints without its switch.', field);
    if (!words.some((word) => /^arabicdash$/i.test(word))) return [item];
    return [{ kind: 'text', text: '- ', run }, item, { kind: 'text', text: ' -', run }];
  }

  private sequence(field: Instance): Item[] | undefined {
    const { args, run, location } = field;
    if ([...'chrs'].some((letter) => hasSwitch(field, letter))) return undefined;
    const attributes = { name: idOf(wordOf(args[0])), format: `%${this.numberStyle(field) ?? 1}` };
    return [{ kind: 'inline', name: 'counter', attributes, run, location }];
  }

  /** An argument as the value of an attribute. */
  private attribute(argument: Argument | undefined): { text: string; merged: boolean } | undefined {
    const items = this.items(argument?.items ?? []).filter(({ kind }) => !kind.startsWith('bookmark'));
    if (!items.every(({ kind }) => kind === 'text' || kind === 'value')) return undefined;
    const parts = items.map((item) =>
      item.kind === 'value' ? printed(item.code) : inAttribute(textOf([item])).replace(/\{$/, '%7B'),
    );
    return { text: parts.join(''), merged: items.some(({ kind }) => kind === 'value') };
  }

  private hyperlink(field: Instance): Item[] {
    const address = this.attribute(field.args[0]);
    const href = address?.merged
      ? address.text.replaceAll('\\', '/')
      : linkTo(this.source, wordOf(field.args[0]), wordOf(switchOf(field, 'l')) || undefined, field.location);
    const linked = (item: Item): Item =>
      item.kind === 'choice'
        ? { ...item, yes: item.yes.map(linked), no: item.no.map(linked) }
        : 'run' in item && item.kind !== 'mark'
          ? { ...item, run: { ...item.run, href } }
          : item;
    return this.items(field.field.result).map(linked);
  }

  private barcode(field: Instance): Item[] | undefined {
    const { args, run, location } = field;
    const type = BARCODES.get(wordOf(args[1]).toUpperCase());
    const value =
      field.type === 'MERGEBARCODE'
        ? printed(pathOf(wordOf(args[0]), location))
        : this.attribute(args[0])?.text;
    if (!type || value === undefined) return undefined;
    const scale = Math.max(10, numberOf(wordOf(switchOf(field, 's')), 100)) / 100;
    const level = 'LMQH'[numberOf(wordOf(switchOf(field, 'q')), -1)];
    const own: Record<string, string> =
      type === 'qrcode'
        ? { width: (72 * scale).toFixed(1), ...(level && { 'error-correction': level }) }
        : { 'show-text': String(hasSwitch(field, 't')) };
    return [{ kind: 'inline', name: 'barcode', attributes: { type, value, ...own }, run, location }];
  }
}
