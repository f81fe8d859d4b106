// Synthetic music and talk, whose true times are known.
import { noise, seededRandom } from './signals.ts';

const RATE = 48000;

const DRUMS = {
  kick: (age) =>
    0.5 * Math.sin(2 * Math.PI * (50 * age + 1.5 * (1 - Math.exp(-age / 0.02)))) * Math.exp(-age / 0.06),
  snare: (age, hiss) => (0.5 * hiss + 0.15 * Math.sin(2 * Math.PI * 190 * age)) * Math.exp(-age / 0.04),
  hat: (age, hiss, before) => 0.06 * (hiss - before) * Math.exp(-age / 0.012),
};

/** Kick and snare on alternate beats and a hat between, with the frame of each hit. `looseMs` is a player's error. */
export function drumBeat(bpm, seconds, { looseMs = 0 } = {}) {
  const random = seededRandom(5);
  const samples = new Float32Array(Math.round(seconds * RATE));
  const hiss = noise(samples.length + 1);
  const hits = [];
  for (let eighth = 0; eighth < (seconds * bpm) / 30 - 0.01; eighth++) {
    const start = Math.max(
      0,
      Math.round(RATE * ((30 * eighth) / bpm + (looseMs / 1000) * (2 * random() - 1))),
    );
    const drum = DRUMS[['kick', 'hat', 'snare', 'hat'][eighth % 4]];
    hits.push(start);
    for (let frame = start; frame < Math.min(samples.length, start + RATE / 2); frame++)
      samples[frame] += drum((frame - start) / RATE, hiss[frame + 1], hiss[frame]);
  }
  return { samples, hits };
}

/** Syllables of buzz and hiss, of uneven lengths, with pauses. */
export function babble(seconds, seed = 1) {
  const random = seededRandom(seed);
  const samples = noise(seconds * RATE, { seed, amplitude: 0.05 });
  for (let start = 0, frames; start < samples.length; start += frames) {
    frames = Math.round(RATE * (0.08 + 0.35 * random()));
    const [level, pitchHz, glide] = [random() < 0.25 ? 0 : random(), 100 + 120 * random(), random() - 0.5];
    for (let age = 0; age < frames && start + age < samples.length; age++) {
      const turns = (pitchHz * age * (1 + (0.3 * glide * age) / frames)) / RATE;
      const buzz = 0.2 * Math.tanh(8 * Math.sin(2 * Math.PI * turns));
      samples[start + age] =
        level * Math.sin((Math.PI * age) / frames) ** 0.5 * (buzz + samples[start + age]);
    }
  }
  return samples;
}
