import type { ImportedForm } from '../../../model/existing.js';
import type {
  Action,
  Annotation,
  Interaction,
  PlacedNote,
  Viewer,
  Widget,
} from '../../../model/interaction.js';
import type { Destination } from '../../../model/page.js';
import { reference } from '../../../base/references.js';
import { textString } from '../bytes.js';
import type { ContentPainter } from '../content.js';
import type { PdfFile } from '../file.js';
import type { SharedObjects } from '../resources.js';
import type { Structure } from '../tagged/structure.js';
import { Actions, type Places } from './actions.js';
import { Appearances } from './appearances.js';
import { concernsValue, Fields } from './fields.js';
import { colorEntry, flags, numbers, textEntry } from './syntax.js';
import { preferenceEntries, viewOf, windowEntries } from './viewer.js';

const POPUP = { width: 200, height: 100 };

/** A page as the file has it. `left` and `top` are where the origin of the model lies. */
export interface Sheet {
  readonly id: number;
  readonly left: number;
  readonly top: number;
}

/** What goes into the catalog, and into those of its dictionaries that other parts add to. */
export interface CatalogEntries {
  readonly own: string;
  readonly form: ImportedForm | undefined;
  readonly names: string;
  readonly preferences: string;
  readonly showsTitle: boolean;
}

function placement({ x, y, width, height }: Annotation, { id, left, top }: Sheet): string {
  return `/Type/Annot/Rect${numbers(left + x, top - y - height, left + x + width, top - y)}/P ${reference(id)}`;
}

/** The form fields, notes, actions and viewer preferences of one file. */
export class InteractionWriter {
  private readonly file: PdfFile;
  private readonly fields: Fields;
  private readonly actions: Actions;
  private readonly appearances: Appearances;
  /** The fields that are calculated, in the order in which they are. */
  private readonly calculated: number[] = [];
  private readonly ofFile: Action[] = [];
  private readonly placesOfFile = new Map<string, string>();
  private viewer: Viewer = {};

  constructor(
    shared: SharedObjects,
    painter: ContentPainter,
    private readonly destination: (target: Destination | number) => string,
    private readonly structure: Structure | undefined,
  ) {
    this.file = shared.file;
    this.fields = new Fields(this.file);
    this.actions = new Actions(this.file, this.fields.tree);
    this.appearances = new Appearances(shared, painter);
  }

  /** Writes what a page brings, and returns the object numbers of its annotations. */
  write({ annotations, actions, viewer, destinations }: Interaction, sheet: Sheet): number[] {
    const places: Places = (id) => this.destination(destinations.get(id)!);
    this.viewer = viewer ?? this.viewer;
    this.ofFile.push(...actions);
    for (const { effect } of actions)
      if (effect.type === 'go-to') this.placesOfFile.set(effect.to, places(effect.to));
    return annotations.flatMap((annotation) =>
      annotation.kind === 'note'
        ? this.writeNote(annotation, sheet)
        : this.writeWidget(annotation, sheet, places),
    );
  }

  /** The rest of the pages will not come, nor the inputs on them that actions name. */
  cutShort(): void {
    this.fields.tree.forgives = true;
  }

  finish(firstPage: number, isTaken: (name: string) => boolean): CatalogEntries {
    const { actions, ofFile, viewer, calculated } = this;
    const places: Places = (id) => this.placesOfFile.get(id)!;
    // Viewers run these in the order of their names.
    const scripts = ofFile
      .filter(({ on }) => on === undefined)
      .map(
        (script, index) =>
          `${textString(String(index + 1).padStart(6, '0'))} ${actions.chain([script], places)}`,
      );
    const [view, onOpen] = [
      viewOf(viewer),
      actions.chain(
        ofFile.filter(({ on }) => on === 'open'),
        places,
      ),
    ];
    const start = view && `[${reference(firstPage)}${view}]`;
    const opening = start && onOpen ? `<</S/GoTo/D${start}/Next ${onOpen}>>` : (start ?? onOpen);
    const triggers = actions.triggers(ofFile, places);
    const fields = this.fields.finish();
    this.fields.tree.refuseClashes(isTaken);
    return {
      form:
        fields.length > 0
          ? { fields, calculated, fonts: this.appearances.writeFonts(), needsAppearances: false }
          : undefined,
      own: `${opening ? `/OpenAction ${opening}` : ''}${triggers}${windowEntries(viewer)}`,
      names: scripts.length > 0 ? `/JavaScript<</Names[${scripts.join(' ')}]>>` : '',
      preferences: preferenceEntries(viewer),
      showsTitle: viewer['show-title'] === true,
    };
  }

  private tagged({ tag }: Annotation, id: number): string {
    return this.structure?.annotate(tag!, id) ?? '';
  }

  /** A widget annotation (ISO 32000-1, 12.5.6.19). */
  private writeWidget(widget: Widget, sheet: Sheet, places: Places): number {
    const { actions, appearances } = this;
    const { input, top } = widget;
    const id = this.file.reserve();
    const field = this.fields.fieldFor(id, widget);
    if (field.widgets.length === 1) {
      field.more = `${appearances.textEntries(widget)}${top > 0 ? `/TI ${top}` : ''}${actions.triggers(input.actions.filter(concernsValue), places)}`;
      if (input.actions.some(({ on }) => on === 'calculate')) this.calculated.push(field.id);
    }
    const click = actions.chain(
      input.actions.filter(({ on }) => on === 'click'),
      places,
    );
    const events = actions.triggers(
      input.actions.filter((action) => !concernsValue(action)),
      places,
    );
    return this.file.object(
      `<<${placement(widget, sheet)}/Subtype/Widget/Parent ${reference(field.id)}/F ${flags({ 2: input.hidden, 3: input.prints })}` +
        `${appearances.entriesOf(widget)}${click ? `/A ${click}` : ''}${events}${this.tagged(widget, id)}>>`,
      id,
    );
  }

  /** A text annotation (12.5.6.4), with the window that shows it if that starts open. */
  private writeNote(placed: PlacedNote, sheet: Sheet): number[] {
    const { text, author, subject, open, prints } = placed.note;
    const id = this.file.reserve();
    const window = {
      ...placed,
      ...POPUP,
      x: Math.max(0, placed.x - POPUP.width),
      y: placed.y + placed.height,
    };
    const popups = open
      ? [this.file.object(`<<${placement(window, sheet)}/Subtype/Popup/Parent ${reference(id)}/Open true>>`)]
      : [];
    const about = textEntry('Contents', text) + textEntry('T', author) + textEntry('Subj', subject);
    this.file.object(
      `<<${placement(placed, sheet)}/Subtype/Text/Name/Comment/F ${flags({ 3: prints })}${about}${colorEntry('C', placed.color)}${this.tagged(placed, id)}` +
        `/AP<</N ${this.appearances.stream(placed)}>>${open ? `/Open true/Popup ${reference(popups[0]!)}` : ''}>>`,
      id,
    );
    return [id, ...popups];
  }
}
