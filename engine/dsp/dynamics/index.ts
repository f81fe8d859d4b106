export {
  Compressor,
  compressorReductionDb,
  type CompressorCurve,
  type CompressorSettings,
} from './compressor.ts';
export { NoiseGate, type GateSettings } from './gate.ts';
