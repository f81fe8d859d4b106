import { automationValueAt, countPointsUpTo } from '../../../engine/session/automation.ts';
import { shapeOf } from '../../../engine/session/params.ts';
import { LaneScale } from '../lane-scale.ts';
import type { RowOf } from '../rows.ts';
import { inksFor } from './inks.ts';
import { xOf, type Scene } from './scene.ts';

const STEP_PIXELS = 3;
/** Closer together than this, points would hide their line. */
const MIN_POINT_SPACING = 4;

export function paintAutomation(scene: Scene, row: RowOf<'automation'>, selectedIndex: number): void {
  const { context, width, framesPerPixel, startFrame, scrollTop } = scene;
  const { points } = row.lane;
  const line = shapeOf(row.fader, row.lane);
  const scale = new LaneScale(row);
  const yOf = (value: number): number => scale.yOf(value) - scrollTop;
  const isInForce = row.fader.automationMode !== 'off' && points.length > 0;
  const inks = inksFor(isInForce ? row.color : null, scene.colors);
  const first = countPointsUpTo(points, startFrame - 1);
  const last = countPointsUpTo(points, scene.endFrame);
  const isCrowded = last - first > width / MIN_POINT_SPACING;

  context.beginPath();
  for (let x = 0, next = countPointsUpTo(line, startFrame - 1); x < width + STEP_PIXELS; x += STEP_PIXELS) {
    const frame = startFrame + x * framesPerPixel;
    for (; !isCrowded && next < line.length && line[next].at <= frame; next++) {
      context.lineTo(xOf(scene, line[next].at), yOf(line[next].value));
    }
    context.lineTo(x, yOf(line.length > 0 ? automationValueAt(line, frame) : row.info.value));
  }
  context.strokeStyle = inks.wave;
  context.lineWidth = 1.5;
  context.stroke();
  context.lineWidth = 1;
  const bottom = row.top + row.height - 1 - scrollTop;
  context.lineTo(width + STEP_PIXELS, bottom);
  context.lineTo(0, bottom);
  context.fillStyle = inks.body;
  context.fill();

  if (points.length === 0) {
    context.fillStyle = scene.colors['text-muted'];
    // In the half that the line leaves free.
    const isLineLow = yOf(row.info.value) > bottom - row.height / 2;
    const hintY = isLineLow ? bottom - row.height + 18 : bottom - 6;
    context.fillText('Click to add a point, or draw with the pencil', 8, hintY);
  }
  for (let index = first; index < last; index++) {
    const isSelected = index === selectedIndex;
    if (isCrowded && !isSelected) continue;
    context.fillStyle = isSelected ? scene.colors.text : inks.wave;
    context.beginPath();
    context.arc(xOf(scene, points[index].at), yOf(points[index].value), isSelected ? 4.5 : 3, 0, 2 * Math.PI);
    context.fill();
  }
}
