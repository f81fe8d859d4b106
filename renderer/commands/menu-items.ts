import { attempt, commandById, isChecked, isEnabled, runCommand, shortcutText } from './table.ts';

export const SEPARATOR = '-';

export interface Action {
  readonly label: string;
  run(): unknown;
  readonly checked?: boolean;
  readonly enabled?: boolean;
  /** A swatch to show before the label. */
  readonly color?: string;
}

export interface Submenu {
  readonly label: string;
  readonly entries: readonly MenuItem[];
}

/** A string is a command's id, or SEPARATOR. */
export type MenuItem = string | Action | Submenu;

/** What a command or an action looks like in a menu just now. */
export function resolveItem(item: string | Action): Action & { readonly shortcut: string } {
  if (typeof item !== 'string') return { ...item, shortcut: '', run: () => attempt(item.run) };
  const command = commandById(item);
  return {
    label: command.label,
    color: command.color,
    run: () => runCommand(item),
    checked: isChecked(command),
    enabled: isEnabled(command),
    shortcut: shortcutText(item),
  };
}

/** A menu that is too long for the window scrolls, and whatever scrolls has to be focusable in its own right. */
export function keyboardScrollable(menu: HTMLElement): void {
  menu.tabIndex = 0;
}
