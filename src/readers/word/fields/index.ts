/**
 * Translates Word's fields (MERGEFIELD, IF, SET and so on) into the expressions and markers of a template. Nothing
 * is evaluated here: that happens when the template is merged. Start at `FieldTranslator.translate`, which hands
 * each type of field to its file in this folder.
 */

import { FanfoldError, type Location } from '../../../base/diagnostics.js';
import { rowsOf, textOf, type Field, type Item, type Run, type Story } from '../model.js';
import { lengthOf } from '../read/properties.js';
import type { WordSource } from '../read/source.js';
import { addressItems, matchedColumn } from './addresses.js';
import { argumentText, hasSwitch, parseCode, switchOf, type Argument, type FieldCode } from './code.js';
import { comparison, condition } from './conditions.js';
import type { FieldContext, PageCase, ParsedField } from './context.js';
import { attributeOf, barcode, hyperlink, mergedImage, pageField, sequence } from './elements.js';
import { idOf } from './links.js';
import { shortDate, withSwitches } from './switches.js';
import { call, literal, LONGEST_EXPRESSION, marker, pathOf, printed } from './syntax.js';
import { filledBookmarkIn, withBookmarksFilled, withTypedTags } from './typed-tags.js';
import { FieldVariables } from './variable-store.js';
import { formula, isNamed, named, parameter, reference, store, underConditions } from './variables.js';

/** Fields whose last result in Word is right for every record, and so is printed without a warning. */
const STATIC_FIELDS = new Set(
  `AUTHOR COMMENTS CREATEDATE DOCPROPERTY DOCVARIABLE EDITTIME FILENAME FILESIZE FORMTEXT INFO KEYWORDS LASTSAVEDBY
  NOTEREF NUMCHARS NUMWORDS REVNUM SAVEDATE SUBJECT TEMPLATE TITLE TOC USERADDRESS USERINITIALS USERNAME CITATION
  BIBLIOGRAPHY SHAPE EMBED XE TC TA RD PRIVATE`.split(/\s+/),
);
const EXTERNAL_FIELDS = /^(INCLUDE(TEXT|PICTURE)?|IMPORT|LINK|DDE(AUTO)?|DATABASE)$/;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;
const MOST_FIELDS = 200_000;

/** A field prints in the formatting of its result or, with `\* CHARFORMAT`, in that of its code. */
function runOf(field: Field, code: FieldCode): Run {
  const first = (items: readonly Item[]): Run | undefined =>
    items.flatMap((item) => (item.kind === 'text' && item.text.trim() ? [item.run] : []))[0];
  const ofCode = code.switches.some(({ value }) => /^charformat$/i.test(argumentText(value)));
  return (ofCode ? undefined : first(field.result)) ?? first(field.code) ?? field.run;
}

/** Translates the fields of one document, story by story. */
export class FieldTranslator implements FieldContext {
  pageCase: PageCase | undefined;
  pageNumbering: string | undefined;
  readonly variables: FieldVariables;
  readonly amounts = new Map<string, string>();
  readonly conditions: string[] = [];
  readonly followed = new Set<string>();
  private count = 0;

  constructor(readonly source: WordSource) {
    this.variables = new FieldVariables(source.report);
  }

  /** A copy of a story with its fields translated. The original stays as it is, and can be translated again. */
  story<T extends Story>(story: T): T {
    return { ...story, items: this.items(story.items), blocks: [] };
  }

