import { clamp } from '../../dsp/units.ts';
import { kernels } from '../../kernels/instance.ts';
import type { Controllers } from '../voices/controllers.ts';
import { VoiceFilter } from '../voices/filter.ts';
import { LayerVoice } from '../voices/layers.ts';
import { SampleReader, type SampleWindow } from '../voices/sample-reader.ts';
import { CHUNK_FRAMES } from '../voices/voice.ts';
import { FontEnvelope, FontLfo } from './envelope.ts';
import { GENERATOR_COUNT, Gen, LOOPS_ALWAYS, LOOPS_WHILE_HELD, OPEN_CUTOFF, hertzOf } from './generators.ts';
import { USUAL_BEND_RANGE, modulate } from './modulators.ts';
import type { Region } from './packed.ts';

const CENT = Math.LN2 / 1200;
const CENTIBEL = Math.LN10 / 200;
const ZERO_CENTS_HZ = hertzOf(0);
const COARSE_FRAMES = 32_768;
const LOWEST_CUTOFF = 1500;
const HIGHEST_CUTOFF_OF_RATE = 0.45;
/** Drum parts often have notes of no length, and their attack must get through. */
const SHORTEST_NOTE_SECONDS = 0.01;

/** What the voices of one player share. */
export interface FontChannel {
  readonly controllers: Controllers;
  readonly window: SampleWindow;
  readonly sampleRate: number;
  readonly gain: number;
  readonly cents: number;
}

/** The specification's voice: a looping sample through a low-pass and an amplifier, with two envelopes and two LFOs. */
export class FontVoice extends LayerVoice<Region> {
  readonly #channel: FontChannel;
  readonly #generators = new Float64Array(GENERATOR_COUNT);
  /** A region can stand in another key or velocity for the note's. */
  readonly #note = { key: 0, velocity: 0 };
  readonly #reader: SampleReader;
  readonly #filter: VoiceFilter;
  readonly #volume: FontEnvelope;
  readonly #envelope: FontEnvelope;
  readonly #lfo: FontLfo;
  readonly #vibrato: FontLfo;
  #region: Region | null = null;
  #edition = 0;
  #leastFramesLeft = 0;
  #cents = 0.5;
  #leftLevel = 0.5;
  #rightLevel = 0.5;

  constructor(channel: FontChannel) {
    super(channel.sampleRate);
    const stepSeconds = CHUNK_FRAMES / channel.sampleRate;
    this.#channel = channel;
    this.#reader = new SampleReader(channel.window);
    this.#filter = new VoiceFilter('lowpass', channel.sampleRate);
    this.#volume = new FontEnvelope(Gen.volumeEnvelope, stepSeconds);
    this.#envelope = new FontEnvelope(Gen.modEnvelope, stepSeconds);
    this.#lfo = new FontLfo(Gen.modLfo, stepSeconds);
    this.#vibrato = new FontLfo(Gen.vibrato, stepSeconds);
  }

  play(region: Region): void {
    const { generators } = region;
    this.#region = region;
    this.#note.key = generators[Gen.key] < 0 ? this.key : generators[Gen.key] & 0x7f;
    this.#note.velocity = generators[Gen.velocity] < 0 ? this.velocity : generators[Gen.velocity] & 0x7f;
    this.#leastFramesLeft = Math.round(SHORTEST_NOTE_SECONDS * this.#channel.sampleRate) | 0;
    this.#filter.reset();
    this.#volume.reset();
    this.#envelope.reset();
    this.#lfo.reset();
    this.#vibrato.reset();
    this.#modulate(region);
    this.#cue(region);
  }

