import { DISTORTION_SHAPES } from '../../../engine/dsp/distortion/index.ts';
import { OVERSAMPLING_FACTORS } from '../../../engine/dsp/oversampling/index.ts';
import { applyEffect } from '../../../engine/effects/standalone.ts';
import { amplitudeAt, fromDb, maxDifference, sine, toDb } from '../../rig/signals.ts';

const sampleRate = 48000;
const TONE_HZ = 4999;
/** The slowest filter, a trap for DC at 3 Hz, has settled by then. */
const SETTLING_FRAMES = 24000;

const turns = (wave) =>
  Float64Array.from({ length: sampleRate }, (_, step) => wave((2 * Math.PI * step) / sampleRate));
const [cosines, sines] = [turns(Math.cos), turns(Math.sin)];

/** The Fourier transform of every `stride`th sample of one second, by its prime factors 2, 3 and 5. */
function transform(samples, start = 0, stride = 1) {
  const length = sampleRate / stride;
  const radix = length <= 15 ? length : [2, 3, 5].find((factor) => length % factor === 0);
  const bins = new Float64Array(2 * length);
  for (let part = 0; part < radix; part++) {
    const first = start + part * stride;
    const inner =
      radix === length ? Float64Array.of(samples[first], 0) : transform(samples, first, stride * radix);
    for (let bin = 0; bin < length; bin++) {
      const at = (2 * bin) % inner.length;
      const step = (part * bin * stride) % sampleRate;
      bins[2 * bin] += inner[at] * cosines[step] + inner[at + 1] * sines[step];
      bins[2 * bin + 1] += inner[at + 1] * cosines[step] - inner[at] * sines[step];
    }
  }
  return bins;
}

/** The power at each whole hertz of the distorted tone. One second of it repeats exactly, so it needs no window. */
function distortedPowers(type, params) {
  const tone = sine(TONE_HZ, sampleRate + SETTLING_FRAMES + 500, { amplitude: fromDb(-6) });
  const [output] = applyEffect(type, [tone], { sampleRate, params });
  const bins = transform(output.subarray(SETTLING_FRAMES));
  return Array.from(
    { length: 20001 },
    (_, hz) => (bins[2 * hz] ** 2 + bins[2 * hz + 1] ** 2) / (sampleRate / 2) ** 2,
  );
}

/** Power off the harmonics relative to power on them, from 20 Hz to 20 kHz. */
export function effectAliasingDb(type, params) {
  const totals = { on: 0, off: 0 };
  distortedPowers(type, params).forEach(
    (power, hz) => (totals[hz % TONE_HZ === 0 ? 'on' : 'off'] += hz >= 20 ? power : 0),
  );
  return 10 * Math.log10(totals.off / totals.on);
}

export const aliasingDb = (params) => effectAliasingDb('distortion', { driveDb: 24, ...params });

/** For a tone too quiet to distort: the wet signal's gain, and how far it is from a pure change of level. */
export function quietResponse(oversampling, frequencyHz, rate = sampleRate) {
  const amplitude = 0.01;
  const tone = sine(frequencyHz, 6000, { amplitude, sampleRate: rate });
  const params = { shape: 'hard', driveDb: 0, oversampling };
  const wet = applyEffect('distortion', [tone], { sampleRate: rate, params })[0].subarray(500, 5500);
  const gain = amplitudeAt(wet, frequencyHz, rate) / amplitude;
  const scaled = tone.subarray(500, 5500).map((sample) => gain * sample);
  return { gainDb: toDb(gain), outOfPhaseDb: toDb(maxDifference(wet, scaled) / amplitude) };
}

function spectrumPoints(params) {
  const powers = distortedPowers('distortion', { driveDb: 24, ...params });
  return Array.from({ length: 400 }, (_, band) => {
    const strongest = Math.max(...powers.slice(band * 50, band * 50 + 50));
    return [band * 50 + 25, Math.max(-160, 10 * Math.log10(strongest))];
  });
}

export default function distortionSections() {
  const factors = OVERSAMPLING_FACTORS;
  const plain = { oversampling: 1, antialias: false };
  return [
    {
      title: 'Aliasing in distortion',
      method:
        'A 4,999 Hz sine at -6 dBFS and 48 kHz, with 24 dB of drive. The figure is the power off the harmonics ' +
        'relative to the power on them, from 20 Hz to 20 kHz, in dB. "Plain" has anti-aliasing off, at 1x. ' +
        'The limits for the three clips are -60 at 4x and -90 at 16x.',
      table: [
        ['Shape', 'Plain', ...factors.map((factor) => `${factor}x`)],
        ...DISTORTION_SHAPES.map((shape) => [
          shape,
          ...[plain, ...factors.map((oversampling) => ({ oversampling }))].map((params) =>
            aliasingDb({ shape, ...params }).toFixed(0),
          ),
        ]),
      ],
      plots: [
        {
          name: 'distortion-aliasing',
          title: 'The hard clip of a 4,999 Hz sine: the strongest line in each 50 Hz',
          x: { label: 'Frequency (Hz)', min: 0, max: 20000 },
          y: { label: 'Level (dBFS)', min: -160, max: 10 },
          series: [
            { label: 'Plain', points: spectrumPoints({ shape: 'hard', ...plain }) },
            ...[4, 16].map((oversampling) => ({
              label: `${oversampling}x`,
              points: spectrumPoints({ shape: 'hard', oversampling }),
            })),
          ],
        },
      ],
    },
    {
      title: 'Treble and phase in distortion',
      method:
        'A sine too quiet to clip, at 48 kHz. The last column is what remains at 10 kHz when the dry signal, ' +
        'matched in level, is taken from the wet one: half a sample of error would leave -4 dB. ' +
        'At 1x, anti-aliasing averages neighbouring samples, which dulls the top octave; lifting it back would lift the aliases too.',
      table: [
        ['Oversampling', '10 kHz (dB)', '15 kHz (dB)', '20 kHz (dB)', 'Out of phase (dB)'],
        ...factors.map((factor) => [
          `${factor}x`,
          ...[10000, 15000, 20000].map((hz) =>
            (Math.round(quietResponse(factor, hz).gainDb * 100) / 100).toFixed(2),
          ),
          quietResponse(factor, 10000).outOfPhaseDb.toFixed(0),
        ]),
      ],
      plots: [],
    },
  ];
}
