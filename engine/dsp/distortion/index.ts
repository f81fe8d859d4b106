export { BLENDED_STAGES, BlendedDistortion, type BlendedDistortionSettings } from './blended.ts';
export { chebyshevPolynomial, enhanceContrast, evaluatePolynomial } from './chebyshev.ts';
export { BitCrusher, Latch, crushBits, type BitCrusherOptions } from './crusher.ts';
export {
  DISTORTION_SHAPES,
  buchlaFold,
  hardClip,
  shapeSample,
  softClip,
  type DistortionShape,
} from './curves.ts';
export { Distortion, type DistortionOptions } from './distortion.ts';
export { ChebyshevShaper, type ChebyshevShaperOptions } from './harmonic-shaper.ts';
