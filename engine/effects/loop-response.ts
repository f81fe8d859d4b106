import { gainToDb } from '../dsp/units.ts';

/**
 * The gain of a dry signal blended with a path that only turns the phase, by `pathRadians`, and feeds itself. One trip
 * round the loop turns it by `loopRadians`. The notches of a flanger and a phaser exist only in this blend.
 */
export function blendedLoopDb(
  pathRadians: number,
  loopRadians: number,
  feedback: number,
  mix: number,
): number {
  const [real, imaginary] = [1 - feedback * Math.cos(loopRadians), -feedback * Math.sin(loopRadians)];
  const blend = Math.hypot(
    (1 - mix) * real + mix * Math.cos(pathRadians),
    (1 - mix) * imaginary + mix * Math.sin(pathRadians),
  );
  return gainToDb(blend / Math.hypot(real, imaginary));
}
