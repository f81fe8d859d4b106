import { setImmediate } from 'node:timers/promises';
import type { InputFile } from './input-file.ts';
import { CHUNK_FRAMES, type ToDevice } from './protocol.ts';

/** Reads one input ahead of the device. */
export class Feeder {
  readonly #input: InputFile;
  readonly #player: number;
  readonly #aheadChunks: number;
  readonly #send: (message: ToDevice) => void;
  #wanted: { readonly cue: number; readonly frame: number } | null = null;
  #room = 0;
  #isClosed = false;
  #wake: () => void = () => undefined;

  constructor(input: InputFile, player: number, aheadFrames: number, send: (message: ToDevice) => void) {
    this.#input = input;
    this.#player = player;
    this.#aheadChunks = Math.ceil(aheadFrames / CHUNK_FRAMES);
    this.#send = send;
  }

  cue(cue: number, frame: number): void {
    this.#wanted = { cue, frame };
    this.#room = this.#aheadChunks;
    this.#wake();
  }

  chunkPlayed(cue: number): void {
    if (cue === this.#wanted?.cue) this.#room++;
    this.#wake();
  }

  close(): void {
    this.#isClosed = true;
    this.#wake();
  }

  /** Runs until `close`. */
  async run(): Promise<void> {
    const channels = Array.from(
      { length: this.#input.spec.channelCount },
      () => new Float32Array(CHUNK_FRAMES),
    );
    let cue = -1;
    let hasEnded = false;
    while (!this.#isClosed) {
      if (this.#wanted && this.#wanted.cue !== cue) {
        ({ cue } = this.#wanted);
        hasEnded = false;
        await this.#input.locate(this.#wanted.frame);
      } else if (this.#room > 0 && !hasEnded) {
        this.#room--;
        const frames = await this.#input.read(channels, CHUNK_FRAMES);
        hasEnded = frames < CHUNK_FRAMES;
        this.#send({ type: 'audio', cue, player: this.#player, channels, frames });
        // The other files, and the recordings, get their turn.
        await setImmediate();
      } else await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }
}
