import type { Channels } from '../../graph/channels.ts';
import { ClipPlayer, type OpenSource } from '../../graph/clip-player.ts';
import type { TrackFeed } from '../../graph/graph.ts';
import type { FeedPlan } from '../../graph/plan-types.ts';
import { kernels } from '../../kernels/instance.ts';

/** Feeds a graph straight from the files, which only offline work can wait for. From `endFrame` on it is silent. */
export class FileFeed implements TrackFeed {
  readonly #players: Map<string, ClipPlayer>;
  readonly #endFrame: number;
  /** Frozen strips that are over by then. What is left of their files is ringing, which goes on as a live filter's does. */
  readonly #ringing = new Set<string>();

  constructor(feeds: readonly FeedPlan[], openSource: OpenSource, endFrame: number) {
    this.#players = new Map(feeds.map((feed) => [feed.trackId, new ClipPlayer(feed, openSource)]));
    this.#endFrame = endFrame;
    for (const { trackId, clips, marginFrames } of feeds)
      if (marginFrames > 0 && clips.every(({ start, length }) => start + length - marginFrames <= endFrame))
        this.#ringing.add(trackId);
  }

  read(trackId: string, channels: Channels, frame: number, frames: number): boolean {
    const isCut = frame + frames > this.#endFrame && !this.#ringing.has(trackId);
    const count = isCut ? Math.max(0, this.#endFrame - frame) : frames;
    for (let index = 0; count < frames && index < channels.length; index++) {
      kernels().clear(channels[index].byteOffset, frames);
    }
    return count > 0 && (this.#players.get(trackId)?.read(channels, frame, count) ?? false);
  }

  scoredFrames(_trackId: string, frame: number, lateFrames: number, frames: number): number {
    return Math.max(0, Math.min(frames, this.#endFrame + lateFrames - frame));
  }
}
