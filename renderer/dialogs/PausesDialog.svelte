<!-- Strips silence or shortens pauses. The timeline shows the result while it is set. -->
<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import { describeError } from '../../engine/errors.ts';
  import type { Session } from '../../engine/session/types.ts';
  import { pauseEdit, surveySelection, type Survey } from '../arrange/actions/pauses.ts';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import { host } from '../host/host.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import Field from './Field.svelte';
  import Message from './Message.svelte';
  import PreviewButton from './PreviewButton.svelte';
  import { Trial } from './trial.svelte.ts';

  const { session, shortens, close }: { session: Session; shortens: boolean; close: () => void } = $props();

  /** The preview changes `session`. */
  const original = untrack(() => session);
  const title = untrack(() => (shortens ? 'Shorten pauses' : 'Strip silence'));

  let survey = $state.raw<Survey | null>(null);
  let progress = $state(0);
  let problem = $state('');
  let scope = $state<'apart' | 'together'>('apart');
  let thresholdDb = $state(-45);
  let seconds = $state({
    shortest: untrack(() => (shortens ? 1 : 0.5)),
    before: 0.05,
    after: 0.15,
    left: 0.6,
  });

  const framesOf = (time: number): number => Math.round(time * original.sampleRate);
  const outcome = $derived(
    survey &&
      pauseEdit(survey, shortens ? 'shorten' : scope, {
        thresholdDb,
        shortestFrames: framesOf(seconds.shortest),
        beforeFrames: framesOf(shortens ? seconds.left / 2 : seconds.before),
        afterFrames: framesOf(shortens ? seconds.left / 2 : seconds.after),
      }),
  );
  const summary = $derived.by(() => {
    if (!outcome) return `Reading the waveforms… ${Math.round(progress * 100)}%`;
    const { length } = outcome.pauses;
    const frames = outcome.pauses.reduce((sum, { start, end }) => sum + end - start, 0);
    if (length === 0) return 'No pause is that long and that quiet.';
    return `Takes ${(frames / original.sampleRate).toFixed(1)} s out of ${length} ${length === 1 ? 'pause' : 'pauses'}.`;
  });

  onMount(() => {
    const reading = new AbortController();
    surveySelection(original, reading.signal, (fraction) => (progress = fraction)).then(
      (result) => (survey = result),
      (error) => (problem = describeError(error)),
    );
    return () => reading.abort();
  });

  const trial = new Trial({ work: () => (outcome?.edit ? { edit: outcome.edit } : null), isEager: true });

  function apply(): void {
    if (!outcome?.edit) return;
    void host.edit(outcome.edit);
    selection.clear();
    close();
  }
</script>

{#snippet time(label: string, name: keyof typeof seconds)}
  <Field {label}>
    <NumberField
      {label}
      unit="s"
      min={0}
      max={60}
      step={0.05}
      value={seconds[name]}
      onchange={(value) => (seconds[name] = value)}
    />
  </Field>
{/snippet}

<Dialog {title} width={380} showsWork onclose={close} onsubmit={apply}>
  <Field label="Silence is below">
    <NumberField
      label="Silence is below"
      unit="dB"
      min={-120}
      max={0}
      value={thresholdDb}
      onchange={(value) => (thresholdDb = value)}
    />
  </Field>
  {@render time('For at least', 'shortest')}
  {#if shortens}
    {@render time('Shorten to', 'left')}
  {:else}
    {@render time('Keep before', 'before')}
    {@render time('Keep after', 'after')}
    {#if survey && survey.subjects.length > 1}
      <Field label="Cut">
        <Select
          label="Cut"
          value={scope}
          options={[
            { value: 'apart', label: 'Each track or group by itself' },
            { value: 'together', label: 'Where all are silent' },
          ] as const}
          onchange={(value) => (scope = value)}
        />
      </Field>
    {/if}
  {/if}
  {#if problem}<Message tone="danger" text={problem} />{:else}<p class="muted" role="status">
      {summary}
    </p>{/if}
  {#snippet footer()}
    <PreviewButton {trial} disabled={!outcome?.edit} />
    <Button onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary" disabled={!outcome?.edit}>Apply</Button>
  {/snippet}
</Dialog>
