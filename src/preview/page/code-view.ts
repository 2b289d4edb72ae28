/** Sets up CodeMirror for templates: highlighting, completion and error marks. It loads when the editor first opens. */

import type { CompletionContext } from '@codemirror/autocomplete';
import { xml } from '@codemirror/lang-xml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { EditorState, type Text } from '@codemirror/state';
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import type { Field, Location, Problem } from '../protocol.js';
import { completeField, schemaElements } from './completion.js';

const colours = HighlightStyle.define([
  { tag: tags.tagName, color: 'var(--code-tag)' },
  { tag: tags.attributeName, color: 'var(--code-attribute)' },
  { tag: [tags.attributeValue, tags.character], color: 'var(--code-value)' },
  { tag: [tags.comment, tags.processingInstruction, tags.angleBracket], color: 'var(--muted)' },
]);

const expressionMarks = new MatchDecorator({
  regexp: /\{\{.*?\}\}/g,
  decoration: Decoration.mark({ class: 'expression' }),
});
const expressions = ViewPlugin.define(
  (view) => ({
    marks: expressionMarks.createDeco(view),
    update(update: ViewUpdate) {
      this.marks = expressionMarks.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

function offsetOf(text: Text, { line = 1, column = 1 }: Location): number {
  const { from, to } = text.line(Math.min(line, text.lines));
  return Math.min(to, from + column - 1);
}

/** CodeMirror, which shows one file at a time and keeps each one's cursor and history. */
export class CodeView {
  private readonly view: EditorView;
  private readonly language = xml({ elements: schemaElements() });
  private readonly states = new Map<string, EditorState>();
  private shown = '';

  constructor(
    parent: HTMLElement,
    private readonly onEdit: (text: string) => void,
    private readonly fields: () => readonly Field[],
  ) {
    this.view = new EditorView({ parent });
  }

  /** Text that differs from what it holds comes in as one change, which can be undone. */
  show(name: string, text: string, readOnly: boolean): void {
    const { view } = this;
    if (name !== this.shown || view.state.readOnly !== readOnly) {
      const kept = this.states.set(this.shown, view.state).get(name);
      view.setState(kept?.readOnly === readOnly ? kept : this.stateFor(name, text, readOnly));
      this.shown = name;
    }
    const old = view.state.doc.toString();
    if (old === text) return;
    let [from, tail] = [0, 0];
    while (old[from] === text[from]) from++;
    while (tail < Math.min(old.length, text.length) - from && old.at(-1 - tail) === text.at(-1 - tail))
      tail++;
    view.dispatch({ changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) } });
  }

  goTo(location: Location): void {
    const anchor = offsetOf(this.view.state.doc, location);
    this.view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: 'center' }),
    });
  }

  focus(): void {
    this.view.focus();
  }

  mark(problems: readonly Problem[]): void {
    const { state } = this.view;
    const diagnostics = problems.flatMap(({ severity, message, hint, location }): Diagnostic | [] => {
      if (location?.file !== this.shown || location.line === undefined) return [];
      const from = offsetOf(state.doc, location);
      const { length } = /^(\{\{.*?\}\}|<?[\w-]*)/.exec(state.sliceDoc(from, from + 200))![0];
      return { from, to: from + length, severity, message: hint ? `${message} ${hint}` : message };
    });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  private stateFor(name: string, doc: string, readOnly: boolean): EditorState {
    const autocomplete = (context: CompletionContext): unknown => completeField(context, this.fields());
    const forXml = [this.language, this.language.language.data.of({ autocomplete }), expressions];
    return EditorState.create({
      doc,
      extensions: [
        basicSetup,
        syntaxHighlighting(colours),
        /\.([cm]?[jt]s|[jt]sx)$/i.test(name) ? [] : forXml,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Source of the template' }),
        EditorState.readOnly.of(readOnly),
        EditorView.updateListener.of(
          ({ docChanged, state }) => docChanged && this.onEdit(state.doc.toString()),
        ),
      ],
    });
  }
}
