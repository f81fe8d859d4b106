import { spawnSync } from 'node:child_process';
import { measureLoudness } from '../../../engine/dsp/loudness/index.ts';
import { fromDb, noise, sine } from '../../rig/signals.ts';
import { interleave } from '../../rig/tools.ts';

const sampleRate = 48000;
const LOUDNESS = [-0.1, 0.1];
const RANGE = [-1, 1];
const TRUE_PEAK = [-0.4, 0.2];

/** A 1 kHz sine in steps of [dBFS, seconds]. */
function steps(...parts) {
  const samples = new Float32Array(
    parts.reduce((sum, [, seconds]) => sum + Math.round(seconds * sampleRate), 0),
  );
  let at = 0;
  for (const [levelDb, seconds] of parts) {
    const tenMilliseconds = sine(1000, 480, { amplitude: fromDb(levelDb) });
    for (const end = at + Math.round(seconds * sampleRate); at < end; at += 480)
      samples.set(tenMilliseconds, at);
  }
  return samples;
}

const stereo = (samples) => [samples, samples];

function fadedSine(divisor, degrees) {
  const samples = sine(sampleRate / divisor, 9600, { phase: (degrees * Math.PI) / 180 });
  return samples.map((sample, frame) => sample * Math.min(1, frame / 480, (9599 - frame) / 480));
}

/** Each is a name, the signal, the figure that is read, its right value, and the tolerance below and above. */
export const EBU_CASES = [
  ...[
    ['maxMomentaryLufs', 'momentary'],
    ['maxShortTermLufs', 'short-term'],
    ['integratedLufs', 'integrated'],
  ].map(([figure, name]) => [`-23 dBFS, ${name}`, () => stereo(steps([-23, 20])), figure, -23, LOUDNESS]),
  [
    '-72, -36, -23, -36, -72 dBFS, integrated',
    () => stereo(steps([-72, 10], [-36, 10], [-23, 60], [-36, 10], [-72, 10])),
    'integratedLufs',
    -23,
    LOUDNESS,
  ],
  [
    '-26, -20, -26 dBFS, integrated',
    () => stereo(steps([-26, 20], [-20, 20.1], [-26, 20])),
    'integratedLufs',
    -23,
    LOUDNESS,
  ],
  [
    'Five channels, integrated',
    () => [-28, -28, -24, -30, -30].map((levelDb) => steps([levelDb, 20])),
    'integratedLufs',
    -23,
    LOUDNESS,
  ],
  [
    '400 ms after 60 ms of silence, highest momentary',
    () => burstAfter(0.06),
    'maxMomentaryLufs',
    -23,
    LOUDNESS,
  ],
  ...[
    [10, -20, -30],
    [5, -20, -15],
    [20, -40, -20],
    [15, -50, -35, -20, -35, -50],
  ].map(([rangeLu, ...levels]) => [
    `${levels.join(', ')} dBFS, range`,
    () => stereo(steps(...levels.map((levelDb) => [levelDb, 20]))),
    'rangeLu',
    rangeLu,
    RANGE,
  ]),
  ...[
    [4, 45],
    [6, 60],
    [8, 67.5],
  ].map(([divisor, degrees]) => [
    `Amplitude 0.5 at ${48 / divisor} kHz and ${degrees}°, true peak`,
    () => stereo(fadedSine(divisor, degrees)),
    'truePeakDb',
    -6,
    TRUE_PEAK,
  ]),
];

export const burstAfter = (seconds) => stereo(steps([-Infinity, seconds], [-23, 0.4], [-Infinity, 0.2]));

export const readCase = ([, make, figure]) => measureLoudness(make(), { sampleRate })[figure];

/** Decaying bursts of noise over a bass note, swelling and fading like a piece of music. */
export function programme(rate, seconds, channelCount = 2) {
  return Array.from({ length: channelCount }, (_, index) =>
    noise(rate * seconds, { seed: index + 1 }).map((sample, frame) => {
      const time = frame / rate;
      const swell = fromDb(-12 + 11 * Math.sin(0.6 * time));
      return swell * (sample * Math.exp(-9 * (time % 0.43)) + 0.3 * Math.sin(345 * (index + 1) * time));
    }),
  );
}

/** FFmpeg's last running figures, which have more digits than its summary. */
export function ffmpegLoudness(channels, rate) {
  const input = ['-f', 'f32le', '-ar', String(rate), '-ac', String(channels.length), '-i', '-'];
  const filter = ['-af', 'ebur128=peak=true:metadata=1,ametadata=print:file=-', '-f', 'null', '-'];
  const { stdout } = spawnSync('ffmpeg', ['-v', 'error', ...input, ...filter], {
    input: Buffer.from(interleave(channels).buffer),
    encoding: 'utf8',
  });
  const last = (key) => Number([...stdout.matchAll(new RegExp(`r128\\.${key}=(.*)`, 'g'))].at(-1)[1]);
  const peaks = channels.map((_, index) => last(`true_peaks_ch${index}`));
  return { integratedLufs: last('I'), rangeLu: last('LRA'), truePeakDb: 20 * Math.log10(Math.max(...peaks)) };
}

export default function loudnessSections() {
  const music = programme(sampleRate, 30);
  const [ours, theirs] = [measureLoudness(music, { sampleRate }), ffmpegLoudness(music, sampleRate)];
  const compared = [
    ['integratedLufs', 'integrated'],
    ['rangeLu', 'range'],
    ['truePeakDb', 'true peak'],
  ];
  return [
    {
      title: 'Loudness',
      method:
        'Cases after EBU Tech 3341 and 3342, rebuilt at 48 kHz from sines (1 kHz unless stated); the EBU’s own files have not been run. ' +
        'The tolerances are ±0.1 LU for loudness, ±1 LU for range, and +0.2/-0.4 dB for true peak. ' +
        'In the last three rows the signal is 30 s of noise bursts over a bass note, and the expected figure is FFmpeg’s `ebur128`.',
      table: [
        ['Signal and figure', 'Expected', 'Measured'],
        ...EBU_CASES.map((entry) => [entry[0], entry[3].toFixed(2), readCase(entry).toFixed(2)]),
        ...compared.map(([figure, name]) => [
          `Bursts, ${name}`,
          theirs[figure].toFixed(2),
          ours[figure].toFixed(2),
        ]),
      ],
      plots: [],
    },
  ];
}
