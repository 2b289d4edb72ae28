/** The ways to move between pages: thumbnails, bookmarks and the page number box. */

import type { PDFDocumentProxy } from 'pdfjs-dist';
import { byId, element, note, refill } from './dom.js';
import type { Shown, Viewer } from './viewer.js';

const THUMBNAIL_WIDTH = 104;

type Bookmark = Awaited<ReturnType<PDFDocumentProxy['getOutline']>>[number];

/** Keeps the thumbnails, the bookmarks and the page number in step with the viewer. */
export class Navigation {
  private readonly thumbnails = byId('thumbnails');
  private readonly number = byId<HTMLInputElement>('page-number');
  private observer: IntersectionObserver | undefined;

  constructor(private readonly viewer: Viewer) {
    this.number.onchange = () => viewer.goTo(Number(this.number.value) - 1);
    this.number.onblur = () => this.markCurrent();
  }

  show(shown: Shown): void {
    byId('page-count').textContent = `/ ${shown.pageViews.length}${shown.pages.truncated ? '+' : ''}`;
    this.showThumbnails(shown);
    this.markCurrent();
    // It fails only if newer pages have taken the place of these.
    this.showBookmarks(shown).catch(() => undefined);
  }

  markCurrent(): void {
    const { current } = this.viewer;
    if (document.activeElement !== this.number) this.number.value = String(current + 1);
    [...this.thumbnails.children].forEach(
      (button, index) => (button.ariaCurrent = String(index === current)),
    );
  }

  /** Each thumbnail is drawn when it comes into sight, and shows its earlier picture until then. */
  private showThumbnails({ pageViews }: Shown): void {
    const earlier = [...this.thumbnails.querySelectorAll('.paper')].map(
      (paper) => paper.firstChild ?? undefined,
    );
    const papers: Element[] = pageViews.map(({ map }, index) => {
      const paper = element('span', { className: 'paper' }, earlier[index]);
      paper.style.aspectRatio = `${map.width} / ${map.height}`;
      return paper;
    });
    const buttons = papers.map((paper, index) => {
      const onclick = (): void => this.viewer.goTo(index);
      return element('button', { onclick, ariaLabel: `Go to page ${index + 1}` }, paper, String(index + 1));
    });
    refill(this.thumbnails, buttons);
    this.observer?.disconnect();
    this.observer = new IntersectionObserver((entries, observer) => {
      for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
        observer.unobserve(target);
        const pageView = pageViews[papers.indexOf(target)]!;
        void pageView
          .picture(THUMBNAIL_WIDTH / pageView.map.width)
          .then((canvas) => canvas && target.replaceChildren(canvas));
      }
    });
    for (const paper of papers) this.observer.observe(paper);
  }

  private async showBookmarks({ pdf, pageViews }: Shown): Promise<void> {
    const follow = async ({ dest }: Bookmark): Promise<void> => {
      if (!Array.isArray(dest)) return;
      const index = await pdf.getPageIndex(dest[0] as { num: number; gen: number });
      this.viewer.goTo(index, pageViews[index]!.map.height - (dest[3] as number));
    };
    const buttonsFor = (bookmarks: readonly Bookmark[], depth: number): HTMLElement[] =>
      bookmarks.flatMap((bookmark) => {
        const button = element(
          'button',
          { className: 'row', onclick: () => follow(bookmark) },
          bookmark.title,
        );
        button.style.setProperty('--depth', String(depth));
        return [button, ...buttonsFor(bookmark.items as Bookmark[], depth + 1)];
      });
    const buttons = buttonsFor((await pdf.getOutline()) ?? [], 0);
    refill(
      byId('bookmarks'),
      buttons.length > 0 ? buttons : [note('No bookmarks. Each <heading> makes one.')],
    );
  }
}
