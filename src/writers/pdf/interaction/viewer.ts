/** Writes how a viewer should open and print the file: page layout, panels, zoom and print settings. */
import type { Viewer } from '../../../model/interaction.js';
import { real } from '../syntax.js';

type Spellings = Readonly<Record<string, string>>;

const LAYOUTS: Spellings = {
  'single-page': 'SinglePage',
  continuous: 'OneColumn',
  'two-pages': 'TwoPageLeft',
  'two-columns': 'TwoColumnLeft',
  book: 'TwoPageRight',
  'continuous-book': 'TwoColumnRight',
};
const PANELS: Spellings = {
  none: 'UseNone',
  bookmarks: 'UseOutlines',
  thumbnails: 'UseThumbs',
  attachments: 'UseAttachments',
};
const DUPLEX: Spellings = {
  simplex: 'Simplex',
  'long-edge': 'DuplexFlipLongEdge',
  'short-edge': 'DuplexFlipShortEdge',
};
const HIDDEN: Spellings = { toolbar: 'HideToolbar', 'menu-bar': 'HideMenubar', controls: 'HideWindowUI' };
const SWITCHES: Spellings = {
  'fit-window': 'FitWindow',
  'center-window': 'CenterWindow',
  'tray-by-size': 'PickTrayByPDFSize',
};

const named = (key: string, spellings: Spellings, value: Viewer[string]): string =>
  value === undefined ? '' : `/${key}/${spellings[value as string]}`;

/** The catalog's entries for the arrangement of the window (ISO 32000-1, table 28). */
export function windowEntries({ layout, panel, 'full-screen': fullScreen }: Viewer): string {
  return (
    named('PageLayout', LAYOUTS, layout) +
    (fullScreen ? '/PageMode/FullScreen' : named('PageMode', PANELS, panel))
  );
}

/** The entries of the viewer preferences (table 150), but for the title, which a standard may ask for too. */
export function preferenceEntries(viewer: Viewer): string {
  const { hide = [], panel, copies } = viewer;
  return [
    ...[...new Set(hide as readonly string[])].map((part) => `/${HIDDEN[part]} true`),
    ...Object.entries(SWITCHES).map(([name, key]) =>
      viewer[name] === undefined ? '' : `/${key} ${String(viewer[name])}`,
    ),
    // The attachments are not among the panels that full screen can be left for.
    viewer['full-screen'] && panel !== 'attachments' ? named('NonFullScreenPageMode', PANELS, panel) : '',
    named('Direction', { left: 'L2R', right: 'R2L' }, viewer.binding),
    named('PrintScaling', { auto: 'AppDefault', none: 'None' }, viewer['print-scaling']),
    named('Duplex', DUPLEX, viewer.duplex),
    copies === undefined ? '' : `/NumCopies ${copies as number}`,
  ].join('');
}

/** What follows the page in a destination (12.3.2.2). */
export function viewOf({ zoom }: Viewer): string | undefined {
  return typeof zoom === 'number'
    ? `/XYZ null null ${real(zoom)}`
    : zoom === 'page'
      ? '/Fit'
      : zoom
        ? '/FitH null'
        : undefined;
}
