<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { host } from '../host/host.svelte.ts';
  import { choosePaths } from './choose-paths.ts';
  import ItemRow from './ItemRow.svelte';
  import Message from './Message.svelte';
  import { baseName, inSessionFolder } from './paths.ts';

  const { close }: { close: () => void } = $props();

  const statuses = $derived(Object.values(host.state.sources));
  const lost = $derived([
    ...new Map(statuses.flatMap((status) => ('problem' in status ? [[status.file, status.problem]] : []))),
  ]);

  async function locate(from: string): Promise<void> {
    const [to] = await choosePaths({
      kind: 'audio-file',
      title: `Find ${baseName(from)}`,
      defaultPath: inSessionFolder(from),
    });
    if (to) await host.send('relink', { from, to });
  }
</script>

<Dialog title="Relink missing files" width={560} onclose={close}>
  {#if lost.length > 0}
    <p class="muted">
      Their clips keep their places, but cannot be played or exported. Find one file, and the others in the
      same folder are found with it.
    </p>
    <ul>
      {#each lost as [file, problem] (file)}
        <ItemRow name={baseName(file)} detail={problem}>
          <Button aria-label="Find {baseName(file)}" onclick={() => locate(file)}>Find…</Button>
        </ItemRow>
      {/each}
    </ul>
  {:else if statuses.some(({ state }) => state === 'preparing')}
    <p class="muted" role="status">Reading the files…</p>
  {:else}
    <Message tone="good" text="All of the session's files are in place." />
  {/if}
  {#snippet footer()}<Button onclick={close}>Done</Button>{/snippet}
</Dialog>
