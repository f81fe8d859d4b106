import type { MenuItem } from './menu-items.ts';

export { SEPARATOR, type MenuItem } from './menu-items.ts';

interface OpenMenu {
  readonly anchor: DOMRect;
  readonly entries: readonly MenuItem[];
  /** It gets the focus back. */
  readonly opener: Element | null;
}

class ContextMenuState {
  current = $state.raw<OpenMenu | null>(null);
}

export const contextMenu = new ContextMenuState();

/** Opens at the pointer for a right click, and under the control for a click or a key. */
export function showContextMenu(event: Event, entries: readonly MenuItem[]): void {
  event.preventDefault();
  event.stopPropagation();
  const control = (event.type === 'click' ? event.currentTarget : event.target) as Element;
  const isAtPointer = event instanceof MouseEvent && event.type === 'contextmenu';
  const anchor = isAtPointer ? new DOMRect(event.clientX, event.clientY) : control.getBoundingClientRect();
  contextMenu.current = { anchor, entries, opener: document.activeElement };
}
