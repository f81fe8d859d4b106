import type { KeyedDynamics } from '../dsp/dynamics/keyed.ts';
import { Ramp } from '../dsp/ramp.ts';
import type { Processor } from './definition.ts';

/** Indices into the `display` of a compressor or gate: the key's peak, and the reduction as a positive figure. */
export const DYNAMICS_DISPLAY = { inputDb: 0, reductionDb: 1 } as const;
export const DYNAMICS_DISPLAY_LENGTH = 2;

/** A compressor or gate as a processor that listens to any sidechain and fills the display. */
export function dynamicsProcessor<Values>(
  dynamics: KeyedDynamics,
  update: (values: Values) => void,
  makeup = new Ramp(1),
): Processor<Values> {
  const display = new Float32Array(DYNAMICS_DISPLAY_LENGTH);
  const show = (): void => dynamics.report(display, DYNAMICS_DISPLAY.inputDb, DYNAMICS_DISPLAY.reductionDb);
  return {
    display,
    update,
    reset() {
      dynamics.reset();
      makeup.settle();
      show();
    },
    process({ channels, frames, sidechain }) {
      dynamics.process(channels, frames, sidechain ?? channels);
      makeup.applyTo(channels, frames);
      show();
    },
  };
}
