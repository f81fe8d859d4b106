import { isFastFftSize, nextPowerOfTwo } from '../spectral/lane-fft.ts';
import { DirectStage } from './direct-stage.ts';
import { FftStage } from './fft-stage.ts';
import { HALF_BAND_FILTER, type SincFilter } from './filter.ts';
import type { InputWindow, Stage } from './input-window.ts';

/** Above this, a fraction's terms make the transforms too long. */
const LARGEST_TERM = 10_240;

/** Feeds one stage from another. */
class ChainedStage implements Stage {
  readonly input: InputWindow;
  readonly #first: Stage;
  readonly #second: Stage;

  constructor(first: Stage, second: Stage) {
    this.input = first.input;
    this.#first = first;
    this.#second = second;
  }

  reset(): void {
    this.#first.reset();
    this.#second.reset();
  }

  read(output: readonly Float32Array[], start: number, frames: number): number {
    const between = this.#second.input;
    for (let done = 0; ;) {
      done += this.#second.read(output, start + done, frames - done);
      const passed = done < frames ? this.#first.read(between.channels, between.heldFrames, between.room) : 0;
      if (passed === 0) return done;
      between.endFrame += passed;
    }
  }
}

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}

/** The fastest way to make a fixed conversion. Every pair of the usual rates takes the FFT alone. */
export function fixedRatioStage(
  channelCount: number,
  fromRate: number,
  toRate: number,
  filter: SincFilter,
): Stage {
  const band = Math.min(1, toRate / fromRate);
  const divisor = greatestCommonDivisor(fromRate, toRate);
  const [up, down] = [toRate / divisor, fromRate / divisor];
  if (Math.max(up, down) <= LARGEST_TERM && isFastFftSize(up * down)) {
    return new FftStage({ channelCount, up, down, filter, band, leadFrames: 0 });
  }
  // The steep filter runs by FFT into a rate at least twice the lower one, where a short filter can finish.
  const decimation = nextPowerOfTwo(Math.floor(1 / band) + 1) / 2;
  const leadPeriods = HALF_BAND_FILTER.taps;
  return new ChainedStage(
    new FftStage({
      channelCount,
      up: 2,
      down: decimation,
      filter,
      band,
      leadFrames: leadPeriods * decimation,
    }),
    new DirectStage({
      channelCount,
      fromRate: (2 * fromRate) / decimation,
      toRate,
      filter: HALF_BAND_FILTER,
      narrowestBand: 1,
      startFrame: 2 * leadPeriods,
    }),
  );
}
