/** Something to do once a value is known. */
export type Waiter = () => void;

/** Text that is not known yet: a page count, or a reference to something further on. */
export interface Late {
  /** The text, once it is known. */
  resolve(): string | undefined;
  /** Calls `waiter` when it is worth asking again. */
  wait(waiter: Waiter): void;
}

export function isLate(value: unknown): value is Late {
  return typeof value === 'object' && value !== null && 'resolve' in value;
}
