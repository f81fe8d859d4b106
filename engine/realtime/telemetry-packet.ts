// A telemetry packet is floats: this header, the strips' levels, the inputs' peaks, the master's figures and
// spectrum, each probe's waveform and spectrum, and each display's length and figures.
export const HEADER = {
  load: 0,
  dropouts: 1,
  latencyFrames: 2,
  levelCount: 3,
  inputCount: 4,
  probeCount: 5,
  /** Says which list of effect ids the displays belong to. */
  displaySerial: 6,
  length: 7,
} as const;

/** Momentary, short-term and integrated loudness, range, true peak and correlation. */
export const MASTER_FIGURES = 6;
export const WAVEFORM_FRAMES = 1024;
export const SILENCE_DB = -200;
export const TELEMETRY_WORDS = 2 ** 19;
