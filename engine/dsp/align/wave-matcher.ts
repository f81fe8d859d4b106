import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, allocateFloat32 } from '../../kernels/memory.ts';
import { RecentAudio, readPadded, type SeekableAudio } from '../listening/held-audio.ts';
import { RealFft } from '../spectral/real-fft.ts';
import { READ_REACH_FRAMES, StreamReader } from '../stretch/stream-reader.ts';
import { MAX_DRIFT, along, type Line, type Match } from './line.ts';

/** How far from the line a match is looked for. */
const REACH_FRAMES = 640;
/** A peak must stand this many times above the correlation's root mean square. Noise reaches about 4. */
const LEAST_PROMINENCE = 6;
/** Shares of the band. Rumble and what lies near Nyquist differ most between two recordings. */
const [LOWEST, HIGHEST] = [0.008, 0.8];

/**
 * The exact search. It correlates two waveforms with their spectra nearly flattened (after Knapp and Carter, 1976),
 * so that the direct sound stands out from a room's. Either may be upside down. Both are mono.
 */
export class WaveMatcher {
  readonly windowFrames: number;
  readonly #short: SeekableAudio;
  readonly #long: SeekableAudio;
  readonly #fft: RealFft;
  readonly #window: Float32Array;
  readonly #samples: Float32Array[];
  readonly #unread: Float32Array[];
  readonly #stream: RecentAudio;
  readonly #reader: StreamReader;
  readonly #parts: Float32Array[];

  constructor(short: SeekableAudio, long: SeekableAudio, windowFrames: number) {
    const heldFrames = Math.ceil(windowFrames * (1 + 2 * MAX_DRIFT)) + 2 * READ_REACH_FRAMES + 2;
    this.windowFrames = windowFrames;
    this.#short = short;
    this.#long = long;
    this.#fft = new RealFft(windowFrames);
    this.#window = allocateFloat32(windowFrames);
    for (let frame = 0; frame < windowFrames; frame++)
      this.#window[frame] = Math.sin((Math.PI * frame) / windowFrames) ** 2;
    this.#samples = allocateChannels(1, windowFrames);
    this.#unread = allocateChannels(1, heldFrames);
    this.#stream = new RecentAudio(1, heldFrames);
    this.#reader = new StreamReader(this.#stream);
    this.#parts = allocateChannels(6, windowFrames / 2 + 1);
  }

  /** How much there is to hear in both sounds, in the window that starts at this frame of the short one. */
  strengthAt(startFrame: number, line: Line): number {
    const energyOf = (sound: SeekableAudio, start: number): number => {
      readPadded(sound, this.#samples, start, this.windowFrames);
      const middle = this.#samples[0].byteOffset + this.windowFrames;
      return kernels().sumOfProducts(middle, middle, this.windowFrames / 2);
    };
    return energyOf(this.#short, startFrame) * energyOf(this.#long, Math.round(along(line, startFrame)));
  }

  /** Where that window lies in the long sound, if it is found near the line. */
  matchAt(startFrame: number, line: Line): Match | null {
    const size = this.windowFrames;
    const [products] = this.#samples;
    const [a, b, c, d, real, imaginary] = this.#parts;
    this.#readAlong(startFrame, line);
    this.#transform(a, b);
    readPadded(this.#short, this.#samples, startFrame, size);
    const centre = this.#transform(c, d);
    for (let bin = 0; bin <= size / 2; bin++) {
      const x = a[bin] * c[bin] + b[bin] * d[bin];
      const y = b[bin] * c[bin] - a[bin] * d[bin];
      const share = (2 * bin) / size;
      const taper = share < LOWEST ? 0 : Math.max(0, 1 - (share / HIGHEST) ** 2);
      const scale = taper / (x * x + y * y + 1e-24) ** 0.4;
      real[bin] = x * scale;
      imaginary[bin] = y * scale;
    }
    this.#fft.inverse(real, imaginary, products);
    const at = (lag: number): number => products[lag & (size - 1)];
    let [best, energy] = [0, 1e-30];
    for (let lag = -REACH_FRAMES; lag <= REACH_FRAMES; lag++) {
      energy += at(lag) ** 2;
      if (Math.abs(at(lag)) > Math.abs(at(best))) best = lag;
    }
    const prominence = Math.abs(at(best)) / Math.sqrt(energy / (2 * REACH_FRAMES));
    if (prominence < LEAST_PROMINENCE || Math.abs(best) === REACH_FRAMES) return null;
    const lag = best + (0.5 * (at(best - 1) - at(best + 1))) / (at(best - 1) - 2 * at(best) + at(best + 1));
    const from = startFrame + centre;
    return { from, to: along(line, from + lag), weight: prominence ** 2 };
  }

  /** Reads the long sound at the speed of the line, so that drift does not blur the peak. */
  #readAlong(startFrame: number, line: Line): void {
    const position = along(line, startFrame);
    const firstFrame = Math.floor(position) - READ_REACH_FRAMES;
    readPadded(this.#long, this.#unread, firstFrame, this.#unread[0].length);
    this.#stream.reset(firstFrame);
    this.#stream.append(this.#unread, this.#unread[0].length);
    this.#reader.locate(position / line.slope, line.slope);
    this.#reader.read(this.#samples, 0, this.windowFrames);
  }

  /** Returns where in the window the sound's energy is centred. */
  #transform(real: Float32Array, imaginary: Float32Array): number {
    const [samples] = this.#samples;
    let [energy, moment] = [1e-30, 0];
    for (let frame = 0; frame < samples.length; frame++) {
      samples[frame] *= this.#window[frame];
      energy += samples[frame] ** 2;
      moment += frame * samples[frame] ** 2;
    }
    this.#fft.forward(samples, real, imaginary);
    return moment / energy;
  }
}
