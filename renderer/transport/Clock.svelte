<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { goToFrame } from '../arrange/actions/navigate.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import { host } from '../host/host.svelte.ts';
  import { playhead } from '../state/playhead.svelte.ts';
  import { positionText, preferences } from '../state/preferences.svelte.ts';
  import {
    formatPosition,
    otherUnit,
    parsePosition,
    TIME_UNITS,
    UNIT_LABELS,
    type Timing,
  } from '../state/time-units.ts';

  const { timing }: { timing: Timing } = $props();

  const SHORT_LABELS = { time: 'Time', beats: 'Bars', samples: 'Samples' };

  let draft = $state<string | null>(null);
  const unit = $derived(preferences.unit.value);
  const transportState = $derived(host.state.transport.state);
  const typed = $derived(draft === null ? null : parsePosition(draft, unit, timing));

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key === 'Enter' && typed !== null) goToFrame(typed);
    else if (event.key !== 'Escape') return;
    event.currentTarget.blur();
  }
</script>

<div class="clock" data-state={transportState}>
  <input
    aria-label="Playhead position"
    aria-invalid={draft !== null && typed === null}
    spellcheck="false"
    autocomplete="off"
    use:tooltip={'Type a position and press Enter to go there'}
    value={draft ?? positionText(playhead.frame, timing)}
    oninput={({ currentTarget }) => (draft = currentTarget.value)}
    onfocus={({ currentTarget }) => {
      draft = currentTarget.value;
      currentTarget.select();
    }}
    onblur={() => (draft = null)}
    {onkeydown}
  />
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
  input {
    width: 146px;
    padding: 0 var(--space-2);
    border: 0;
    border-radius: 5px;
    background: none;
    font-size: var(--text-title);
    font-weight: 550;
    text-align: center;
  }
  [data-state='recording'] input,
  [data-state='count-in'] input,
  input[aria-invalid='true'] {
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
