import { pageTestIn } from './fields/conditions.js';
import type { PageCase } from './fields/context.js';
import { Fields } from './fields/evaluate.js';
import { checkBookmarks } from './fields/typed.js';
import type { Block, Marker, Story } from './model.js';
import { isOn } from './read/properties.js';
import type { Source } from './read/source.js';
import { readSectionEnd, readStory } from './read/story.js';
import { child } from './read/xml.js';
import { arrange } from './structure/blocks.js';
import { chooseRecords } from './structure/records.js';
import { liftRegions } from './structure/regions.js';
import { divide, type Section } from './structure/sections.js';
import type { Furniture } from './write/sections.js';

const PART_NAMES: Readonly<Record<string, string>> = {
  default: '',
  first: 'first-page ',
  even: 'even-page ',
};

/** Brings the body, the headers and footers, and the notes of a document from their XML to blocks. */
export class Stories {
  /** The sections of the body, and the markers that stand around sections. */
  readonly parts: (Section | Marker)[];
  private readonly fields: Fields;
  private readonly read = new Map<string, Story>();

  constructor(private readonly source: Source) {
    const { main } = source.package;
    const content = child(main.root, 'body');
    const written = readStory(source, main, content, '');
    this.fields = new Fields(source);
    const body = this.prepare(written);
    this.fields.variables.isInBody = false;
    body.blocks.push(
      readSectionEnd(child(content, 'sectPr'), { file: source.report.file, place: 'last section' }),
    );
    const around = chooseRecords(body, source);
    const parts = divide(body.blocks);
    parts.findLast((part) => part.kind === 'piece')?.blocks.push(...this.notes());
    this.parts = around ? [around[0], ...parts, around[1]] : parts;
  }

  /** Call it when the headers and footers have been read too. */
  finish(): void {
    checkBookmarks(this.source);
  }

  furnitureOf({ properties, number }: Section): Furniture[] {
    const [hasFirst, hasEven] = [isOn(properties.titlePg), isOn(this.source.settings.evenAndOddHeaders)];
    const pages = (side: string): string | undefined =>
      [side, hasFirst && 'not-first'].filter(Boolean).join(' ') || undefined;
    const kinds = [
      ...(hasFirst ? [['first', 'first']] : []),
      ['default', pages(hasEven ? 'odd' : '')],
      ...(hasEven ? [['even', pages('even')]] : []),
    ] as [string, string | undefined][];
    return (['header', 'footer'] as const).flatMap((name) =>
      kinds.flatMap(([kind, on]): Furniture[] => {
        const { target, external } =
          this.source.package.main.relationships.get(properties[`${name}Reference.${kind}`]?.id ?? '') ?? {};
        if (!target || external) return [];
        const story = this.storyOf(target, `${PART_NAMES[kind]}${name} of section ${number}`);
        const { fields } = this;
        const inCase = (pageCase: PageCase | undefined): Furniture => {
          [fields.pageCase, fields.pageNumbering] = [pageCase, undefined];
          const { blocks } = this.prepare(story);
          fields.pageCase = undefined;
          return { name, on: pageCase?.on ?? on, blocks, pageNumbering: fields.pageNumbering };
        };
        // An IF on the page number makes one for each of its cases.
        const test = on === undefined ? pageTestIn(story) : undefined;
        return test ? [inCase({ on: test }), inCase({ on: `not-${test}` })] : [inCase(undefined)];
      }),
    );
  }

  private storyOf(part: string, name: string): Story {
    const { source, read } = this;
    if (!read.has(part)) {
      const found = source.package.part(part);
      read.set(part, readStory(source, found, found.root, name));
    }
    return read.get(part)!;
  }

  private prepare(written: Story): Story {
    const story = this.fields.story(written);
    arrange(story, this.source);
    liftRegions(story, this.source);
    return story;
  }

  private notes(): Block[] {
    const { source } = this;
    return ['footnote', 'endnote'].flatMap((kind) => {
      const notes = source.notes.filter(({ type }) => type === kind);
      const part = notes.length > 0 ? source.related(`${kind}s`) : undefined;
      return notes.flatMap(({ id, label }) => {
        const note = part?.root.children.find(({ attributes }) => attributes.id === id);
        return note
          ? this.prepare(readStory(source, part!, note, `${kind} ${label}`.trim(), label)).blocks
          : [];
      });
    });
  }
}
