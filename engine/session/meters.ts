// The layout of a strip's meters in a packed frame.

export const MAX_STRIP_CHANNELS = 8;

/** A strip takes this many floats: a linear peak for each possible channel, then a linear RMS for each. */
export const METER_STRIDE = 2 * MAX_STRIP_CHANNELS;

/** Enough for every stage of an effect, its output, and a wide screen of editors. Those out of view take none. */
export const MAX_PROBES = 20;

/** A probe's spectrum has this many bins, evenly spaced in pitch between these two frequencies. */
export const SPECTRUM_BINS = 192;
export const SPECTRUM_LOW_HZ = 20;
export const SPECTRUM_HIGH_HZ = 20_000;

/** Where a modulator's output and cycles lie among the effects' live figures. No effect has such an id. */
export const modulatorDisplayId = (stripId: string, modulatorId: string): string =>
  `\0${stripId}\0${modulatorId}`;
