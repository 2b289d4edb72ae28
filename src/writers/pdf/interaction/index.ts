/**
 * Writes a PDF's interactive parts: form fields, notes, actions and viewer preferences. Start at `InteractionWriter`.
 *
 * A template's `<input>` becomes a field, which holds the name and value, and a widget, which shows it on a page. The
 * widget is written with its page, and the field once later rows or records have pushed it out of the tree of names.
 * An action that names an input still to come is written when that input appears.
 */
import { reference } from '../../../base/pdf-references.js';
import type { Annotation, PlacedNote, Widget } from '../../../model/annotations.js';
import type { ImportedForm } from '../../../model/import-host.js';
import type { Action, Viewer } from '../../../model/interaction.js';
import type { Destination, Interaction } from '../../../model/page.js';
import type { ContentPainter } from '../content.js';
import type { PdfFile } from '../file.js';
import type { SharedObjects } from '../resources.js';
import { textString } from '../syntax.js';
import type { StructureTree } from '../tagged/structure.js';
import { ActionWriter, type DestinationOf } from './actions.js';
import { AppearanceWriter } from './appearances.js';
import { colorEntry, flags, numbers, textEntry } from './entries.js';
import { FieldGrouper } from './field-grouper.js';
import { concernsValue } from './form-field.js';
import { preferenceEntries, viewOf, windowEntries } from './viewer.js';

const POPUP = { width: 200, height: 100 };

/** A page's object number, and where the origin of layout's coordinates lies on it. */
export interface PageOrigin {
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

function placement({ x, y, width, height }: Annotation, { id, left, top }: PageOrigin): string {
  return `/Type/Annot/Rect${numbers(left + x, top - y - height, left + x + width, top - y)}/P ${reference(id)}`;
}

/** Writes the form fields, notes, actions and viewer preferences of one file. */
export class InteractionWriter {
  private readonly file: PdfFile;
  private readonly fields: FieldGrouper;
  private readonly actions: ActionWriter;
  private readonly appearances: AppearanceWriter;
  /** The calculated fields, in the order of calculation. */
  private readonly calculated: number[] = [];
  private readonly fileActions: Action[] = [];
  private readonly fileDestinations = new Map<string, string>();
  private viewer: Viewer = {};

  constructor(
    shared: SharedObjects,
    painter: ContentPainter,
    private readonly destination: (target: Destination | number) => string,
    private readonly structure: StructureTree | undefined,
  ) {
    this.file = shared.file;
    this.fields = new FieldGrouper(this.file);
    this.actions = new ActionWriter(this.file, this.fields.tree);
    this.appearances = new AppearanceWriter(shared, painter);
  }

  /** Writes the widgets and notes of a page, and returns the object numbers of their annotations. */
  write({ annotations, actions, viewer, destinations }: Interaction, page: PageOrigin): number[] {
    const destinationOf: DestinationOf = (id) => this.destination(destinations.get(id)!);
    this.viewer = viewer ?? this.viewer;
    this.fileActions.push(...actions);
    for (const { effect } of actions)
      if (effect.type === 'go-to') this.fileDestinations.set(effect.to, destinationOf(effect.to));
    return annotations.flatMap((annotation) =>
      annotation.kind === 'note'
        ? this.writeNote(annotation, page)
        : this.writeWidget(annotation, page, destinationOf),
    );
  }

  /** For a render that stops early: an action may then name an input on a page that never comes. */
  cutShort(): void {
    this.fields.tree.allowsMissingInputs = true;
  }

  /** `isTaken` tells whether an imported PDF or the signature has a field of that name. */
  finish(firstPage: number, isTaken: (name: string) => boolean): CatalogEntries {
    const { actions, fileActions, viewer, calculated } = this;
    const destinationOf: DestinationOf = (id) => this.fileDestinations.get(id)!;
    // Viewers run these in the order of their names.
    const scripts = fileActions
      .filter(({ on }) => on === undefined)
      .map(
        (script, index) =>
          `${textString(String(index + 1).padStart(6, '0'))} ${actions.chain([script], destinationOf)}`,
      );
    const [view, onOpen] = [
      viewOf(viewer),
      actions.chain(
        fileActions.filter(({ on }) => on === 'open'),
        destinationOf,
      ),
    ];
    const start = view && `[${reference(firstPage)}${view}]`;
    const opening = start && onOpen ? `<</S/GoTo/D${start}/Next ${onOpen}>>` : (start ?? onOpen);
    const triggers = actions.triggers(fileActions, destinationOf);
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
  private writeWidget(widget: Widget, page: PageOrigin, destinationOf: DestinationOf): number {
    const { actions, appearances } = this;
    const { input, top } = widget;
    const id = this.file.reserve();
    const field = this.fields.fieldFor(id, widget);
    if (field.widgets.length === 1) {
      field.extraEntries = `${appearances.textEntries(widget)}${top > 0 ? `/TI ${top}` : ''}${actions.triggers(input.actions.filter(concernsValue), destinationOf)}`;
      if (input.actions.some(({ on }) => on === 'calculate')) this.calculated.push(field.id);
    }
    const click = actions.chain(
      input.actions.filter(({ on }) => on === 'click'),
      destinationOf,
    );
    const events = actions.triggers(
      input.actions.filter((action) => !concernsValue(action)),
      destinationOf,
    );
    return this.file.object(
      `<<${placement(widget, page)}/Subtype/Widget/Parent ${reference(field.id)}/F ${flags({ 2: input.hidden, 3: input.prints })}` +
        `${appearances.entriesOf(widget)}${click ? `/A ${click}` : ''}${events}${this.tagged(widget, id)}>>`,
      id,
    );
  }

  /** A text annotation (12.5.6.4), with the window that shows it if that starts open. */
  private writeNote(placed: PlacedNote, page: PageOrigin): number[] {
    const { text, author, subject, open, prints } = placed.note;
    const id = this.file.reserve();
    const window = {
      ...placed,
      ...POPUP,
      x: Math.max(0, placed.x - POPUP.width),
      y: placed.y + placed.height,
    };
    const popups = open
      ? [this.file.object(`<<${placement(window, page)}/Subtype/Popup/Parent ${reference(id)}/Open true>>`)]
      : [];
    const about = textEntry('Contents', text) + textEntry('T', author) + textEntry('Subj', subject);
    this.file.object(
      `<<${placement(placed, page)}/Subtype/Text/Name/Comment/F ${flags({ 3: prints })}${about}${colorEntry('C', placed.color)}${this.tagged(placed, id)}` +
        `/AP<</N ${this.appearances.stream(placed)}>>${open ? `/Open true/Popup ${reference(popups[0]!)}` : ''}>>`,
      id,
    );
    return [id, ...popups];
  }
}
