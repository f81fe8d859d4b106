// Test signals and measurements. They use none of the product's DSP, so they can judge it.

export const toDb = (gain) => 20 * Math.log10(Math.abs(gain));
export const fromDb = (db) => 10 ** (db / 20);

export function sine(frequencyHz, frames, { sampleRate = 48000, amplitude = 0.5, phase = 0 } = {}) {
  const step = (2 * Math.PI * frequencyHz) / sampleRate;
  return Float32Array.from({ length: frames }, (_, frame) => amplitude * Math.sin(step * frame + phase));
}

/** A seeded generator of numbers in [0, 1). */
export function seededRandom(seed = 1) {
  let state = (Math.imul(seed, 2654435761) >>> 0) % 2147483646 || 1;
  return () => ((state = (state * 48271) % 2147483647) - 1) / 2147483646;
}

export function noise(frames, { seed = 1, amplitude = 0.5 } = {}) {
  const random = seededRandom(seed);
  return Float32Array.from({ length: frames }, () => amplitude * (2 * random() - 1));
}

export function impulse(frames, at = 0, amplitude = 1) {
  const samples = new Float32Array(frames);
  samples[at] = amplitude;
  return samples;
}

export function peak(samples) {
  let highest = 0;
  for (const sample of samples) highest = Math.max(highest, Math.abs(sample));
  return highest;
}

export function rms(samples) {
  let sum = 0;
  for (const sample of samples) sum += sample * sample;
  return Math.sqrt(sum / samples.length);
}

/** The largest difference between two signals, which must be equally long. NaN if either holds one. */
export function maxDifference(first, second) {
  if (first.length !== second.length) throw new Error(`Lengths differ: ${first.length} and ${second.length}`);
  let highest = 0;
  for (let frame = 0; frame < first.length; frame++)
    highest = Math.max(highest, Math.abs(first[frame] - second[frame]));
  return highest;
}

/** The largest jump between neighbouring samples, which shows a click. */
export function largestStep(samples) {
  return maxDifference(samples.subarray(1), samples.subarray(0, -1));
}

/** The amplitude of one frequency, through a Hann window. */
export function amplitudeAt(samples, frequencyHz, sampleRate = 48000) {
  let real = 0;
  let imaginary = 0;
  for (let frame = 0; frame < samples.length; frame++) {
    const weighted = samples[frame] * (1 - Math.cos((2 * Math.PI * frame) / samples.length));
    real += weighted * Math.cos((2 * Math.PI * frequencyHz * frame) / sampleRate);
    imaginary += weighted * Math.sin((2 * Math.PI * frequencyHz * frame) / sampleRate);
  }
  return (2 * Math.hypot(real, imaginary)) / samples.length;
}

/** Cuts `frames` into [start, end] pairs of seeded random lengths. */
export function* randomBlocks(frames, { seed = 1, longest = 700 } = {}) {
  const random = seededRandom(seed);
  for (let start = 0; start < frames;) {
    const end = Math.min(frames, start + 1 + Math.floor(random() * longest));
    yield [start, end];
    start = end;
  }
}

/** Cuts the silence from both ends. */
export function sounding(channels) {
  const isSound = (_, frame) => channels.some((channel) => channel[frame] !== 0);
  const [start, end] = [channels[0].findIndex(isSound), channels[0].findLastIndex(isSound) + 1];
  return channels.map((channel) => channel.subarray(start, end));
}
