/** What React has rendered: the built-in elements and text that are left once every component has run. */

import type { Location } from '../src/base/diagnostics.js';
import { ROW_ATTRIBUTES } from '../src/model/vocabulary/summaries.js';
import { isRegion, type Tag } from './vocabulary.js';

/** The prop in which the TSX loader notes where an element is written. */
export const PLACE = Symbol('place');

export type Props = Readonly<Record<string, unknown>> & { readonly [PLACE]?: Location };

/** A context provider that stands above a region, and those above it in turn. */
export interface Provider {
  readonly context: unknown;
  readonly value: unknown;
  readonly outer: Provider | undefined;
}

/** The empty string stands for a value that came out empty. */
export type Rendered = RenderedElement | string;

/** A built-in element with its props and its rendered children. */
export class RenderedElement {
  /** Whether this is a region, a chart or a crosstab, or holds one. */
  readonly readsTable: boolean;
  /** For a region: the context providers above it, which its content is rendered under later. */
  providers: Provider | undefined = undefined;
  /** For a region: a `RenderingCache` for each of the props `children` and `empty`. */
  renderings: Record<string, object> | undefined = undefined;

  constructor(
    readonly tag: Tag,
    readonly props: Props,
    readonly children: readonly Rendered[],
  ) {
    let reads = isRegion(tag) || ROW_ATTRIBUTES.has(tag.name);
    for (let index = 0; index < children.length && !reads; index++) {
      const child = children[index]!;
      reads = typeof child !== 'string' && child.readsTable;
    }
    this.readsTable = reads;
  }
}

/** Tells the regions in an item of the providers above it. */
export function provide(item: Rendered, providers: Provider | undefined): void {
  if (typeof item === 'string' || !item.readsTable) return;
  item.providers = providers;
  for (const child of item.children) provide(child, providers);
}
