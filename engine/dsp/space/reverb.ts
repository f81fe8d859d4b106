import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, allocateFloat64 } from '../../kernels/memory.ts';
import { checkRange, checkSampleRate, checkWhole } from '../filters/checks.ts';
import { Ramp } from '../ramp.ts';
import { Random } from '../random.ts';
import { Chunker } from './chunker.ts';
import { CHUNK_FRAMES, Diffuser, LINE_COUNT, Lines, scatter } from './reverb-lines.ts';

/** These times are for a size of 0.5. */
const DIFFUSION_SECONDS = [0.006, 0.017, 0.045];
const SHORTEST_LOOP_SECONDS = 0.035;
const LOOP_SPAN = 3.2;
const DEEPEST_SWAY_SECONDS = 0.0006;
const DAMPING_HZ = 5000;
/** A line's gain may change by this much between chunks, 80 dB down. A larger change is spread over the chunk. */
const UNHEARD_GAIN_STEP = 1e-4;

export interface ReverbSettings {
  /** The time in which low and middle frequencies fall by 60 dB. The default is 2. */
  decaySeconds: number;
  /** From 0 to 1: how much sooner the highs die. The default is 0.5. */
  damping: number;
  /** From 0 to 1: how far the delays drift, which keeps a long tail from ringing. The default is 0.3. */
  modulation: number;
  /** From 0, the same in the first two channels, to 1, unrelated. The default is 1. */
  width: number;
}

export interface ReverbOptions extends Partial<ReverbSettings> {
  sampleRate: number;
  /** From 1 to 16. */
  channelCount: number;
  /** From 0, a booth, to 1, a cathedral. The default is 0.5. */
  size?: number;
  /** The default is 0.02. */
  preDelaySeconds?: number;
}

/**
 * A feedback delay network of sixteen drifting lines behind three diffusers. It gives the wet signal only,
 * at about the power of its input whatever the decay.
 */
export class Reverb {
  readonly #sampleRate: number;
  readonly #chunker: Chunker;
  readonly #diffusers: Diffuser[];
  readonly #loop: Lines;
  readonly #loopFrames: Float64Array;
  readonly #swayRates: Float64Array;
  readonly #delayPairs = allocateFloat32(2 * LINE_COUNT);
  readonly #shelves = allocateFloat64(3 * LINE_COUNT);
  /** Each line's gain at low frequencies: as it is set, and as it was in the last chunk. */
  readonly #gains = new Float64Array(LINE_COUNT);
  readonly #gainsBefore = new Float64Array(LINE_COUNT);
  #hasNewGains = false;
  readonly #fresh = allocateFloat32(LINE_COUNT * CHUNK_FRAMES);
  readonly #returned = allocateFloat32(LINE_COUNT * CHUNK_FRAMES);
  readonly #inputGain = new Ramp();
  readonly #ownGain = new Ramp();
  readonly #crossGain = new Ramp();
  #swayFrames = 0;
  #targetSwayFrames = 0;
  #chunkCount = 0;

