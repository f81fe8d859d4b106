<script module lang="ts">
  import { Remembered } from '../state/remembered.svelte.ts';

  const grid = new Remembered<number>('quantiseBeats', 0.25);
  const share = new Remembered<number>('quantiseStrength', 1);
</script>

<script lang="ts">
  import { transientSensitivity } from '../arrange/actions/transients.ts';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import Field from './Field.svelte';
  import PreviewButton from './PreviewButton.svelte';
  import { doWork, Trial, type Work } from './trial.svelte.ts';
  import TrialMessages from './TrialMessages.svelte';

  const { clips, close }: { clips: readonly string[]; close: () => void } = $props();

  const GRIDS = [
    ...[4, 8, 16, 32].map((note) => ({ value: 4 / note, label: `1/${note}` })),
    ...[4, 8, 16].map((note) => ({ value: 8 / 3 / note, label: `1/${note} triplet` })),
  ];
  const PERCENT = { unit: '', caption: '%', min: 0, max: 100, step: 5 } as const;

  let beats = $state(grid.value);
  let strength = $state(share.value);
  let sensitivity = $state(transientSensitivity.value);

  const work: Work = $derived({
    task: { type: 'quantise', clips: [...clips], beats, strength, sensitivity },
  });
  const trial = new Trial({ work: () => work });

  function submit(): void {
    [grid.value, share.value, transientSensitivity.value] = [beats, strength, sensitivity];
    void doWork(work);
    close();
  }
</script>

<Dialog title="Quantise the audio" width={400} showsWork onclose={close} onsubmit={submit}>
  <Field label="Grid">
    <Select label="Grid" options={GRIDS} value={beats} onchange={(value) => (beats = value)} />
  </Field>
  <Field label="Strength" hint="How far each hit moves towards its line.">
    <NumberField
      label="Strength"
      {...PERCENT}
      value={Math.round(100 * strength)}
      onchange={(value) => (strength = value / 100)}
    />
  </Field>
  <Field
    label="Sensitivity"
    hint="More finds softer hits. The tracks of an edit group move as one, and stay in phase."
  >
    <NumberField
      label="Sensitivity"
      {...PERCENT}
      value={Math.round(100 * sensitivity)}
      onchange={(value) => (sensitivity = value / 100)}
    />
  </Field>
  <TrialMessages {trial} />
  {#snippet footer()}
    <PreviewButton {trial} />
    <Button onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary">Quantise</Button>
  {/snippet}
</Dialog>
