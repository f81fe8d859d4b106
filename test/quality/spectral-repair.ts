// Intruders that are added to clean sound, and how much of each a spectral repair leaves.
import { repairPatch } from '../../engine/dsp/repair/spectral-patch.ts';
import { noise, rms, toDb } from '../rig/signals.ts';

const RATE = 48_000;

/** Noise through the resonances of a throat, with a sharp start and a slow end. */
function cough(frames) {
  const breath = noise(frames, { seed: 5 });
  const sound = new Float32Array(frames);
  for (const [frequencyHz, widthHz] of [
    [500, 250],
    [1500, 400],
    [2600, 600],
  ]) {
    const radius = Math.exp((-Math.PI * widthHz) / RATE);
    const turn = 2 * radius * Math.cos((2 * Math.PI * frequencyHz) / RATE);
    for (let frame = 0, last = 0, older = 0; frame < frames; frame++) {
      [last, older] = [
        (1 - radius) * (breath[frame] - (breath[frame - 2] ?? 0)) + turn * last - radius ** 2 * older,
        last,
      ];
      sound[frame] += last * Math.min(1, frame / 400) * (1 - frame / frames) ** 2;
    }
  }
  return sound;
}

const beep = (frames) =>
  Float32Array.from(
    { length: frames },
    (_, frame) =>
      Math.sin((2 * Math.PI * 1000 * frame) / RATE) * Math.min(1, frame / 480, (frames - frame) / 480),
  );

export const INTRUDERS = [
  { name: 'Beep', sound: beep(0.4 * RATE), lowHz: 850, highHz: 1150 },
  { name: 'Cough', sound: cough(0.3 * RATE), lowHz: 60, highHz: 16_000 },
];

/**
 * Adds an intruder at `start`, 6 dB above the sound around it. Each figure is the RMS difference from the clean sound over
 * the patch, in dB relative to the two seconds of clean sound around it.
 */
export function judgePatch(clean, start, { sound, lowHz, highHz }) {
  const patch = { start: start - 480, end: start + sound.length + 480, lowHz, highHz };
  const level = rms(clean.subarray(start - RATE, start + RATE));
  const gain = (2 * level) / rms(sound);
  const damaged = clean.map((sample, frame) => sample + gain * (sound[frame - start] ?? 0));
  const errorDb = (samples) =>
    toDb(
      rms(samples.subarray(start, start + sound.length).map((sample, at) => sample - clean[start + at])) /
        level,
    );
  const repaired = (samples, more) => {
    const copy = samples.slice();
    repairPatch([copy], RATE, { ...patch, ...more });
    return errorDb(copy);
  };
  return {
    damagedDb: errorDb(damaged),
    attenuatedDb: Math.min(...[6, 12, 24, 60].map((reductionDb) => repaired(damaged, { reductionDb }))),
    healedDb: repaired(damaged),
    harmDb: repaired(clean),
  };
}