  items(items: readonly Item[]): Item[] {
    const { source } = this;
    return withTypedTags(withBookmarksFilled(source, items), source.report.file).flatMap((item): Item[] => {
      this.variables.trackRegions(item);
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
    if (filled) return withSwitches(this, pathOf(filled, location), instance)!;
    if (field.shown !== undefined) return [{ kind: 'text', text: field.shown, run: field.run }];
    const items = this.translate(instance);
    if (items) return items;
    const { type } = code;
    if (EXTERNAL_FIELDS.test(type))
      this.warn(
        `The field ${type} reads an outside source, which is never opened. It prints what Word last showed.`,
        instance,
      );
    else if (!STATIC_FIELDS.has(type) && type !== '')
      this.warn(
        `This ${type === '=' ? 'formula' : `${type} field`} is not worked out. It prints what Word last showed.`,
        instance,
      );
    return this.items(field.result);
  }

  warn(message: string, { location }: ParsedField, hint?: string): void {
    this.source.report.warn(message, location, hint);
  }

  amountOf(code: string): string {
    return this.amounts.get(code) ?? code;
  }

  choice(test: string, yes: string, no: string): string {
    const code = call('choose', test, yes, no);
    if (this.amounts.has(yes) || this.amounts.has(no))
      this.amounts.set(code, call('choose', test, this.amountOf(yes), this.amountOf(no)));
    return code;
  }

  /** Undefined for a field that has no equivalent. */
  private translate(field: ParsedField): Item[] | undefined {
    const { type, args, location, run } = field;
    const nothing: Item[] = [{ kind: 'rule', does: 'nothing', location }];
    switch (type) {
      case 'MERGEFIELD':
        return this.mergeField(field);
      case 'IF':
        return condition(this, field);
      case 'COMPARE':
      case 'SKIPIF': {
        const test = comparison(this, args, field);
        if (type === 'COMPARE') return withSwitches(this, test && call('choose', test, '1', '0'), field);
        return test === undefined
          ? undefined
          : [{ kind: 'rule', does: 'skip', test: underConditions(this, test), location }];
      }
      case 'NEXT':
        return this.conditions.length > 0 ? undefined : [{ kind: 'rule', does: 'next', location }];
      case 'MERGEREC':
      case 'MERGESEQ':
        return withSwitches(this, '@number', field);
      case 'PAGE':
      case 'NUMPAGES':
      case 'SECTIONPAGES':
        return pageField(this, field);
      case 'DATE':
      case 'PRINTDATE':
      case 'TIME':
        if (field.field.locked) return this.items(field.field.result);
        if (hasSwitch(field, 'h') || hasSwitch(field, 's'))
          this.warn('This date prints in the Gregorian calendar, not the one that it asks for.', field);
        if (switchOf(field, '@')) return withSwitches(this, '@now', field);
        return withSwitches(
          this,
          call('wordFormat', '@now', `date="${type === 'TIME' ? 'h:mm AM/PM' : shortDate(this, field)}"`),
          field,
        );
      case '=':
        return formula(this, field);
      case 'QUOTE':
        if (args.some((arg) => !arg.quoted && /^\d+$/.test(argumentText(arg))))
          return this.items(field.field.result);
        return withSwitches(
          this,
          this.expression(
            args.flatMap(({ items }) => this.items(items)),
            location,
          ),
          field,
        );
      case 'SET':
        return store(this, argumentText(args[0]), this.operand(args[1], field), field) && nothing;
      case 'ASK':
        return store(this, argumentText(args[0]), parameter(argumentText(args[0]), field), field) && nothing;
      case 'REF':
        return reference(this, argumentText(args[0]), field);
      case 'PAGEREF': {
        const name = argumentText(args[0]).toLowerCase();
        if (!this.source.bookmarks.has(name)) return undefined;
        this.source.targets.add(name);
        return [{ kind: 'inline', name: 'ref', attributes: { to: idOf(name) }, run, location }];
      }
      case 'SEQ':
        return sequence(field);
      case 'HYPERLINK':
        return hyperlink(this, field);
      case 'INCLUDEPICTURE': {
        const src = attributeOf(this, args[0]);
        const [shown] = field.field.result.filter((item) => item.kind === 'drawing');
        return src?.merged
          ? [mergedImage(src.text.replaceAll('\\', '/'), shown?.width, shown?.height, field)]
          : undefined;
      }
      case 'MERGEBARCODE':
      case 'DISPLAYBARCODE':
        return barcode(this, field);
      case 'SYMBOL': {
        const [code, font] = [Number(argumentText(args[0])), argumentText(switchOf(field, 'f'))];
        const properties = { ...run.properties, ...(font && { rFonts: { ascii: font, hAnsi: font } }) };
        return code >= 32 && code < 0xd800
          ? [{ kind: 'text', text: String.fromCharCode(code), run: { ...run, properties } }]
          : undefined;
      }
      case 'MACROBUTTON':
        return [{ kind: 'text', text: args.slice(1).map(argumentText).join(' '), run }];
      case 'ADDRESSBLOCK':
      case 'GREETINGLINE':
        return addressItems(this.source, field, field.field, run);
      default:
        // A bookmark's name alone is a reference to it.
        return STATIC_FIELDS.has(type) || !isNamed(this, type) ? undefined : reference(this, type, field);
    }
  }

  private mergeField(field: ParsedField): Item[] | undefined {
    const { args, location, run } = field;
    if (args.some(({ items }) => items.some(({ kind }) => kind === 'field'))) return undefined;
    const written = args.map(argumentText).join(' ').trim();
    const [, prefix = '', size, name = written] =
      /^((?:Table|Group)(?:Start|End)|(?:Begin|End)Group|Image(?:\((.*)\))?)\s*:\s*(.*)$/i.exec(written) ??
      [];
    const path = pathOf((hasSwitch(field, 'm') && matchedColumn(this.source, name)) || name, location);
    if (/^image/i.test(prefix)) {
      const [width, height] = size?.split(';').map((side) => lengthOf(side, 0, 1)) ?? [];
      return [mergedImage(printed(path), width, height, field)];
    }
    if (prefix) {
      const edge = marker(/end/i.test(prefix) ? 'close' : 'open', `${prefix}:${path}`, location);
      this.variables.trackRegions(edge);
      return [edge];
    }
    const beside = (name: string): Item[] => {
      const text = argumentText(switchOf(field, name));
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
    return [...beside('b'), ...withSwitches(this, path, field)!, ...beside('f')];
  }

  expression(items: readonly Item[], location: Location): string | undefined {
    const parts: (string | undefined)[] = [];
    let text = '';
    for (const item of [...items, undefined]) {
      if (item?.kind === 'text') text += item.text;
      if (item && /^(text|rule|bookmark)/.test(item.kind)) continue;
      if (text) parts.push(literal(text, location));
      text = '';
      if (item?.kind === 'choice') {
        const [yes, no] = [item.yes, item.no].map((branch) => this.expression(branch, location));
        parts.push(yes && no && this.choice(item.test, yes, no));
      } else if (item) parts.push(item.kind === 'value' ? item.code : undefined);
    }
    if (parts.includes(undefined)) return undefined;
    const code = parts.length > 1 ? call('concat', ...(parts as string[])) : (parts[0] ?? '""');
    if (code.length <= LONGEST_EXPRESSION) return code;
    throw new FanfoldError('limit', `This field comes to more than ${LONGEST_EXPRESSION} characters.`, {
      location,
    });
  }

  operand(argument: Argument | undefined, field: ParsedField): string | undefined {
    const items = this.items(argument?.items ?? []);
    const text = textOf(items);
    if (items.every(({ kind }) => kind === 'text')) {
      if (NUMBER.test(text)) return text;
      if (!argument?.quoted && isNamed(this, text)) return named(this, text, field);
    }
    return this.expression(items, field.location);
  }
}
