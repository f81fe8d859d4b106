<script lang="ts">
  import AddEffectDialog from '../effects/AddEffectDialog.svelte';
  import ConfirmDialog from './ConfirmDialog.svelte';
  import { dialogs } from './dialogs.svelte.ts';
  import TextDialog from './TextDialog.svelte';
</script>

{#each dialogs.stack as { request, close } (request)}
  {#if request.kind === 'text'}
    <TextDialog question={request.question} answer={request.answer} {close} />
  {:else if request.kind === 'confirm'}
    <ConfirmDialog question={request.question} answer={request.answer} {close} />
  {:else if request.kind === 'effect'}
    <AddEffectDialog strip={request.strip} index={request.index} {close} />
  {/if}
{/each}
