export { AdsrEnvelope, AsrEnvelope, type AdsrSettings, type AsrSettings } from './adsr.ts';
export { SegmentEnvelope, type SegmentEnvelopeOptions } from './segment-envelope.ts';
export {
  adsrShape,
  breakpointEnvelope,
  curveSegment,
  rampEnvelope,
  windowEnvelope,
  type AdsrProportions,
} from './shapes.ts';
