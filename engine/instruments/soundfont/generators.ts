// The generators of the SoundFont 2.04 specification, section 8.1: what a zone can set, by number.

export const Gen = {
  startOffset: 0,
  endOffset: 1,
  loopStartOffset: 2,
  loopEndOffset: 3,
  startCoarseOffset: 4,
  modLfoToPitch: 5,
  vibratoToPitch: 6,
  modEnvelopeToPitch: 7,
  cutoff: 8,
  resonance: 9,
  modLfoToCutoff: 10,
  modEnvelopeToCutoff: 11,
  endCoarseOffset: 12,
  modLfoToVolume: 13,
  pan: 17,
  /** Each LFO has a delay and then a frequency. */
  modLfo: 21,
  vibrato: 23,
  /** Each envelope has eight, in the order of `EnvelopePart`. */
  modEnvelope: 25,
  volumeEnvelope: 33,
  instrument: 41,
  keyRange: 43,
  velocityRange: 44,
  loopStartCoarseOffset: 45,
  key: 46,
  velocity: 47,
  attenuation: 48,
  loopEndCoarseOffset: 50,
  coarseTune: 51,
  fineTune: 52,
  sample: 53,
  sampleModes: 54,
  scaleTuning: 56,
  exclusiveClass: 57,
  rootKey: 58,
} as const;

export const GENERATOR_COUNT = 59;

export const EnvelopePart = {
  delay: 0,
  attack: 1,
  hold: 2,
  decay: 3,
  sustain: 4,
  release: 5,
  keyToHold: 6,
  keyToDecay: 7,
} as const;

/** About a millisecond, in timecents. As a delay or a hold, it stands for none. */
export const SHORTEST_TIME = -12_000;
/** About 20 kHz, in cents over 8.176 Hz. */
export const OPEN_CUTOFF = 13_500;

export const LOOPS_ALWAYS = 1;
export const LOOPS_WHILE_HELD = 3;

export const secondsOf = (timecents: number): number => 2 ** (timecents / 1200);
export const hertzOf = (cents: number): number => 440 * 2 ** ((cents - 6900) / 1200);

export function defaultGenerators(): number[] {
  const values = new Array<number>(GENERATOR_COUNT).fill(0);
  const { delay, attack, hold, decay, release } = EnvelopePart;
  for (const envelope of [Gen.modEnvelope, Gen.volumeEnvelope]) {
    for (const part of [delay, attack, hold, decay, release]) values[envelope + part] = SHORTEST_TIME;
  }
  values[Gen.modLfo] = values[Gen.vibrato] = SHORTEST_TIME;
  values[Gen.key] = values[Gen.velocity] = values[Gen.rootKey] = -1;
  values[Gen.cutoff] = OPEN_CUTOFF;
  values[Gen.scaleTuning] = 100;
  return values;
}

/** A preset may not add to these. */
export const INSTRUMENT_ONLY: ReadonlySet<number> = new Set([
  ...[Gen.startOffset, Gen.endOffset, Gen.loopStartOffset, Gen.loopEndOffset],
  ...[Gen.startCoarseOffset, Gen.endCoarseOffset, Gen.loopStartCoarseOffset, Gen.loopEndCoarseOffset],
  ...[Gen.key, Gen.velocity, Gen.sampleModes, Gen.exclusiveClass, Gen.rootKey],
]);
