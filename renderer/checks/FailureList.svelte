<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type { CheckFailure } from '../../engine/session/checks/types.ts';
  import type { Session } from '../../engine/session/types.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { positionText } from '../state/preferences.svelte.ts';
  import { isRecording } from '../state/playhead.svelte.ts';
  import { hear, show } from './failures.ts';

  interface Props {
    session: Session;
    failures: readonly CheckFailure[];
    mostListed: number;
  }
  const { session, failures, mostListed }: Props = $props();
</script>

<ul aria-label="Failures">
  {#each failures.slice(0, mostListed) as failure, index (index)}
    <li>
      {#if failure.at === undefined}<span>{failure.message}</span>{:else}
        {@const place = positionText(failure.at, session)}
        <button type="button" onclick={() => show(failure)}>
          <span class="muted">{place}</span>
          {failure.message}
        </button>
        <IconButton
          icon={Play}
          size={20}
          label="Hear the failure at {place}"
          disabled={isRecording()}
          onclick={() => hear(failure, session)}
        />
      {/if}
    </li>
  {/each}
  {#if failures.length > mostListed}<li class="muted">And {failures.length - mostListed} more.</li>{/if}
</ul>

<style>
  ul {
    margin: 0;
    padding: 0 0 0 var(--space-2);
    border-left: 2px solid var(--danger);
  }
  li {
    display: flex;
    gap: var(--space-1);
    align-items: center;
    min-height: 20px;
    padding-block: 1px;
    overflow-wrap: anywhere;
  }
  button {
    flex: 1;
    text-align: left;
    cursor: pointer;
  }
</style>
