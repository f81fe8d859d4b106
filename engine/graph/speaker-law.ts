// Panning where at least one side has a speaker layout.
import { azimuthGain, speakerDegrees } from '../dsp/azimuth.ts';
import {
  BACK_PAIR,
  LOW_FREQUENCY,
  NO_SPEAKERS,
  SIDE_PAIR,
  standingOf,
  type Standing,
} from '../dsp/speakers.ts';

const [LEFT, RIGHT, LEFT_BACK, RIGHT_BACK, LEFT_SIDE, RIGHT_SIDE] = [0x1, 0x2, 0x10, 0x20, 0x200, 0x400];
/** Where a surround goes in a layout that lacks it: to the other pair, or else to the front. */
const STAND_INS = new Map([
  [LEFT_BACK, [LEFT_SIDE, LEFT]],
  [RIGHT_BACK, [RIGHT_SIDE, RIGHT]],
  [LEFT_SIDE, [LEFT_BACK, LEFT]],
  [RIGHT_SIDE, [RIGHT_BACK, RIGHT]],
]);

/** Equal power between the two nearest speakers at ear level. The LFE has no direction, so it gets nothing. */
export function directionGain(
  degrees: number,
  output: number,
  outputCount: number,
  outputMask: number,
): number {
  if (outputMask === NO_SPEAKERS)
    return azimuthGain(degrees - speakerDegrees(0, outputCount), output, outputCount);
  const { degrees: own, toPrevious, toNext } = standingOf(outputMask)[output];
  if (toNext === 0) return 0;
  if (toNext === 360) return 1;
  const clockwise = (((degrees - own) % 360) + 360) % 360;
  const distance = Math.min(clockwise / toNext, (360 - clockwise) / toPrevious);
  return distance < 1 - 1e-12 ? Math.cos((distance * Math.PI) / 2) : 0;
}

function indexOf(bit: number, mask: number): number {
  const standing = standingOf(mask);
  for (let index = 0; index < standing.length; index++) if (standing[index].speaker.bit === bit) return index;
  return -1;
}

/** How much of one speaker's channel reaches an output, when all of them are turned by the azimuth. */
export function speakerGain(
  { speaker, degrees }: Standing,
  output: number,
  outputCount: number,
  outputMask: number,
  azimuthDegrees: number,
): number {
  const { bit } = speaker;
  if (bit === LOW_FREQUENCY || (bit & outputMask && azimuthDegrees === 0))
    return Number(indexOf(bit, outputMask) === output);
  const standIns = bit & outputMask ? undefined : STAND_INS.get(bit);
  const home = standIns ? standIns[standIns[0] & outputMask ? 0 : 1] : bit;
  if (!(home & outputMask)) return directionGain(degrees + azimuthDegrees, output, outputCount, outputMask);
  // BS.775 turns a surround down by 3 dB when it joins the front.
  const level = home !== bit && !(home & (BACK_PAIR | SIDE_PAIR)) ? Math.SQRT1_2 : 1;
  const homeDegrees = standingOf(outputMask)[indexOf(home, outputMask)].degrees;
  return level * directionGain(homeDegrees + azimuthDegrees, output, outputCount, outputMask);
}
