import type { Session } from '../../../engine/session/types.ts';
import { selection } from '../../state/selection.svelte.ts';
import type { Grid } from '../grid.ts';
import { interaction } from '../interaction.svelte.ts';
import type { Row } from '../rows.ts';
import { paintAutomation } from './automation.ts';
import { paintTake, paintTrack } from './clips.ts';
import { edgeOf, fillSpan, type Band, type Scene } from './scene.ts';
import { CANVAS_FONT } from './text.ts';

const bandOf = (scene: Scene, row: Row): Band => ({ top: row.top - scene.scrollTop, height: row.height });

function paintGrid(scene: Scene, { stepFrames, stepsPerLabel }: Grid): void {
  const { context } = scene;
  context.fillStyle = scene.colors.line;
  for (let line = Math.ceil(scene.startFrame / stepFrames); line * stepFrames <= scene.endFrame; line++) {
    context.globalAlpha = line % stepsPerLabel === 0 ? 1 : 0.35;
    context.fillRect(edgeOf(scene, line * stepFrames), 0, 1, scene.height);
  }
  context.globalAlpha = 1;
}

/** A translucent span with solid edges. */
function paintSpan(
  scene: Scene,
  start: number,
  end: number,
  band: Band,
  color: string,
  opacity: number,
): void {
  const { context } = scene;
  context.fillStyle = color;
  context.globalAlpha = opacity;
  fillSpan(scene, start, end, band);
  context.globalAlpha = 0.6;
  for (const frame of [start, end]) fillSpan(scene, frame, frame, band);
  context.globalAlpha = 1;
}

function paintOverlays(scene: Scene, session: Session, rows: readonly Row[]): void {
  const { colors } = scene;
  const whole = { top: 0, height: scene.height };
  const { loop, punch } = session;
  if (loop.enabled) paintSpan(scene, loop.start, loop.end, whole, colors.play, 0.04);
  if (punch.enabled) paintSpan(scene, punch.start, punch.end, whole, colors.record, 0.05);
  scene.context.fillStyle = `${colors.solo}66`;
  for (const { at, length } of session.markers) if (length === 0) fillSpan(scene, at, at, whole);

  const { range, tracks } = selection;
  for (const row of rows) {
    if (!range || !tracks.includes(row.fader.id)) continue;
    paintSpan(scene, range.start, range.end, bandOf(scene, row), colors.accent, 0.22);
  }
  const { marquee, snapFrame } = interaction;
  if (marquee) {
    const band = { top: marquee.top - scene.scrollTop, height: marquee.bottom - marquee.top };
    paintSpan(scene, marquee.start, marquee.end, band, colors.accent, 0.15);
  }
  if (snapFrame !== null) paintSpan(scene, snapFrame, snapFrame, whole, colors.accent, 1);
}

/** `silenced` holds the ids of the tracks that are not heard. */
export function paintLanes(
  scene: Scene,
  session: Session,
  rows: readonly Row[],
  grid: Grid,
  silenced: ReadonlySet<string>,
): void {
  const { context, colors, width } = scene;
  context.font = CANVAS_FONT;
  context.lineJoin = 'bevel';
  for (const row of rows) {
    const { top, height } = bandOf(scene, row);
    if (row.kind === 'track') {
      context.fillStyle = selection.tracks.includes(row.fader.id) ? colors['surface-2'] : colors['surface-1'];
      context.fillRect(0, top, width, height);
    }
    context.fillStyle = colors.line;
    context.fillRect(0, top + height - 1, width, 1);
  }
  paintGrid(scene, grid);

  const { point } = interaction;
  for (const row of rows) {
    if (row.kind === 'track') paintTrack(scene, row, silenced.has(row.fader.id));
    else if (row.kind === 'take') paintTake(scene, row);
    else if (row.kind === 'automation') {
      const isOwn = point?.strip === row.fader.id && point.param === row.lane.param;
      paintAutomation(scene, row, isOwn ? point.index : -1);
    }
  }
  paintOverlays(scene, session, rows);
}
