export { RealFft } from './real-fft.ts';
export { designRemez, type RemezBand, type RemezOptions } from './remez.ts';
export { SpectrumAnalyzer, spectrum, type SpectrumOptions } from './spectrum.ts';
export { irfft, rfft, type ComplexArray } from './transform.ts';
export {
  WINDOW_TYPES,
  besselI0,
  makeWindow,
  windowFunction,
  type WindowOptions,
  type WindowType,
} from './windows.ts';
