<!-- Edits a lane's points from the keyboard, one at a time, and reads the chosen one out. -->
<script lang="ts">
  import DiamondPlus from '@lucide/svelte/icons/diamond-plus';
  import { clamp } from '../../../engine/dsp/units.ts';
  import type { AutomationPoint, Session } from '../../../engine/session/types.ts';
  import { attempt } from '../../commands/table.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import { tooltip } from '../../controls/tooltip.ts';
  import { host } from '../../host/host.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { positionText } from '../../state/preferences.svelte.ts';
  import { gridStep } from '../actions/navigate.ts';
  import { addPointAt, bentBy, changePoint, laneEdit, removePoint, selectPoint } from '../actions/points.ts';
  import { interaction } from '../interaction.svelte.ts';
  import { LaneScale } from '../lane-scale.ts';
  import { typePointValue } from '../menus.ts';
  import { pointControlId } from '../point-focus.ts';
  import type { RowOf } from '../rows.ts';
  import { viewport } from '../viewport.svelte.ts';

  const { session, row, name }: { session: Session; row: RowOf<'automation'>; name: string } = $props();

  const HELP =
    'Points: ← → choose one, ↑ ↓ change its value, Alt+← → move it, Alt+↑ ↓ bend the line after it, Enter types a value, Delete removes it.';

  const points = $derived(row.lane.points);
  const scale = $derived(new LaneScale(row).scale);
  const isChosen = $derived(
    interaction.point?.strip === row.fader.id && interaction.point.param === row.lane.param,
  );
  const index = $derived(isChosen ? Math.min(interaction.point?.index ?? 0, points.length - 1) : 0);
  const point = $derived<AutomationPoint | undefined>(points[index]);

  const save = (changed: AutomationPoint[]): unknown => host.edit(laneEdit(row, changed));

  function choose(wanted: number): void {
    selectPoint(row, clamp(wanted, 0, points.length - 1));
    if (point) viewport.revealFrame(point.at);
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key, altKey } = event;
    const direction = key === 'ArrowUp' || key === 'ArrowRight' ? 1 : -1;
    if (event.ctrlKey || event.metaKey) return;
    if (key === 'Delete' || key === 'Backspace') {
      // With no point left, the key must still not reach the clips.
      if (point) removePoint(row, index);
    } else if (!point) return;
    else if (key === 'Enter') void attempt(() => typePointValue(row, index));
    else if (key === 'ArrowLeft' || key === 'ArrowRight') {
      if (altKey) save(changePoint(points, index, { at: point.at + gridStep(point.at, direction) }));
      else choose(index + direction);
    } else if (key === 'ArrowUp' || key === 'ArrowDown') {
      save(
        altKey
          ? bentBy(points, index, direction)
          : changePoint(points, index, { value: scale.step(point.value, direction) }),
      );
    } else return;
    event.preventDefault();
  }
</script>

<IconButton
  icon={DiamondPlus}
  size={20}
  label="Add a point to {name} at the playhead"
  tip="Add a point at the playhead"
  onclick={() => addPointAt(row, Math.round(playhead.frame))}
/>
<div
  id={pointControlId(row)}
  class="muted"
  role="slider"
  tabindex="0"
  aria-label="Points of {name}"
  aria-valuemin={scale.min}
  aria-valuemax={scale.max}
  aria-valuenow={point?.value ?? row.info.value}
  aria-valuetext={point
    ? `Point ${index + 1} of ${points.length}: ${scale.format(point.value)} at ${positionText(point.at, session)}`
    : 'No points'}
  use:tooltip={HELP}
  {onkeydown}
  onfocus={() => isChosen || selectPoint(row, 0)}
>
  {points.length}
  {points.length === 1 ? 'pt' : 'pts'}
</div>

<style>
  div {
    flex: 1;
    border-radius: 3px;
    font-size: var(--text-small);
    line-height: 20px;
    text-align: center;
    white-space: nowrap;
    overflow: hidden;
  }
</style>
