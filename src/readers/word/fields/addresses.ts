/** Translates ADDRESSBLOCK and GREETINGLINE, whose formats name standard fields, as in `<<_FIRST0_>><< _LAST0_>>`. */

import type { Field, Item, Run } from '../model.js';
import type { WordSource } from '../read/source.js';
import { child, childrenNamed, valueOf } from '../read/xml.js';
import { argumentLines, argumentText, switchOf, type FieldCode } from './code.js';
import { call, literal, pathOf } from './syntax.js';

/** For each standard field: Word's name for it, and then other columns that often hold it. */
const STANDARD: Readonly<Record<string, readonly string[]>> = {
  TITLE0: ['Courtesy Title', 'Title'],
  FIRST0: ['First Name', 'First', 'Given Name'],
  MIDDLE0: ['Middle Name'],
  LAST0: ['Last Name', 'Last', 'Surname'],
  SUFFIX0: ['Suffix'],
  NICK0: ['Nickname'],
  TITLE1: ['Spouse Courtesy Title'],
  FIRST1: ['Spouse First Name'],
  LAST1: ['Spouse Last Name'],
  COMPANY: ['Company', 'Company Name'],
  STREET1: ['Address 1', 'Address Line 1', 'Address', 'Street'],
  STREET2: ['Address 2', 'Address Line 2'],
  CITY: ['City', 'Town'],
  STATE: ['State', 'Region', 'Province'],
  POSTAL: ['Postal Code', 'ZIP Code', 'ZIP', 'Postcode'],
  COUNTRY: ['Country or Region', 'Country'],
};
/** The order of Word's list of matched fields, which has the names only in the language of the author. */
const MATCHED = [
  '',
  'TITLE0',
  'FIRST0',
  'MIDDLE0',
  'LAST0',
  'SUFFIX0',
  'NICK0',
  '',
  'COMPANY',
  'STREET1',
  'STREET2',
  'CITY',
  'STATE',
  'POSTAL',
  'COUNTRY',
];
const DEFAULT_ADDRESS =
  '<<_TITLE0_ >><<_FIRST0_>><< _LAST0_>><< _SUFFIX0_>>\n<<_COMPANY_\n>><<_STREET1_\n>><<_STREET2_\n>><<_CITY_>><<, _STATE_>><< _POSTAL_>><<\n_COUNTRY_>>';
const DEFAULT_GREETING = '<<_BEFORE_ Dear >><<_TITLE0_ >><<_LAST0_>><<_AFTER_ ,>>';

/**
 * The column that Word's Match Fields dialog has given a standard field. `name` is such as `First Name` or
 * `FIRST0`.
 */
export function matchedColumn({ mailMerge }: WordSource, name: string): string | undefined {
  const all = childrenNamed(child(mailMerge, 'odso'), 'fieldMapData');
  const wanted = Object.hasOwn(STANDARD, name) ? STANDARD[name]![0] : name;
  const byPlace = all.length >= MATCHED.length ? all[MATCHED.indexOf(name)] : undefined;
  return (
    valueOf(all.find((match) => valueOf(match, 'mappedName') === wanted) ?? byPlace, 'name') || undefined
  );
}

export function addressItems(source: WordSource, code: FieldCode, { location }: Field, run: Run): Item[] {
  const isGreeting = code.type === 'GREETINGLINE';
  const written = argumentLines(switchOf(code, 'f')).replace(/\\[nr]/g, '\n');
  const format = written || (isGreeting ? DEFAULT_GREETING : DEFAULT_ADDRESS);
  const [countries, home] = [argumentText(switchOf(code, 'c')), argumentText(switchOf(code, 'e'))];
  const text = (content = ''): Item[] => (content ? [{ kind: 'text', text: content, run }] : []);
  const names: string[] = [];
  const items = format.split(/(<<[^]*?>>)/).flatMap((piece): Item[] => {
    const [, before, name, after] = /^<<([^]*?)_([A-Z]+\d?)_([^]*)>>$/.exec(piece) ?? [];
    if (!name) return text(isGreeting ? piece.replaceAll('\n', '') : piece);
    if (name === 'BEFORE' || name === 'AFTER') return text(after!.replace(/^ /, ''));
    if (name === 'COUNTRY' && countries === '0') return [];
    const columns = [matchedColumn(source, name) ?? [], STANDARD[name] ?? name].flat();
    const value = call('default', ...[...new Set(columns)].map((column) => pathOf(column, location)), '""');
    if (/^(FIRST|LAST|NICK)0$/.test(name)) names.push(value);
    const isAbroad = name === 'COUNTRY' && countries === '2' && home;
    const test = isAbroad ? call('and', value, call('ne', value, literal(home, location))) : value;
    return [
      {
        kind: 'choice',
        test,
        yes: [...text(before), { kind: 'value', code: value, run, location }, ...text(after)],
        no: [],
        location,
      },
    ];
  });
  if (!isGreeting || names.length === 0) return items;
  return [{ kind: 'choice', test: names.at(-1)!, yes: items, no: text(home), location }];
}