  constructor(options: ReverbOptions) {
    const { sampleRate, channelCount, size = 0.5, preDelaySeconds = 0.02 } = options;
    const { decaySeconds = 2, damping = 0.5, modulation = 0.3, width = 1 } = options;
    const scale = checkSampleRate(sampleRate) * 8 ** (checkRange('size', size, 0, 1) - 0.5);
    const preDelayFrames = checkRange('preDelaySeconds', preDelaySeconds, 0, 0.5) * sampleRate;
    const random = new Random(7);
    this.#sampleRate = sampleRate;
    this.#chunker = new Chunker(
      checkWhole('channelCount', channelCount, 1, LINE_COUNT),
      CHUNK_FRAMES,
      (input, output) => this.#run(input, output),
    );
    // Regrouping into chunks already makes one chunk of the pre-delay.
    this.#diffusers = DIFFUSION_SECONDS.map(
      (seconds, index) =>
        new Diffuser(index === 0 ? Math.max(0, preDelayFrames - CHUNK_FRAMES) : 0, seconds * scale, random),
    );
    const deepestSway = DEEPEST_SWAY_SECONDS * sampleRate;
    const shortest = Math.max(SHORTEST_LOOP_SECONDS * scale, 2 * CHUNK_FRAMES + deepestSway);
    this.#loopFrames = Float64Array.from(scatter(random), (place) =>
      Math.round(shortest * LOOP_SPAN ** place),
    );
    this.#swayRates = Float64Array.from(
      scatter(random),
      (place) => ((0.3 + 0.7 * place) * CHUNK_FRAMES) / sampleRate,
    );
    this.#loop = new Lines(shortest * LOOP_SPAN + deepestSway);
    this.set({ decaySeconds, damping, modulation, width });
    this.reset();
  }

  set({ decaySeconds, damping, modulation, width }: ReverbSettings): void {
    const lowRate =
      Math.log(0.001) / (checkRange('decaySeconds', decaySeconds, 0.05, 100) * this.#sampleRate);
    const highRate = lowRate * 10 ** checkRange('damping', damping, 0, 1);
    let keptPower = 0;
    for (let line = 0; line < LINE_COUNT; line++) {
      const low = Math.exp(lowRate * this.#loopFrames[line]);
      const high = Math.exp(highRate * this.#loopFrames[line]);
      const at = 6 * (line >> 1) + (line & 1);
      this.#shelves[at + 2] = high;
      this.#shelves[at + 4] = low - high;
      this.#gains[line] = low;
      keptPower += (low * low) / LINE_COUNT;
    }
    this.#hasNewGains = true;
    this.#inputGain.moveTo(Math.sqrt(1 - keptPower));
    this.#targetSwayFrames =
      checkRange('modulation', modulation, 0, 1) * DEEPEST_SWAY_SECONDS * this.#sampleRate;
    const angle = ((1 - checkRange('width', width, 0, 1)) * Math.PI) / 4;
    this.#ownGain.moveTo(Math.cos(angle));
    this.#crossGain.moveTo(Math.sin(angle));
  }

  reset(): void {
    this.#chunker.reset();
    this.#loop.reset();
    for (let index = 0; index < this.#diffusers.length; index++) this.#diffusers[index].reset();
    for (let at = 0; at < this.#shelves.length; at += 6) this.#shelves.fill(0, at, at + 2);
    this.#gainsBefore.set(this.#gains);
    this.#inputGain.settle();
    this.#ownGain.settle();
    this.#crossGain.settle();
    this.#swayFrames = this.#targetSwayFrames;
    this.#chunkCount = 0;
    this.#sway();
  }

  /** In place. */
  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    this.#chunker.process(channels, frames);
  }

  #sway(): void {
    const pairs = this.#delayPairs;
    // The depth creeps, since a jump in a delay would be a jump in pitch.
    this.#swayFrames += Math.max(-0.01, Math.min(0.01, this.#targetSwayFrames - this.#swayFrames));
    for (let line = 0; line < LINE_COUNT; line++) {
      const cycles = this.#chunkCount * this.#swayRates[line] + line / LINE_COUNT;
      const saw = 2 * (cycles - Math.floor(cycles)) - 1;
      pairs[2 * line] = pairs[2 * line + 1];
      pairs[2 * line + 1] = this.#loopFrames[line] + this.#swayFrames * 4 * saw * (1 - Math.abs(saw));
    }
    this.#chunkCount++;
  }

  #glideToGains(): void {
    for (let line = 0; line < LINE_COUNT; line++) {
      const from = this.#gainsBefore[line] / this.#gains[line];
      const address = this.#returned.byteOffset + line * CHUNK_FRAMES * 4;
      if (Math.abs(this.#gains[line] - this.#gainsBefore[line]) > UNHEARD_GAIN_STEP)
        kernels().scaleRamp(address, address, CHUNK_FRAMES, from, (1 - from) / CHUNK_FRAMES, 0);
      this.#gainsBefore[line] = this.#gains[line];
    }
    this.#hasNewGains = false;
  }

  #run(input: readonly Float32Array[], output: readonly Float32Array[]): void {
    const fresh = this.#fresh.byteOffset;
    const returned = this.#returned.byteOffset;
    const lineBytes = CHUNK_FRAMES * 4;
    this.#inputGain.applyTo(input, CHUNK_FRAMES);
    for (let line = 0; line < LINE_COUNT; line++) {
      kernels().scale(fresh + line * lineBytes, input[line % input.length].byteOffset, CHUNK_FRAMES, 1);
    }
    for (let index = 0; index < this.#diffusers.length; index++) this.#diffusers[index].run(this.#fresh);

    this.#sway();
    this.#loop.advance();
    this.#loop.readMoving(this.#returned, this.#delayPairs);
    kernels().reverbDamp(
      returned,
      this.#shelves.byteOffset,
      1 - Math.exp((-2 * Math.PI * DAMPING_HZ) / this.#sampleRate),
    );
    if (this.#hasNewGains) this.#glideToGains();
    kernels().reverbMix(returned);
    kernels().addScaled(returned, fresh, LINE_COUNT * CHUNK_FRAMES, 1);
    this.#loop.write(this.#returned);

    for (let index = 0; index < output.length; index++) {
      const target = output[index].byteOffset;
      if (index < 2 && output.length > 1) {
        this.#ownGain.scale(target, returned + index * lineBytes, CHUNK_FRAMES);
        this.#crossGain.add(target, returned + (1 - index) * lineBytes, CHUNK_FRAMES);
      } else kernels().copy(target, returned + index * lineBytes, CHUNK_FRAMES);
    }
    this.#ownGain.advance(CHUNK_FRAMES);
    this.#crossGain.advance(CHUNK_FRAMES);
  }
}
