<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { goToFrame } from '../arrange/actions/navigate.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import ValueInput from '../controls/ValueInput.svelte';
  import { host } from '../host/host.svelte.ts';
  import { playhead } from '../state/playhead.svelte.ts';
  import { preferences } from '../state/preferences.svelte.ts';
  import {
    formatPosition,
    otherUnit,
    TIME_UNITS,
    timeNotation,
    UNIT_LABELS,
    type Timing,
  } from '../state/time-units.ts';

  const { timing }: { timing: Timing } = $props();

  const SHORT_LABELS = { time: 'Time', beats: 'Bars', samples: 'Samples' };

  /** The figures stand still while they can be typed over. */
  let heldText = $state<string | null>(null);
  const unit = $derived(preferences.unit.value);
  const transportState = $derived(host.state.transport.state);
  const notation = $derived(timeNotation(unit, timing));
</script>

<div class="clock" data-state={transportState}>
  <span class="position" use:tooltip={'Type a position and press Enter to go there'}>
    <ValueInput
      label="Playhead position"
      text={heldText ?? notation.format(playhead.frame)}
      {notation}
      onvalue={goToFrame}
      onfocus={({ currentTarget }) => (heldText = currentTarget.value)}
      onblur={() => (heldText = null)}
    />
  </span>
  <button
    type="button"
    aria-haspopup="menu"
    aria-label="Unit: {UNIT_LABELS[unit]}"
    use:tooltip={'The unit of the clock, the ruler and the grid'}
    onclick={(event) =>
      showContextMenu(
        event,
        TIME_UNITS.map((other) => `unit.${other}`),
      )}
  >
    <span>{SHORT_LABELS[unit]}<ChevronDown size={11} /></span>
    {transportState === 'count-in' ? 'Count-in' : formatPosition(playhead.frame, otherUnit(unit), timing)}
  </button>
</div>

<style>
  .clock {
    display: flex;
    flex: none;
    align-items: center;
    width: 226px;
    height: 34px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface-0);
    contain: strict;
  }
  .position :global(input) {
    width: 146px;
    height: auto;
    padding: 0 var(--space-2);
    border: 0;
    border-radius: 5px;
    background: none;
    font-size: var(--text-title);
    font-weight: 550;
    text-align: center;
  }
  [data-state='recording'] .position :global(input),
  [data-state='count-in'] .position :global(input) {
    color: var(--record);
  }
  button {
    flex: 1;
    padding: 0 var(--space-2);
    border-left: 1px solid var(--line);
    color: var(--text-muted);
    font-size: var(--text-small);
    line-height: 13px;
    text-align: left;
    cursor: pointer;
  }
  button:hover {
    color: var(--text);
  }
  span {
    display: flex;
    gap: 2px;
    align-items: center;
  }
</style>
