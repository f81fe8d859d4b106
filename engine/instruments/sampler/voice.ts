import type { AdsrEnvelope } from '../../dsp/envelopes/adsr.ts';
import { dbToGain, semitonesToRatio } from '../../dsp/units.ts';
import { chunkEnvelope, envelopeSettings, setEnvelope } from '../voices/envelope.ts';
import { VoiceFilter, emphasisOf, makeUpGain } from '../voices/filter.ts';
import { Patch } from '../voices/keyboard.ts';
import { LayerPlayer, LayerVoice } from '../voices/layers.ts';
import { velocityGain } from '../voices/params.ts';
import { SampleReader, type SampleWindow } from '../voices/sample-reader.ts';
import { CHUNK_FRAMES } from '../voices/voice.ts';
import type { SamplerValues } from './params.ts';
import type { Recording } from './recordings.ts';

export class SamplerPatch extends Patch<SamplerValues> {
  readonly amplifier = envelopeSettings();
  gain = 0.5;

  override update(values: SamplerValues): void {
    super.update(values);
    setEnvelope(this.amplifier, values);
    this.gain = dbToGain(values.gainDb) * makeUpGain(values.filter, values.resonance);
  }
}

/** What a voice reads its recording with. */
export interface Head {
  /** Frames of the recording for each one that is played, as far as pitch goes. */
  rate: number;
  /** Returns whether it writes both channels. */
  start(recording: Recording, startFrame: number): boolean;
  /** Fills its voice's chunk. Returns false if no more will follow. */
  read(): boolean;
}

type MakeHead = (chunk: Float32Array) => Head;

export class TapeHead implements Head {
  rate = 0.5;
  readonly #patch: SamplerPatch;
  readonly #reader: SampleReader;
  readonly #left: number;

  constructor(patch: SamplerPatch, window: SampleWindow, chunk: Float32Array) {
    this.#left = chunk.byteOffset;
    this.#patch = patch;
    this.#reader = new SampleReader(window);
  }

  start({ left, right, loopStart, loopEnd }: Recording): boolean {
    const reader = this.#reader;
    reader.left = left;
    reader.right = right;
    reader.cue((this.#patch.values.position * left.length) | 0, left.length);
    if (loopEnd > 0) reader.loop(loopStart, loopEnd);
    return right !== null;
  }

  read(): boolean {
    this.#reader.rate = this.rate;
    this.#reader.read(this.#left, this.#left + 4 * CHUNK_FRAMES);
    return this.#reader.hasMore;
  }
}

/** A recording through a filter and an amplifier. */
class SamplerVoice extends LayerVoice<Recording> {
  readonly #patch: SamplerPatch;
  readonly #head: Head;
  readonly #filter: VoiceFilter;
  readonly #amplifier: AdsrEnvelope;
  #recording: Recording | null = null;
  #edition = -1;
  #gain = 0.5;

  constructor(patch: SamplerPatch, makeHead: MakeHead) {
    super(patch.sampleRate);
    this.#patch = patch;
    this.#head = makeHead(this.chunk);
    this.#filter = new VoiceFilter(patch.values.filter, patch.sampleRate);
    this.#amplifier = chunkEnvelope(patch.sampleRate);
  }

  play(recording: Recording): void {
    const { attack, position } = this.#patch.values;
    this.#recording = recording;
    this.#edition = -1;
    this.isStereo = this.#head.start(recording, this.startFrame);
    this.startsAtFullGain = attack === 0 && position === 0;
    this.#filter.reset();
    this.#amplifier.reset();
  }

  protected render(): boolean {
    const recording = this.#recording;
    if (recording === null) return false;
    const { controllers, edition } = this.#patch;
    if (this.#edition !== edition + controllers.edition) this.#takeValues(recording);
    this.#amplifier.step(this.isHeld || this.isFirstChunk || recording.isOneShot);
    const level = this.#amplifier.value;
    const goesOn = this.#head.read();
    this.#filter.run(this.left, this.isStereo ? this.right : this.left);
    this.leftGain = level * this.#gain * recording.leftGain * controllers.leftGain;
    this.rightGain = level * this.#gain * recording.rightGain * controllers.rightGain;
    return goesOn && level > 0;
  }

  #takeValues(recording: Recording): void {
    const { values, controllers, edition, sampleRate, amplifier, gain } = this.#patch;
    const semitones =
      this.key - recording.rootKey + values.semitones + controllers.detuning(values.bendRange);
    this.#edition = edition + controllers.edition;
    this.#head.rate = (recording.sampleRate / sampleRate) * semitonesToRatio(semitones);
    this.#amplifier.set(amplifier);
    this.#filter.cutoffHz =
      values.cutoff * semitonesToRatio(values.filterVelocity * (this.velocity / 127 - 1));
    this.#filter.emphasis = emphasisOf(values.filter, values.resonance);
    this.#gain = gain * velocityGain(this.velocity, values.velocity);
  }
}

export class SamplePlayer extends LayerPlayer<SamplerValues, Recording> {
  readonly #patch: SamplerPatch;

  constructor(patch: SamplerPatch, recordings: readonly Recording[], limit: number, makeHead: MakeHead) {
    super(limit, patch.controllers, () => new SamplerVoice(patch, makeHead));
    this.#patch = patch;
    this.layers = recordings;
  }

  update(values: SamplerValues): void {
    this.#patch.update(values);
  }
}
