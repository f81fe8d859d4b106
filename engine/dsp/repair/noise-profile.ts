import { RealFft } from '../spectral/real-fft.ts';

const WINDOW_SECONDS = 0.04;
export const OVERLAP = 4;

/** The denoiser's window. Applied twice, and overlapped, it sums to 1. */
export function taperFor(sampleRate: number): Float32Array {
  const size = 2 ** Math.round(Math.log2(WINDOW_SECONDS * sampleRate));
  return Float32Array.from(
    { length: size },
    (_, frame) => Math.sqrt(2 / OVERLAP) * Math.sin((Math.PI * (frame + 0.5)) / size),
  );
}

/** The mean power, for one channel, in each of the denoiser's bins of a recording of noise alone. */
export function noiseProfileOf(channels: readonly Float32Array[], sampleRate: number): Float32Array {
  const taper = taperFor(sampleRate);
  const fft = new RealFft(taper.length);
  const hopFrames = fft.size / OVERLAP;
  const [real, imaginary, profile] = [0, 1, 2].map(() => new Float32Array(fft.binCount));
  for (const channel of channels) {
    // The windows overhang both ends, so that every frame counts the same, however short the recording is.
    const weight = hopFrames / Math.max(channel.length, 1) / channels.length;
    for (let start = hopFrames - fft.size; start < channel.length; start += hopFrames) {
      fft.forward(
        taper.map((gain, frame) => gain * (channel[start + frame] ?? 0)),
        real,
        imaginary,
      );
      for (let bin = 0; bin < profile.length; bin++)
        profile[bin] += weight * (real[bin] ** 2 + imaginary[bin] ** 2);
    }
  }
  return profile;
}
