<script lang="ts">
  import ChartNoAxesColumn from '@lucide/svelte/icons/chart-no-axes-column';
  import FoldVertical from '@lucide/svelte/icons/fold-vertical';
  import Ghost from '@lucide/svelte/icons/ghost';
  import Grid3x3 from '@lucide/svelte/icons/grid-3x3';
  import Headphones from '@lucide/svelte/icons/headphones';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Repeat2 from '@lucide/svelte/icons/repeat-2';
  import Scan from '@lucide/svelte/icons/scan';
  import { noteClipName } from '../../engine/session/notes/clips.ts';
  import CommandButton from '../commands/CommandButton.svelte';
  import { runCommand, shortcutText } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import Select from '../controls/Select.svelte';
  import { describeNotes } from './edits.ts';
  import GridChoice from './GridChoice.svelte';
  import type { Roll } from './roll.svelte.ts';
  import { pitchClassName } from './rows.ts';
  import { ROOTS, SCALE_NAMES, rollSettings } from './settings.ts';

  const { roll }: { roll: Roll } = $props();

  const { scale, root } = rollSettings;
  const scales = SCALE_NAMES.map((value) => ({
    value,
    label: value === 'chromatic' ? 'No scale' : value[0].toUpperCase() + value.slice(1).replace('-', ' '),
  }));
  const { length } = $derived(roll.clip.notes);
  const summary = $derived(
    roll.selectedNotes.length > 0
      ? describeNotes(roll, roll.selectedNotes)
      : `${length.toLocaleString('en-US')} ${length === 1 ? 'note' : 'notes'}`,
  );
</script>

{#snippet action(label: string, command: string, text: string)}
  <Button
    variant="quiet"
    disabled={length === 0}
    tip={{ text, shortcut: shortcutText(command) }}
    onclick={() => runCommand(command)}
  >
    {label}
  </Button>
{/snippet}

<div class="tools" role="group" aria-label="Piano roll tools">
  <h2 class="truncate" style:border-color={roll.color}>
    {roll.track.name}
    {#if roll.clip.name && roll.clip.name !== roll.track.name}<span class="muted">
        {noteClipName(roll.clip)}
      </span>{/if}
  </h2>
  <CommandButton command="roll.draw" icon={Pencil} />
  <CommandButton command="roll.audition" icon={Headphones} />
  <GridChoice compact />
  <hr />
  {@render action('Quantise…', 'roll.quantiseWith', 'Pull the selected notes, or all, towards the grid')}
  {@render action(
    'Humanise…',
    'roll.humanise',
    'Loosen the timing and velocity of the selected notes, or all',
  )}
  <CommandButton command="roll.loop" icon={Repeat2} />
  <hr />
  {#if !roll.isKit}
    {#if scale.value !== 'chromatic'}
      <Select
        label="Root of the scale"
        compact
        value={root.value}
        options={ROOTS.map((value) => ({ value, label: pitchClassName(value) }))}
        onchange={(value) => (root.value = value)}
      />
    {/if}
    <Select
      label="Scale"
      tip="Lights the rows of a scale"
      compact
      value={scale.value}
      options={scales}
      onchange={(value) => (scale.value = value)}
    />
  {/if}
  <CommandButton command="roll.steps" icon={Grid3x3} />
  <CommandButton command="roll.fold" icon={FoldVertical} />
  <CommandButton command="roll.ghosts" icon={Ghost} />
  <CommandButton command="roll.lane" icon={ChartNoAxesColumn} />
  <CommandButton command="roll.fit" icon={Scan} />
  <p class="muted truncate">{summary}</p>
</div>

<style>
  .tools {
    display: flex;
    grid-column: 1 / -1;
    gap: var(--space-1);
    align-items: center;
    padding-right: var(--space-3);
    border-bottom: 1px solid var(--line);
  }
  .tools > :global(*) {
    flex: none;
  }
  h2 {
    min-width: calc(var(--keys-width) - 12px);
    max-width: 220px;
    margin-left: var(--space-2);
    padding: 0 6px;
    border-left: 3px solid;
  }
  h2 span {
    font-weight: 400;
  }
  hr {
    height: 16px;
    margin: 0 var(--space-1);
    border: 0;
    border-left: 1px solid var(--line);
  }
  .tools > p {
    flex: 1;
    text-align: right;
  }
</style>
