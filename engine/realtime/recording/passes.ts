import type { Pass } from '../../store/take-clips.ts';
import type { Leg } from '../rings/shared-clock.ts';

export type PlayedPass = Required<Omit<Pass, 'spare'>>;

/** The passes within a file that holds the input from `fromFrame` to `toFrame` of the stream. */
export function passesOf(
  legs: readonly Leg[],
  fromFrame: number,
  toFrame: number,
  roundTripFrames: number,
): PlayedPass[] {
  const passes: PlayedPass[] = [];
  legs.forEach(({ streamFrame, timelineFrame, isRolling }, index) => {
    const heardFrame = streamFrame + roundTripFrames;
    const first = Math.max(fromFrame, heardFrame);
    const length = Math.min(toFrame, (legs[index + 1]?.streamFrame ?? Infinity) + roundTripFrames) - first;
    if (!isRolling || length <= 0) return;
    const pass = { start: timelineFrame + first - heardFrame, offset: first - fromFrame, length };
    const last = passes.at(-1);
    if (last && last.offset + last.length === pass.offset && continues(last, pass))
      passes[passes.length - 1] = { ...last, length: last.length + length };
    else passes.push(pass);
  });
  return passes;
}

/** Whether the second lies where the first would have got to. */
export function continues(first: Pass, second: Pass, withinFrames = 0): boolean {
  return Math.abs(first.start - first.offset - (second.start - second.offset)) <= withinFrames;
}
