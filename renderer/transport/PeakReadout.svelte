<!-- The highest peak that a strip's meter has shown. A click starts it again. -->
<script lang="ts">
  import { gainToDb } from '../../engine/dsp/units.ts';
  import { formatDb } from '../controls/format.ts';
  import { levelsOf } from '../controls/levels.ts';
  import { tooltip } from '../controls/tooltip.ts';

  const { strip, label }: { strip: string; label: string } = $props();

  const levels = $derived(levelsOf(strip));
  let highest = $state(0);
  let hasClipped = $state(false);
  const peak = $derived(formatDb(gainToDb(highest)));

  $effect(() => {
    const { listeners } = levels;
    const read = (): void => void ({ highest, hasClipped } = levels);
    read();
    listeners.add(read);
    return () => listeners.delete(read);
  });
</script>

<button
  type="button"
  class:clipped={hasClipped}
  aria-label="{label}: {peak} dB"
  use:tooltip={`${label}, in dBFS. Click to start again.`}
  onclick={() => levels.reset()}
>
  {peak}
</button>

<style>
  button {
    flex: none;
    align-self: stretch;
    width: 42px;
    border-radius: var(--radius);
    background: var(--surface-0);
    font-size: var(--text-small);
    contain: strict;
    cursor: pointer;
  }
  .clipped {
    background: var(--meter-over);
    color: var(--on-accent);
  }
</style>
