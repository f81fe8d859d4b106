import { BiquadCascade } from '../filters/cascade.ts';
import { checkSampleRate } from '../filters/checks.ts';
import type { BiquadCoefficients } from '../filters/section.ts';
import { dbToGain } from '../units.ts';

/** The analogue filters behind the 48 kHz coefficients of ITU-R BS.1770, so that any rate gets the same curve. */
const SHELF = { frequencyHz: 1681.974450955533, q: 0.7071752369554196, gainDb: 3.999843853973347 };
const SHELF_MIDDLE_EXPONENT = 0.4996667741545416;
const HIGH_PASS = { frequencyHz: 38.13547087602444, q: 0.5003270373238773 };

function poles(
  { frequencyHz, q }: typeof HIGH_PASS,
  sampleRate: number,
): Record<'k' | 'a0' | 'a1' | 'a2', number> {
  const k = Math.tan(Math.PI * Math.min(0.49, frequencyHz / sampleRate));
  const a0 = 1 + k / q + k * k;
  return { k, a0, a1: (2 * (k * k - 1)) / a0, a2: (1 - k / q + k * k) / a0 };
}

export function kWeightingSections(sampleRate: number): BiquadCoefficients[] {
  const { k, a0, a1, a2 } = poles(SHELF, checkSampleRate(sampleRate));
  const high = dbToGain(SHELF.gainDb);
  const middle = (high ** SHELF_MIDDLE_EXPONENT * k) / SHELF.q;
  const highPass = poles(HIGH_PASS, sampleRate);
  return [
    {
      b0: (high + middle + k * k) / a0,
      b1: (2 * (k * k - high)) / a0,
      b2: (high - middle + k * k) / a0,
      a1,
      a2,
    },
    { b0: 1, b1: -2, b2: 1, a1: highPass.a1, a2: highPass.a2 },
  ];
}

/** The filter through which loudness is measured. */
export class KWeighting extends BiquadCascade {
  constructor({ sampleRate, channelCount }: { sampleRate: number; channelCount: number }) {
    super({ channelCount, sections: kWeightingSections(sampleRate) });
  }
}
