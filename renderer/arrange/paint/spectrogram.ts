import type { Clip } from '../../../engine/session/types.ts';
import { heightOf } from '../frequency-axis.ts';
import type { TileSource } from '../waveforms/tiles.ts';
import { pixelAt, type Band, type Scene } from './scene.ts';
import { levelFor, placementsOf } from './waveform.ts';

/** Closer than this, a column's window would hold the same samples as its neighbour's. */
const MIN_SPECTROGRAM_LEVEL = 5;

export function paintSpectrogram(scene: Scene, source: TileSource, clip: Clip, { top, height }: Band): void {
  const level = Math.max(MIN_SPECTROGRAM_LEVEL, levelFor(scene.framesPerPixel));
  const whole = { ...source, knownFrames: source.frames };
  for (const { origin, start, end } of placementsOf(scene, clip)) {
    scene.pictures.spectrograms.visit(
      whole,
      level,
      start,
      end,
      ({ data, startFrame, framesPerBin }, from, to) => {
        const left = pixelAt(scene, origin + from);
        const width = pixelAt(scene, origin + to) - left;
        const firstBin = (from - startFrame) / framesPerBin;
        scene.context.drawImage(
          data,
          firstBin,
          0,
          (to - from) / framesPerBin,
          data.height,
          left,
          top,
          width,
          height,
        );
      },
    );
  }
}

const MIN_SCALED_HEIGHT = 48;
const SCALE_MARKS = [
  [100, '100'],
  [1000, '1k'],
  [10_000, '10k'],
] as const;

/** A spectrogram is dark in either theme, so its labels are always light. */
export function paintFrequencyScale({ context }: Scene, { top, height }: Band): void {
  if (height < MIN_SCALED_HEIGHT) return;
  for (const [hz, label] of SCALE_MARKS) {
    const y = Math.round(heightOf(hz, { top, height }));
    context.fillStyle = '#000a';
    context.fillRect(0, y - 6, 30, 12);
    context.fillStyle = '#fff';
    context.fillRect(0, y, 4, 1);
    context.fillText(label, 7, y + 4);
  }
}
