/**
 * The equal-power gain of one speaker in an evenly spaced ring, for a sound between its two nearest speakers.
 * Speaker 0 stands at 0 degrees and the others follow in order; any angle wraps around.
 */
export function azimuthGain(azimuthDegrees: number, speaker: number, speakerCount: number): number {
  if (speakerCount === 1) return 1;
  const offset = (azimuthDegrees / 360) * speakerCount - speaker;
  const distance = Math.abs(offset - speakerCount * Math.round(offset / speakerCount));
  return distance < 1 - 1e-12 ? Math.cos((distance * Math.PI) / 2) : 0;
}

/** The equal-power gain of the left (0) or right (1) speaker, for `pan` from -1 to 1. */
export function stereoPanGain(pan: number, speaker: number): number {
  return Math.sin(((speaker === 0 ? 1 - pan : 1 + pan) * Math.PI) / 4);
}

/** A strip's speakers stand in an even ring, clockwise, with the first two to the left and right of the front. */
export function speakerDegrees(speaker: number, count: number): number {
  return ((speaker - 0.5) * 360) / count;
}
