/** Parses the code of a Word field, such as `MERGEFIELD Total \# 0.00`, into its type, arguments and switches. */

import { textOf, type Item, type Text } from '../model.js';

/** One argument of a field. It keeps its formatting and the fields and paragraphs in it, which IF may print. */
export interface Argument {
  readonly items: Item[];
  readonly quoted: boolean;
}

/** A field's code (ECMA-376, 17.16.1). */
export interface FieldCode {
  /** In upper case. */
  readonly type: string;
  readonly args: readonly Argument[];
  readonly switches: readonly { readonly name: string; readonly value: Argument | undefined }[];
}

/** One character of the code, or an item that is not text, such as a nested field. */
type Atom = Item | { readonly kind: 'character'; readonly character: string; readonly of: Text };

const COMPARES = ['IF', 'SKIPIF', 'NEXTIF', 'COMPARE'];

const characterOf = (atom: Atom | undefined): string => (atom?.kind === 'character' ? atom.character : '');

function itemsOf(atoms: readonly Atom[]): Item[] {
  const items: Item[] = [];
  atoms.forEach((atom, index) => {
    const [before, last] = [atoms[index - 1], items.at(-1)];
    if (atom.kind !== 'character') items.push(atom);
    else if (before?.kind === 'character' && before.of === atom.of && last?.kind === 'text')
      items[items.length - 1] = { ...last, text: last.text + atom.character };
    else items.push({ ...atom.of, text: atom.character });
  });
  return items;
}

export function parseCode(code: readonly Item[]): FieldCode {
  const atoms = code.flatMap((item): Atom[] =>
    item.kind === 'text'
      ? [...item.text].map((character) => ({ kind: 'character', character, of: item }))
      : [item],
  );
  let at = 0;
  const isSpace = (atom: Atom): boolean => /\s/.test(characterOf(atom)) || /^(mark|bookmark)/.test(atom.kind);
  const skipSpace = (): void => {
    while (at < atoms.length && isSpace(atoms[at]!)) at++;
  };
  const atSwitch = (): boolean =>
    characterOf(atoms[at]) === '\\' && /[^\\"\s]/.test(characterOf(atoms[at + 1]));
  const take = (goesOn: (atom: Atom) => boolean): Item[] => {
    const taken: Atom[] = [];
    for (; at < atoms.length && goesOn(atoms[at]!); at++) {
      if (characterOf(atoms[at]) === '\\' && /[\\"]/.test(characterOf(atoms[at + 1]))) at++;
      taken.push(atoms[at]!);
    }
    return itemsOf(taken);
  };
  const argument = (splitsSigns: boolean): Argument => {
    const first = characterOf(atoms[at]);
    if (/["“”„]/.test(first)) {
      const ends = first === '"' ? /"/ : /["“”]/;
      at++;
      const items = take((atom) => !ends.test(characterOf(atom)));
      at++;
      return { items, quoted: true };
    }
    const isSign = (atom: Atom): boolean => splitsSigns && /[<>=]/.test(characterOf(atom));
    const sign = isSign(atoms[at]!);
    const start = at;
    const goesOn = (atom: Atom): boolean =>
      at === start || (!isSpace(atom) && !atSwitch() && characterOf(atom) !== '"' && isSign(atom) === sign);
    return { items: take(goesOn), quoted: false };
  };

  skipSpace();
  const isFormula = characterOf(atoms[at]) === '=';
  const type = isFormula
    ? characterOf(atoms[at++])
    : textOf(take((atom) => /[\p{L}\d_]/u.test(characterOf(atom)))).toUpperCase();
  const args: Argument[] = isFormula ? [{ items: take(() => !atSwitch()), quoted: false }] : [];
  const switches: { name: string; value: Argument | undefined }[] = [];
  for (skipSpace(); at < atoms.length; skipSpace()) {
    const last = switches.at(-1);
    if (atSwitch())
      switches.push({ name: characterOf(atoms[(at += 2) - 1]).toLowerCase(), value: undefined });
    else if (last && !last.value && !/[!hm]/.test(last.name)) last.value = argument(false);
    else args.push(argument(COMPARES.includes(type) && args.length < 2));
  }
  return { type, args, switches };
}

export const hasSwitch = ({ switches }: FieldCode, name: string): boolean =>
  switches.some((other) => other.name === name);

export const switchOf = ({ switches }: FieldCode, name: string): Argument | undefined =>
  switches.find((other) => other.name === name)?.value;

export const argumentText = (argument: Argument | undefined): string => textOf(argument?.items ?? []);

/** An argument's text, with a line break for each paragraph mark. */
export const argumentLines = (argument: Argument | undefined): string =>
  argument?.items.map((item) => (item.kind === 'mark' ? '\n' : textOf([item]))).join('') ?? '';
