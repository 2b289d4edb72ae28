/** Draws one page of the PDF with pdf.js. */

import { RenderingCancelledException, TextLayer, type PDFDocumentProxy, type RenderTask } from 'pdfjs-dist';
import type { PageMap } from '../protocol.js';
import { element } from './dom.js';

/** Browsers refuse canvases much larger than this. */
const MAX_PIXELS = 16_000_000;

/** One page on the screen: its picture, its selectable text, and what is drawn over them. */
export class PageView {
  readonly overlay = element('div', { className: 'overlay' });
  readonly root: HTMLElement;
  private canvas: HTMLCanvasElement | undefined;
  private drawing: { scale: number; task?: RenderTask; done?: Promise<void> } | undefined;
  private text: Promise<TextLayer> | undefined;

  constructor(
    private readonly pdf: PDFDocumentProxy,
    readonly index: number,
    readonly map: PageMap,
  ) {
    this.root = element(
      'div',
      { className: 'sheet', role: 'group', ariaLabel: `Page ${index + 1}` },
      this.overlay,
    );
    this.root.style.width = `calc(${map.width}px * var(--scale-factor))`;
    this.root.style.height = `calc(${map.height}px * var(--scale-factor))`;
  }

  /** Draws on a canvas that is not yet shown, so the earlier picture stays until the new one is whole. */
  async picture(scale: number, started?: (task: RenderTask) => void): Promise<HTMLCanvasElement | undefined> {
    const { width, height } = this.map;
    const pixels = Math.min(scale * devicePixelRatio, Math.sqrt(MAX_PIXELS / (width * height)));
    const canvas = element('canvas', {
      width: Math.round(width * pixels),
      height: Math.round(height * pixels),
    });
    try {
      const page = await this.pdf.getPage(this.index + 1);
      const task = page.render({ canvas, viewport: page.getViewport({ scale: pixels }) });
      started?.(task);
      await task.promise;
      return canvas;
    } catch (error) {
      if (error instanceof RenderingCancelledException || this.pdf.loadingTask.destroyed) return undefined;
      throw error;
    }
  }

  draw(scale: number): Promise<void> {
    if (this.drawing?.scale === scale) return this.drawing.done!;
    this.drawing?.task?.cancel();
    const drawing: PageView['drawing'] = (this.drawing = { scale });
    return (drawing.done = this.picture(scale, (task) => (drawing.task = task)).then((canvas) => {
      if (!canvas || drawing !== this.drawing) return;
      this.canvas?.remove();
      this.root.prepend((this.canvas = canvas));
    }));
  }

  /** Frees the picture of a page that is out of sight. */
  release(): void {
    this.drawing?.task?.cancel();
    this.canvas?.remove();
    this.drawing = this.canvas = undefined;
  }

  textLayer(): Promise<TextLayer> {
    return (this.text ??= this.pdf.getPage(this.index + 1).then(async (page) => {
      const container = element('div', { className: 'textLayer' });
      const viewport = page.getViewport({ scale: 1 });
      const layer = new TextLayer({ textContentSource: await page.getTextContent(), container, viewport });
      await layer.render();
      this.overlay.before(container);
      return layer;
    }));
  }
}
