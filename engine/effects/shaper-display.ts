import { kernels } from '../kernels/instance.ts';
import type { Block, Processor } from './definition.ts';

/** Indices into the `display` of an effect with a transfer curve: the latest peaks, as amplitudes. */
export const SHAPER_DISPLAY = { inputPeak: 0, outputPeak: 1 } as const;
export const SHAPER_DISPLAY_LENGTH = 2;

/** Blocks can be as short as one step of a moving parameter, far less than a cycle of a bass note. */
const HOLD_FRAMES = 1024;

/** Keeps the peak of the last one or two holds in one place of a display. */
class HeldPeak {
  /** The hold that is running, and the one before it. */
  readonly #peaks = new Float32Array(2);
  readonly #display: Float32Array;
  readonly #place: number;
  #frames = 0;

  constructor(display: Float32Array, place: number) {
    this.#display = display;
    this.#place = place;
  }

  take({ channels, frames }: Block): void {
    const peaks = this.#peaks;
    if (this.#frames >= HOLD_FRAMES) {
      peaks[1] = peaks[0];
      peaks[0] = this.#frames = 0;
    }
    for (let index = 0; index < channels.length; index++)
      peaks[0] = Math.max(peaks[0], kernels().peak(channels[index].byteOffset, frames));
    this.#frames += frames;
    this.#display[this.#place] = Math.max(peaks[0], peaks[1]);
  }
}

/** Gives a processor the figures that place the live signal on its curve. */
export function withShaperDisplay<Values>(processor: Processor<Values>): Processor<Values> {
  const display = new Float32Array(SHAPER_DISPLAY_LENGTH);
  const input = new HeldPeak(display, SHAPER_DISPLAY.inputPeak);
  const output = new HeldPeak(display, SHAPER_DISPLAY.outputPeak);
  return {
    ...processor,
    display,
    process(block) {
      input.take(block);
      processor.process(block);
      output.take(block);
    },
  };
}
