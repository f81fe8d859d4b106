import type { FrameRange } from '../../engine/session/types.ts';

/** What commands act on. Lists are replaced, never changed in place. Clips and a range exclude each other. */
class Selection {
  /** The track, bus, master or VCA whose effects the rack shows. */
  strip = $state<string | null>(null);
  tracks = $state.raw<readonly string[]>([]);
  clips = $state.raw<readonly string[]>([]);
  readonly clipSet: ReadonlySet<string> = $derived(new Set(this.clips));
  /** It covers `tracks`. */
  range = $state.raw<FrameRange | null>(null);

  selectClips(clips: readonly string[]): void {
    this.clips = clips;
    this.range = null;
  }

  selectRange(range: FrameRange, tracks: readonly string[]): void {
    this.clips = [];
    this.range = range;
    this.tracks = tracks;
  }

  clear(): void {
    this.selectClips([]);
  }
}

export const selection = new Selection();
