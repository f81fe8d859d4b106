<!-- A fader and its meter on one scale, under the highest peak so far and over the fader's value. -->
<script lang="ts">
  import { gainToDb } from '../../engine/dsp/units.ts';
  import { isStrip } from '../../engine/session/queries.ts';
  import type { Fader as FaderState } from '../../engine/session/types.ts';
  import Fader from '../controls/Fader.svelte';
  import { formatDb } from '../controls/format.ts';
  import { levelsOf } from '../controls/levels.ts';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import { levelPosition } from '../../engine/session/fader-law.ts';
  import StripMeter from '../controls/StripMeter.svelte';
  import { tooltip } from '../controls/tooltip.ts';

  const { fader, isNarrow }: { fader: FaderState; isNarrow?: boolean } = $props();

  const volume = new ParamControl(() => fader, 'gainDb');
  const levels = $derived(levelsOf(fader.id));

  let control: Fader;
  let height = $state(0);
  let highest = $state(0);
  let hasClipped = $state(false);

  const ticks = $derived(
    height > 260
      ? [6, 3, 0, -3, -6, -12, -18, -24, -36, -48, -60]
      : height > 110
        ? [6, 0, -6, -12, -24, -36, -60]
        : [0, -12, -36],
  );
  const peak = $derived(formatDb(gainToDb(highest)));

  $effect(() => {
    const watched = levels;
    const read = (): void => void ({ highest, hasClipped } = watched);
    read();
    watched.listeners.add(read);
    return () => watched.listeners.delete(read);
  });
</script>

<div class="level" class:narrow={isNarrow}>
  {#if isStrip(fader)}
    <button
      type="button"
      class="peak"
      class:clipped={hasClipped}
      aria-label="{fader.name} {hasClipped ? 'clipped' : 'peak'}: {peak} dB"
      use:tooltip={'The highest peak, in dBFS. Click to start again'}
      onclick={() => levels.reset()}
    >
      {peak}
    </button>
  {:else}
    <span class="peak">VCA</span>
  {/if}
  <div class="travel" bind:clientHeight={height}>
    <div class="fader"><Fader bind:this={control} control={volume} /></div>
    <div class="scale" aria-hidden="true">
      {#each ticks as db (db)}
        <span class:unity={db === 0} style:bottom="{100 * levelPosition(db)}%">
          {db > 0 ? `+${db}` : -db}
        </span>
      {/each}
    </div>
    <div class="meter">
      {#if isStrip(fader)}<StripMeter strip={fader} />{/if}
    </div>
  </div>
  <span class="value" aria-hidden="true" onclick={() => control.typeValue()}>{formatDb(volume.value)}</span>
</div>

<style>
  .level {
    display: flex;
    flex: none;
    flex-direction: column;
    width: 56px;
    font-size: var(--text-small);
    line-height: 16px;
    text-align: center;
  }
  .peak {
    border-radius: 3px;
    color: var(--text-muted);
  }
  button:hover {
    background: var(--surface-3);
  }
  button.clipped {
    background: var(--record);
    color: var(--on-accent);
    font-weight: 600;
  }
  .travel {
    display: flex;
    flex: 1;
    min-height: 0;
    margin: 7px 0 8px;
  }
  .fader {
    width: 24px;
  }
  .scale {
    position: relative;
    flex: 1;
    color: var(--text-muted);
    font-size: 9px;
    line-height: 10px;
  }
  .scale span {
    position: absolute;
    inset-inline: 0;
    translate: 0 50%;
  }
  .unity {
    color: var(--text);
  }
  .meter {
    width: 15px;
  }
  .narrow {
    width: 47px;
  }
  .narrow .fader {
    width: 22px;
  }
  .narrow .meter {
    width: 11px;
  }
  .value {
    border-radius: 3px;
    background: var(--surface-0);
    cursor: text;
  }
</style>
