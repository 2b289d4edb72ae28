/** Takes each story (flow of text) of a Word document through reading, field translation and cutting into blocks. */

import { pageTestIn } from './fields/conditions.js';
import type { PageCase } from './fields/context.js';
import { FieldTranslator } from './fields/index.js';
import { checkBookmarks } from './fields/typed-tags.js';
import type { Block, Marker, Story } from './model.js';
import { readSectionEnd, readStory } from './read/index.js';
import { isOn } from './read/properties.js';
import type { WordSource } from './read/source.js';
import { child } from './read/xml.js';
import { cutIntoBlocks } from './structure/index.js';
import { applyRecordRules } from './structure/record-rules.js';
import { liftRegions } from './structure/regions.js';
import { divideIntoSections, type Section } from './structure/sections.js';
import type { HeaderFooter } from './write/sections.js';

const PART_NAMES: Readonly<Record<string, string>> = {
  default: '',
  first: 'first-page ',
  even: 'even-page ',
};

/** The body, notes, headers and footers of a document as blocks. The body and the notes are read at once. */
export class DocumentStories {
  /** The sections of the body, and the markers that stand around sections. */
  readonly parts: (Section | Marker)[];
  private readonly fields: FieldTranslator;
  private readonly read = new Map<string, Story>();

  constructor(private readonly source: WordSource) {
    const { main } = source.package;
    const content = child(main.root, 'body');
    const written = readStory(source, main, content, '');
    this.fields = new FieldTranslator(source);
    const body = this.prepare(written);
    this.fields.variables.isInBody = false;
    body.blocks.push(
      readSectionEnd(child(content, 'sectPr'), { file: source.report.file, place: 'last section' }),
    );
    const around = applyRecordRules(body, source);
    const parts = divideIntoSections(body.blocks);
    parts.findLast((part) => part.kind === 'template-section')?.blocks.push(...this.notes());
    this.parts = around ? [around[0], ...parts, around[1]] : parts;
  }

  /** Checks that the bookmarks to be filled exist. Call it when the headers and footers have been read too. */
  finish(): void {
    checkBookmarks(this.source);
  }

  headersAndFootersOf({ properties, number }: Section): HeaderFooter[] {
    const [hasFirst, hasEven] = [isOn(properties.titlePg), isOn(this.source.settings.evenAndOddHeaders)];
    const pages = (side: string): string | undefined =>
      [side, hasFirst && 'not-first'].filter(Boolean).join(' ') || undefined;
    const kinds = [
      ...(hasFirst ? [['first', 'first']] : []),
      ['default', pages(hasEven ? 'odd' : '')],
      ...(hasEven ? [['even', pages('even')]] : []),
    ] as [string, string | undefined][];
    return (['header', 'footer'] as const).flatMap((name) =>
      kinds.flatMap(([kind, on]): HeaderFooter[] => {
        const { target, external } =
          this.source.package.main.relationships.get(properties[`${name}Reference.${kind}`]?.id ?? '') ?? {};
        if (!target || external) return [];
        const story = this.storyOf(target, `${PART_NAMES[kind]}${name} of section ${number}`);
        const { fields } = this;
        const inCase = (pageCase: PageCase | undefined): HeaderFooter => {
          [fields.pageCase, fields.pageNumbering] = [pageCase, undefined];
          const { blocks } = this.prepare(story);
          fields.pageCase = undefined;
          return { name, on: pageCase?.on ?? on, blocks, pageNumbering: fields.pageNumbering };
        };
        // With an IF on the page number, the header or footer is written once for each outcome.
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
    cutIntoBlocks(story, this.source);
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
