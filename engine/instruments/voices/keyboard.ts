// What instruments that play a key at any pitch have in common: chords or one line, glide, bend and vibrato.
import { choiceParam, numberParam, type ValuesOf } from '../../effects/parameters.ts';
import { MOD_WHEEL } from '../../effects/note-events.ts';
import { Controllers } from './controllers.ts';
import { voicesParam } from './params.ts';
import { Polyphony } from './polyphony.ts';
import { CHUNK_FRAMES, Voice } from './voice.ts';

const WHEEL_VIBRATO_SEMITONES = 0.5;
const group = 'Playing';

export const KEYBOARD_PARAMS = {
  play: choiceParam({
    label: 'Play',
    description:
      'Chords, or one note at a time. In legato a note that overlaps the last keeps its envelopes, and only it glides.',
    group,
    options: [
      { value: 'poly', label: 'Chords' },
      { value: 'mono', label: 'One note' },
      { value: 'legato', label: 'Legato' },
    ],
    default: 'poly',
  }),
  glide: numberParam({
    label: 'Glide',
    description: 'How long the pitch takes to slide from the last note.',
    group,
    unit: 's',
    min: 0,
    max: 2,
    default: 0,
    taper: 'square',
  }),
  bendRange: numberParam({
    label: 'Bend',
    description: 'How far the pitch wheel bends, unless a MIDI message sets that.',
    group,
    unit: 'st',
    min: 0,
    max: 24,
    default: 2,
    integer: true,
  }),
  vibrato: numberParam({
    label: 'Vibrato',
    description: 'How far the pitch swings each way. The modulation wheel adds up to half a semitone.',
    group,
    unit: 'st',
    min: 0,
    max: 2,
    default: 0,
    taper: 'square',
  }),
  vibratoRate: numberParam({
    label: 'Rate',
    description: 'The speed of the vibrato.',
    group,
    unit: 'Hz',
    min: 0.1,
    max: 20,
    default: 5.5,
    taper: 'log',
  }),
  voices: { ...voicesParam(), when: { play: ['poly'] } },
};

type KeyboardValues = ValuesOf<typeof KEYBOARD_PARAMS>;

/** What the voices of one instrument share. */
export class Patch<Values> {
  readonly controllers = new Controllers();
  readonly sampleRate: number;
  values: Values;
  /** Counts changes of the values. */
  edition = 0;

  constructor(values: Values, sampleRate: number) {
    this.values = values;
    this.sampleRate = sampleRate;
  }

  update(values: Values): void {
    this.values = values;
    this.edition++;
  }
}

export abstract class KeyboardVoice<Shared extends Patch<KeyboardValues>> extends Voice {
  protected readonly patch: Shared;
  /** The key with its glide, and what bend, tuning and vibrato add to that. `movePitch` sets both. */
  protected glidingKey = 0;
  protected detuning = 0;
  #glideFrom = 0;
  #glideProgress = 1;
  #vibratoPhase = 0;

  constructor(patch: Shared) {
    super(patch.sampleRate);
    this.patch = patch;
  }

  override begin(key: number, velocity: number, startFrame: number): void {
    super.begin(key, velocity, startFrame);
    this.#vibratoPhase = 0;
    this.glideFrom(key);
  }

  glideFrom(key: number): void {
    this.glidingKey = this.#glideFrom = key;
    this.#glideProgress = 0;
  }

  slideTo(key: number): void {
    this.key = key;
    this.isKeyDown = this.isHeld = true;
    this.glideFrom(this.glidingKey);
  }

  /** Steps on by one chunk. */
  protected movePitch(): void {
    const { values, controllers, sampleRate } = this.patch;
    const seconds = CHUNK_FRAMES / sampleRate;
    if (this.#glideProgress < 1) {
      this.#glideProgress = Math.min(1, this.#glideProgress + seconds / values.glide);
      this.glidingKey = this.key + (this.#glideFrom - this.key) * (1 - this.#glideProgress) ** 2;
    }
    const vibrato = values.vibrato + (WHEEL_VIBRATO_SEMITONES * controllers.values[MOD_WHEEL]) / 127;
    this.detuning = controllers.detuning(values.bendRange);
    if (vibrato === 0) return;
    this.#vibratoPhase += seconds * values.vibratoRate;
    this.detuning += vibrato * Math.sin(2 * Math.PI * this.#vibratoPhase);
  }
}

/** Gives each key a voice, or gives the newest key the only one and goes back to those still down. */
export class Keyboard<Values extends KeyboardValues, Shared extends Patch<Values>> extends Polyphony<
  Values,
  KeyboardVoice<Shared>
> {
  readonly #patch: Shared;
  /** Oldest first. */
  readonly #keysDown = new Uint8Array(128);
  #downCount = 0;
  #lastKey = -1;
  #lastVelocity = 0;

  constructor(patch: Shared, makeVoice: () => KeyboardVoice<Shared>) {
    super(patch.values.play === 'poly' ? patch.values.voices : 1, patch.controllers, makeVoice);
    this.#patch = patch;
  }

  update(values: Values): void {
    this.#patch.update(values);
  }

  override reset(): void {
    super.reset();
    this.#downCount = 0;
    this.#lastKey = -1;
  }

  protected press(key: number, velocity: number): void {
    this.#forget(key);
    this.#sound(key, velocity, this.#downCount > 0);
    this.#keysDown[this.#downCount++] = key;
  }

  protected override lift(key: number): void {
    this.#forget(key);
    const goesBack = this.#patch.values.play !== 'poly' && key === this.#lastKey && this.#downCount > 0;
    if (goesBack) this.#sound(this.#keysDown[this.#downCount - 1], this.#lastVelocity, true);
    else super.lift(key);
  }

  protected override liftAll(): void {
    super.liftAll();
    this.#downCount = 0;
  }

  #sound(key: number, velocity: number, overlaps: boolean): void {
    const isLegato = this.#patch.values.play === 'legato';
    if (isLegato && overlaps && this.count > 0 && !this.voices[this.count - 1].isCut) {
      this.voices[this.count - 1].slideTo(key);
    } else {
      this.take(key, velocity).glideFrom(isLegato || this.#lastKey < 0 ? key : this.#lastKey);
    }
    this.#lastKey = key;
    this.#lastVelocity = velocity;
  }

  #forget(key: number): void {
    let kept = 0;
    for (let index = 0; index < this.#downCount; index++) {
      if (this.#keysDown[index] !== key) this.#keysDown[kept++] = this.#keysDown[index];
    }
    this.#downCount = kept;
  }
}
