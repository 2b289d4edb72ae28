/** Collapses the white space of text, and wraps text that stands among blocks in paragraphs. */

import type { InheritedStyle } from '../../model/style.js';
import { ELEMENTS } from '../../model/vocabulary/index.js';
import {
  flattenControls,
  isBlank,
  isControl,
  withLateStep,
  type TemplateNode,
  type Text,
} from '../syntax.js';

export function collapseWhiteSpace(node: Text, mode: InheritedStyle['whiteSpace']): Text {
  if (mode === 'pre' || mode === 'pre-wrap') return node;
  const spaced = node.text.replace(mode === 'pre-line' ? /[ \t]+/g : /[ \t\n]+/g, ' ');
  return { ...node, text: spaced.replace(/ ?\n ?/g, '\n'), soft: true };
}

function canStandIn(slot: 'inline' | 'block', node: TemplateNode): boolean {
  return flattenControls([node]).every((leaf) =>
    leaf.kind === 'element'
      ? ELEMENTS[leaf.name]!.standsIn.includes(slot)
      : slot === 'inline' || isBlank(leaf),
  );
}

/** Puts each run of text that stands among blocks into a paragraph with no styles of its own. */
export function wrapLooseText(nodes: readonly TemplateNode[]): TemplateNode[] {
  const blocks: TemplateNode[] = [];
  let run: TemplateNode[] = [];
  const addBlock = (node: TemplateNode): void => {
    if (isBlank(node)) return;
    if (!isControl(node)) blocks.push(node);
    else
      blocks.push({
        ...node,
        children: wrapLooseText(node.children),
        otherwise: node.otherwise && wrapLooseText(node.otherwise),
        ...withLateStep(node, wrapLooseText),
      });
  };
  const endRun = (): void => {
    // Images with no text beside them are blocks.
    if (run.every((node) => canStandIn('block', node))) run.forEach(addBlock);
    else {
      const { location } = run.find((node) => !isBlank(node))!;
      blocks.push({
        kind: 'element',
        name: 'p',
        attributes: new Map(),
        style: undefined,
        children: run,
        location,
      });
    }
    run = [];
  };
  for (const node of nodes) {
    if (canStandIn('inline', node)) run.push(node);
    else {
      endRun();
      addBlock(node);
    }
  }
  endRun();
  return blocks;
}
