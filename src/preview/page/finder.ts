/** The find bar, which searches and highlights the text of the rendered pages. */

import type { TextLayer } from 'pdfjs-dist';
import { byId } from './dom.js';
import type { Viewer } from './viewer.js';

/**
 * The matches of `query` on one page. pdf.js cuts a line into pieces and guesses at spaces, so spaces in the query
 * are optional.
 */
function rangesIn({ textDivs, textContentItemsStr: pieces }: TextLayer, query: string): Range[] {
  const words = query.trim().split(/\s+/);
  const pattern = new RegExp(
    words.map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')).join('\\s*'),
    'giu',
  );
  let length = 0;
  const ends = pieces.map((piece) => (length += piece.length));
  const pointAt = (offset: number, piece: number): [Node, number] => [
    textDivs[piece]!.firstChild!,
    offset - (ends[piece - 1] ?? 0),
  ];
  return Array.from(pieces.join('').matchAll(pattern), ({ index: from, 0: text }) => {
    const to = from + text.length;
    const range = new Range();
    range.setStart(
      ...pointAt(
        from,
        ends.findIndex((end) => end > from),
      ),
    );
    range.setEnd(
      ...pointAt(
        to,
        ends.findIndex((end) => end >= to),
      ),
    );
    return range;
  });
}

/** Finds text in the pages. */
export class TextFinder {
  private readonly bar = byId('find');
  private readonly input = byId<HTMLInputElement>('find-text');
  private matches: Range[] = [];
  private at = 0;
  private searches = 0;

  constructor(private readonly viewer: Viewer) {
    this.input.oninput = async () => {
      this.at = 0;
      if (await this.search()) this.step(0);
    };
    this.input.onkeydown = ({ key, shiftKey }) => void (key === 'Enter' && this.step(shiftKey ? -1 : 1));
    byId('find-previous').onclick = () => this.step(-1);
    byId('find-next').onclick = () => this.step(1);
  }

  get isOpen(): boolean {
    return !this.bar.hidden;
  }

  open(): void {
    this.bar.hidden = false;
    this.input.select();
    this.input.focus();
    void this.search();
  }

  close(): void {
    this.bar.hidden = true;
    void this.search();
  }

  /** Finds and highlights all matches. False if a newer search has overtaken this one. */
  async search(): Promise<boolean> {
    const search = ++this.searches;
    const query = this.isOpen ? this.input.value.trim() : '';
    const matches: Range[] = [];
    for (const pageView of query ? (this.viewer.shown?.pageViews ?? []) : []) {
      const layer = await pageView.textLayer().catch(() => undefined);
      if (!layer || search !== this.searches) return false;
      matches.push(...rangesIn(layer, query));
    }
    this.matches = matches;
    this.at = Math.max(0, Math.min(this.at, matches.length - 1));
    this.mark();
    return true;
  }

  private step(by: number): void {
    const { length } = this.matches;
    if (length === 0) return;
    this.at = (this.at + by + length) % length;
    this.mark();
    this.matches[this.at]!.startContainer.parentElement!.scrollIntoView({
      block: 'center',
      inline: 'nearest',
    });
  }

  private mark(): void {
    const { matches, at, input } = this;
    const none = input.value.trim() ? 'No matches' : '';
    byId('find-count').textContent = matches.length > 0 ? `${at + 1} of ${matches.length}` : none;
    if (!('highlights' in CSS)) return;
    CSS.highlights.set(
      'match',
      matches.reduce((all, match) => all.add(match), new Highlight()),
    );
    CSS.highlights.set('current-match', new Highlight(...matches.slice(at, at + 1)));
  }
}
