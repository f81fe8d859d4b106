import { clipEnd } from '../../engine/session/clips.ts';
import { allClipsOf } from '../../engine/session/notes/placed.ts';
import type { Session } from '../../engine/session/types.ts';
import { playhead } from '../state/playhead.svelte.ts';
import { preferences } from '../state/preferences.svelte.ts';
import { interaction } from './interaction.svelte.ts';
import { nearestLine } from './lattice.ts';
import { viewport } from './viewport.svelte.ts';

const REACH_PIXELS = 8;

/** Snaps the positions of one gesture to what was there when it began. Holding Shift lets go. */
export class Snapper {
  readonly #targets: number[] = [];

  /** `moving` holds the ids of the clips or markers that are being dragged, or `playhead`. */
  constructor(session: Session, moving: readonly string[] = []) {
    const skipped = new Set(moving);
    if (preferences.snapToEdges.value) {
      for (const clip of session.tracks.flatMap((track) => allClipsOf(session, track))) {
        if (!skipped.has(clip.id)) this.#targets.push(clip.start, clipEnd(clip));
      }
    }
    if (preferences.snapToMarkers.value) {
      for (const { id, at, length } of session.markers)
        if (!skipped.has(id)) this.#targets.push(at, at + length);
      for (const name of ['loop', 'punch'] as const) {
        if (!skipped.has(name)) this.#targets.push(session[name].start, session[name].end);
      }
      if (!skipped.has('playhead')) this.#targets.push(playhead.frame);
    }
  }

  snap(frame: number, keys: { shiftKey: boolean }): number {
    return Math.max(0, frame + this.correction([frame], keys));
  }

  /** How far to move something with these edges. A clip's edge or a marker within reach wins over the grid. */
  correction(edges: readonly number[], { shiftKey }: { shiftKey: boolean }): number {
    interaction.snapFrame = null;
    if (!preferences.snap.value || shiftKey) return 0;
    let best = REACH_PIXELS * viewport.framesPerPixel;
    let snapped: number | null = null;
    for (const edge of edges) {
      for (const target of this.#targets) {
        if (Math.abs(target - edge) < Math.abs(best)) [best, snapped] = [target - edge, target];
      }
    }
    if (snapped !== null) {
      if (interaction.isDragging) interaction.snapFrame = snapped;
      return best;
    }
    if (!preferences.snapToGrid.value || !viewport.grid) return 0;
    return nearestLine(viewport.grid.snap, edges[0]) - edges[0];
  }
}
