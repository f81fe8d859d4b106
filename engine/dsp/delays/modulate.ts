import { WavedeskError } from '../../errors.ts';

/** `signal * (carrierLevel + modulator)`, which leaves `carrierLevel` of the signal between its sidebands. */
export function amplitudeModulate(
  signal: Float32Array,
  modulator: Float32Array,
  carrierLevel = 1,
  target: Float32Array = new Float32Array(signal.length),
): Float32Array {
  if (modulator.length < signal.length || target.length < signal.length) {
    throw new WavedeskError(
      `The modulator and the target must be as long as the signal, ${signal.length} frames.`,
    );
  }
  for (let frame = 0; frame < signal.length; frame++)
    target[frame] = signal[frame] * (carrierLevel + modulator[frame]);
  return target;
}

/** The product of two signals: their sum and difference frequencies alone. */
export function ringModulate(
  signal: Float32Array,
  modulator: Float32Array,
  target?: Float32Array,
): Float32Array {
  return amplitudeModulate(signal, modulator, 0, target);
}
