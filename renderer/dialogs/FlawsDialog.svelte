<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { fileFlaws } from './file-flaws.svelte.ts';
  import ItemRow from './ItemRow.svelte';

  const { close }: { close: () => void } = $props();
</script>

<Dialog title="Warnings about audio files" width={560} onclose={close}>
  <p class="muted">These files play as far as they can be read. None of them has been changed.</p>
  <ul>
    {#each fileFlaws.byFile as [file, flaw] (file)}<ItemRow name={file} detail={flaw} />{/each}
  </ul>
  {#snippet footer()}<Button variant="primary" onclick={close}>Done</Button>{/snippet}
</Dialog>
