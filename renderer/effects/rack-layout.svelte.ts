import { SvelteMap, SvelteSet } from 'svelte/reactivity';
import type { Branch, EffectSlot, Strip } from '../../engine/session/types.ts';

export interface Place {
  readonly left: number;
  readonly top: number;
}

const FIRST_PLACE = { left: 280, top: 130 };
const CASCADE_PIXELS = 28;
const CASCADE_STEPS = 8;

export const editorKey = (strip: Strip, slot: EffectSlot): string =>
  JSON.stringify([strip.id, slot.type, slot.id]);

/** Which editors are folded, and which float over the window. It is no edit, so undo passes it over. */
class RackLayout {
  readonly collapsed = new SvelteSet<string>();
  readonly floating = new SvelteMap<string, Place>();
  /** The id of the branch that each container shows. */
  readonly branches = new SvelteMap<string, number>();
  /** While one clip is selected, the rack shows its effects in place of its track's. */
  showsClip = $state(false);
  /** The floating editor that lies over the others. */
  front = $state<string | null>(null);

  branchOf(strip: Strip, slot: EffectSlot): Branch | undefined {
    const chosen = this.branches.get(editorKey(strip, slot));
    const { branches = [] } = slot;
    return (
      branches.find(({ id }) => id === chosen) ??
      branches.find(({ effects }) => effects.length > 0) ??
      branches[0]
    );
  }

  popOut(key: string): void {
    const offset = (this.floating.size % CASCADE_STEPS) * CASCADE_PIXELS;
    this.floating.set(key, { left: FIRST_PLACE.left + offset, top: FIRST_PLACE.top + offset });
    this.front = key;
  }

  /** Shows an editor in the rack, in full. */
  restore(key: string): void {
    this.collapsed.delete(key);
    this.floating.delete(key);
  }

  reset(): void {
    this.collapsed.clear();
    this.floating.clear();
    this.branches.clear();
  }
}

export const rackLayout = new RackLayout();
