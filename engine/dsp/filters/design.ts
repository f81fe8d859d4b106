import { checkChoice, checkRange } from './checks.ts';
import { digitizeSection, fractionOfRate, passThroughSection, warpedGain } from './section.ts';
import type { AnalogSection, BiquadCoefficients } from './section.ts';

export const FILTER_MODES = [
  'lowpass',
  'highpass',
  'bandpass',
  'notch',
  'allpass',
  'peak',
  'bell',
  'lowshelf',
  'highshelf',
] as const;
export type FilterMode = (typeof FILTER_MODES)[number];

export const FILTER_MODELS = ['biquad', 'svf', 'reson', 'one-pole', 'va-one-pole', 'linkwitz-riley'] as const;
export type FilterModel = (typeof FILTER_MODELS)[number];

export interface FilterShape {
  mode: FilterMode;
  /** The cutoff or centre. It is held just under half the sample rate. */
  frequencyHz: number;
  /** The default is the flattest pass band, 0.7071. */
  q?: number;
  /** The boost or cut of a bell or a shelf. The default is 0. */
  gainDb?: number;
}

export interface FilterDesign extends FilterShape {
  /** The default is `biquad`. */
  model?: FilterModel;
}

/** The analogue filter behind each mode of the Audio EQ Cookbook. `peak` is the low-pass less the high-pass. */
export function analogPrototype(shape: Readonly<FilterShape>, target: AnalogSection): AnalogSection {
  const { mode, q = Math.SQRT1_2, gainDb = 0 } = shape;
  const damping = 1 / checkRange('q', q, 0.001, 10_000);
  const root = 10 ** (checkRange('gainDb', gainDb, -120, 120) / 40);
  target.frequencyHz = shape.frequencyHz;
  target.a1 = damping;
  target.a0 = 1;
  switch (checkChoice('mode', mode, FILTER_MODES)) {
    case 'lowpass':
      return withNumerator(target, 0, 0, 1);
    case 'highpass':
      return withNumerator(target, 1, 0, 0);
    case 'bandpass':
      return withNumerator(target, 0, damping, 0);
    case 'notch':
      return withNumerator(target, 1, 0, 1);
    case 'allpass':
      return withNumerator(target, 1, -damping, 1);
    case 'peak':
      return withNumerator(target, -1, 0, 1);
    case 'bell':
      target.a1 = damping / root;
      return withNumerator(target, 1, damping * root, 1);
    case 'lowshelf':
      target.a1 = damping / Math.sqrt(root);
      target.a0 = 1 / root;
      return withNumerator(target, 1, damping * Math.sqrt(root), root);
    case 'highshelf':
      target.a1 = damping * Math.sqrt(root);
      target.a0 = root;
      return withNumerator(target, root * root, target.a1 * root, root);
  }
}

function withNumerator(section: AnalogSection, b2: number, b1: number, b0: number): AnalogSection {
  section.b2 = b2;
  section.b1 = b1;
  section.b0 = b0;
  return section;
}

const scratchPrototype: AnalogSection = { b2: 1, b1: 1, b0: 1, a1: 1, a0: 1, frequencyHz: 1 };
const butterworth: FilterShape = { mode: 'lowpass', frequencyHz: 1 };

/** A cookbook biquad. Give `target` to avoid allocating. */
export function designBiquad(
  shape: Readonly<FilterShape>,
  sampleRate: number,
  target = passThroughSection(),
): BiquadCoefficients {
  return digitizeSection(analogPrototype(shape, scratchPrototype), sampleRate, target);
}

/** The modes that each model has a form of its own for. In any other mode, it is the cookbook biquad. */
export const NATIVE_MODES: Readonly<Record<FilterModel, readonly FilterMode[]>> = {
  biquad: FILTER_MODES,
  svf: FILTER_MODES,
  reson: ['lowpass', 'highpass', 'bandpass'],
  'one-pole': ['lowpass', 'highpass'],
  'va-one-pole': ['lowpass', 'highpass', 'allpass', 'lowshelf', 'highshelf'],
  'linkwitz-riley': ['lowpass', 'highpass', 'allpass'],
};

/** The smoother y += (1 - pole) (x - y), which decays as the analogue filter does, or what it leaves. */
function designOnePole(shape: Readonly<FilterShape>, sampleRate: number, target: BiquadCoefficients): void {
  const pole = Math.exp(-2 * Math.PI * fractionOfRate(shape.frequencyHz, sampleRate));
  target.b0 = shape.mode === 'lowpass' ? 1 - pole : pole;
  target.b1 = shape.mode === 'lowpass' ? 0 : -pole;
  target.a1 = -pole;
  target.b2 = target.a2 = 0;
}

/** A blend of a trapezoidal low-pass and its high-pass. A shelf has half of its gain at the frequency. */
function designVaOnePole(shape: Readonly<FilterShape>, sampleRate: number, target: BiquadCoefficients): void {
  const { mode, gainDb = 0 } = shape;
  const root = 10 ** (checkRange('gainDb', gainDb, -120, 120) / 40);
  let g = warpedGain(shape.frequencyHz, sampleRate);
  let low = mode === 'highpass' ? 0 : 1;
  let high = mode === 'lowpass' ? 0 : mode === 'allpass' ? -1 : 1;
  if (mode === 'lowshelf') {
    low = root * root;
    g /= root;
  } else if (mode === 'highshelf') {
    high = root * root;
    g *= root;
  }
  target.b0 = (low * g + high) / (g + 1);
  target.b1 = (low * g - high) / (g + 1);
  target.a1 = (g - 1) / (g + 1);
  target.b2 = target.a2 = 0;
}

/** How many times in series a design runs its section. */
export function sectionCountOf({ model, mode }: Pick<FilterDesign, 'model' | 'mode'>): number {
  return model === 'linkwitz-riley' && (mode === 'lowpass' || mode === 'highpass') ? 2 : 1;
}

/** Writes the section that a design repeats `sectionCountOf` times. */
export function designSection(
  design: Readonly<FilterDesign>,
  sampleRate: number,
  target: BiquadCoefficients,
): BiquadCoefficients {
  const { model = 'biquad', mode } = design;
  const isNative = NATIVE_MODES[checkChoice('model', model, FILTER_MODELS)].includes(mode);
  if (isNative && model === 'one-pole') designOnePole(design, sampleRate, target);
  else if (isNative && model === 'va-one-pole') designVaOnePole(design, sampleRate, target);
  else if (isNative && model === 'linkwitz-riley') {
    butterworth.mode = mode;
    butterworth.frequencyHz = design.frequencyHz;
    designBiquad(butterworth, sampleRate, target);
  } else designBiquad(design, sampleRate, target);
  return target;
}

/** The sections, in series, of any model in any mode. */
export function designFilter(design: Readonly<FilterDesign>, sampleRate: number): BiquadCoefficients[] {
  return Array.from({ length: sectionCountOf(design) }, () =>
    designSection(design, sampleRate, passThroughSection()),
  );
}
