import type { AdsrEnvelope } from '../../dsp/envelopes/adsr.ts';
import { Random } from '../../dsp/random.ts';
import { dbToGain } from '../../dsp/units.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateInt32 } from '../../kernels/memory.ts';
import { chunkEnvelope, envelopeSettings, setEnvelope } from '../voices/envelope.ts';
import { VoiceFilter, emphasisOf, makeUpGain } from '../voices/filter.ts';
import { KeyboardVoice, Patch } from '../voices/keyboard.ts';
import { velocityGain } from '../voices/params.ts';
import { CHUNK_FRAMES, keyToHz } from '../voices/voice.ts';
import { Oscillator, Unison } from './oscillator.ts';
import type { SynthValues } from './params.ts';

/** Leaves room for a chord. */
const HEADROOM = 0.25;
const MIDDLE_C = 60;
const SEMITONE = Math.LN2 / 12;
const LOWEST_CUTOFF_HZ = 10;
const HIGHEST_CUTOFF_OF_RATE = 0.48;

/** The values, and what can be worked out from them once for all voices. */
export class SynthPatch extends Patch<SynthValues> {
  readonly unison = new Unison();
  readonly amplifier = envelopeSettings();
  readonly tone = envelopeSettings();
  readonly random = new Random();
  gain = 0.5;
  emphasis = 0.5;
  firstRatio = 0.5;
  secondRatio = 0.5;
  sweepFall = 0.5;

  override update(values: SynthValues): void {
    super.update(values);
    const { amplifier, tone } = this;
    this.unison.set(values);
    setEnvelope(amplifier, values);
    tone.attackSeconds = values.toneAttack;
    tone.decaySeconds = values.toneDecay;
    tone.sustainLevel = values.toneSustain;
    tone.releaseSeconds = values.toneRelease;
    this.gain = HEADROOM * dbToGain(values.gainDb) * makeUpGain(values.filter, values.resonance);
    this.emphasis = emphasisOf(values.filter, values.resonance);
    this.firstRatio = Math.exp(SEMITONE * values.semitones1);
    this.secondRatio = Math.exp(SEMITONE * values.semitones2);
    this.sweepFall = 0.01 ** (CHUNK_FRAMES / (values.sweepTime * this.sampleRate));
  }
}

/** Two oscillators and noise, through a filter and an amplifier. */
export class SynthVoice extends KeyboardVoice<SynthPatch> {
  readonly #first: Oscillator;
  readonly #second: Oscillator;
  readonly #noiseCounter = allocateInt32(1);
  readonly #filter: VoiceFilter;
  readonly #amplifier: AdsrEnvelope;
  readonly #tone: AdsrEnvelope;
  #edition = -1;
  #sweepLeft = 0.5;

  constructor(patch: SynthPatch) {
    super(patch);
    const { values, unison, sampleRate } = patch;
    this.#first = new Oscillator(values.wave1, unison);
    this.#second = new Oscillator(values.wave2, unison);
    this.#filter = new VoiceFilter(values.filter, sampleRate);
    this.#amplifier = chunkEnvelope(sampleRate);
    this.#tone = chunkEnvelope(sampleRate);
    this.isStereo = true;
  }

  override begin(key: number, velocity: number, startFrame: number): void {
    super.begin(key, velocity, startFrame);
    const { random } = this.patch;
    random.reseed(startFrame, key);
    this.#first.reset(random);
    this.#second.reset(random);
    this.#noiseCounter[0] = random.next() * 2 ** 32;
    this.#filter.reset();
    this.#amplifier.reset();
    this.#tone.reset();
    this.#sweepLeft = 1;
  }

  protected render(): boolean {
    const { patch } = this;
    const { values, controllers, sampleRate } = patch;
    if (this.#edition !== patch.edition) this.#takeValues();
    // Even the shortest note is heard.
    const isOpen = this.isHeld || this.isFirstChunk;
    this.#amplifier.step(isOpen);
    this.#tone.step(isOpen);
    const level = this.#amplifier.value;
    const tone = this.#tone.value * (1 - values.toneVelocity * (1 - this.velocity / 127));
    this.movePitch();
    const key = values.followsKeys ? this.glidingKey : MIDDLE_C;
    const cyclesPerFrame = keyToHz(key + this.detuning + values.sweep * this.#sweepLeft) / sampleRate;
    this.#sweepLeft = this.#sweepLeft < 1e-6 ? 0 : this.#sweepLeft * patch.sweepFall;

    const fm = 1 - values.fmEnvelope * (1 - tone);
    this.#first.cyclesPerFrame = cyclesPerFrame * patch.firstRatio;
    this.#first.fmIndex = fm * values.fmIndex1;
    this.#second.cyclesPerFrame = cyclesPerFrame * patch.secondRatio;
    this.#second.fmIndex = fm * values.fmIndex2;
    kernels().clear(this.left, 2 * CHUNK_FRAMES);
    this.#first.addTo(this.left);
    this.#second.addTo(this.left);
    if (values.noise > 0) kernels().noiseAdd(this.left, this.#noiseCounter.byteOffset, values.noise);

    const pressure = controllers.pressureOn(this.key);
    const opening =
      values.filterEnvelope * tone +
      values.filterTracking * (key - MIDDLE_C) +
      values.filterPressure * pressure;
    const cutoffHz = Math.min(
      values.cutoff * Math.exp(SEMITONE * opening),
      HIGHEST_CUTOFF_OF_RATE * sampleRate,
    );
    this.#filter.cutoffHz = Math.max(LOWEST_CUTOFF_HZ, cutoffHz);
    this.#filter.run(this.left, this.right);

    const gain = level * patch.gain * velocityGain(this.velocity, values.velocity);
    this.leftGain = gain * controllers.leftGain;
    this.rightGain = gain * controllers.rightGain;
    return level > 0;
  }

  #takeValues(): void {
    const { patch } = this;
    const { values } = patch;
    this.#edition = patch.edition;
    this.#amplifier.set(patch.amplifier);
    this.#tone.set(patch.tone);
    this.#filter.emphasis = patch.emphasis;
    this.#first.gain = values.level1;
    this.#first.width = values.width1;
    this.#first.fmRatio = values.fmRatio1;
    this.#second.gain = values.level2;
    this.#second.width = values.width2;
    this.#second.fmRatio = values.fmRatio2;
  }
}
