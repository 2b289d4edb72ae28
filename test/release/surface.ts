import { join } from 'node:path';
import ts from 'typescript';
import { REDUCERS } from '../../src/merge/expressions/aggregates.js';
import { HELPERS } from '../../src/merge/expressions/helpers.js';
import { attributesOf, ELEMENTS, SHAPE_ELEMENTS } from '../../src/model/vocabulary/index.js';
import { callFanfold } from '../support/call.js';
import { PROJECT } from '../support/command.js';

/** Each of these gives pairs: a part of the public surface, and the names in it. */

const ENTRIES = {
  fanfold: 'src/index.ts',
  'fanfold/browser': 'src/browser.ts',
  'fanfold/react': 'reconciler/index.ts',
};

function isPublic({ declarations = [] }) {
  const hidden = (node) =>
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
    ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal') ||
    node.getSourceFile().fileName.includes('node_modules');
  return declarations.length > 0 && !declarations.some(hidden);
}

export function* exported() {
  const { config } = ts.readConfigFile(join(PROJECT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, PROJECT);
  const program = ts.createProgram(
    Object.values(ENTRIES).map((file) => join(PROJECT, file)),
    options,
  );
  const checker = program.getTypeChecker();
  const membersOf = (type) =>
    type.isUnion()
      ? type.types.flatMap((one) => (one.isStringLiteral() ? one.value : []))
      : type
          .getProperties()
          .filter(isPublic)
          .flatMap(({ name }) => (name.startsWith('__') ? [] : name));
  for (const [entry, file] of Object.entries(ENTRIES)) {
    const symbols = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(join(PROJECT, file))),
    );
    yield [entry, symbols.map(({ name }) => name)];
    for (const alias of symbols) {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      // The props of the elements are their attributes.
      if (symbol.declarations[0].getSourceFile().fileName.includes('.generated.')) continue;
      const statics = symbol.flags & ts.SymbolFlags.Class ? membersOf(checker.getTypeOfSymbol(symbol)) : [];
      yield [`${entry} ${alias.name}`, [...membersOf(checker.getDeclaredTypeOfSymbol(symbol)), ...statics]];
    }
  }
}

export async function* commands(path = []) {
  const help = (await callFanfold([...path, '--help'])).stdout.toString();
  const flags = Array.from(help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm), ([, ...names]) => names).flat();
  const below = /^Commands:[^]*/m.exec(help)?.[0].match(/(?<=^ {2})(?!help)[a-z]+/gm) ?? [];
  yield [['$ fanfold', ...path].join(' '), [...flags.filter(Boolean), ...below]];
  for (const name of below) yield* commands([...path, name]);
}

export function* vocabulary() {
  yield ['helpers', Object.keys({ ...HELPERS, ...REDUCERS })];
  const words = new Map();
  for (const [where, specs] of [
    ['', ELEMENTS],
    ['drawing ', SHAPE_ELEMENTS],
  ]) {
    yield [`${where}elements`, Object.keys(specs)];
    for (const [name, spec] of Object.entries(specs)) {
      yield [`${where}<${name}>`, [...attributesOf(spec).keys()]];
      for (const [attribute, { type }] of attributesOf(spec)) {
        const label = spec.attributes[attribute] ? `${where}<${name} ${attribute}>` : `style ${attribute}`;
        if (type.words) words.set(label, type.words);
      }
    }
  }
  yield* words;
}
