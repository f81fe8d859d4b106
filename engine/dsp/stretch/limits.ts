/** Either way. */
export const MAX_SEMITONES = 24;
