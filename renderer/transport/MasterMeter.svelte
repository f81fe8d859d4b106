<script lang="ts">
  import { gainToDb } from '../../engine/dsp/units.ts';
  import { levelPosition } from '../../engine/session/fader-law.ts';
  import type { Strip } from '../../engine/session/types.ts';
  import { formatDb } from '../controls/format.ts';
  import { levelsOf } from '../controls/levels.ts';
  import StripMeter from '../controls/StripMeter.svelte';
  import { tooltip } from '../controls/tooltip.ts';

  const { master }: { master: Strip } = $props();

  const TICKS_DB = [-48, -24, -12, -6, 0];

  const levels = $derived(levelsOf(master.id));
  let highest = $state(0);
  const peak = $derived(formatDb(gainToDb(highest)));

  $effect(() => {
    const { listeners } = levels;
    const read = (): void => void (highest = levels.highest);
    listeners.add(read);
    return () => listeners.delete(read);
  });
</script>

<div class="master">
  <div class="meter">
    <StripMeter strip={master} orientation="horizontal" />
    <div class="scale muted" aria-hidden="true">
      {#each TICKS_DB as db (db)}<span style:left="{100 * levelPosition(db)}%">{Math.abs(db)}</span>{/each}
    </div>
  </div>
  <button
    type="button"
    class:clipped={highest > 1}
    aria-label="Highest output level: {peak} dB"
    use:tooltip={'The master’s highest peak, in dBFS. Click to start again'}
    onclick={() => levels.reset()}
  >
    {peak}
  </button>
</div>

<style>
  .master {
    display: flex;
    flex: 1;
    gap: var(--space-1);
    justify-content: flex-end;
    min-width: 0;
    overflow: clip;
    font-size: var(--text-small);
  }
  .meter {
    display: grid;
    flex: 0 1 320px;
    grid-template-rows: 15px 13px;
  }
  .scale {
    position: relative;
    font-size: 9px;
  }
  span {
    position: absolute;
    top: 2px;
    translate: -50%;
  }
  button {
    flex: none;
    width: 42px;
    border-radius: var(--radius);
    background: var(--surface-0);
    contain: strict;
    cursor: pointer;
  }
  .clipped {
    background: var(--meter-over);
    color: var(--on-accent);
  }
</style>
