import { nextPowerOfTwo } from '../spectral/lane-fft.ts';
import { RealFft } from '../spectral/real-fft.ts';

/** Keeps the bass from deciding alone. */
const EMPHASIS = 0.9;
const LEAST_LIKENESS = 0.3;

/**
 * How many frames later, or earlier, a sound is most like what it is on either side of a gap, the best first. Each place
 * lies wholly within the sound and clear of the gap. It allocates kernel memory.
 */
export function findLookAlikes(
  channels: readonly Float32Array[],
  gap: { readonly start: number; readonly end: number },
  marginFrames: number,
  count: number,
): number[] {
  const { length } = channels[0];
  const [first, last] = [Math.max(0, gap.start - marginFrames), Math.min(length, gap.end + marginFrames)];
  const fft = new RealFft(nextPowerOfTwo(Math.max(32, length)));
  const sound = new Float32Array(fft.size);
  for (const samples of channels)
    for (let frame = 1; frame < length; frame++)
      sound[frame] += samples[frame] - EMPHASIS * samples[frame - 1];
  const sides = new Float32Array(fft.size);
  sides.set(sound.subarray(first, last));
  sides.fill(0, gap.start - first, gap.end - first);

  const [whole, wanted] = [sound, sides].map((samples) => {
    const [real, imaginary] = [new Float32Array(fft.binCount), new Float32Array(fft.binCount)];
    fft.forward(samples, real, imaginary);
    return { real, imaginary };
  });
  const likeness = sides;
  fft.inverse(
    whole.real.map((real, bin) => real * wanted.real[bin] + whole.imaginary[bin] * wanted.imaginary[bin]),
    whole.real.map((real, bin) => whole.imaginary[bin] * wanted.real[bin] - real * wanted.imaginary[bin]),
    likeness,
  );
  const sums = new Float64Array(length + 1);
  for (let frame = 0; frame < length; frame++) sums[frame + 1] = sums[frame] + sound[frame] ** 2;
  const energyAt = (shift: number): number =>
    sums[gap.start + shift] - sums[first + shift] + sums[last + shift] - sums[gap.end + shift];
  const own = energyAt(0);
  const places = likeness.subarray(0, length - (last - first) + 1);
  for (let place = 0; place < places.length; place++) {
    const isClear = place >= gap.end || place + (last - first) <= gap.start;
    const energy = energyAt(place - first);
    // Near silence, the transform's rounding would pass for a likeness.
    places[place] = isClear && energy > 1e-3 * own ? places[place] / Math.sqrt(own * energy) : 0;
  }

  const shifts: number[] = [];
  while (shifts.length < count) {
    let best = 0;
    for (let place = 1; place < places.length; place++) if (places[place] > places[best]) best = place;
    if (!(places[best] >= LEAST_LIKENESS)) break;
    shifts.push(best - first);
    places.fill(0, Math.max(0, best - marginFrames), best + marginFrames);
  }
  return shifts;
}
