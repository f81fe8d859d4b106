<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { AUTOMATION_MODES, type Session } from '../../../engine/session/types.ts';
  import { showContextMenu } from '../../commands/context-menu.svelte.ts';
  import { MODE_LABELS } from '../../commands/strip-menu.ts';
  import Fader from '../../controls/Fader.svelte';
  import IconButton from '../../controls/IconButton.svelte';
  import { ParamControl } from '../../controls/param-control.svelte.ts';
  import Select from '../../controls/Select.svelte';
  import { host } from '../../host/host.svelte.ts';
  import { playhead } from '../../state/playhead.svelte.ts';
  import { targetOf } from '../actions/points.ts';
  import { pointerOf, startGesture } from '../gestures/gesture.ts';
  import { resizeLane } from '../gestures/headers.ts';
  import { laneMenu } from '../menus.ts';
  import type { RowOf } from '../rows.ts';
  import PointControl from './PointControl.svelte';

  const { session, row }: { session: Session; row: RowOf<'automation'> } = $props();

  const MODES = AUTOMATION_MODES.map((value) => ({ value, label: MODE_LABELS[value] }));

  const control = new ParamControl(
    () => row.fader,
    () => row.lane.param,
  );
  const name = $derived(`${row.fader.name} ${row.info.label}`);
</script>

<div
  class="header"
  role="group"
  aria-label="{name} automation"
  oncontextmenu={(event) => showContextMenu(event, laneMenu(row, playhead.frame, -1))}
>
  <span class="truncate">{row.info.label}</span>
  <div class="end">
    <PointControl {session} {row} {name} />
    <IconButton
      icon={X}
      size={20}
      label="Remove the lane for {name}"
      tip="Remove the lane and its points"
      onclick={() => host.edit({ type: 'removeAutomation', ...targetOf(row) })}
    />
  </div>
  <div class="value"><Fader {control} orientation="horizontal" /></div>
  <Select
    compact
    label="Automation mode of {row.fader.name}"
    tip="Touch, Latch and Write record your moves during play"
    options={MODES}
    value={row.fader.automationMode}
    onchange={(automationMode) =>
      host.edit({ type: 'setStrip', strip: row.fader.id, changes: { automationMode } })}
  />
  <div
    class="resize"
    aria-hidden="true"
    onpointerdown={(event) => event.button === 0 && startGesture(event, resizeLane(row, pointerOf(event)))}
  ></div>
</div>

<style>
  .header {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 82px;
    gap: var(--space-1);
    align-content: center;
    align-items: center;
    height: 100%;
    margin-left: var(--space-3);
    padding: 0 18px 0 var(--space-2);
    border-left: 2px solid var(--color);
  }
  .end {
    display: flex;
    justify-content: space-between;
  }
  .value {
    height: 18px;
  }
  .resize {
    position: absolute;
    inset: auto 0 0;
    height: 4px;
    cursor: row-resize;
  }
</style>
