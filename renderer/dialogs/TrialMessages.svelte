<script lang="ts">
  import Message from './Message.svelte';
  import type { Trial } from './trial.svelte.ts';

  const { trial }: { trial: Trial } = $props();
</script>

{#if trial.problem}
  <Message tone="danger" text={trial.problem} />
{:else}
  {#each trial.warnings.slice(0, 3) as text, index (index)}<Message tone="warning" {text} />{/each}
{/if}
