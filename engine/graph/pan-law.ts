import { speakerDegrees, stereoPanGain } from '../dsp/azimuth.ts';
import { FRONT_PAIR, NO_SPEAKERS, foldedGain, standingOf } from '../dsp/speakers.ts';
import { directionGain, speakerGain } from './speaker-law.ts';

/** A stereo signal keeps its near side, and its far side fades out. */
function balanceGain(pan: number, speaker: number): number {
  const away = speaker === 0 ? pan : -pan;
  return away <= 0 ? 1 : Math.sin(((1 - away) * Math.PI) / 2);
}

function stereoGain(input: number, inputCount: number, output: number, pan: number, width: number): number {
  if (inputCount === 1) return stereoPanGain(pan, output);
  if (inputCount === 2) return (balanceGain(pan, output) * (input === output ? 1 + width : 1 - width)) / 2;
  const side = Math.sin((speakerDegrees(input, inputCount) * Math.PI) / 180);
  return balanceGain(pan, output) * stereoPanGain(side * Math.min(1, width), output);
}

/**
 * How much of one input channel reaches one output channel. With the controls at rest, equal counts pass
 * unchanged, and mono reaches two speakers at -3.01 dB each. The masks matter above two channels, where no speakers
 * means an even ring.
 */
export function panGain(
  input: number,
  inputCount: number,
  output: number,
  outputCount: number,
  pan: number,
  azimuthDegrees: number,
  width: number,
  inputMask = NO_SPEAKERS,
  outputMask = NO_SPEAKERS,
): number {
  if (inputCount > 2 && inputMask !== NO_SPEAKERS) {
    const standing = standingOf(inputMask)[input];
    if (outputCount > 2) return speakerGain(standing, output, outputCount, outputMask, azimuthDegrees);
    return (
      foldedGain(standing.speaker, output, outputCount) * (outputCount === 2 ? balanceGain(pan, output) : 1)
    );
  }
  if (outputCount === 1) return 1 / inputCount;
  if (outputCount === 2) return stereoGain(input, inputCount, output, pan, width);
  const isRing = outputMask === NO_SPEAKERS;
  if (isRing && inputCount === outputCount && azimuthDegrees === 0) return input === output ? 1 : 0;
  const offsetDegrees =
    inputCount === 1
      ? 0
      : inputCount === 2
        ? width *
          (isRing ? speakerDegrees(input, outputCount) : standingOf(outputMask | FRONT_PAIR)[input].degrees)
        : speakerDegrees(input, inputCount);
  return directionGain(azimuthDegrees + offsetDegrees, output, outputCount, outputMask);
}

/**
 * In an object, because V8 allocates for each fraction that is passed to a function that it has not inlined. It is a
 * class, because a literal shares its layout with any other that begins alike, and its numbers are then boxed too.
 */
export class Placement {
  gain = 0;
  pan = 0;
  azimuthDegrees = 0;
  width = 1;
}

/** Writes every `panGain` times the gain, by output and then by input. */
export function fillPanGains(
  gains: Float32Array,
  inputCount: number,
  placement: Readonly<Placement>,
  inputMask: number,
  outputMask: number,
): void {
  const { gain, pan, azimuthDegrees, width } = placement;
  const outputCount = gains.length / inputCount;
  if (inputCount === 2 && outputCount === 2) {
    // The usual case, with one sine in place of two.
    const far = pan === 0 ? 1 : Math.sin(((1 - Math.abs(pan)) * Math.PI) / 2);
    const left = (gain * (pan > 0 ? far : 1)) / 2;
    const right = (gain * (pan < 0 ? far : 1)) / 2;
    gains[0] = left * (1 + width);
    gains[1] = left * (1 - width);
    gains[2] = right * (1 - width);
    gains[3] = right * (1 + width);
    return;
  }
  for (let output = 0, index = 0; output < outputCount; output++) {
    for (let input = 0; input < inputCount; input++, index++)
      gains[index] =
        gain *
        panGain(input, inputCount, output, outputCount, pan, azimuthDegrees, width, inputMask, outputMask);
  }
}
