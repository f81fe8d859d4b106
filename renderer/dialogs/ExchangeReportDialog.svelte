<!-- What a project lost on its way to or from another workstation. -->
<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import ItemRow from './ItemRow.svelte';

  interface Props {
    summary: string;
    report: readonly string[];
    close: () => void;
  }
  const { summary, report, close }: Props = $props();
</script>

<Dialog title="What could not be carried" width={600} onclose={close}>
  <p class="muted">{summary}</p>
  <ul>
    {#each report as line (line)}
      {@const [loss, places = ''] = line.replace(/\.$/, '').split(/: (.*)/s)}
      <ItemRow name={loss} detail={places} />
    {/each}
  </ul>
  {#snippet footer()}<Button variant="primary" onclick={close}>Done</Button>{/snippet}
</Dialog>
