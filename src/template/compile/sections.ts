/** Arranges a document so that it holds only sections, each with its own page setup, headers, footers and areas. */

import { PAGE_ATTRIBUTES } from '../../model/vocabulary/page-elements.js';
import {
  constantOf,
  flattenControls,
  isControl,
  isElement,
  withLateStep,
  type TemplateElement,
  type TemplateNode,
} from '../syntax.js';
import { completeInserted, refuseUnprinted } from './inserted-pages.js';

/** Elements that stand outside the flow of blocks, and that a section inherits from around it. */
const INHERITED_ELEMENTS = ['header', 'footer', 'area', 'email'];

/** These elements print nothing, and apply to the whole file. */
export const FILE_SETTINGS = ['security', 'action', 'script', 'viewer', 'attachment', 'e-invoice'];

/** Whether a node is a file setting, or a region or condition that holds nothing else. */
export function isFileSetting(node: TemplateNode): boolean {
  const leaves = flattenControls([node]);
  return leaves.length > 0 && leaves.every((leaf) => isElement(leaf, ...FILE_SETTINGS));
}

function isInheritable(node: TemplateNode): boolean {
  const leaves = flattenControls([node]).filter((leaf) => !isFileSetting(leaf));
  return leaves.length > 0 && leaves.every((leaf) => isElement(leaf, ...INHERITED_ELEMENTS));
}

/** Whether a node at the top of the document stands for sections, and not for blocks within one. */
function makesSections(node: TemplateNode): boolean {
  if (!isControl(node)) return isElement(node, 'section', 'pdf-pages');
  if (node.kind === 'region' && node.form === 'group') return !isInheritable(node);
  return [...node.children, ...(node.otherwise ?? [])].some(makesSections);
}

/**
 * Puts the blocks that stand directly in the document into sections. Each section gets the document's page
 * attributes, and those headers, footers and areas around it of which it has no kind of its own.
 */
export function arrangeSections(
  document: TemplateElement,
  content: readonly TemplateNode[],
): TemplateElement {
  const shared = [...document.attributes].filter(([name]) => Object.hasOwn(PAGE_ATTRIBUTES, name));
  let previous: TemplateElement | undefined;

  /** A section with what it inherits. A continuous one shares the paper and headers of the one before. */
  const complete = (section: TemplateElement, around: readonly TemplateNode[]): TemplateElement => {
    if (section.name === 'pdf-pages') return completeInserted(section, around);
    const followed = constantOf(section, 'start') === 'continuous' ? previous : undefined;
    const paper = [...(followed?.attributes ?? [])].filter(([name]) =>
      /^(size|orientation|margin|(header|footer)-distance|bleed|crop-marks|stationery.*)$/.test(name),
    );
    const inherited = notOverridden(section.children, followed?.children.filter(isInheritable) ?? around);
    return (previous = {
      ...section,
      attributes: new Map([...shared, ...paper, ...section.attributes]),
      children: [...inherited, ...section.children],
    });
  };

  const arrange = (nodes: readonly TemplateNode[], outer: readonly TemplateNode[]): TemplateNode[] => {
    const own = nodes.filter(isInheritable);
    const inheritable = [...notOverridden(own, outer), ...own];
    const parts: TemplateNode[] = [];
    let blocks: TemplateNode[] = [];
    const endSection = (): void => {
      const location = blocks[0]?.location ?? document.location;
      parts.push(
        complete(
          {
            kind: 'element',
            name: 'section',
            attributes: new Map(),
            style: undefined,
            children: blocks,
            location,
          },
          inheritable,
        ),
      );
      blocks = [];
    };
    for (const node of nodes.filter((candidate) => !own.includes(candidate) && !isFileSetting(candidate))) {
      if (!makesSections(node)) {
        blocks.push(node);
        continue;
      }
      if (blocks.length > 0) endSection();
      const before = previous;
      if (!isControl(node)) parts.push(complete(node as TemplateElement, inheritable));
      else
        parts.push({
          ...node,
          children: arrange(node.children, inheritable),
          otherwise: node.otherwise && arrange(node.otherwise, inheritable),
          ...withLateStep(node, (late) => ((previous = before), arrange(late, inheritable))),
        });
    }
    if (blocks.length > 0 || (parts.length === 0 && (own.length > 0 || nodes === content))) endSection();
    refuseUnprinted(own, parts);
    // The settings come first, so that they are known before any page.
    return [...nodes.filter(isFileSetting), ...parts];
  };

  // A group that holds only areas, as a certificate does, still makes a page for each record.
  const hasNoBlocks = content.every((node) => isInheritable(node) || isFileSetting(node));
  const group = hasNoBlocks
    ? content.find((node) => node.kind === 'region' && node.form === 'group')
    : undefined;
  if (group?.kind !== 'region') return { ...document, children: arrange(content, []) };
  return {
    ...document,
    children: [
      ...content.filter((node) => node !== group && isFileSetting(node)),
      {
        ...group,
        children: arrange(
          group.children,
          content.filter((node) => node !== group && !isFileSetting(node)),
        ),
      },
    ],
  };
}

/** The nodes of `offered`, without its headers if `nodes` has a header, and likewise footers. Areas add up. */
function notOverridden(nodes: readonly TemplateNode[], offered: readonly TemplateNode[]): TemplateNode[] {
  const has = (name: string): boolean => flattenControls(nodes).some((node) => isElement(node, name));
  const kinds = ['header', 'footer'].filter(has);
  return offered.filter((node) => !flattenControls([node]).some((leaf) => isElement(leaf, ...kinds)));
}
