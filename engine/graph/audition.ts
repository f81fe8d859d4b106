import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import { allocateChannels, unscoped } from '../kernels/memory.ts';
import { MAX_STRIP_CHANNELS } from '../session/meters.ts';
import { remix, type Channels } from './channels.ts';
import { CROSSFADE_FRAMES, crossfade } from './crossfader.ts';
import type { SignalSource } from './signal.ts';

function buffersOfEachWidth(): Channels[] {
  const buffers = unscoped(() => allocateChannels(MAX_STRIP_CHANNELS, MAX_BLOCK_FRAMES));
  return Array.from({ length: MAX_STRIP_CHANNELS + 1 }, (_, count) => buffers.slice(0, count));
}

/** Fades from the master to a point that the person listens to, and back. */
export class Audition {
  readonly #mixes = buffersOfEachWidth();
  readonly #incoming = buffersOfEachWidth();
  /** Once the point is no longer tapped, its last samples are what fades out. */
  readonly #lastSamples = new Float32Array(MAX_STRIP_CHANNELS);
  readonly #presence = new Ramp(0);
  #source: SignalSource | null = null;

  listenTo(source: SignalSource | null): void {
    this.#source = source;
    this.#presence.moveTo(source ? 1 : 0, CROSSFADE_FRAMES);
  }

  /** What is heard in place of the master's latest block. */
  process(master: Channels, frames: number): Channels {
    if (this.#presence.restsAt(0)) return master;
    const mix = this.#mixes[master.length];
    const incoming = this.#incoming[master.length];
    remix(mix, master, frames);
    if (this.#source) remix(incoming, this.#source.signal('listened'), frames);
    for (let index = 0; index < incoming.length; index++) {
      if (this.#source) this.#lastSamples[index] = incoming[index][frames - 1];
      else incoming[index].fill(this.#lastSamples[index], 0, frames);
    }
    crossfade(mix, incoming, this.#presence, frames);
    return mix;
  }
}
