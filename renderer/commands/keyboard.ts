import { interaction } from '../arrange/interaction.svelte.ts';
import { shortcutOf } from './shortcuts.ts';
import { commandForShortcut, runCommand } from './table.ts';

const FLOATING = '[role=dialog], [role=alertdialog], [role=menu]';
const TAKES_ALL_KEYS = 'textarea, input:not([type=checkbox], [type=radio], [type=range])';

export const isAnythingFloating = (): boolean => document.querySelector(FLOATING) !== null;

function onKey(event: KeyboardEvent): void {
  const target = event.target as Element;
  const shortcut = shortcutOf(event);
  if (!shortcut || event.defaultPrevented || target.matches(TAKES_ALL_KEYS) || isAnythingFloating()) return;
  const isSpace = event.key === ' ';
  const isPlain = !event.ctrlKey && !event.metaKey;
  if (target.matches(isSpace ? 'input' : 'select, input') && isPlain) return;
  const command = commandForShortcut(shortcut);
  if (!command) return;
  event.preventDefault();
  event.stopPropagation();
  // An edit in the middle of a drag would pull its clips from under it.
  if ((interaction.isDragging && !isSpace) || (event.repeat && !command.repeats)) return;
  runCommand(command.id);
}

/** A control that has the focus gets each key first, apart from Space, which is for playing. Enter presses a button. */
export function listenForShortcuts(): void {
  window.addEventListener('keydown', (event) => event.key === ' ' && onKey(event), true);
  window.addEventListener('keydown', (event) => event.key !== ' ' && onKey(event));
}
