import type { MenuEntry } from '../../main/host/desktop-bridge.ts';
import { SEPARATOR, type MenuItem } from './menu-items.ts';
import { IS_MAC, toAccelerator } from './shortcuts.ts';
import {
  commandById,
  isChecked,
  isEnabled,
  keysOf,
  MENUS,
  sections,
  type MenuName,
  type Section,
} from './table.ts';

const idsIn = ({ commands }: Section): string[] => commands.map(({ id }) => id);

/** Submenus that follow one another stand together, with no line between them. */
function lineUp<Entry>(menu: MenuName, separator: Entry, entriesOf: (section: Section) => Entry[]): Entry[] {
  return sections
    .filter((section) => section.menu === menu)
    .flatMap((section, index, all) => {
      const needsLine = index > 0 && !(section.submenu && all[index - 1].submenu);
      return [...(needsLine ? [separator] : []), ...entriesOf(section)];
    });
}

export function menuNames(): MenuName[] {
  return MENUS.filter((menu) => sections.some((section) => section.menu === menu));
}

export function menuItemsOf(menu: MenuName): MenuItem[] {
  return lineUp<MenuItem>(menu, SEPARATOR, (section) =>
    section.submenu ? [{ label: section.submenu, entries: idsIn(section) }] : idsIn(section),
  );
}

function nativeEntry(id: string, hasKeys: boolean): MenuEntry {
  const command = commandById(id);
  const [key] = keysOf(command);
  const accelerator = hasKeys && key ? toAccelerator(key) : undefined;
  return {
    kind: 'command',
    id,
    label: command.label,
    enabled: isEnabled(command),
    checked: isChecked(command),
    accelerator,
  };
}

/** macOS acts on every shortcut that its menus show, so they show none while the keys belong to a text field. */
export function nativeMenus(isTyping: boolean): MenuEntry[] {
  const hasKeys = !(IS_MAC && isTyping);
  return menuNames().map((label) => ({
    kind: 'submenu',
    label,
    entries: lineUp<MenuEntry>(label, { kind: 'separator' }, (section) => {
      const entries = idsIn(section).map((id) => nativeEntry(id, hasKeys));
      return section.submenu ? [{ kind: 'submenu', label: section.submenu, entries }] : entries;
    }),
  }));
}

export function idsOfSubmenu(name: string): string[] {
  return sections.filter(({ submenu }) => submenu === name).flatMap(idsIn);
}
