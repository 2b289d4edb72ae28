/**
 * Late values: text that is not known when its page is laid out, such as a page count or a reference to something
 * further on.
 */

/** Something to do once a value is known. */
export type Waiter = () => void;

/** A text that will be known later. */
export interface LateValue {
  /** The text, once it is known. */
  resolve(): string | undefined;
  /** Calls `waiter` when it is worth asking again. */
  wait(waiter: Waiter): void;
}

export function isLate(value: unknown): value is LateValue {
  return typeof value === 'object' && value !== null && 'resolve' in value;
}
