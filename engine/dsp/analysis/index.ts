export { joinSignals, mixAtOffsets, shiftSignal, type MixPart } from './arrange.ts';
export { interpolatePoints } from './curves.ts';
export { centerSignal, channelPeaks, normalizePeak, type ChannelPeak } from './levels.ts';
export { findSound, trimSilence, type TrimOptions } from './silence.ts';
