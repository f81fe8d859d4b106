<script lang="ts">
  import Trash2 from '@lucide/svelte/icons/trash-2';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import TextField from '../controls/TextField.svelte';
  import { host } from '../host/host.svelte.ts';
  import { confirmDeleting } from './dialogs.svelte.ts';
  import Field from './Field.svelte';
  import ItemRow from './ItemRow.svelte';
  import { takeSnapshot } from './snapshots.ts';

  const { close }: { close: () => void } = $props();

  let typed = $state('');
  const snapshots = $derived(host.state.snapshots);

  async function save(): Promise<void> {
    if (await takeSnapshot(typed.trim())) typed = '';
  }

  async function restore(name: string): Promise<void> {
    if (await host.send('restoreSnapshot', { name })) close();
  }

  async function compare(snapshot: string): Promise<void> {
    if (await host.send('compareWith', { snapshot })) close();
  }

  async function remove(name: string): Promise<void> {
    if (await confirmDeleting('snapshot', name)) await host.send('deleteSnapshot', { name });
  }
</script>

<Dialog title="Snapshots" width={560} onclose={close} onsubmit={save}>
  <p class="muted">
    A snapshot keeps the whole session as it is now. Restoring one can be undone. Each export of the mix keeps
    one too.
  </p>
  <Field label="New snapshot">
    <TextField label="Name of the new snapshot" placeholder="Name" bind:value={typed} />
    <Button type="submit" variant="primary" disabled={typed.trim() === ''}>Save</Button>
  </Field>
  <ul>
    {#each snapshots as { name, savedAt } (name)}
      <ItemRow
        {name}
        detail={new Date(savedAt).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })}
      >
        <Button aria-label="Compare with {name}" onclick={() => compare(name)}>Compare</Button>
        <Button aria-label="Restore {name}" onclick={() => restore(name)}>Restore</Button>
        <IconButton icon={Trash2} label="Delete {name}" onclick={() => remove(name)} />
      </ItemRow>
    {/each}
  </ul>
  {#snippet footer()}<Button onclick={close}>Done</Button>{/snippet}
</Dialog>
