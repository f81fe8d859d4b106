<!-- Quantises or humanises notes. The song shows and plays the result while it is set. -->
<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import type { Unit } from '../../engine/effects/parameters.ts';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { notationOf } from '../controls/notation.ts';
  import NumberField from '../controls/NumberField.svelte';
  import Field from '../dialogs/Field.svelte';
  import { host } from '../host/host.svelte.ts';
  import { changeEdit } from './edits.ts';
  import GridChoice from './GridChoice.svelte';
  import { humanised, quantised } from './reshape.ts';
  import type { Roll } from './roll.svelte.ts';
  import { rollSettings } from './settings.ts';

  const { roll, humanises, close }: { roll: Roll; humanises: boolean; close: () => void } = $props();

  const { strength, swing, movesEnds, looseMs, looseVelocity } = rollSettings;
  /** The preview changes the roll's own. */
  const { targets, heard, clip } = untrack(() => roll);
  const verb = untrack(() => (humanises ? 'Humanise' : 'Quantise'));
  let seed = $state(Date.now() % 2 ** 30);

  const edit = $derived.by(() => {
    const notes = humanises
      ? humanised(targets, roll.grid, heard, {
          seconds: looseMs.value / 1000,
          velocity: looseVelocity.value,
          seed,
        })
      : quantised(targets, roll.grid, heard, {
          strength: strength.value,
          swing: swing.value,
          movesEnds: movesEnds.value,
        });
    return changeEdit(clip.id, verb, targets, notes);
  });
  let isApplied = false;

  $effect(() => (edit ? host.preview(edit) : host.cancelPreview()));
  onDestroy(() => isApplied || host.cancelPreview());

  function apply(): void {
    isApplied = edit !== null;
    if (edit) void host.edit(edit);
    close();
  }
</script>

{#snippet amount(
  label: string,
  setting: { value: number },
  unit: Unit,
  max: number,
  step: number,
  hint: string,
)}
  <Field {label} {hint}>
    <NumberField
      {label}
      {unit}
      caption=""
      notation={unit === '' ? undefined : notationOf({ unit, min: 0, max })}
      min={0}
      {max}
      {step}
      value={setting.value}
      onchange={(value) => (setting.value = value)}
    />
  </Field>
{/snippet}

<Dialog title="{verb} notes" width={380} showsWork isHigh onclose={close} onsubmit={apply}>
  {#if humanises}
    {@render amount('Timing', looseMs, '', 200, 2, 'The most milliseconds that a note moves, either way.')}
    {@render amount('Velocity', looseVelocity, '', 127, 1, 'The most that it gets harder or softer.')}
  {:else}
    <Field label="Grid"><GridChoice /></Field>
    {@render amount('Strength', strength, 'fraction', 1, 0.05, 'How far each note goes towards its line.')}
    {@render amount(
      'Swing',
      swing,
      'fraction',
      1.5,
      0.05,
      'Delays every second line. 100% is a triplet feel.',
    )}
    <Field label="Ends">
      <Checkbox
        label="Quantise the ends too"
        checked={movesEnds.value}
        onchange={(checked) => (movesEnds.value = checked)}
      />
    </Field>
  {/if}
  <p class="muted" role="status">Changes {edit?.notes.length ?? 0} of {targets.length} notes.</p>
  {#snippet footer()}
    {#if humanises}<Button onclick={() => seed++}>Try again</Button>{/if}
    <Button onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary">Apply</Button>
  {/snippet}
</Dialog>
