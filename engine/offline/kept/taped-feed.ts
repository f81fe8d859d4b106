import type { Channels } from '../../graph/channels.ts';
import type { OpenSource } from '../../graph/clip-player.ts';
import type { FeedPlan } from '../../graph/plan-types.ts';
import { FileFeed } from '../parallel/file-feed.ts';
import type { Stretch } from './fingerprint.ts';
import { TapePlayer, TapeRecorder, type Recording, type Tapes } from './tape.ts';

/** A feed that also plays and records the tapes of one thread's strips. */
export class TapedFeed extends FileFeed {
  readonly #startFrame: number;
  readonly #players = new Map<string, TapePlayer>();
  readonly #recorders = new Map<string, TapeRecorder>();

  constructor(
    { feeds, startFrame, endFrame, tapes }: Stretch & { feeds: readonly FeedPlan[]; tapes?: Tapes },
    stripIds: readonly string[],
    openSource: OpenSource,
  ) {
    super(feeds, openSource, endFrame);
    this.#startFrame = startFrame;
    for (const id of stripIds) {
      const [played, recorded] = [tapes?.played.get(id), tapes?.recorded.get(id)];
      if (played) this.#players.set(id, new TapePlayer(played.path));
      if (recorded !== undefined) this.#recorders.set(id, new TapeRecorder(recorded));
    }
  }

  override read(trackId: string, channels: Channels, frame: number, frames: number): boolean {
    const player = this.#players.get(trackId);
    player?.read(channels, frame - this.#startFrame, frames);
    return player !== undefined || super.read(trackId, channels, frame, frames);
  }

  takeProcessed(stripId: string, channels: Channels | null, frames: number, latencyFrames: number): void {
    this.#recorders.get(stripId)?.write(channels, frames, latencyFrames);
  }

  /** Returns what it has recorded, by strip. */
  close(): Map<string, Recording> {
    for (const player of this.#players.values()) player.close();
    const finished = [...this.#recorders].map(([id, recorder]) => [id, recorder.finish()] as const);
    return new Map(finished.flatMap(([id, recording]) => (recording ? [[id, recording]] : [])));
  }
}
