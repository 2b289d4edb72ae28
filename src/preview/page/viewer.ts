/** Shows the PDF's pages in a scrolling, zoomable column. */

import { getDocument, GlobalWorkerOptions, PDFWorker, type PDFDocumentProxy } from 'pdfjs-dist';
import type { PageMap, Pages } from '../protocol.js';
import { byId, debounced } from './dom.js';
import { PageView } from './page-view.js';

GlobalWorkerOptions.workerSrc = 'pdfjs/worker.js';

/** CSS pixels to a point at 100%. */
const ACTUAL_SIZE = 96 / 72;
/** Around and between the pages, as in the style sheet. */
const GAP = 20;
const ZOOMS = [0.25, 0.33, 0.5, 0.67, 0.8, 1, 1.25, 1.5, 2, 3, 4, 6];
/** The largest zoom that `auto` chooses when it fits a page to the width. */
const MAX_AUTO_ZOOM = 1.25;
const DRAWN_AHEAD = 400;

export type Zoom = number | 'auto' | 'width' | 'page';

export interface Shown {
  readonly pdf: PDFDocumentProxy;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly pages: Pages;
  readonly pageViews: readonly PageView[];
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** The scrolling pages. Only those in sight are drawn. */
export class Viewer {
  readonly root = byId('viewer');
  shown: Shown | undefined;
  zoom: Zoom = 'auto';
  scale = ACTUAL_SIZE;
  private readonly worker = new PDFWorker();
  private readonly drawSoon = debounced(() => this.drawVisible(), 80);

  /** `onMove` is called when the zoom or the page in sight may have changed. */
  constructor(private readonly onMove: () => void) {
    this.root.addEventListener('scroll', () => this.drawVisible(), { passive: true });
    new ResizeObserver(() => this.setZoom(this.zoom)).observe(this.root);
    const onWheel = (event: WheelEvent): void => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const zoom = this.magnification * Math.exp(-Math.max(-25, Math.min(25, event.deltaY)) / 150);
      this.setZoom(Math.max(ZOOMS[0]!, Math.min(ZOOMS.at(-1)!, zoom)));
    };
    this.root.addEventListener('wheel', onWheel, { passive: false });
  }

  get magnification(): number {
    return this.scale / ACTUAL_SIZE;
  }

  /** The index of the page being read. */
  get current(): number {
    const { scrollTop, clientHeight, scrollHeight } = this.root;
    const pageViews = this.shown?.pageViews ?? [];
    if (scrollTop > 0 && scrollTop + clientHeight >= scrollHeight - 1) return pageViews.length - 1;
    const line = scrollTop + Math.min(clientHeight / 3, (pageViews[0]?.root.offsetHeight ?? 0) / 2 + GAP);
    return Math.max(
      0,
      pageViews.findLastIndex(({ root }) => root.offsetTop <= line),
    );
  }

  /** Draws the pages that will be in sight, and only then swaps them in. Scroll and zoom stay. */
  async show(pages: Pages, signal: AbortSignal): Promise<Shown> {
    if (pages.pdf === this.shown?.pages.pdf && JSON.stringify(pages) === JSON.stringify(this.shown.pages))
      return this.shown;
    const bytes = bytesOf(pages.pdf);
    const pdf = await getDocument({
      data: bytes.slice(),
      worker: this.worker,
      standardFontDataUrl: new URL('pdfjs/', location.href).href,
      wasmUrl: new URL('pdfjs/', location.href).href,
      isEvalSupported: false,
    }).promise;
    const pageViews = pages.maps.map((map, index) => new PageView(pdf, index, map));
    try {
      const scale = this.scaleFor(pages.maps);
      await Promise.all(this.within(pageViews, scale, 0).map((pageView) => pageView.draw(scale)));
      signal.throwIfAborted();
    } catch (error) {
      void pdf.destroy();
      throw error;
    }
    const { scrollTop, scrollLeft } = this.root;
    void this.shown?.pdf.destroy();
    this.shown = { pdf, bytes, pages, pageViews };
    this.setScale(this.scaleFor(pages.maps));
    this.root.replaceChildren(...pageViews.map(({ root }) => root));
    this.root.scrollTo(scrollLeft, scrollTop);
    performance.mark('pages-shown');
    this.drawVisible();
    return this.shown;
  }

  /** Changes the zoom, and keeps what is at the top of the view in place. */
  setZoom(zoom: Zoom): void {
    this.zoom = zoom;
    const { root, shown } = this;
    if (!shown) return;
    const pageView = shown.pageViews[this.current]!.root;
    const down = (root.scrollTop - pageView.offsetTop + GAP) / this.scale;
    const across = (root.scrollLeft + root.clientWidth / 2) / root.scrollWidth;
    this.setScale(this.scaleFor(shown.pages.maps));
    root.scrollTo(
      across * root.scrollWidth - root.clientWidth / 2,
      pageView.offsetTop - GAP + down * this.scale,
    );
    this.onMove();
    this.drawSoon();
  }

  stepZoom(direction: 1 | -1): void {
    const now = this.magnification;
    const next =
      direction > 0 ? ZOOMS.find((zoom) => zoom > now * 1.02) : ZOOMS.findLast((zoom) => zoom < now / 1.02);
    if (next) this.setZoom(next);
  }

  /** Scrolls to a page. `y` is in points from the page's top. */
  goTo(index: number, y = 0): void {
    const pageView = this.shown?.pageViews[index];
    if (pageView) this.root.scrollTop = pageView.root.offsetTop + y * this.scale - GAP;
  }

  private setScale(scale: number): void {
    this.scale = scale;
    this.root.style.setProperty('--scale-factor', String(scale));
  }

  private scaleFor(maps: readonly PageMap[]): number {
    const { zoom, root } = this;
    if (typeof zoom === 'number') return zoom * ACTUAL_SIZE;
    const across = (root.clientWidth - 2 * GAP) / Math.max(...maps.map(({ width }) => width));
    const down = (root.clientHeight - 2 * GAP) / Math.max(...maps.map(({ height }) => height));
    const most = { width: Infinity, page: down, auto: MAX_AUTO_ZOOM * ACTUAL_SIZE }[zoom];
    return Math.max(0.02, Math.min(across, most));
  }

  /** The pages within `margin` pixels of the viewport at this scale, whether or not they are in the DOM yet. */
  private within(pageViews: readonly PageView[], scale: number, margin: number): PageView[] {
    const { scrollTop, clientHeight } = this.root;
    const total = pageViews.reduce((sum, { map }) => sum + map.height * scale + GAP, GAP);
    const from = Math.max(0, Math.min(scrollTop, total - clientHeight));
    let bottom = 0;
    return pageViews.filter(({ map }) => {
      const top = bottom + GAP;
      bottom = top + map.height * scale;
      return bottom >= from - margin && top <= from + clientHeight + margin;
    });
  }

  private drawVisible(): void {
    const pageViews = this.shown?.pageViews ?? [];
    const visible = this.within(pageViews, this.scale, DRAWN_AHEAD);
    for (const pageView of pageViews) {
      if (!visible.includes(pageView)) pageView.release();
      else {
        void pageView.draw(this.scale);
        // It fails only if newer pages have taken this one's place.
        pageView.textLayer().catch(() => undefined);
      }
    }
    this.onMove();
  }
}
