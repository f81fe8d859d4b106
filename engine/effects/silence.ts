import { kernels } from '../kernels/instance.ts';
import type { Block } from './definition.ts';

/** An output that stays 200 dB down has died away. */
const DIED_AWAY = 1e-10;

function leadingZeros(channels: readonly Float32Array[], start: number, frames: number): number {
  let count = frames;
  for (let index = 0; count > 0 && index < channels.length; index++)
    count = kernels().leadingZeros(channels[index].byteOffset + start * 4, count);
  return count;
}

/** Looks at the last `count` of `frames`. */
function trailingQuiet(
  channels: readonly Float32Array[],
  frames: number,
  count: number,
  floor: number,
): number {
  let quiet = count;
  for (let index = 0; quiet > 0 && index < channels.length; index++)
    quiet = kernels().trailingQuiet(channels[index].byteOffset + (frames - quiet) * 4, quiet, floor);
  return quiet;
}

/** The first frame from `start` at which a block's input or its key is not 0, or else its length. */
export function firstSound({ channels, sidechain, frames, isSilent }: Block, start: number): number {
  const count = isSilent ? frames - start : leadingZeros(channels, start, frames - start);
  return start + (sidechain ? leadingZeros(sidechain, start, count) : count);
}

/** Counts the frames for which nothing has gone into an effect, and nothing has come out. */
export class QuietCounter {
  frames = 0;
  #inputFrames = 0;

  takeInput({ channels, sidechain, frames }: Block): void {
    const count = channels[0][frames - 1] === 0 ? trailingQuiet(channels, frames, frames, 0) : 0;
    this.#inputFrames = sidechain ? trailingQuiet(sidechain, frames, count, 0) : count;
  }

  takeOutput({ channels, frames }: Block): void {
    const count = trailingQuiet(channels, frames, this.#inputFrames, DIED_AWAY);
    this.frames = count === frames ? this.frames + frames : count;
  }
}
