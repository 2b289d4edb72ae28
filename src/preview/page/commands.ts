/** Binds the page's commands to toolbar buttons and keyboard shortcuts. */

import { byId, element } from './dom.js';
import { icon } from './icons.js';

export interface Command {
  readonly label: string;
  /** As `KeyboardEvent.key` has them. With `Mod+` a key takes Ctrl or ⌘, and works while typing too. */
  readonly keys: readonly string[];
  run(): unknown;
  /** For a toggle: whether it is on. */
  isOn?(): boolean;
}

const MODIFIER = /Mac|iPad/.test(navigator.platform) ? '⌘' : 'Ctrl+';

const spelled = (key: string): string =>
  key.replace('Escape', 'Esc').replace(/^Mod\+(.)/, (_, letter: string) => MODIFIER + letter.toUpperCase());

function keyOf({
  key,
  ctrlKey,
  metaKey,
  altKey,
  target,
  defaultPrevented,
}: KeyboardEvent): string | undefined {
  if (defaultPrevented || byId<HTMLDialogElement>('help').open) return undefined;
  // AltGr, which some keyboards need for brackets, counts as Ctrl and Alt.
  if ((ctrlKey || metaKey) && !altKey) return `Mod+${key}`;
  const isTyping = target instanceof Element && target.closest('input, select, .cm-editor') !== null;
  return (isTyping && key !== 'Escape') || (altKey && /^\w$/.test(key)) ? undefined : key;
}

/**
 * Connects the commands to their buttons, their keys and the help dialog. Returns a function that updates the toggle
 * buttons.
 */
export function bindCommands(commands: Readonly<Record<string, Command>>): () => void {
  const buttons = [...document.querySelectorAll<HTMLElement>('[data-command]')];
  const showToggles = (): void => {
    for (const button of buttons)
      button.ariaPressed = commands[button.dataset.command!]!.isOn?.().toString() ?? null;
  };
  const run = (command: Command): void => {
    command.run();
    showToggles();
  };
  for (const button of buttons) {
    const command = commands[button.dataset.command!]!;
    button.title = `${command.label} (${spelled(command.keys[0]!)})`;
    if (button.dataset.icon) button.ariaLabel = command.label;
    button.onclick = () => run(command);
  }
  for (const button of document.querySelectorAll<HTMLElement>('[data-icon]'))
    button.append(icon(button.dataset.icon!));
  addEventListener('keydown', (event) => {
    const key = keyOf(event);
    const command = Object.values(commands).find(({ keys }) => key !== undefined && keys.includes(key));
    if (!command) return;
    event.preventDefault();
    run(command);
  });
  for (const { label, keys } of Object.values(commands)) {
    const shown = keys.map((key) => element('kbd', {}, spelled(key)));
    byId('shortcuts').append(element('div', {}, element('dt', {}, label), element('dd', {}, ...shown)));
  }
  showToggles();
  return showToggles;
}
