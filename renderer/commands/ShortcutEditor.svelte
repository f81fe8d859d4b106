<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import TextField from '../controls/TextField.svelte';
  import { host } from '../host/host.svelte.ts';
  import { searchCommands } from './search.ts';
  import { describeShortcut, shortcutOf } from './shortcuts.ts';
  import { commandForShortcut, keysOf, MENUS, type Command } from './table.ts';

  const { close }: { close: () => void } = $props();

  /** As many as the settings hold for one command. */
  const MAX_SHORTCUTS = 8;

  let query = $state('');
  let listening = $state.raw<Command | null>(null);
  let message = $state('Choose + beside a command, then press the keys that you want for it.');
  const matches = $derived(
    searchCommands(query).sort((first, second) => MENUS.indexOf(first.menu) - MENUS.indexOf(second.menu)),
  );

  const without = (command: Command, shortcut: string) => ({
    [command.id]: keysOf(command).filter((key) => key !== shortcut),
  });

  function save(changes: Record<string, string[]>): void {
    void host.send('changeSettings', { shortcuts: { ...host.state.settings.shortcuts, ...changes } });
  }

  function onkeydowncapture(event: KeyboardEvent): void {
    const [command, shortcut] = [listening, shortcutOf(event)];
    if (!command || !shortcut) return;
    listening = null;
    if (event.key === 'Tab') return;
    event.preventDefault();
    event.stopPropagation();
    const holder = commandForShortcut(shortcut, command.scope);
    if (shortcut === 'Escape' || holder === command) return;
    if (keysOf(command).length >= MAX_SHORTCUTS) {
      message = `“${command.label}” has ${MAX_SHORTCUTS} shortcuts, and can have no more. Remove one first.`;
      return;
    }
    save({ ...(holder && without(holder, shortcut)), [command.id]: [...keysOf(command), shortcut] });
    message = `${describeShortcut(shortcut)} is now “${command.label}”${holder ? `, and no longer “${holder.label}”` : ''}.`;
  }

  function restoreDefaults(): void {
    void host.send('changeSettings', { shortcuts: {} });
    message = 'All shortcuts are back to their defaults.';
  }
</script>

<svelte:window {onkeydowncapture} />

<Dialog title="Keyboard shortcuts" width={620} onclose={close}>
  <TextField label="Search commands" placeholder="Search commands" bind:value={query} />
  <ul>
    {#each matches as { menu, command } (command.id)}
      <li>
        <span class="place muted">{menu}</span>
        <span class="label truncate">{command.label}</span>
        {#each keysOf(command) as key (key)}
          <button
            type="button"
            aria-label="Remove {describeShortcut(key)} from {command.label}"
            onclick={() => save(without(command, key))}
          >
            {describeShortcut(key)}<X size={11} />
          </button>
        {/each}
        <IconButton
          icon={Plus}
          label="Add a shortcut for {command.label}"
          pressed={listening === command}
          onclick={() => (listening = command)}
        />
      </li>
    {/each}
  </ul>
  <p class="muted" role="status">
    {listening ? `Press the keys for “${listening.label}”, or Esc to leave it.` : message}
  </p>
  {#snippet footer()}
    <Button disabled={Object.keys(host.state.settings.shortcuts).length === 0} onclick={restoreDefaults}>
      Restore defaults
    </Button>
    <Button variant="primary" onclick={close}>Done</Button>
  {/snippet}
</Dialog>

<style>
  ul {
    height: 392px;
    overflow-y: auto;
  }
  li {
    display: flex;
    gap: var(--space-1);
    align-items: center;
    height: 28px;
    border-bottom: 1px solid var(--line);
  }
  .place {
    width: 68px;
  }
  .label {
    flex: 1;
  }
  button {
    display: flex;
    gap: var(--space-1);
    align-items: center;
    height: 22px;
    padding: 0 6px;
    border-radius: var(--radius);
    background: var(--surface-3);
    font-size: var(--text-small);
  }
  button:hover {
    background: var(--surface-4);
  }
</style>
