<!-- Marks each failure that has a place on the timeline, with a button that plays it. -->
<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type { CheckFailure } from '../../engine/session/checks/types.ts';
  import type { Session } from '../../engine/session/types.ts';
  import LitRanges from '../arrange/LitRanges.svelte';
  import { tooltip } from '../controls/tooltip.ts';
  import { host } from '../host/host.svelte.ts';
  import { isRecording } from '../state/playhead.svelte.ts';
  import { hear } from './failures.ts';

  const { session }: { session: Session } = $props();

  const rangesOf = (failures: readonly CheckFailure[]) =>
    failures.flatMap((failure) =>
      failure.at === undefined ? [] : { failure, start: failure.at, end: failure.end ?? failure.at },
    );
</script>

<div class:stale={!host.state.checks.isCurrent}>
  <!-- Rule by rule, so that a long failure does not swallow a click within it. -->
  {#each host.state.checks.results as { failures }, index (index)}
    <LitRanges ranges={rangesOf(failures)} tone="danger" kind="failure">
      {#snippet flag([{ failure }, ...others])}
        {@const text = failure.message + (others.length > 0 ? ` And ${others.length} more here.` : '')}
        <button
          type="button"
          tabindex="-1"
          aria-label="Hear: {text}"
          disabled={isRecording()}
          use:tooltip={`${text} Click to hear it.`}
          onclick={() => hear(failure, session)}
        >
          <Play size={9} fill="currentColor" />
        </button>
      {/snippet}
    </LitRanges>
  {/each}
</div>

<style>
  .stale {
    opacity: 0.4;
  }
  button {
    display: grid;
    place-items: center;
    width: 16px;
    height: 13px;
    border-radius: 0 0 4px 0;
    background: var(--danger);
    color: var(--surface-0);
    cursor: pointer;
    pointer-events: auto;
  }
</style>
