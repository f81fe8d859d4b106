<!-- Heals or attenuates a patch of the spectrogram. The timeline shows the patch, and the result, while it is set. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Session } from '../../engine/session/types.ts';
  import { interaction, type Patch } from '../arrange/interaction.svelte.ts';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import { preferences } from '../state/preferences.svelte.ts';
  import { stepFrames, timeNotation } from '../state/time-units.ts';
  import Field from './Field.svelte';
  import PreviewButton from './PreviewButton.svelte';
  import { doWork, Trial, type Work } from './trial.svelte.ts';
  import TrialMessages from './TrialMessages.svelte';

  const { session, drawn, close }: { session: Session; drawn: Patch; close: () => void } = $props();

  const METHODS = [
    { value: 'heal', label: 'Heal' },
    { value: 'attenuate', label: 'Attenuate' },
  ] as const;
  const HINTS = {
    heal: 'Takes out what the sound around the patch does not account for.',
    attenuate: 'Turns down all that is in the patch.',
  };
  const { sampleRate } = untrack(() => session);

  let patch = $state.raw(untrack(() => drawn));
  let method = $state<'heal' | 'attenuate'>('heal');
  let reductionDb = $state(24);

  const work: Work = $derived({
    task: { type: 'repair', ...patch, ...(method === 'attenuate' && { reductionDb }) },
  });
  const trial = new Trial({
    work: () => work,
    span: () => ({ start: Math.max(0, patch.start - sampleRate), end: patch.end + sampleRate }),
    isEager: true,
  });

  $effect(() => {
    interaction.patch = patch;
    return () => (interaction.patch = null);
  });

  function apply(): void {
    void doWork(work);
    close();
  }
</script>

{#snippet time(label: string, edge: 'start' | 'end')}
  <NumberField
    {label}
    width={100}
    min={0}
    step={Math.min(stepFrames(preferences.unit.value, session), sampleRate / 100)}
    notation={timeNotation(preferences.unit.value, session, {})}
    value={patch[edge]}
    onchange={(frame) => (patch = { ...patch, [edge]: Math.round(frame) })}
  />
{/snippet}

{#snippet frequency(label: string, edge: 'lowHz' | 'highHz')}
  <NumberField
    {label}
    unit="Hz"
    width={80}
    min={0}
    max={sampleRate / 2}
    step={10}
    value={patch[edge]}
    onchange={(frequencyHz) => (patch = { ...patch, [edge]: frequencyHz })}
  />
{/snippet}

<Dialog title="Spectral repair" width={420} showsWork onclose={close} onsubmit={apply}>
  <Field label="Method" hint={HINTS[method]}>
    <Select label="Method" options={METHODS} value={method} onchange={(value) => (method = value)} />
    {#if method === 'attenuate'}
      <NumberField
        label="Reduction"
        unit="dB"
        min={0}
        max={120}
        value={reductionDb}
        onchange={(value) => (reductionDb = value)}
      />
    {/if}
  </Field>
  <Field label="Time">{@render time('Start', 'start')} to {@render time('End', 'end')}</Field>
  <Field label="Frequency">
    {@render frequency('Lowest', 'lowHz')} to {@render frequency('Highest', 'highHz')}
  </Field>
  <TrialMessages {trial} />
  {#snippet footer()}
    <PreviewButton {trial} />
    <Button onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary" disabled={trial.problem !== ''}>Apply</Button>
  {/snippet}
</Dialog>
