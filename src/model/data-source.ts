import type { Location } from '../base/diagnostics.js';

/** A `<source>` element, as the data layer needs it. */
export interface SourceDeclaration {
  readonly name: string;
  readonly from: string | undefined;
  readonly query: string | undefined;
  readonly where: string | undefined;
  /** Its other attributes by their camelCase names, parsed as the vocabulary says. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly location: Location;
}
