import { WavedeskError } from '../../errors.ts';
import { checkBlock, checkRange, checkSampleRate, checkWhole } from '../filters/checks.ts';
import { dbToGain } from '../units.ts';
import { GrainMixer } from './grain-mixer.ts';
import { GrainSource } from './grain-source.ts';
import type { GrainWindow } from './grain-windows.ts';

export interface GrainPlayerOptions {
  sampleRate: number;
  /** Two outputs are a stereo pair, and more are a ring of speakers. The default is the buffer's own count. */
  outputCount?: number;
  /** The default is 32. */
  maxGrains?: number;
  window?: GrainWindow;
  /** Grains that run past the buffer's end go on from its start, and do not fall silent. */
  wrap?: boolean;
  /** Holds overlapping grains to the level of their source. The default is true. */
  normalise?: boolean;
}

export interface GrainOptions {
  startFrame: number;
  seconds: number;
  /** Buffer frames for each output frame. Negative plays backwards from `startFrame`. The default is 1. */
  rate?: number;
  /** For two outputs: from -1 (left) to 1 (right). */
  pan?: number;
  /** For a ring: the angle from the first speaker. */
  azimuthDegrees?: number;
  gainDb?: number;
  /** Plays the grain, window and all, over and over until `endLoops`. */
  loop?: boolean;
}

/** Plays a grain of a sound for each trigger. To play some of a sound's channels, pass only those. */
export class GrainPlayer {
  readonly #sampleRate: number;
  readonly #outputCount: number;
  readonly #mixer: GrainMixer;

  constructor(buffer: readonly Float32Array[], options: GrainPlayerOptions) {
    const {
      outputCount = buffer.length,
      maxGrains = 32,
      window = 'hann',
      wrap = false,
      normalise = true,
    } = options;
    if (!buffer[0]?.length) throw new WavedeskError('The buffer is empty.');
    this.#sampleRate = checkSampleRate(options.sampleRate);
    this.#outputCount = checkWhole('outputCount', outputCount, 1, 64);
    this.#mixer = new GrainMixer(GrainSource.from(buffer, wrap), {
      sampleRate: this.#sampleRate,
      outputCount,
      maxGrains: checkWhole('maxGrains', maxGrains, 1, 4096),
      window,
      fullWeight: normalise ? 1 : null,
    });
  }

  get activeGrains(): number {
    return this.#mixer.activeCount;
  }

  /** Starts a grain with the next frame read. Returns false, and starts none, if `maxGrains` are sounding. */
  trigger(options: GrainOptions): boolean {
    const { startFrame, seconds, rate = 1, pan = 0, azimuthDegrees = 0, gainDb = 0, loop = false } = options;
    const mixer = this.#mixer;
    checkRange('pan', pan, -1, 1);
    checkRange('azimuthDegrees', azimuthDegrees, -360, 360);
    const hasStarted = mixer.start(
      checkRange('startFrame', startFrame, -1e8, 5e8),
      checkRange('rate', rate, -16, 16),
      Math.max(1, Math.round(checkRange('seconds', seconds, 0, 30) * this.#sampleRate)),
      this.#outputCount === 2 ? pan : azimuthDegrees / 180,
      dbToGain(checkRange('gainDb', gainDb, -120, 48)),
    );
    if (hasStarted) mixer.grains[mixer.activeCount - 1].loops = loop;
    return hasStarted;
  }

  /** Lets each looping grain play to its end, and stop there. */
  endLoops(): void {
    for (let index = 0; index < this.#mixer.activeCount; index++) this.#mixer.grains[index].loops = false;
  }

  read(channels: readonly Float32Array[], frames = channels[0].length): void {
    checkBlock(channels, frames, this.#outputCount);
    for (let start = 0; start < frames;) {
      const count = Math.min(this.#mixer.longestRenderFrames, frames - start);
      this.#mixer.render(channels, start, count);
      start += count;
    }
  }

  reset(): void {
    this.#mixer.reset();
  }
}