  protected render(): boolean {
    const region = this.#region;
    if (region === null) return false;
    const { controllers, sampleRate, gain, cents } = this.#channel;
    const generators = this.#generators;
    if (this.#edition !== controllers.edition) this.#modulate(region);
    const isHeld = this.isHeld || this.#leastFramesLeft > 0;
    this.#leastFramesLeft = Math.max(0, this.#leastFramesLeft - CHUNK_FRAMES);
    if (!isHeld && (generators[Gen.sampleModes] & 3) === LOOPS_WHILE_HELD) this.#reader.leaveLoop();
    this.#volume.step(isHeld);
    this.#envelope.step(isHeld);
    this.#lfo.step();
    this.#vibrato.step();
    const envelope = this.#envelope.output;
    const lfo = this.#lfo.output;

    const swing =
      lfo * generators[Gen.modLfoToPitch] +
      this.#vibrato.output * generators[Gen.vibratoToPitch] +
      envelope * generators[Gen.modEnvelopeToPitch];
    this.#reader.rate =
      (region.sample.sampleRate / sampleRate) * Math.exp(CENT * (this.#cents + cents + swing));
    if (this.#volume.isWaiting) kernels().clear(this.left, CHUNK_FRAMES);
    else this.#reader.read(this.left, this.left);

    const cutoff =
      generators[Gen.cutoff] +
      lfo * generators[Gen.modLfoToCutoff] +
      envelope * generators[Gen.modEnvelopeToCutoff];
    // `clamp` and `hertzOf` are spelt out, since V8 would box what they are passed here.
    const cutoffHz = ZERO_CENTS_HZ * Math.exp(CENT * Math.max(LOWEST_CUTOFF, Math.min(OPEN_CUTOFF, cutoff)));
    this.#filter.cutoffHz = Math.min(cutoffHz, HIGHEST_CUTOFF_OF_RATE * sampleRate);
    this.#filter.run(this.left, this.left);

    const tremolo = Math.max(-960, Math.min(960, generators[Gen.modLfoToVolume]));
    const level = gain * this.#volume.output * (tremolo === 0 ? 1 : Math.exp(CENTIBEL * lfo * tremolo));
    this.leftGain = level * this.#leftLevel;
    this.rightGain = level * this.#rightLevel;
    return !this.#volume.isOver && this.#reader.hasMore;
  }

  #modulate({ generators: plain, modulators, sample }: Region): void {
    const { controllers } = this.#channel;
    const generators = this.#generators;
    const { key } = this.#note;
    this.#edition = controllers.edition;
    generators.set(plain);
    modulate(generators, modulators, this.#note, controllers);
    this.#volume.set(generators, key);
    this.#envelope.set(generators, key);
    this.#lfo.set(generators);
    this.#vibrato.set(generators);

    const rootKey = generators[Gen.rootKey] < 0 ? sample.rootKey : generators[Gen.rootKey];
    const semitones = generators[Gen.coarseTune] + controllers.detuning(USUAL_BEND_RANGE);
    this.#cents =
      generators[Gen.scaleTuning] * (key - rootKey) +
      100 * semitones +
      generators[Gen.fineTune] +
      sample.cents;

    // A resonance of 0 has no peak, and half of any peak's height is taken from the level.
    const q = Math.SQRT1_2 * Math.exp(CENTIBEL * clamp(generators[Gen.resonance], 0, 960));
    const level = Math.exp(-CENTIBEL * clamp(generators[Gen.attenuation], 0, 1440)) / Math.sqrt(q);
    const angle = (Math.PI / 2) * (0.5 + clamp(generators[Gen.pan], -500, 500) / 1000);
    this.#filter.emphasis = Math.min(q, 10_000);
    this.#leftLevel = level * Math.cos(angle);
    this.#rightLevel = level * Math.sin(angle);
  }

  #cue({ sample }: Region): void {
    const { length } = sample.frames;
    const start = this.#frameAt(0, Gen.startOffset, Gen.startCoarseOffset, length);
    const end = this.#frameAt(length, Gen.endOffset, Gen.endCoarseOffset, length);
    const loopStart = this.#frameAt(sample.loopStart, Gen.loopStartOffset, Gen.loopStartCoarseOffset, length);
    const loopEnd = this.#frameAt(sample.loopEnd, Gen.loopEndOffset, Gen.loopEndCoarseOffset, length);
    this.#reader.left = sample.frames;
    this.#reader.cue(start, end);
    const loops = (this.#generators[Gen.sampleModes] & LOOPS_ALWAYS) !== 0;
    if (loops && loopEnd - loopStart >= 2) this.#reader.loop(loopStart, loopEnd);
  }

  #frameAt(frame: number, fine: number, coarse: number, length: number): number {
    return clamp(frame + this.#generators[fine] + COARSE_FRAMES * this.#generators[coarse], 0, length) | 0;
  }
}
