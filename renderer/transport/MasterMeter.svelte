<script lang="ts">
  import { levelPosition } from '../../engine/session/fader-law.ts';
  import type { Strip } from '../../engine/session/types.ts';
  import StripMeter from '../controls/StripMeter.svelte';
  import PeakReadout from './PeakReadout.svelte';

  const { master }: { master: Strip } = $props();

  const TICKS_DB = [-48, -24, -12, -6, 0];
</script>

<div class="master">
  <div class="meter">
    <StripMeter strip={master} orientation="horizontal" />
    <div class="scale muted" aria-hidden="true">
      {#each TICKS_DB as db (db)}<span style:left="{100 * levelPosition(db)}%">{Math.abs(db)}</span>{/each}
    </div>
  </div>
  <PeakReadout strip={master.id} label="Highest output level" />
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
</style>
