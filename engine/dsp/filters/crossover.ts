/** One Butterworth section, at the edge between band `edge` and the next. */
export interface CrossoverSection {
  readonly mode: 'lowpass' | 'highpass' | 'allpass';
  readonly edge: number;
}

/**
 * The sections that take one band from a signal. Two Butterworths make a Linkwitz-Riley. A band also takes the all-passes
 * that the bands above it sum to, so all are in phase and sum flat (Linkwitz, JAES 24, 1976).
 */
export function crossoverPath(band: number, bandCount: number): CrossoverSection[] {
  return Array.from({ length: bandCount - 1 }, (_, edge): CrossoverSection[] => {
    if (edge > band) return [{ mode: 'allpass', edge }];
    const section = { mode: edge < band ? 'highpass' : 'lowpass', edge } as const;
    return [section, section];
  }).flat();
}
