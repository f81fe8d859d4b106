<!-- It stands at the left of a dialog's footer. -->
<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import Button from '../controls/Button.svelte';
  import type { Trial } from './trial.svelte.ts';

  const { trial, disabled }: { trial: Trial; disabled?: boolean } = $props();
</script>

<span>
  <Button
    {disabled}
    tip="Hear the result in the mix. Nothing is changed until you apply it."
    onclick={({ currentTarget }) =>
      trial.isPlaying ? trial.stop() : currentTarget.form?.reportValidity() && trial.play()}
  >
    {#if trial.isPlaying}<Square size={12} />Stop{:else}<Play size={12} />Preview{/if}
  </Button>
</span>

<style>
  span {
    display: flex;
    margin-right: auto;
  }
</style>
