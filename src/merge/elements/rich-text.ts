/** Compiles `<html>` and `<markdown>`, whose value is parsed into blocks for each record. */

import type { Box, Styled } from '../../model/nodes.js';
import { richTextBlocks, type RichTextLanguage } from '../../readers/html/index.js';
import type { TemplateElement } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { located } from '../expressions/index.js';
import type { Evaluate } from '../scope.js';
import { compileText } from './attributes.js';

/** `<html>` or `<markdown>`, as a box. One whose value prints nothing takes no space. */
export function compileRichText(
  element: TemplateElement,
  context: MergeContext,
  styledIn: Evaluate<Styled>,
): Evaluate<Box | undefined> {
  const { location } = element;
  const textIn = compileText(element.attributes.get('value')!.parts, context);
  return located((scope) => {
    const children = richTextBlocks(textIn(scope), element.name as RichTextLanguage, {
      styleSheet: element.styleSheet!,
      location,
      record: scope.handle,
      warn: (warning) => scope.run.listener.warn(warning),
    });
    return children.length === 0
      ? undefined
      : { kind: 'box', ...styledIn(scope), layout: 'block', gap: undefined, children };
  }, location);
}
