// Where a frequency lies in a track's spectrogram.
import { clamp } from '../../engine/dsp/units.ts';
import { SPECTRUM_HIGH_HZ, SPECTRUM_LOW_HZ } from '../../engine/session/meters.ts';
import { titleHeightIn } from './clip-geometry.ts';
import type { Band } from './paint/scene.ts';

const SPAN = Math.log(SPECTRUM_HIGH_HZ / SPECTRUM_LOW_HZ);

/** The part of a track's row that shows its audio. */
export function bodyOf({ top, height }: Band): Band {
  return { top: top + 1 + titleHeightIn(height), height: height - 3 - titleHeightIn(height) };
}

export function heightOf(frequencyHz: number, body: Band): number {
  return body.top + (1 - clamp(Math.log(frequencyHz / SPECTRUM_LOW_HZ) / SPAN, 0, 1)) * body.height;
}

/** Past either edge of the picture lies all that the session has on that side. */
export function frequencyAt(row: Band, y: number, sampleRate: number): number {
  const { top, height } = bodyOf(row);
  const share = 1 - (y - top) / height;
  if (share <= 0) return 0;
  return Math.min(
    sampleRate / 2,
    share >= 1 ? Infinity : Math.round(SPECTRUM_LOW_HZ * Math.exp(share * SPAN)),
  );
}
