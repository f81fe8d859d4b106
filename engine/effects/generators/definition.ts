import { AdsrEnvelope } from '../../dsp/envelopes/adsr.ts';
import { checkSampleRate } from '../../dsp/filters/checks.ts';
import { clamp, dbToGain } from '../../dsp/units.ts';
import { WavedeskError } from '../../errors.ts';
import { resolveParams } from '../definition.ts';
import { envelopeParams } from '../motion-params.ts';
import { numberParam } from '../parameters.ts';
import type { NumberParam, ParamSpecs, ParamValues, ValuesOf } from '../parameters.ts';

/** A sound of fixed length, made as it is read. */
export interface GeneratedSound {
  readonly channelCount: number;
  readonly frames: number;
  /** Writes the next frames to the start of each channel. Returns how many, which is fewer only at the end. */
  read(channels: readonly Float32Array[], frames: number): number;
}

export interface GeneratorDefinition {
  readonly type: string;
  readonly label: string;
  readonly description: string;
  readonly params: ParamSpecs;
  readonly presets: Readonly<Record<string, ParamValues>>;
  /** Checks the values, and takes the defaults for those left out. */
  create(values: ParamValues, sampleRate: number): GeneratedSound;
}

/** Gives one channel's next sample, when told how far through the sound it is, from 0 to 1. */
export type Signal = (progress: number) => number;

/** The peak is found in this much of the start of a sound. */
const PROBE_SECONDS = 10;

const soundParams = {
  duration: numberParam({
    label: 'Duration',
    description: 'The length of the sound, with its release.',
    unit: 's',
    min: 0.001,
    max: 3600,
    default: 2,
    taper: 'log',
  }),
  levelDb: numberParam({
    label: 'Level',
    description: 'The peak level, before the envelope.',
    unit: 'dB',
    min: -120,
    max: 0,
    default: -12,
  }),
};

const STEADY = { attack: 0.005, decay: 0.1, sustain: 1, release: 0.005, curve: 0 };

type CommonValues = ValuesOf<typeof soundParams> & typeof STEADY;

interface GeneratorSpec<Specs extends ParamSpecs> extends Pick<
  GeneratorDefinition,
  'type' | 'label' | 'description'
> {
  readonly params: Specs;
  readonly envelope?: typeof STEADY;
  readonly presets: Readonly<Record<string, Partial<ValuesOf<Specs> & CommonValues>>>;
  /** One signal for each channel, at any level. Every call starts the same sound afresh. */
  signals(values: ValuesOf<Specs>, sampleRate: number): Signal[];
  /** The signals' peak, where it is known without listening. */
  knownPeak?(values: ValuesOf<Specs>): number | undefined;
}

export function frequencyParam(label: string, description: string, defaultHz: number): NumberParam {
  return numberParam({
    label,
    description,
    unit: 'Hz',
    min: 1,
    max: 96_000,
    default: defaultHz,
    taper: 'log',
  });
}

function peakOf(signals: readonly Signal[], frames: number, sampleRate: number): number {
  const probeFrames = Math.min(frames, PROBE_SECONDS * sampleRate);
  let peak = 0;
  for (const signal of signals) {
    // A long sound is hurried through, so that all of a sweep is heard.
    for (let frame = 0; frame < probeFrames; frame++)
      peak = Math.max(peak, Math.abs(signal(frame / probeFrames)));
  }
  return peak || 1;
}

/** An attack and a release that do not fit shrink in proportion, so that the sound still ends in silence. */
function envelopeOf(values: CommonValues, frames: number, sampleRate: number): (frame: number) => number {
  const fit = Math.min(1, values.duration / (values.attack + values.release));
  const releaseFrames = Math.min(frames, Math.ceil(fit * values.release * sampleRate - 1e-6));
  const envelope = new AdsrEnvelope({
    sampleRate,
    attackSeconds: fit * values.attack,
    decaySeconds: values.decay,
    sustainLevel: values.sustain,
    releaseSeconds: releaseFrames / sampleRate,
    fallCurve: values.curve,
  });
  return (frame) => envelope.next(frame < frames - releaseFrames);
}

/** For the editor: a sound's envelope at `count` evenly spaced moments. */
export function envelopeOutline(given: ParamValues, count: number): number[] {
  const values = given as CommonValues;
  // The sound is shrunk in time until it lasts `count` frames.
  const sampleRate = 48_000;
  const scale = count / sampleRate / values.duration;
  const [duration, attack, decay, release] = [
    values.duration,
    values.attack,
    values.decay,
    values.release,
  ].map((seconds) => seconds * scale);
  const envelope = envelopeOf({ ...values, duration, attack, decay, release }, count, sampleRate);
  return Array.from({ length: count }, (_, frame) => envelope(frame));
}

/** Adds what all generators share: a duration, a level and an envelope. */
export function defineGenerator<Specs extends ParamSpecs>(spec: GeneratorSpec<Specs>): GeneratorDefinition {
  const { type, label, description } = spec;
  const params = { ...spec.params, ...soundParams, ...envelopeParams(spec.envelope ?? STEADY, 60) };
  const create = (given: ParamValues, sampleRate: number): GeneratedSound => {
    const values = resolveParams({ type, params }, given) as ValuesOf<Specs> & CommonValues;
    checkUnderNyquist(type, params, values, checkSampleRate(sampleRate));
    const frames = Math.max(1, Math.round(values.duration * sampleRate));
    const peak = spec.knownPeak?.(values) ?? peakOf(spec.signals(values, sampleRate), frames, sampleRate);
    const gain = dbToGain(values.levelDb) / peak;
    const signals = spec.signals(values, sampleRate);
    const envelope = envelopeOf(values, frames, sampleRate);
    let position = 0;
    return {
      channelCount: signals.length,
      frames,
      read(channels, wantedFrames) {
        const count = Math.min(wantedFrames, frames - position);
        for (let frame = 0; frame < count; frame++, position++) {
          const level = gain * envelope(position);
          for (let index = 0; index < signals.length; index++) {
            channels[index][frame] = clamp(level * signals[index](position / frames), -1, 1);
          }
        }
        return count;
      },
    };
  };
  return {
    type,
    label,
    description,
    params,
    presets: spec.presets as GeneratorDefinition['presets'],
    create,
  };
}

function checkUnderNyquist(type: string, params: ParamSpecs, values: ParamValues, sampleRate: number): void {
  if (!('frequency' in params) || (values.frequency as number) < sampleRate / 2) return;
  throw new WavedeskError(
    `${type}: frequency must be under ${sampleRate / 2} Hz, which is half the sample rate, not ${values.frequency}.`,
  );
}
