import type { Channels } from '../../graph/channels.ts';
import { ClipPlayer, type OpenSource } from '../../graph/clip-player.ts';
import type { TrackFeed } from '../../graph/graph.ts';
import type { FeedPlan } from '../../graph/plan-types.ts';
import { kernels } from '../../kernels/instance.ts';

/** Feeds a graph straight from the files, which only offline work can wait for. From `endFrame` on it is silent. */
export class FileFeed implements TrackFeed {
  readonly #players: Map<string, ClipPlayer>;
  readonly #endFrame: number;

  constructor(feeds: readonly FeedPlan[], openSource: OpenSource, endFrame: number) {
    this.#players = new Map(feeds.map((feed) => [feed.trackId, new ClipPlayer(feed, openSource)]));
    this.#endFrame = endFrame;
  }

  read(trackId: string, channels: Channels, frame: number, frames: number): boolean {
    const count = Math.max(0, Math.min(frames, this.#endFrame - frame));
    for (let index = 0; count < frames && index < channels.length; index++) {
      kernels().clear(channels[index].byteOffset, frames);
    }
    return count > 0 && (this.#players.get(trackId)?.read(channels, frame, count) ?? false);
  }

  scoredFrames(_trackId: string, frame: number, lateFrames: number, frames: number): number {
    return Math.max(0, Math.min(frames, this.#endFrame + lateFrames - frame));
  }
}
