// A shortcut is written as `Mod+Shift+Z`. `Mod` is Command on a Mac and Control elsewhere.

type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

export const IS_MAC = /Mac/.test(globalThis.navigator?.platform ?? '');
const MODIFIER_KEYS = ['Control', 'Meta', 'Alt', 'AltGraph', 'Shift', 'CapsLock'];
const KEY_NAMES: Readonly<Record<string, string>> = {
  ' ': 'Space',
  '+': 'Plus',
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  ArrowUp: 'Up',
  ArrowDown: 'Down',
};
const SYMBOLS: Readonly<Record<string, string>> = {
  Left: '←',
  Right: '→',
  Up: '↑',
  Down: '↓',
  Plus: '+',
  Escape: 'Esc',
  ...(IS_MAC ? { Mod: '⌘', Ctrl: '⌃', Alt: '⌥', Shift: '⇧' } : { Mod: 'Ctrl' }),
};

export function hasMod(event: Pick<KeyPress, 'ctrlKey' | 'metaKey'>): boolean {
  return IS_MAC ? event.metaKey : event.ctrlKey;
}

/** The shortcut that a key press stands for, or null for a modifier alone. */
export function shortcutOf(event: KeyPress): string | null {
  if (MODIFIER_KEYS.includes(event.key)) return null;
  // Option on a Mac, and layouts in other scripts, give letters that no shortcut names; the key's place decides then.
  const place = /^(?:Key|Digit)(.)$/.exec(event.code)?.[1];
  const typed = place && !/^[ -~]$/.test(event.key) ? place : event.key;
  // Which signs need Shift depends on the layout, so it does not count for them.
  const isSign = /^[^a-z0-9 ]$/i.test(typed);
  const parts = [
    hasMod(event) && 'Mod',
    IS_MAC ? event.ctrlKey && 'Ctrl' : event.metaKey && 'Super',
    event.altKey && 'Alt',
    event.shiftKey && !isSign && 'Shift',
    KEY_NAMES[typed] ?? (typed.length === 1 ? typed.toUpperCase() : typed),
  ];
  return parts.filter(Boolean).join('+');
}

export function describeShortcut(shortcut: string): string {
  const parts = shortcut.split('+').map((part) => SYMBOLS[part] ?? part);
  return parts.join(IS_MAC ? '' : '+');
}

export function toAccelerator(shortcut: string): string {
  return shortcut.replace('Mod', 'CmdOrCtrl');
}
