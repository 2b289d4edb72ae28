/**
 * Compiles `<script>` and its `<var>` children into JavaScript for the PDF viewer. A merged value always becomes a
 * string literal, so data cannot inject code.
 */

import { FanfoldError } from '../../../base/diagnostics.js';
import { scriptString, type Action } from '../../../model/interaction.js';
import {
  constantOf,
  flattenControls,
  isBlank,
  type Field,
  type TemplateElement,
  type Text,
} from '../../../template/syntax.js';
import type { MergeContext } from '../../context.js';
import { compileWhole } from '../../regions/index.js';
import type { Emit } from '../../regions/lazy-sequence.js';
import type { Evaluate } from '../../scope.js';
import { compileAttribute, compileField, compileText } from '../attributes.js';

interface MergedScript {
  declarations: string;
  code: string;
  readonly variables: string[];
  readonly inputs: string[];
}

/** Comments, regular expressions and strings. The last of these may still be open, at the end of the text. */
const TOKENS =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|(?:(?<![\w$)\]"'`]\s*)|(?<=return\s+))\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/|(["'`])(?:\\[^]?|(?!\1)[^\\])*(\1|$)/g;

function endsInString(code: string): boolean {
  return [...code.matchAll(TOKENS)].at(-1)?.[2] === '';
}

function checkCode(element: TemplateElement): void {
  const leaves = flattenControls(element.children).filter((leaf) => leaf.kind !== 'element');
  const invalid = (
    message: string,
    hint?: string,
    { location }: TemplateElement | Field = element,
  ): FanfoldError => new FanfoldError('invalid-structure', message, { location, hint });
  // Text in JSX may have come from the data.
  if (
    leaves.some((leaf) => leaf.kind === 'field' && leaf.expression.kind === 'call' && leaf.expression.supply)
  )
    throw invalid(
      '<Script> takes no text as its children.',
      'Give it the prop code, and pass data with <Var name value>.',
    );
  if (leaves.every(isBlank) !== element.attributes.has('code'))
    throw invalid('A <script> needs its code once: as its content, or as the attribute code.');
  let code = '';
  for (const leaf of leaves) {
    if (leaf.kind === 'field' && endsInString(code))
      throw invalid(
        'A merged value brings its own quotes, so it cannot stand inside a string.',
        'Join them, as in "Dear " + {{Name}}.',
        leaf,
      );
    code += leaf.kind === 'text' ? leaf.text : '0';
  }
}

function compileVariable(element: TemplateElement, context: MergeContext): Emit<MergedScript> {
  const { attributes, location } = element;
  const name = constantOf<string>(element, 'name')!;
  const value = attributes.get('value');
  if (attributes.has('input') === (value !== undefined))
    throw new FanfoldError('invalid-attribute', 'A <var> needs either a value or an input.', { location });
  if (value) {
    const textIn = compileText(value.parts, context);
    return (scope, script) => void (script.declarations += `var ${name} = ${scriptString(textIn(scope))};\n`);
  }
  const inputIn = compileAttribute<string>(element, 'input', context);
  return (scope, { variables, inputs }) => {
    variables.push(name);
    inputs.push(inputIn(scope) ?? '');
  };
}

export function compileScript(
  element: TemplateElement,
  context: MergeContext,
): Evaluate<Pick<Action, 'effect' | 'inputs'>> {
  checkCode(element);
  const compileLeaf = (leaf: Text | Field | TemplateElement, inner: MergeContext): Emit<MergedScript> => {
    if (leaf.kind === 'element')
      return leaf.name === 'var' ? compileVariable(leaf, inner) : (_, script) => void (script.code += '\n');
    if (leaf.kind === 'text') return (_, script) => void (script.code += leaf.text);
    const textIn = compileField(leaf, inner);
    return (scope, script) => void (script.code += scriptString(textIn(scope)));
  };
  const emit = compileWhole(element.children, context, compileLeaf, (separator, script) => {
    // A separator may be merged too.
    script.code += /^[\s,;+]*$/.test(separator) ? separator : scriptString(separator);
  });
  const written = constantOf<string>(element, 'code') ?? '';
  return (scope) => {
    const script: MergedScript = { declarations: '', code: written, variables: [], inputs: [] };
    emit(scope, script);
    const { declarations, code, variables, inputs } = script;
    return { effect: { type: 'script', code: declarations + code.trim(), variables }, inputs };
  };
}
