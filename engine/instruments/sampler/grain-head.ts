// The sampler's granular mode.
import { Cloud, type CloudSettings } from '../../dsp/granular/cloud.ts';
import { GrainSource } from '../../dsp/granular/grain-source.ts';
import { MAX_SINC_TAPS } from '../../dsp/granular/sinc-tables.ts';
import { kernelSubarray } from '../../kernels/memory.ts';
import { CHUNK_FRAMES } from '../voices/voice.ts';
import type { Recording } from './recordings.ts';
import type { Head, SamplerPatch } from './voice.ts';

/** They are copied on the audio thread, which bounds them: three minutes at 44.1 kHz. */
export const MOST_GRANULAR_FRAMES = 8_000_000;
/** A zone that is played once must end, so its grains never stand still. */
export const SLOWEST_ONE_SHOT = 0.1;

/** Every zone, one after another, where grains can read them. */
export class GrainTape {
  readonly source: GrainSource;
  readonly starts = new Map<Recording, number>();

  constructor(recordings: readonly Recording[]) {
    let end = MAX_SINC_TAPS;
    for (const recording of recordings) {
      this.starts.set(recording, end);
      end += recording.left.length + MAX_SINC_TAPS;
    }
    const isStereo = recordings.some(({ right }) => right !== null);
    this.source = new GrainSource(isStereo ? 2 : 1, end);
    for (const [{ left, right }, start] of this.starts) {
      this.source.channels[0].set(left, start);
      this.source.channels[1]?.set(right ?? left, start);
    }
  }
}

type Settings = { -readonly [Name in keyof CloudSettings]: CloudSettings[Name] };

/** Scatters grains just ahead of a place that moves through one zone, round its loop if it has one. */
export class GrainHead extends Cloud<Settings> implements Head {
  rate = 0.5;
  readonly #patch: SamplerPatch;
  readonly #tape: GrainTape;
  readonly #channels: readonly Float32Array[];
  #recording: Recording | null = null;
  #frame = 0;
  /** In frames of the zone. */
  #travel = 0.5;
  #hasPassedEnd = false;

  constructor(patch: SamplerPatch, tape: GrainTape, chunk: Float32Array) {
    const { grainSize, density, spray, spread } = patch.values;
    const plain = { semitones: 0.5, pitchScatter: 0, jitter: 0.5, reverse: 0, seed: 0 };
    const options = { sampleRate: patch.sampleRate, channelCount: 2, window: 'hann' } as const;
    super(tape.source, options, { grainSize, density, spray, spread, ...plain });
    this.#patch = patch;
    this.#tape = tape;
    this.#channels = [chunk, kernelSubarray(chunk, CHUNK_FRAMES)];
  }

  start(recording: Recording, startFrame: number): boolean {
    this.#recording = recording;
    this.#frame = this.#travel = 0;
    this.#hasPassedEnd = false;
    this.settings.seed = startFrame & 0x3fffffff;
    this.reset();
    return true;
  }

  read(): boolean {
    const { settings } = this;
    const { values } = this.#patch;
    settings.grainSize = values.grainSize;
    settings.density = values.density;
    settings.spread = values.spread;
    settings.semitones = 12 * Math.log2(this.rate);
    // The first grain starts with the note.
    settings.jitter = this.#frame === 0 ? 0 : 0.5;
    this.update(settings);
    this.process(this.#channels, CHUNK_FRAMES, this.#frame);
    this.#frame += CHUNK_FRAMES;
    const scan = this.#recording?.isOneShot ? Math.max(values.scan, SLOWEST_ONE_SHOT) : values.scan;
    this.#travel += (CHUNK_FRAMES * scan * (this.#recording?.sampleRate ?? 0)) / this.sampleRate;
    return !this.#hasPassedEnd || this.mixer.activeCount > 0;
  }

  protected begin(): void {
    // The place moves once a chunk, in `read`.
  }

  protected placeGrain(): number {
    const recording = this.#recording;
    if (recording === null) return NaN;
    const { left, loopStart, loopEnd, sampleRate } = recording;
    const { values } = this.#patch;
    const { grain } = this;
    let place = values.position * left.length + this.#travel;
    if (loopEnd > 0 && place >= loopEnd) place = loopStart + ((place - loopStart) % (loopEnd - loopStart));
    this.#hasPassedEnd ||= place > left.length;
    if (this.#hasPassedEnd || left.length === 0) return NaN;
    // A grain stays inside its zone, whose neighbours on the tape are other sounds.
    if (grain.spanFrames > left.length)
      grain.lengthFrames = Math.max(1, Math.floor(left.length / grain.rate));
    const last = Math.max(0, left.length - grain.spanFrames);
    const sprayed = Math.min(last, place + grain.spray * values.spray * sampleRate);
    return (this.#tape.starts.get(recording) ?? 0) + Math.round(sprayed);
  }
}
