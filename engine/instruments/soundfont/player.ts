import { dbToGain } from '../../dsp/units.ts';
import { Controllers } from '../voices/controllers.ts';
import { LayerPlayer } from '../voices/layers.ts';
import { SampleWindow } from '../voices/sample-reader.ts';
import { releaseSeconds } from './envelope.ts';
import { EnvelopePart, Gen, LOOPS_ALWAYS } from './generators.ts';
import type { Region } from './packed.ts';
import { FontVoice, type FontChannel } from './voice.ts';

/** Close to `fluidsynth -g 0.4`, at which a piano is about as loud as the synth and a band has room. */
const HEADROOM = 0.4;

interface PlayerValues {
  readonly program: number;
  readonly voices: number;
  readonly gainDb: number;
  readonly semitones: number;
}

/** The longest that a region can sound after its note. */
export function ringSeconds({ generators, sample, lowKey }: Region): number {
  const release = releaseSeconds(generators[Gen.volumeEnvelope + EnvelopePart.release]);
  if (generators[Gen.sampleModes] & LOOPS_ALWAYS) return release;
  const rootKey = generators[Gen.rootKey] < 0 ? sample.rootKey : generators[Gen.rootKey];
  const tuning = 100 * generators[Gen.coarseTune] + generators[Gen.fineTune] + sample.cents;
  const cents = generators[Gen.scaleTuning] * (lowKey - rootKey) + tuning;
  return Math.min(release, sample.frames.length / (sample.sampleRate * 2 ** (cents / 1200)));
}

/** One MIDI channel of a SoundFont synthesiser. */
export class FontPlayer extends LayerPlayer<PlayerValues, Region> {
  readonly #channel: FontChannel & { gain: number; cents: number };
  readonly #presets: ReadonlyMap<number, readonly Region[]>;
  readonly #first: readonly Region[];

  /** `presets` are by program. */
  constructor(values: PlayerValues, sampleRate: number, presets: ReadonlyMap<number, readonly Region[]>) {
    const controllers = new Controllers();
    const channel = { controllers, window: new SampleWindow(), sampleRate, gain: 0.5, cents: 0.5 };
    super(values.voices, controllers, () => new FontVoice(channel));
    this.#channel = channel;
    this.#presets = presets;
    this.layers = this.#first = presets.get(values.program) ?? [];
  }

  update({ gainDb, semitones }: PlayerValues): void {
    this.#channel.gain = HEADROOM * dbToGain(gainDb);
    this.#channel.cents = 100 * semitones;
  }

  override reset(): void {
    super.reset();
    this.layers = this.#first;
  }

  protected override changeProgram(program: number): void {
    this.layers = this.#presets.get(program) ?? this.#first;
  }
}
