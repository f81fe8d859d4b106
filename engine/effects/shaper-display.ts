import { kernels } from '../kernels/instance.ts';
import type { Block, Processor } from './definition.ts';

/** Indices into the `display` of an effect with a transfer curve: the latest block's peaks, as amplitudes. */
export const SHAPER_DISPLAY = { inputPeak: 0, outputPeak: 1 } as const;
export const SHAPER_DISPLAY_LENGTH = 2;

function peakOf({ channels, frames }: Block): number {
  let highest = 0;
  for (let index = 0; index < channels.length; index++) {
    highest = Math.max(highest, kernels().peak(channels[index].byteOffset, frames));
  }
  return highest;
}

/** Gives a processor the figures that place the live signal on its curve. */
export function withShaperDisplay<Values>(processor: Processor<Values>): Processor<Values> {
  const display = new Float32Array(SHAPER_DISPLAY_LENGTH);
  return {
    ...processor,
    display,
    process(block) {
      display[SHAPER_DISPLAY.inputPeak] = peakOf(block);
      processor.process(block);
      display[SHAPER_DISPLAY.outputPeak] = peakOf(block);
    },
  };
}
