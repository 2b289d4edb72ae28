/** Opens the parts (files) inside a .docx, and follows the relationships between them (ECMA-376, part 2). */

import { FanfoldError } from '../../../base/diagnostics.js';
import { childrenNamed, damaged, parsePart, type XmlElement } from './xml.js';

export interface Relationship {
  /** The last word of its type, such as `styles` or `image`. */
  readonly type: string;
  /** The name of a part, or what an external one points to. */
  readonly target: string;
  readonly external: boolean;
}

export interface Part {
  readonly root: XmlElement;
  readonly relationships: ReadonlyMap<string, Relationship>;
}

function partName(target: string, from: string): string {
  const path = target.startsWith('/') ? [] : from.split('/').slice(0, -1);
  for (const step of target.replaceAll('%20', ' ').split(/[/\\]/)) {
    if (step === '..') path.pop();
    else if (step !== '.' && step !== '') path.push(step);
  }
  return path.join('/').toLowerCase();
}

function decode(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

/** The parts of a document, by their names in lower case. Nothing outside them is ever read. */
export class DocxPackage {
  readonly main: Part;
  readonly properties: XmlElement | undefined;
  readonly customProperties: XmlElement | undefined;

  constructor(
    readonly parts: ReadonlyMap<string, Uint8Array>,
    private readonly file: string,
  ) {
    const top = { relationships: this.relationshipsOf('') };
    const main = this.related(top, 'officeDocument');
    if (main?.root.name !== 'document') {
      throw new FanfoldError('invalid-structure', 'This is a ZIP file, but not a Word document.', {
        location: { file },
        hint: 'Open it in its own program, and save it as a Word Document (.docx).',
      });
    }
    this.main = main;
    this.properties = this.related(top, 'core-properties')?.root;
    this.customProperties = this.related(top, 'custom-properties')?.root;
  }

  part(name: string): Part {
    return { root: this.xml(name), relationships: this.relationshipsOf(name) };
  }

  related({ relationships }: Pick<Part, 'relationships'>, type: string): Part | undefined {
    const found = [...relationships.values()].find((other) => other.type === type && !other.external);
    return found && this.parts.has(found.target) ? this.part(found.target) : undefined;
  }

  private xml(name: string): XmlElement {
    const bytes = this.parts.get(name);
    if (bytes) return parsePart(decode(bytes), name, this.file);
    throw damaged(this.file, `its part ${name} is missing`);
  }

  private relationshipsOf(name: string): Map<string, Relationship> {
    const list = name.replace(/[^/]*$/, (last) => `_rels/${last}.rels`);
    const all = this.parts.has(list) ? childrenNamed(this.xml(list), 'Relationship') : [];
    return new Map(
      all.map(({ attributes: { Id = '', Type = '', Target = '', TargetMode } }) => {
        const external = TargetMode === 'External';
        return [
          Id,
          { type: Type.split('/').at(-1)!, target: external ? Target : partName(Target, name), external },
        ];
      }),
    );
  }
}
