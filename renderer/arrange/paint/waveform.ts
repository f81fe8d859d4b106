import { clamp, dbToGain } from '../../../engine/dsp/units.ts';
import { sourceFrameAt } from '../../../engine/session/clips.ts';
import { fadeAt } from '../../../engine/session/fades.ts';
import type { Clip, Fades } from '../../../engine/session/types.ts';
import type { Tile, TileSource } from '../waveforms/tiles.ts';
import { pixelAt, xOf, type Band, type Scene } from './scene.ts';

/** In a band with less than this for each, the channels are drawn as one. */
const MIN_CHANNEL_HEIGHT = 44;
/** Up to here a waveform is a thin line, which a fill alone would break where it is steep. */
const STROKED_FRAMES_PER_BIN = 16;
const DOTTED_PIXELS_PER_SAMPLE = 6;

type Shaping = Fades & Pick<Clip, 'start' | 'length' | 'gainDb' | 'channel'>;

/** A stretch of a source, and where on the timeline its frame 0 would be. */
export interface Placement {
  readonly origin: number;
  readonly start: number;
  readonly end: number;
}

/** The visible stretches of its source that a clip plays: one, or one for each turn of its loop. */
export function placementsOf(scene: Scene, clip: Clip): Placement[] {
  const placements: Placement[] = [];
  const last = Math.min(clip.length, Math.ceil(scene.endFrame) + 1 - clip.start);
  for (let at = Math.max(0, Math.floor(scene.startFrame) - clip.start); at < last;) {
    const start = sourceFrameAt(clip, at);
    const frames = Math.min(last - at, clip.loop ? clip.loop.end - start : Infinity);
    placements.push({ origin: clip.start + at - start, start, end: start + frames });
    at += Math.max(frames, Math.floor(scene.framesPerPixel));
  }
  return placements;
}

export function levelFor(framesPerPixel: number): number {
  return Math.max(0, Math.round(Math.log2(framesPerPixel)));
}

/** The gain of a clip's fades at a frame of it, which may lie outside. */
export function fadeNear(clip: Shaping, clipFrame: number): number {
  return fadeAt(clip, clamp(clipFrame, 0, clip.length));
}

// The way back along the bottom of an outline. Shared, so that drawing allocates nothing.
let returnPath = new Float32Array(4096);

/** Draws a tile's peaks as they sound, with the clip's gain and fades, in the current fill and stroke. */
export function paintPeaks(
  scene: Scene,
  tile: Tile<Float32Array>,
  placement: Placement,
  clip: Shaping,
  band: Band,
): void {
  const { context } = scene;
  const { data, bins, framesPerBin, startFrame } = tile;
  const { origin, start, end } = placement;
  const firstBin = Math.floor((start - startFrame) / framesPerBin);
  const lastBin = Math.min(bins - 1, Math.ceil((end - startFrame) / framesPerBin));
  if (returnPath.length < 2 * (lastBin - firstBin + 1))
    returnPath = new Float32Array(4 * (lastBin - firstBin + 1));

  const sourceChannels = data.length / (2 * bins);
  const firstChannel = clip.channel ?? 0;
  const channels = clip.channel === null ? sourceChannels : Number(clip.channel < sourceChannels);
  const lanes = band.height >= channels * MIN_CHANNEL_HEIGHT ? channels : 1;
  const reach = band.height / lanes / 2 - 1;
  const scale = reach * scene.waveformZoom * dbToGain(clip.gainDb);
  // Tiles meet on a whole pixel of the screen, or their soft edges would leave a seam.
  const [left, right] = [pixelAt(scene, origin + start), pixelAt(scene, origin + end)];
  const zeroX = xOf(scene, origin + startFrame);
  const binPixels = framesPerBin / scene.framesPerPixel;
  const isDotted = framesPerBin === 1 && binPixels >= DOTTED_PIXELS_PER_SAMPLE;

  for (let lane = 0; lane < lanes; lane++) {
    const middle = band.top + ((lane + 0.5) * band.height) / lanes;
    const fromChannel = firstChannel + lane;
    const toChannel = fromChannel + channels / lanes;
    if (framesPerBin <= STROKED_FRAMES_PER_BIN) {
      context.globalAlpha = 0.3;
      context.fillRect(left, Math.floor(middle), right - left, 1);
      context.globalAlpha = 1;
    }
    let count = 0;
    context.beginPath();
    for (let bin = firstBin; bin <= lastBin; bin++) {
      let low = Infinity;
      let high = -Infinity;
      for (let channel = fromChannel; channel < toChannel; channel++) {
        low = Math.min(low, data[2 * (channel * bins + bin)]);
        high = Math.max(high, data[2 * (channel * bins + bin) + 1]);
      }
      const gain = scale * fadeNear(clip, origin + startFrame + bin * framesPerBin - clip.start);
      const exactX = zeroX + bin * binPixels;
      const x = exactX <= left + 0.5 ? left : exactX >= right - 0.5 ? right : exactX;
      const y = middle - Math.min(reach, Math.max(-reach, high * gain));
      context.lineTo(x, y - 0.5);
      if (isDotted) context.fillRect(x - 2, y - 2, 4, 4);
      returnPath[count++] = x;
      returnPath[count++] = middle - Math.min(reach, Math.max(-reach, low * gain)) + 0.5;
    }
    for (; count > 0; count -= 2) context.lineTo(returnPath[count - 2], returnPath[count - 1]);
    context.fill();
    if (framesPerBin <= STROKED_FRAMES_PER_BIN) context.stroke();
  }
}

export function paintWaveform(scene: Scene, source: TileSource, clip: Clip, band: Band): void {
  const level = levelFor(scene.framesPerPixel);
  for (const { origin, start, end } of placementsOf(scene, clip)) {
    scene.pictures.peaks.visit(source, level, start, end, (tile, from, to) =>
      paintPeaks(scene, tile, { origin, start: from, end: to }, clip, band),
    );
  }
}
