/**
 * Lets elements of either React mode work with the reconciler. The reconciler always runs in production mode, since
 * development mode is four times slower and keeps a trace of every render. React itself is shared with the host
 * program, in whichever mode that has chosen.
 */

import * as React from 'react';
import type { Key, ReactElement } from 'react';

/** The `$$typeof` that marks a React element. */

export const ELEMENT_TYPE = (React.createElement(React.Fragment) as { $$typeof?: symbol }).$$typeof;

/** An element as React's production runtime makes it. */
export function elementOf(type: unknown, props: object, key?: Key | null): ReactElement {
  const element = {
    $$typeof: ELEMENT_TYPE,
    type,
    key: key === undefined ? null : String(key),
    ref: null,
    props,
  };
  return element as unknown as ReactElement;
}

interface Internals {
  readonly A: { getOwner?: () => null };
}

const internals = (React as unknown as Record<string, Internals>)
  .__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE!;

/** In development mode, each new element asks the running reconciler for its owner. Call this during a render. */
export function allowDevelopmentElements(): void {
  internals.A.getOwner ??= () => null;
}
