/** The host configuration for `react-reconciler`: React builds a tree of `HostNode`s where it would build the DOM. */

import { createContext } from 'react';
import createReconciler from 'react-reconciler/cjs/react-reconciler.production.js';
import { FanfoldError, suggest } from '../../src/base/diagnostics.js';
import { componentHabit } from '../habits.js';
import { PLACE, RenderedElement, type Props, type Rendered } from '../tree.js';
import { componentName, ELEMENT_NAMES, type Tag } from '../vocabulary.js';

/** A built-in element with components inside it, which React goes on to render. */
export const PARENT = 'fanfold-parent';
/** A built-in element with only text and built-in elements inside it, which needs no more from React. */
export const LEAF = 'fanfold-leaf';
/** React drops empty strings, so this text carries an empty value past it. */
export const EMPTY_VALUE = '\0\ufffe';

export interface HostProps {
  readonly item?: RenderedElement;
  readonly tag?: Tag;
  readonly given?: Props;
}

/** A node that React creates and updates: a built-in element or a piece of text. */
export class HostNode {
  readonly children: HostNode[] = [];
  hidden = false;

  constructor(public content: HostProps | string) {}

  /** A copy of the node's visible children, which later updates do not change. */
  read(): Rendered[] {
    const rendered: Rendered[] = [];
    for (const child of this.children) {
      const { content } = child;
      if (child.hidden) continue;
      if (typeof content === 'string') rendered.push(content === EMPTY_VALUE ? '' : content);
      else rendered.push(content.item ?? new RenderedElement(content.tag!, content.given!, child.read()));
    }
    return rendered;
  }
}

/** The root node, which reports each commit. */
export class HostContainer extends HostNode {
  onCommit: (() => void) | undefined = undefined;
}

function createInstance(type: string, props: HostProps & Props): HostNode {
  if (type === LEAF || type === PARENT) return new HostNode(props);
  const nearest = suggest(type, ELEMENT_NAMES.map(componentName));
  const advice = componentHabit(type) ?? (nearest?.startsWith('Did') ? nearest : '');
  throw new FanfoldError('unknown-element', `There is no element <${type}>.`, {
    location: props[PLACE],
    hint: `Import the elements from "fanfold/react". ${advice}`.trim(),
  });
}

function remove({ children }: HostNode, child: HostNode): void {
  const index = children.indexOf(child);
  if (index >= 0) children.splice(index, 1);
}

function append(parent: HostNode, child: HostNode): void {
  remove(parent, child);
  parent.children.push(child);
}

function insert(parent: HostNode, child: HostNode, before: HostNode): void {
  remove(parent, child);
  parent.children.splice(parent.children.indexOf(before), 0, child);
}

/** React's `DiscreteEventPriority`. Every update has it, so that one flush finishes them all. */
const AT_ONCE = 2;
const NO_CONTEXT = {};
const nothing = (): void => {};
const none = (): null => null;
const never = (): boolean => false;
const hide = (instance: HostNode): void => void (instance.hidden = true);
const show = (instance: HostNode): void => void (instance.hidden = false);

const config = {
  supportsMutation: true,
  supportsMicrotasks: true,
  isPrimaryRenderer: false,
  scheduleMicrotask: (task: () => void): void => queueMicrotask(task),
  // React's only timer keeps a fallback on the screen for a while, which is of no use on paper.
  scheduleTimeout(task: () => void): { cancelled: boolean } {
    const timer = { cancelled: false };
    queueMicrotask(() => timer.cancelled || task());
    return timer;
  },
  cancelTimeout: (timer: { cancelled: boolean }): void => void (timer.cancelled = true),
  noTimeout: -1,

  createInstance,
  createTextInstance: (text: string): HostNode => new HostNode(text),
  appendInitialChild: (parent: HostNode, child: HostNode): void => void parent.children.push(child),
  appendChild: append,
  appendChildToContainer: append,
  insertBefore: insert,
  insertInContainerBefore: insert,
  removeChild: remove,
  removeChildFromContainer: remove,
  clearContainer: (container: HostContainer): void => void (container.children.length = 0),
  commitUpdate: (instance: HostNode, _type: string, _old: HostProps, props: HostProps): void =>
    void (instance.content = props),
  commitTextUpdate: (instance: HostNode, _old: string, text: string): void => void (instance.content = text),
  hideInstance: hide,
  hideTextInstance: hide,
  unhideInstance: show,
  unhideTextInstance: show,
  resetAfterCommit: (container: HostContainer): void => container.onCommit?.(),

  getRootHostContext: (): object => NO_CONTEXT,
  getChildHostContext: (): object => NO_CONTEXT,
  getPublicInstance: none,
  prepareForCommit: none,
  finalizeInitialChildren: never,
  shouldSetTextContent: never,
  detachDeletedInstance: nothing,
  setCurrentUpdatePriority: nothing,
  getCurrentUpdatePriority: (): number => AT_ONCE,
  resolveUpdatePriority: (): number => AT_ONCE,
  shouldAttemptEagerTransition: (): boolean => true,
  requestPostPaintCallback: nothing,
  maySuspendCommit: never,
  maySuspendCommitOnUpdate: never,
  maySuspendCommitInSyncRender: never,
  preloadInstance: (): boolean => true,
  startSuspendingCommit: none,
  suspendInstance: nothing,
  suspendOnActiveViewTransition: nothing,
  waitForCommitToBeReady: none,
  getSuspendedCommitReason: none,
  NotPendingTransition: null,
  HostTransitionContext: createContext(null),
  resetFormInstance: nothing,
};

/** The parts of the reconciler that are used here. */
interface Reconciler {
  createContainer(container: HostContainer, tag: 1, ...settings: unknown[]): object;
  updateContainerSync(element: unknown, root: object, parent: null, callback: null): void;
  flushSyncWork(): void;
  flushPassiveEffects(): boolean;
}

export const reconciler = createReconciler(config) as Reconciler;
