export { RealFft } from './real-fft.ts';
export { SpectrumAnalyzer, spectrum, type SpectrumOptions } from './spectrum.ts';
export { irfft, rfft, type ComplexArray } from './transform.ts';
export { WINDOW_TYPES, makeWindow, windowFunction, type WindowOptions, type WindowType } from './windows.ts';
