import { Remembered } from './remembered.svelte.ts';

export type PanelTab = 'mixer' | 'effects' | 'notes';

/** The panel below the timeline. */
class Panel {
  readonly tab = new Remembered<PanelTab>('panelTab', 'mixer', ['mixer', 'effects', 'notes']);
  readonly isOpen = new Remembered<boolean>('panelOpen', true);
  /** In pixels; 0 until it has been resized, for a height that suits the window. */
  readonly height = new Remembered<number>('panelHeight', 0);

  show(tab: PanelTab): void {
    this.tab.value = tab;
    this.isOpen.value = true;
  }

  isShowing(tab: PanelTab): boolean {
    return this.isOpen.value && this.tab.value === tab;
  }

  toggle(tab: PanelTab): void {
    if (this.isShowing(tab)) this.isOpen.value = false;
    else this.show(tab);
  }
}

export const panel = new Panel();
