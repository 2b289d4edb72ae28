/**
 * Locations and warnings for a Word document. It has no lines for a message to point to, so each paragraph counts
 * as one.
 */

import type { Location, Warning } from '../../base/diagnostics.js';

export type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** One paragraph as messages show it: its text, with its fields as Word displays them. */
export class ParagraphText {
  text = '';
  readonly location: Location;
  private readonly given: Writable<Location>[] = [];

  constructor(
    private readonly file: string,
    private readonly number: number,
    readonly place: string,
  ) {
    this.location = this.at(undefined);
  }

  /** The place of the character at `index`, or of the whole paragraph. */
  at(index: number | undefined): Writable<Location> {
    const { file, number: line, place, text: source } = this;
    const location = { file, line, place, source, ...(index !== undefined && { column: index + 1 }) };
    this.given.push(location);
    return location;
  }

  add(text: string): void {
    this.text += text.replace(/[\t\n]/g, ' ');
  }

  /** Puts the paragraph's complete text into the locations that were made while it was being read. */
  finish(): void {
    for (const location of this.given.splice(0)) location.source = this.text;
  }
}

/** Collects a document's paragraphs in reading order, and the warnings about what could not be converted. */
export class ConversionReport {
  private readonly lines: ParagraphText[] = [];
  private readonly noted = new Map<string, { warning: Warning; places: Set<Location> }>();

  constructor(readonly file: string) {}

  line(place: string): ParagraphText {
    const line = new ParagraphText(this.file, this.lines.length + 1, place);
    this.lines.push(line);
    return line;
  }

  /** Each message is given once, at its first place. */
  warn(message: string, location: Location = { file: this.file }, hint?: string): void {
    const known = this.noted.get(message);
    if (known) known.places.add(location);
    else
      this.noted.set(message, {
        warning: { code: 'unsupported', message, location, hint },
        places: new Set([location]),
      });
  }

  finish(): { text: string; warnings: Warning[] } {
    for (const line of this.lines) line.finish();
    const warnings = [...this.noted.values()].map(({ warning, places: { size } }) =>
      size === 1
        ? warning
        : { ...warning, message: `${warning.message} This is the first of ${size} places.` },
    );
    warnings.sort((one, other) => (one.location?.line ?? 0) - (other.location?.line ?? 0));
    return { text: this.lines.map(({ text }) => text).join('\n'), warnings };
  }
}
