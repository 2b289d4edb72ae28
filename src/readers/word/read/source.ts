/** An opened Word document: its parts, styles, settings, theme and pictures. */

import type { Location } from '../../../base/diagnostics.js';
import type { Item } from '../model.js';
import { ConversionReport } from '../report.js';
import { DocxPackage, type Part } from './package.js';
import { hexColor, isOn, numberOf, readProperties, type Properties } from './properties.js';
import { WordStyles } from './styles.js';
import { child, childrenNamed, type XmlElement } from './xml.js';

export interface Options {
  /** The document's name in messages. */
  readonly file: string;
  /** The bookmarks to fill from the fields of their names, or all of them. */
  readonly bookmarks?: boolean | readonly string[] | undefined;
  /** A file to include, by its path from the template. */
  readonly include?: string | undefined;
  /** The names of the data sources that the included file declares. */
  readonly sources: readonly string[];
  hasFont(family: string): boolean;
  /** Gives the `src` under which the template finds an image or font. */
  store(bytes: Uint8Array, name: string): string;
}

const IMAGE_TYPES = Object.entries({
  png: /^\x89PNG/,
  jpg: /^\xff\xd8/,
  gif: /^GIF8/,
  bmp: /^BM/,
  tif: /^(II\*|MM.\*)/,
  svg: /^[^<]{0,5}<(\?xml|svg)/,
});
const COLOR_ROLES: Readonly<Record<string, string>> = { tx1: 'dk1', tx2: 'dk2', bg1: 'lt1', bg2: 'lt2' };

/** The document being converted, with what all steps of the conversion share. */
export class WordSource {
  readonly report: ConversionReport;
  readonly package: DocxPackage;
  readonly styles: WordStyles;
  readonly settings: Properties;
  readonly mailMerge: XmlElement | undefined;
  /** The version of Word whose layout it asks for: 15 from Word 2013 on. */
  readonly mode: number;
  /** The space after one paragraph and that before the next add up, as they did before Word 2002. */
  readonly addsSpacing: boolean;
  /** By name in lower case: what each bookmark holds. */
  readonly bookmarks = new Map<string, readonly Item[]>();
  /** The bookmarks that links and page references point to, in lower case. */
  readonly targets = new Set<string>();
  readonly notes: { readonly type: string; readonly id: string; readonly label: string }[] = [];
  private readonly theme: XmlElement | undefined;
  private readonly properties = new Map<string, Properties>();
  private readonly stored = new Map<string, string>();

  constructor(
    parts: ReadonlyMap<string, Uint8Array>,
    readonly options: Options,
  ) {
    this.report = new ConversionReport(options.file);
    this.package = new DocxPackage(parts, options.file);
    const settings = this.related('settings')?.root;
    const compatibility = child(settings, 'compat');
    const mode = childrenNamed(compatibility, 'compatSetting').find(
      ({ attributes }) => attributes.name === 'compatibilityMode',
    );
    this.styles = new WordStyles(this.related('styles')?.root, this.related('numbering')?.root);
    this.settings = readProperties(settings);
    this.mailMerge = child(settings, 'mailMerge');
    this.mode = numberOf(mode?.attributes.val, 12);
    this.addsSpacing = isOn(readProperties(compatibility).doNotUseHTMLParagraphAutoSpacing);
    this.theme = child(this.related('theme')?.root, 'themeElements');
  }

  /** Reads an element's properties. Equal properties give the same object, which caches use as their key. */
  propertiesOf(element: XmlElement | undefined): Properties {
    const properties = readProperties(element);
    const key = JSON.stringify(properties);
    if (!this.properties.has(key)) this.properties.set(key, properties);
    return this.properties.get(key)!;
  }

  related(type: string): Part | undefined {
    return this.package.related(this.package.main, type);
  }

  /** The theme's font for a role such as `minorHAnsi`. */
  themeFont(role: string): string | undefined {
    const script = /bidi/i.test(role) ? 'cs' : /eastAsia/i.test(role) ? 'ea' : 'latin';
    const fonts = child(this.theme, 'fontScheme', role.startsWith('major') ? 'majorFont' : 'minorFont');
    return child(fonts, script)?.attributes.typeface || undefined;
  }

  themeColor(role: string): string | undefined {
    const name = Object.hasOwn(COLOR_ROLES, role) ? COLOR_ROLES[role]! : role;
    const { lastClr, val } = child(this.theme, 'clrScheme', name)?.children[0]?.attributes ?? {};
    return hexColor(lastClr ?? val);
  }

  /**
   * Stores an embedded picture, and gives its `src`. Warns if the picture is linked, missing or of an unknown
   * format.
   */
  image({ relationships }: Part, id: string | undefined, location: Location): string | undefined {
    const { target = '', external = false } = relationships.get(id ?? '') ?? {};
    const bytes = external ? undefined : this.package.parts.get(target);
    const head = String.fromCharCode(...(bytes?.subarray(0, 16) ?? []));
    const [type] = IMAGE_TYPES.find(([, start]) => start.test(head)) ?? [];
    if (bytes && type) {
      if (!this.stored.has(target))
        this.stored.set(target, this.options.store(bytes, `image${this.stored.size + 1}.${type}`));
      return this.stored.get(target);
    }
    if (external)
      this.report.warn(
        'A picture is linked to an outside file, which is not read.',
        location,
        'Insert it without the link.',
      );
    else if (!bytes)
      this.report.warn('A picture is missing from the document, and its place is blank.', location);
    else {
      const format = /\.(\w{1,5})$/.exec(target)?.[1]?.toUpperCase() ?? 'an unknown';
      this.report.warn(
        `A picture in ${format} format is left blank.`,
        location,
        'Replace it with a PNG or JPEG.',
      );
    }
    return undefined;
  }
}
