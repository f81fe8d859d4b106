// A kept signal on disk: stretches of each channel in turn, as they lie in memory, so that nothing is converted. Silence
// is never written, and so takes no room where files can have holes.
import { Sink } from '../../formats/io/sink.ts';
import { FileSource } from '../../formats/io/source.ts';
import type { Channels } from '../../graph/channels.ts';

const STRETCH_FRAMES = 4096;
export const SAMPLE_BYTES = 4;

/** A finished tape. Its first frame is the first that was rendered. */
export interface Recording {
  readonly path: string;
  readonly frames: number;
  /** How late the strip's signal was. */
  readonly latencyFrames: number;
}

/** What a mixdown plays in place of some strips' effects, and where it records others. Both are by strip. */
export interface Tapes {
  readonly played: ReadonlyMap<string, Recording>;
  readonly recorded: ReadonlyMap<string, string>;
}

/** Calls `visit` with each run of a block's samples that lies in one piece on disk. */
function forEachRun(
  channels: Channels,
  tapeFrame: number,
  frames: number,
  visit: (bytes: Uint8Array, position: number) => void,
): void {
  for (let done = 0, count; done < frames; done += count) {
    const within = (tapeFrame + done) % STRETCH_FRAMES;
    const stretchStart = (tapeFrame + done - within) * channels.length;
    count = Math.min(frames - done, STRETCH_FRAMES - within);
    for (const [index, { buffer, byteOffset }] of channels.entries()) {
      const bytes = new Uint8Array(buffer, byteOffset + done * SAMPLE_BYTES, count * SAMPLE_BYTES);
      visit(bytes, (stretchStart + index * STRETCH_FRAMES + within) * SAMPLE_BYTES);
    }
  }
}

/** It never fails an export: if the disk refuses, there is just no recording. */
export class TapeRecorder {
  #sink: Sink | null = null;
  #frames = 0;
  #latencyFrames = 0;

  constructor(path: string) {
    this.#orGiveUp(() => (this.#sink = new Sink(path, { overwrite: true })));
  }

  /** Null is silence. */
  write(channels: Channels | null, frames: number, latencyFrames: number): void {
    const sink = this.#sink;
    if (sink && channels)
      this.#orGiveUp(() =>
        forEachRun(channels, this.#frames, frames, (bytes, at) => sink.writeAt(at, bytes)),
      );
    this.#frames += frames;
    this.#latencyFrames = latencyFrames;
  }

  finish(): Recording | null {
    this.#orGiveUp(() => this.#sink?.commit());
    return this.#sink && { path: this.#sink.path, frames: this.#frames, latencyFrames: this.#latencyFrames };
  }

  discard(): void {
    this.#sink?.discard();
    this.#sink = null;
  }

  #orGiveUp(work: () => unknown): void {
    try {
      work();
    } catch {
      this.discard();
    }
  }
}

export class TapePlayer {
  readonly #file: FileSource;

  constructor(path: string) {
    this.#file = FileSource.open(path);
  }

  read(channels: Channels, tapeFrame: number, frames: number): void {
    forEachRun(channels, tapeFrame, frames, (bytes, at) =>
      bytes.fill(0, this.#file.readInto(bytes, at, bytes.length)),
    );
  }

  close(): void {
    this.#file.close();
  }
}
