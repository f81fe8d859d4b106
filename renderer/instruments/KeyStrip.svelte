<!-- A small keyboard that shows what sounds, and plays under the pointer. The computer's keys do the same without one. -->
<script lang="ts">
  import { keyNamesOf } from '../../engine/instruments/key-names.ts';
  import type { Track } from '../../engine/session/types.ts';
  import { holdKey } from './actions.ts';
  import { isBlack, keyLabel } from './keys.ts';

  const { track, sounding }: { track: Track; sounding: readonly number[] } = $props();

  const KEYS = Array.from({ length: 73 }, (_, step) => 24 + step);
  const names = $derived(track.instrument ? keyNamesOf(track.instrument) : undefined);
</script>

<div class="keys" aria-hidden="true">
  {#each KEYS as key (key)}
    <span
      role="presentation"
      class:black={isBlack(key)}
      class:sounding={sounding.includes(key)}
      data-key={key}
      title="{keyLabel(key)} {names?.get(key) ?? ''}"
      onpointerdown={({ button }) => button === 0 && holdKey(track.id, key)}
    ></span>
  {/each}
</div>

<style>
  .keys {
    display: flex;
    height: 20px;
    margin-left: var(--space-2);
    cursor: pointer;
  }
  span {
    box-sizing: border-box;
    width: 7px;
    border-right: 1px solid #7d828a;
    background: #d9dce1;
  }
  .black {
    z-index: 1;
    width: 4px;
    height: 12px;
    margin: 0 -2px;
    border: none;
    background: #1b1d21;
  }
  .sounding {
    background: var(--accent);
  }
</style>
