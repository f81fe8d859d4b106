export {
  CosineSumOscillator,
  PartialsOscillator,
  SineSummationOscillator,
  wavetableFromPartials,
  type PartialList,
  type SineSummationOptions,
} from './additive.ts';
export { FmOscillator, type FmOptions } from './fm.ts';
export { Noise, RandomSteps, type NoiseColour, type RandomStepsOptions } from './noise.ts';
export { Oscillator, type OscillatorOptions, type OscillatorShape } from './oscillator.ts';
export { PeriodicSource, SignalSource, type PeriodicOptions } from './periodic.ts';
export { WavetableOscillator } from './wavetable.ts';
