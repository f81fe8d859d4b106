<script lang="ts">
  import Dialog from '../controls/Dialog.svelte';
  import TextField from '../controls/TextField.svelte';
  import { pluginCommands } from '../plugins/commands.ts';
  import { searchCommands } from './search.ts';
  import { isChecked, isEnabled, runCommand, shortcutText, type Command } from './table.ts';

  const { close }: { close: () => void } = $props();

  let query = $state('');
  let index = $state(0);
  const matches = $derived(
    searchCommands(query, query.trim() === '' ? [] : [{ menu: 'Mix', commands: pluginCommands() }])
      .map((match) => ({ ...match, isOff: !isEnabled(match.command) }))
      .sort((first, second) => Number(first.isOff) - Number(second.isOff)),
  );

  function run(command: Command | undefined): void {
    if (!command || !isEnabled(command)) return;
    close();
    setTimeout(() => runCommand(command));
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter') run(matches[index]?.command);
    else if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    else index = (index + (event.key === 'ArrowDown' ? 1 : matches.length - 1)) % Math.max(1, matches.length);
    event.preventDefault();
    document.getElementById(`palette-${index}`)?.scrollIntoView({ block: 'nearest' });
  }
</script>

<Dialog title="Find a command" width={520} onclose={close}>
  <TextField
    label="Command"
    placeholder="Type what you want to do"
    role="combobox"
    aria-expanded="true"
    aria-controls="palette-matches"
    aria-activedescendant={matches.length > 0 ? `palette-${index}` : undefined}
    bind:value={query}
    oninput={() => (index = 0)}
    {onkeydown}
  />
  {#if matches.length === 0}<p class="muted" role="status">No command has those words in its name.</p>{/if}
  <div id="palette-matches" role="listbox" aria-label="Commands" tabindex="-1">
    {#each matches as { menu, command, isOff }, at (command.id)}
      <button
        type="button"
        id="palette-{at}"
        class="menu-item"
        role="option"
        tabindex="-1"
        aria-selected={at === index}
        aria-disabled={isOff}
        data-selected={at === index ? '' : undefined}
        data-disabled={isOff ? '' : undefined}
        onpointermove={() => (index = at)}
        onclick={() => run(command)}
      >
        <span class="place muted">{menu}</span>
        <span class="label truncate">{command.label}{isChecked(command) ? ' (on)' : ''}</span>
        <span class="muted">{shortcutText(command)}</span>
      </button>
    {/each}
  </div>
</Dialog>

<style>
  [role='listbox'] {
    height: 336px;
    overflow-y: auto;
  }
  button {
    width: 100%;
    height: 28px;
    text-align: left;
  }
  .place {
    width: 64px;
  }
  .label {
    flex: 1;
  }
</style>
