import { designBiquad, type FilterShape } from '../../dsp/filters/design.ts';
import { GlidingValues } from '../../dsp/filters/gliding-values.ts';
import { ladderResponseDb } from '../../dsp/filters/ladder.ts';
import { passThroughSection, sectionsResponseDb, warpedGain } from '../../dsp/filters/section.ts';
import { COEFFICIENT_COUNT, toStateSpace } from '../../dsp/filters/state-space.ts';
import { gainToDb } from '../../dsp/units.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { CHUNK_FRAMES } from './voice.ts';

export type FilterType = 'ladder' | 'lowpass' | 'bandpass' | 'highpass' | 'off';

// The layouts are those of the kernels. The ladder has the larger state.
const LADDER_SETTING_COUNT = 3;
const STATE_DOUBLES = 8;
const PRODUCT_COUNT = 8;
/** Just short of where the ladder would ring for ever. */
const MOST_FEEDBACK = 0.98;

/** A resonance from 0 to 1 runs from the flattest pass band to a peak of 24 dB. */
const qOf = (resonance: number): number => Math.SQRT1_2 * 2 ** (4.5 * resonance);

export const emphasisOf = (type: FilterType, resonance: number): number =>
  type === 'ladder' ? resonance : qOf(resonance);

/** Gives back half of the decibels that a ladder's resonance takes from its bass. */
export const makeUpGain = (type: FilterType, resonance: number): number =>
  type === 'ladder' ? Math.sqrt(1 + 4 * MOST_FEEDBACK * resonance) : 1;

export function filterResponseDb(
  { filter, cutoff, resonance }: { filter: FilterType; cutoff: number; resonance: number },
  sampleRate: number,
): (frequencyHz: number) => number {
  if (filter === 'off') return () => 0;
  if (filter === 'ladder') {
    const settings = { frequencyHz: cutoff, resonance: MOST_FEEDBACK * resonance };
    const makeUpDb = gainToDb(makeUpGain(filter, resonance));
    return (frequencyHz) => ladderResponseDb(settings, frequencyHz, sampleRate) + makeUpDb;
  }
  const section = designBiquad({ mode: filter, frequencyHz: cutoff, q: qOf(resonance) }, sampleRate);
  return (frequencyHz) => sectionsResponseDb([section], frequencyHz, sampleRate);
}

const section = passThroughSection();

/** The ladder or the state-variable filter of the effects, on one voice's chunk. It glides to each new setting. */
export class VoiceFilter {
  cutoffHz = 1000.5;
  /** The ladder's resonance from 0 to 1, or the other filters' Q. */
  emphasis = 0.5;
  readonly #type: FilterType;
  readonly #sampleRate: number;
  readonly #shape: FilterShape & { q: number };
  readonly #settings: GlidingValues;
  readonly #state = allocateFloat64(STATE_DOUBLES);
  readonly #products = allocateFloat64(PRODUCT_COUNT);
  #isNew = true;

  constructor(type: FilterType, sampleRate: number) {
    this.#type = type;
    this.#sampleRate = sampleRate;
    this.#shape = { mode: type === 'ladder' || type === 'off' ? 'lowpass' : type, frequencyHz: 0.5, q: 0.5 };
    this.#settings = new GlidingValues(type === 'ladder' ? LADDER_SETTING_COUNT : COEFFICIENT_COUNT);
  }

  reset(): void {
    this.#state.fill(0);
    this.#isNew = true;
  }

  /** For one channel, give its address twice. */
  run(left: number, right: number): void {
    if (this.#type === 'off') return;
    const settings = this.#settings;
    const shape = this.#shape;
    if (this.#isNew || this.cutoffHz !== shape.frequencyHz || this.emphasis !== shape.q) this.#retune();
    const table = settings.table.byteOffset;
    const state = this.#state.byteOffset;
    const products = this.#products.byteOffset;
    if (this.#type === 'ladder')
      kernels().ladderRun(table, state, left, right, CHUNK_FRAMES, settings.framesLeft);
    else if (settings.framesLeft > 0)
      kernels().biquadGlide(table, state, left, right, CHUNK_FRAMES, CHUNK_FRAMES);
    else kernels().biquadRun(table, products, state, left, right, CHUNK_FRAMES, 0);
    settings.settle();
  }

  #retune(): void {
    const shape = this.#shape;
    const { wanted } = this.#settings;
    shape.frequencyHz = this.cutoffHz;
    shape.q = this.emphasis;
    if (this.#type === 'ladder') {
      const gain = warpedGain(shape.frequencyHz, this.#sampleRate);
      wanted[0] = gain / (1 + gain);
      wanted[1] = 4 * MOST_FEEDBACK * shape.q;
    } else toStateSpace(designBiquad(shape, this.#sampleRate, section), wanted);
    this.#settings.start(this.#isNew ? 0 : CHUNK_FRAMES);
    if (this.#type !== 'ladder')
      kernels().biquadPrepare(this.#settings.table.byteOffset, this.#products.byteOffset);
    this.#isNew = false;
  }
}
