/** The page's entry point: lists every command with its keys, and starts the app. */

import { App } from './app.js';
import { bindCommands, type Command } from './commands.js';
import { byId } from './dom.js';
import { download, print } from './export.js';
import { bindTabs, selectTab } from './tabs.js';

const app = new App();
const { viewer, finder, editor, records, inspector } = app;
const sidebar = byId('sidebar');
const { dataset } = document.documentElement;

function openTab(panel: string, focus: HTMLElement | null): void {
  sidebar.hidden = false;
  selectTab(panel);
  focus?.focus();
}

/** A theme that matches the system's is not kept, so the page goes back to following it. */
function switchTheme(): void {
  const other = matchMedia('(prefers-color-scheme: dark)').matches ? 'light' : 'dark';
  localStorage.setItem('theme', (dataset.theme = dataset.theme === other ? 'system' : other));
}

function dismiss(): void {
  if (finder.isOpen) finder.close();
  else inspector.select(undefined);
  viewer.root.focus();
}

const commands: Record<string, Command> = {
  'previous-record': { label: 'Previous record', keys: ['[', 'k'], run: () => records.step(-1) },
  'next-record': { label: 'Next record', keys: [']', 'j'], run: () => records.step(1) },
  records: { label: 'Search records', keys: ['r'], run: () => openTab('records', byId('record-search')) },
  worst: {
    label: 'Worst cases',
    keys: ['x'],
    run: () => openTab('worst', byId('worst').querySelector('button')),
  },
  'previous-page': { label: 'Previous page', keys: ['p'], run: () => viewer.goTo(viewer.current - 1) },
  'next-page': { label: 'Next page', keys: ['n'], run: () => viewer.goTo(viewer.current + 1) },
  'zoom-out': { label: 'Zoom out', keys: ['-'], run: () => viewer.stepZoom(-1) },
  'zoom-in': { label: 'Zoom in', keys: ['+', '='], run: () => viewer.stepZoom(1) },
  'actual-size': { label: 'Actual size', keys: ['0'], run: () => viewer.setZoom(1) },
  'fit-width': {
    label: 'Fit the width',
    keys: ['w'],
    run: () => viewer.setZoom('width'),
    isOn: () => viewer.zoom === 'width',
  },
  'fit-page': {
    label: 'Fit the page',
    keys: ['f'],
    run: () => viewer.setZoom('page'),
    isOn: () => viewer.zoom === 'page',
  },
  find: { label: 'Find text', keys: ['/', 'Mod+f'], run: () => finder.open() },
  'previous-item': { label: 'Inspect the previous item', keys: [','], run: () => inspector.step(-1) },
  'next-item': { label: 'Inspect the next item', keys: ['.'], run: () => inspector.step(1) },
  outlines: { label: 'Outlines', keys: ['o'], run: () => app.toggleOutlines(), isOn: () => app.outlines },
  editor: { label: 'Editor', keys: ['e'], run: () => editor.toggle(), isOn: () => editor.isOpen },
  save: { label: 'Save', keys: ['Mod+s'], run: () => editor.save() },
  sidebar: {
    label: 'Sidebar',
    keys: ['s'],
    run: () => (sidebar.hidden = !sidebar.hidden),
    isOn: () => !sidebar.hidden,
  },
  download: {
    label: 'Download',
    keys: ['d'],
    run: () => viewer.shown && download(viewer.shown, app.fileName),
  },
  print: { label: 'Print', keys: ['Mod+p'], run: () => viewer.shown && print(viewer.shown) },
  theme: { label: 'Light or dark', keys: ['t'], run: switchTheme },
  dismiss: { label: 'Back to the pages', keys: ['Escape'], run: dismiss },
  help: { label: 'Keyboard shortcuts', keys: ['?'], run: () => byId<HTMLDialogElement>('help').showModal() },
};

dataset.theme = localStorage.getItem('theme') ?? 'system';
byId('help').querySelector('button')!.onclick = () => byId<HTMLDialogElement>('help').close();
bindTabs();
app.updateToggles = bindCommands(commands);
app.start();
viewer.root.focus({ preventScroll: true });
