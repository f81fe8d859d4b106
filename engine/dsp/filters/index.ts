export { BiquadCascade, type BiquadCascadeOptions } from './cascade.ts';
export {
  formantSection,
  onePoleSection,
  oneZeroSection,
  polarPolesSection,
  polarZerosSection,
  twoPoleSection,
  twoZeroSection,
  type PolarPosition,
} from './classic.ts';
export { FILTER_MODELS, FILTER_MODES, designBiquad, designFilter } from './design.ts';
export type { FilterDesign, FilterMode, FilterModel, FilterShape } from './design.ts';
export { FirFilter, IirFilter, SecondOrderSection, SparseFilter } from './direct.ts';
export type { FilterTap, SparseFilterOptions } from './direct.ts';
export { LadderFilter, ladderResponseDb, type LadderOptions, type LadderSettings } from './ladder.ts';
export {
  digitizeSection,
  sectionsResponseDb,
  type AnalogSection,
  type BiquadCoefficients,
} from './section.ts';
export {
  Biquad,
  DcTrap,
  LinkwitzRileyFilter,
  OnePoleFilter,
  ResonantFilter,
  StateVariableFilter,
  SweptFilter,
  VaOnePoleFilter,
  type SweptFilterOptions,
} from './swept.ts';
