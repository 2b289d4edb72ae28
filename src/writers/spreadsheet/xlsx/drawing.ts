/** Writes the pictures of a workbook: the image files, and where each lies on its sheet. */
import type { SheetImage } from '../lines.js';
import type { XlsxPackage } from './package.js';
import { XmlSpool, type ScratchStore } from './spool.js';
import { DECLARATION, escapeXml, relationship, RELATIONSHIPS, RELATIONSHIPS_START, SCHEMAS } from './xml.js';

/** Points as English Metric Units, which drawings are measured in. */
const emus = (points: number): number => Math.round(points * 12_700);

/** The image files of a workbook, each written once. */
export class WorkbookMedia {
  private readonly names = new Map<string, string>();
  private readonly waiting: { readonly name: string; readonly take: () => Uint8Array }[] = [];

  constructor(private readonly store: ScratchStore) {}

  nameOf({ key, type, bytes }: SheetImage): string {
    let name = this.names.get(key);
    if (name) return name;
    this.names.set(key, (name = `image${this.names.size + 1}.${type}`));
    this.waiting.push({ name, take: this.store.put(bytes) });
    return name;
  }

  *write(file: XlsxPackage): Generator<void> {
    for (const { name, take } of this.waiting.splice(0)) yield file.add(`xl/media/${name}`, take(), false);
  }
}

/** The pictures of one sheet. */
export class SheetDrawing {
  private readonly anchors: XmlSpool;
  private readonly names = new Set<string>();

  constructor(
    private readonly media: WorkbookMedia,
    store: ScratchStore,
  ) {
    this.anchors = new XmlSpool(store);
  }

  get isEmpty(): boolean {
    return this.anchors.count === 0;
  }

  /** Anchors a picture to the cell that its corner lies in, `x` points from the cell's start. Rows count from 0. */
  add(picture: SheetImage, column: number, x: number, row: number): void {
    const name = this.media.nameOf(picture);
    const id = this.anchors.count + 1;
    const size = `cx="${emus(picture.width)}" cy="${emus(picture.height)}"`;
    this.names.add(name);
    this.anchors.add(
      `<xdr:oneCellAnchor><xdr:from><xdr:col>${column}</xdr:col><xdr:colOff>${emus(x)}</xdr:colOff>` +
        `<xdr:row>${row}</xdr:row><xdr:rowOff>${emus(1)}</xdr:rowOff></xdr:from><xdr:ext ${size}/><xdr:pic><xdr:nvPicPr>` +
        `<xdr:cNvPr id="${id}" name="Picture ${id}" descr="${escapeXml(picture.alt ?? '')}"/><xdr:cNvPicPr/></xdr:nvPicPr>` +
        `<xdr:blipFill><a:blip r:embed="${name}"/><a:stretch><a:fillRect/></a:stretch></xdr:blipFill>` +
        `<xdr:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></xdr:spPr>` +
        '</xdr:pic><xdr:clientData/></xdr:oneCellAnchor>',
    );
  }

  *write(file: XlsxPackage, number: number): Generator<void> {
    const namespaces = `xmlns:xdr="${SCHEMAS}/drawingml/2006/spreadsheetDrawing" xmlns:a="${SCHEMAS}/drawingml/2006/main" xmlns:r="${RELATIONSHIPS}"`;
    file.open(`xl/drawings/drawing${number}.xml`);
    file.write(`${DECLARATION}<xdr:wsDr ${namespaces}>`);
    for (const piece of this.anchors.read()) yield file.write(piece);
    file.write('</xdr:wsDr>');
    file.close();
    const links = [...this.names].map((name) => relationship(name, 'image', `../media/${name}`));
    file.addText(
      `xl/drawings/_rels/drawing${number}.xml.rels`,
      `${RELATIONSHIPS_START}${links.join('')}</Relationships>`,
    );
    yield* this.media.write(file);
  }
}
