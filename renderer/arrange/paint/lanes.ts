import type { Session } from '../../../engine/session/types.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedRangeOf } from '../actions/points.ts';
import { paintSpeeds } from '../bends/paint.ts';
import { linesOf, type Grid } from '../grid.ts';
import { bodyOf, heightOf } from '../frequency-axis.ts';
import { interaction, type Patch } from '../interaction.svelte.ts';
import type { Row, RowOf } from '../rows.ts';
import { edgeOf, fillSpan, type Band, type View } from './scene.ts';

const bandOf = (view: View, row: Row): Band => ({ top: row.top - view.scrollTop, height: row.height });

function paintGrid(view: View, grid: Grid): void {
  const { context } = view;
  context.fillStyle = view.colors.line;
  for (const { frame, isLabelled } of linesOf(grid, view.startFrame, view.endFrame)) {
    context.globalAlpha = isLabelled ? 1 : 0.35;
    context.fillRect(edgeOf(view, frame), 0, 1, view.height);
  }
  context.globalAlpha = 1;
}

/** A translucent span with solid edges. */
function paintSpan(view: View, start: number, end: number, band: Band, color: string, opacity: number): void {
  const { context } = view;
  context.fillStyle = color;
  context.globalAlpha = opacity;
  fillSpan(view, start, end, band);
  context.globalAlpha = 0.6;
  for (const frame of [start, end]) fillSpan(view, frame, frame, band);
  context.globalAlpha = 1;
}

/** Only an outline, so that what the repair does can be seen. */
function paintPatch(view: View, { start, end, lowHz, highHz }: Patch, row: RowOf<'track'>): void {
  const body = bodyOf(bandOf(view, row));
  const edges = row.fader.view === 'spectrogram' ? [highHz, lowHz] : [Infinity, 0];
  const [top, bottom] = edges.map((frequencyHz) => Math.round(heightOf(frequencyHz, body)));
  const left = edgeOf(view, start);
  view.context.strokeStyle = view.colors.accent;
  view.context.strokeRect(left - 0.5, top - 0.5, edgeOf(view, end) - left + 1, bottom - top + 1);
}

export function paintOverlays(view: View, session: Session, rows: readonly Row[]): void {
  const { colors } = view;
  const whole = { top: 0, height: view.height };
  const { loop, punch } = session;
  if (loop.enabled) paintSpan(view, loop.start, loop.end, whole, colors.play, 0.04);
  if (punch.enabled) paintSpan(view, punch.start, punch.end, whole, colors.record, 0.05);
  view.context.fillStyle = `${colors.solo}66`;
  for (const { at, length } of session.markers) if (length === 0) fillSpan(view, at, at, whole);

  const { tracks } = selection;
  for (const row of rows) {
    const shown = row.kind === 'fader' && row.fader.folded ? row.tracks : [row.fader];
    const range =
      row.kind === 'automation'
        ? selectedRangeOf(row)
        : shown.some(({ id }) => tracks.includes(id)) && selection.range;
    if (!range) continue;
    paintSpan(view, range.start, range.end, bandOf(view, row), colors.accent, 0.22);
  }
  const { marquee, patch, snapFrame, speedDraft } = interaction;
  for (const row of rows)
    if (row.kind === 'track' && patch?.tracks.includes(row.fader.id)) paintPatch(view, patch, row);
  if (speedDraft) {
    const { points, body } = speedDraft;
    paintSpeeds(view, points, speedDraft, { ...body, top: body.top - view.scrollTop }, colors.accent);
  }
  if (marquee) {
    const band = { top: marquee.top - view.scrollTop, height: marquee.bottom - marquee.top };
    paintSpan(view, marquee.start, marquee.end, band, colors.accent, 0.15);
  }
  if (snapFrame !== null) paintSpan(view, snapFrame, snapFrame, whole, colors.accent, 1);
}

export function paintGround(view: View, rows: readonly Row[], grid: Grid): void {
  const { context, colors, width } = view;
  for (const row of rows) {
    const { top, height } = bandOf(view, row);
    if (row.kind === 'track') {
      context.fillStyle = selection.tracks.includes(row.fader.id) ? colors['surface-2'] : colors['surface-1'];
      context.fillRect(0, top, width, height);
    }
    context.fillStyle = colors.line;
    context.fillRect(0, top + height - 1, width, 1);
  }
  paintGrid(view, grid);
}
