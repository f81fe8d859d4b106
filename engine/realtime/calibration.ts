// The round trip is found by playing bursts of noise through a loopback cable and correlating what comes back.
import { Random } from '../dsp/random.ts';
import { RealFft } from '../dsp/spectral/index.ts';
import { WavedeskError } from '../errors.ts';
import { withScratchMemory } from '../kernels/memory.ts';
import type { AudioLink } from './audio-link.ts';
import type { AudioReport, LoopbackTest } from './protocol.ts';

const BURSTS = 4;
const AGREEING_BURSTS = 3;
const BURST_FRAMES = 4096;
const BURST_AMPLITUDE = 0.125;
/** How far a true echo's correlation stands above the mean. Noise reaches about 5 times. */
const PROMINENCE = 12;

/** Each burst is different, so an echo of one is never taken for the next. */
export function createLoopbackTest(longestFrames: number): LoopbackTest {
  const periodFrames = longestFrames + BURST_FRAMES;
  const allocate = (): Float32Array => new Float32Array(new SharedArrayBuffer(4 * BURSTS * periodFrames));
  const signal = allocate();
  const random = new Random();
  for (let burst = 0; burst < BURSTS; burst++) {
    for (let frame = 0; frame < BURST_FRAMES; frame++)
      signal[burst * periodFrames + frame] = BURST_AMPLITUDE * random.nextBipolar();
  }
  return { signal, heard: allocate() };
}

/** Null if the burst is not in what was heard. */
function delayOf(burst: Float32Array, heard: Float32Array): number | null {
  const fft = new RealFft(2 ** Math.ceil(Math.log2(heard.length + BURST_FRAMES)));
  const [sent, received] = [burst, heard].map((samples) => {
    const padded = new Float32Array(fft.size);
    const [real, imaginary] = [new Float32Array(fft.binCount), new Float32Array(fft.binCount)];
    padded.set(samples);
    fft.forward(padded, real, imaginary);
    return { real, imaginary };
  });
  const correlation = new Float32Array(fft.size);
  fft.inverse(
    received.real.map((real, bin) => real * sent.real[bin] + received.imaginary[bin] * sent.imaginary[bin]),
    received.real.map((real, bin) => received.imaginary[bin] * sent.real[bin] - real * sent.imaginary[bin]),
    correlation,
  );
  const sizes = correlation.subarray(0, heard.length).map(Math.abs);
  const highest = sizes.reduce((most, size) => Math.max(most, size));
  const mean = Math.sqrt(sizes.reduce((sum, size) => sum + size * size, 0) / sizes.length);
  return highest > PROMINENCE * mean ? sizes.indexOf(highest) : null;
}

export function findRoundTrip({ signal, heard }: LoopbackTest): number {
  const periodFrames = signal.length / BURSTS;
  const delays = Array.from({ length: BURSTS }, (_, burst) => burst * periodFrames).flatMap(
    (start) =>
      withScratchMemory(() =>
        delayOf(signal.subarray(start, start + BURST_FRAMES), heard.subarray(start, start + periodFrames)),
      ) ?? [],
  );
  if (delays.length === 0)
    throw new WavedeskError(
      'The test signal did not come back. Connect an output to an input, and turn both up.',
    );
  const median = delays.sort((first, second) => first - second)[delays.length >> 1];
  if (delays.filter((delay) => Math.abs(delay - median) <= 1).length >= AGREEING_BURSTS) return median;
  throw new WavedeskError(
    `The measurements do not agree (${delays.join(', ')} frames). Try again, or with a larger block.`,
  );
}

/** Listens for up to twice the estimate, and a quarter of a second more. */
export async function measureOverLoopback(
  audio: AudioLink,
  sampleRate: number,
  estimateFrames: number,
  cables?: LoopbackTest['cables'],
): Promise<number> {
  const test = createLoopbackTest(2 * Math.max(0, estimateFrames) + Math.round(sampleRate / 4));
  await new Promise<void>((resolve, reject) => {
    const end = (error?: Error): void => {
      audio.off('report', onReport).off('crash', onCrash);
      if (error) reject(error);
      else resolve();
    };
    const onReport = ({ type }: AudioReport): void => (type === 'loopback' ? end() : undefined);
    const onCrash = (): void => end(new WavedeskError('The audio engine stopped during the measurement.'));
    audio.on('report', onReport).on('crash', onCrash);
    audio.send({ type: 'loopback', ...test, cables });
  });
  return findRoundTrip(test);
}
