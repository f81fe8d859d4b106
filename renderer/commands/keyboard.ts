import type { TextAction } from '../../main/host/desktop-bridge.ts';
import { interaction } from '../arrange/interaction.svelte.ts';
import { desktop } from '../host/connection.ts';
import { computerKeyboard } from '../notes/computer-keyboard.svelte.ts';
import { shortcutOf } from './shortcuts.ts';
import { commandForShortcut, runCommand } from './table.ts';

const FLOATING = '[role=dialog], [role=alertdialog], [role=menu]';
const TAKES_ALL_KEYS = 'textarea, input:not([type=checkbox], [type=radio], [type=range])';
const VALUE_CONTROLS = '[data-adjustable], select';
const TEXT_ACTIONS = new Map<string, TextAction>([
  ['edit.undo', 'undo'],
  ['edit.redo', 'redo'],
  ['edit.cut', 'cut'],
  ['edit.copy', 'copy'],
  ['edit.paste', 'paste'],
  ['select.all', 'selectAll'],
]);

export const isTextField = (element: Element | null): boolean => element?.matches(TAKES_ALL_KEYS) ?? false;
const isAnythingFloating = (): boolean => document.querySelector(FLOATING) !== null;

/** The knob, fader or list that was last pressed with the pointer, while it still has the focus from that. */
let pressedControl: HTMLElement | null = null;

function runShortcut(event: KeyboardEvent): void {
  const shortcut = shortcutOf(event);
  const scope = (event.target as Element).closest<HTMLElement>('[data-scope]')?.dataset.scope;
  const command = shortcut && (commandForShortcut(shortcut, scope) ?? commandForShortcut(shortcut));
  if (!command) return;
  event.preventDefault();
  event.stopPropagation();
  // An edit in the middle of a drag would pull its clips from under it.
  if ((interaction.isDragging && event.key !== ' ') || (event.repeat && !command.repeats)) return;
  runCommand(command.id);
}

/** Space is for playing, and a control that was worked with the pointer has no claim to any key. */
function beforeControls(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (isAnythingFloating() || event.key === 'Tab' || shortcutOf(event) === null) return;
  if (!isTextField(target) && computerKeyboard.press(event)) {
    event.preventDefault();
    event.stopImmediatePropagation();
  } else if (target === pressedControl) {
    const isHeld = target.matches(':active');
    if (isHeld && event.key === 'Escape') return;
    // While it is held it needs the focus, whose loss would end its gesture.
    if (!isHeld) target.blur();
    event.stopPropagation();
    if (!event.ctrlKey && !event.metaKey) event.preventDefault();
    runShortcut(event);
  } else if (event.key === ' ' && !target.matches('textarea, input')) runShortcut(event);
}

function afterControls(event: KeyboardEvent): void {
  const target = event.target as Element;
  if (event.defaultPrevented || isTextField(target) || isAnythingFloating()) return;
  if (event.ctrlKey || event.metaKey || !target.matches('select, input')) runShortcut(event);
}

/** A control that was reached with Tab gets each key before the shortcuts do. Enter presses a button. */
export function listenForShortcuts(): void {
  window.addEventListener('keydown', beforeControls, true);
  window.addEventListener('keydown', afterControls);
  window.addEventListener(
    'pointerdown',
    ({ target }) => (pressedControl = (target as Element).closest(VALUE_CONTROLS)),
    true,
  );
  window.addEventListener(
    'focusout',
    ({ target }) => target === pressedControl && document.hasFocus() && (pressedControl = null),
  );
}

/** From the native menu. In a text field, Undo, Cut and the like act on the text and never on the session. */
export function runMenuCommand(id: string): void {
  const textAction = TEXT_ACTIONS.get(id);
  if (textAction && isTextField(document.activeElement)) desktop?.editText(textAction);
  else if (!isAnythingFloating()) runCommand(id);
}
