import { withGroupedTracks } from '../../engine/session/edit-groups.ts';
import type { FrameRange, ParamRef } from '../../engine/session/types.ts';
import { host } from '../host/host.svelte.ts';

/** What commands act on. Lists are replaced, never changed in place. Clips and the two ranges exclude each other. */
class Selection {
  /** The track, bus, master or VCA whose effects the rack shows. */
  strip = $state<string | null>(null);
  /** The track that is selected only because one always is, until the user selects something. */
  unaskedTrack: string | null = null;
  tracks = $state.raw<readonly string[]>([]);
  clips = $state.raw<readonly string[]>([]);
  readonly clipSet: ReadonlySet<string> = $derived(new Set(this.clips));
  /** It covers `tracks`. */
  range = $state.raw<FrameRange | null>(null);
  /** A range of one automation lane, which has nothing to do with the audio above it. */
  laneRange = $state.raw<(ParamRef & FrameRange) | null>(null);

  selectClips(clips: readonly string[]): void {
    this.clips = clips;
    this.range = this.laneRange = null;
  }

  /** It also covers the other tracks of their edit groups. */
  selectRange(range: FrameRange, tracks: readonly string[]): void {
    this.clear();
    this.range = range;
    this.tracks = host.session ? withGroupedTracks(host.session, tracks).map(({ id }) => id) : tracks;
  }

  selectLaneRange(range: ParamRef & FrameRange): void {
    this.clear();
    this.laneRange = range;
  }

  clear(): void {
    this.selectClips([]);
  }
}

export const selection = new Selection();
