import { Menu, type MenuItemConstructorOptions } from 'electron';
import * as z from 'zod/mini';
import { fields, flag, listOf, textUpTo, validate } from '../../engine/session/validation.ts';
import type { MenuEntry } from '../host/desktop-bridge.ts';

const label = textUpTo(5000);
const entries: z.ZodMiniType<readonly MenuEntry[]> = listOf(
  z.discriminatedUnion('kind', [
    fields({ kind: z.literal('separator') }),
    fields({ kind: z.literal('submenu'), label, entries: z.lazy(() => entries) }),
    fields(
      { kind: z.literal('command'), id: label, label, enabled: flag },
      { checked: flag, accelerator: textUpTo(100) },
    ),
  ]),
  200,
);

/** macOS edits text fields only through menu roles. */
const TEXT_MENU: MenuItemConstructorOptions = {
  label: 'Text',
  submenu: [
    { role: 'undo' },
    { role: 'redo' },
    { type: 'separator' },
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
  ],
};

function toItem(entry: MenuEntry, run: (id: string) => void, isMac: boolean): MenuItemConstructorOptions {
  if (entry.kind === 'separator') return { type: 'separator' };
  // A single ampersand would mark a mnemonic, and labels can hold people's own names for things.
  const text = entry.label.replaceAll('&', '&&');
  if (entry.kind === 'submenu')
    return { label: text, submenu: entry.entries.map((child) => toItem(child, run, isMac)) };
  const { id, enabled, checked, accelerator } = entry;
  // macOS acts on every accelerator that it shows, which would take plain keys away from text fields.
  const isShown =
    accelerator !== undefined && (!isMac || /(Cmd|Command|Ctrl|Control)\w*\+/.test(accelerator));
  return {
    id,
    label: text,
    enabled,
    type: checked === undefined ? 'normal' : 'checkbox',
    checked,
    accelerator: isShown ? accelerator : undefined,
    registerAccelerator: false,
    click: () => run(id),
  };
}

/** Shows the menus that the window built from its command table, with the items that belong to the platform. */
export function setMenu(unchecked: unknown, run: (id: string) => void, platform = process.platform): void {
  const isMac = platform === 'darwin';
  const menus = validate(entries, unchecked, 'The menu').map((entry) => toItem(entry, run, isMac));
  const [first] = menus;
  if (!isMac && Array.isArray(first?.submenu)) first.submenu.push({ type: 'separator' }, { role: 'quit' });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(
      isMac ? [{ role: 'appMenu' }, ...menus, TEXT_MENU, { role: 'windowMenu' }] : menus,
    ),
  );
}
