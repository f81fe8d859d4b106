<!-- A button for a command of the table, which gives it its name, shortcut and state. -->
<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { commandById, isChecked, isEnabled, runCommand, shortcutText } from './table.ts';

  type Props = { command: string; label?: string } & Omit<ComponentProps<typeof IconButton>, 'label'>;
  const { command: id, ...rest }: Props = $props();

  const command = $derived(commandById(id));
</script>

<IconButton
  label={command.label}
  shortcut={shortcutText(id)}
  pressed={isChecked(command)}
  disabled={!isEnabled(command)}
  onclick={() => runCommand(id)}
  {...rest}
/>
