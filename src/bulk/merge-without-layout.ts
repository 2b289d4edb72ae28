/**
 * Runs the merge of a document to its end without layout. Nodes are merged only as they are read, so this reads
 * them all.
 */

import { settle } from '../base/pending.js';
import type { ResourceRequest, ShapeElement } from '../model/graphic.js';
import type { Block, Cell, Inline, MergedDocument, Row, Sequence, TopLevelNode } from '../model/nodes.js';

type Node = TopLevelNode | Block | Row | Cell | Inline;

/** Returns the images and PDF files that the document asks for. */
export async function mergeWithoutLayout(document: MergedDocument): Promise<ResourceRequest[]> {
  const images: ResourceRequest[] = [];
  const open: { readonly nodes: Sequence<Node>; index: number }[] = [];
  const enter = (nodes: Sequence<Node>): void => void open.push({ nodes, index: 0 });
  const visitShape = (shape: ShapeElement | string): void => {
    if (typeof shape === 'string') return;
    if (shape.resource) images.push(shape.resource);
    shape.children.forEach(visitShape);
  };
  const visit = (node: Node): void => {
    if (typeof node === 'string') return;
    if (node.kind === 'paragraph' || node.kind === 'span') return node.content.forEach(visit);
    if (node.kind === 'row') return node.cells.forEach(visit);
    if (node.kind === 'graphic') {
      if (node.graphic.type === 'image') images.push(node.graphic.resource);
      if (node.graphic.type === 'drawing') node.graphic.shapes.forEach(visitShape);
      return;
    }
    if (node.kind === 'section' && node.importedPdf) images.push(node.importedPdf.resource);
    if (node.kind === 'section' || node.kind === 'table') {
      const areas = node.kind === 'section' ? node.areas : [];
      for (const { children } of [...node.footers, ...areas, ...node.headers]) enter(children);
    }
    if (node.kind === 'table') enter(node.rows);
    else if ('children' in node) enter(node.children);
  };
  enter(document.parts);
  await settle(() => {
    for (let top = open.at(-1); top; top = open.at(-1)) {
      const node = top.nodes.at(top.index);
      top.nodes.release?.(top.index);
      top.index++;
      if (node === undefined) open.pop();
      else visit(node);
    }
    document.metadata();
  });
  return images;
}
