import { SpeedCurve, type SpeedPoint } from '../../../engine/dsp/resample/speed-curve.ts';
import { clipEnd } from '../../../engine/session/clips.ts';
import type { Clip, FrameRange } from '../../../engine/session/types.ts';
import { edgeOf, xOf, type Band, type View } from '../paint/scene.ts';
import { MARKER_HEIGHT, shownMarkersOf, shownSpeedsOf, yOfSpeed } from './shown.ts';

/** Markers that are closer than this are drawn without their lines, and then not at all. */
const LINED_PIXELS = 12;
const LEAST_PIXELS = 3;

function paintMarkers(view: View, frames: readonly number[], { top, height }: Band): void {
  const { context } = view;
  const bottom = top + height;
  let lastX = -Infinity;
  context.fillStyle = view.colors.solo;
  for (const frame of frames) {
    const x = edgeOf(view, frame);
    if (x - lastX < LEAST_PIXELS || x < -4 || x > view.width + 4) continue;
    context.globalAlpha = 0.45;
    if (x - lastX >= LINED_PIXELS) context.fillRect(x, top, 1, height);
    context.globalAlpha = 1;
    context.beginPath();
    context.moveTo(x + 0.5, bottom - MARKER_HEIGHT + 2);
    context.lineTo(x + 4.5, bottom);
    context.lineTo(x - 3.5, bottom);
    context.fill();
    lastX = x;
  }
}

export function paintSpeeds(
  view: View,
  points: readonly SpeedPoint[],
  span: FrameRange,
  body: Band,
  color: string,
): void {
  const { context } = view;
  const curve = new SpeedCurve(points);
  context.fillStyle = color;
  context.beginPath();
  for (let x = edgeOf(view, span.start); x <= edgeOf(view, span.end); x++)
    context.lineTo(x, yOfSpeed(curve.speedAt(view.startFrame + x * view.framesPerPixel), body));
  // A dark edge keeps the line clear of the waveform.
  for (const [lineWidth, strokeStyle] of [
    [3.5, view.colors['surface-0']],
    [1.5, color],
  ] as const) {
    Object.assign(context, { lineWidth, strokeStyle });
    context.stroke();
  }
  context.lineWidth = 1;
  for (const { at, speed } of points.filter(({ at }) => at <= span.end)) {
    context.beginPath();
    context.arc(xOf(view, at), yOfSpeed(speed, body), 3.5, 0, 2 * Math.PI);
    context.fill();
  }
}

export function paintBends(view: View, clip: Clip, body: Band): void {
  if (clip.warp.length > 0) paintMarkers(view, shownMarkersOf(clip), body);
  if (clip.speedCurve.length > 0)
    paintSpeeds(view, shownSpeedsOf(clip), { start: clip.start, end: clipEnd(clip) }, body, view.colors.text);
}
