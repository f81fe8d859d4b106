<script lang="ts">
  import { resolveParams } from '../../engine/effects/definition.ts';
  import { findGenerator, GENERATORS } from '../../engine/effects/generators/registry.ts';
  import type { Param, ParamValues } from '../../engine/effects/parameters.ts';
  import { describeError } from '../../engine/errors.ts';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Select from '../controls/Select.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import { columnsFor, groupParams } from '../effects/param-layout.ts';
  import ParamField from '../effects/ParamField.svelte';
  import ParamGrid from '../effects/ParamGrid.svelte';
  import { host } from '../host/host.svelte.ts';
  import { playhead } from '../state/playhead.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import EnvelopePicture from './EnvelopePicture.svelte';
  import Field from './Field.svelte';
  import Message from './Message.svelte';
  import PreviewButton from './PreviewButton.svelte';
  import Section from './Section.svelte';
  import TrackChoice from './TrackChoice.svelte';
  import { Trial } from './trial.svelte.ts';
  import TrialMessages from './TrialMessages.svelte';

  const { generator, close }: { generator: string | undefined; close: () => void } = $props();

  const { range } = selection;
  const at = range?.start ?? Math.round(playhead.frame);
  const fitted: ParamValues =
    range && host.session ? { duration: (range.end - range.start) / host.session.sampleRate } : {};

  let type = $derived(generator ?? GENERATORS[0].type);
  let track = $state(range ? selection.tracks[0] : undefined);
  let problem = $state('');
  let isWorking = $state(false);

  const definition = $derived(findGenerator(type) ?? GENERATORS[0]);
  const valuesOf = (preset?: ParamValues): ParamValues => ({
    ...resolveParams(definition, preset),
    ...fitted,
  });
  let values = $derived(valuesOf());

  const presets = $derived([['Default', {}] as const, ...Object.entries(definition.presets)]);
  const preset = $derived(
    presets.find(([, params]) => JSON.stringify(valuesOf(params)) === JSON.stringify(values))?.[0],
  );

  const task = $derived({ type: 'generate', generator: type, params: values, at, track } as const);
  const trial = new Trial({ work: () => (isWorking ? null : { task }) });

  async function submit(): Promise<void> {
    isWorking = true;
    try {
      await host.request('runTask', { task });
      close();
    } catch (error) {
      problem = describeError(error);
      isWorking = false;
    }
  }
</script>

{#snippet field(name: string, spec: Param)}
  <ParamField
    label={spec.label}
    {spec}
    value={values[name]}
    {values}
    onchange={(value) => (values = { ...values, [name]: value })}
  />
{/snippet}

<Dialog title="Generate" width={690} onclose={close} onsubmit={submit}>
  <Tabs
    label="Generator"
    bind:value={type}
    tabs={GENERATORS.map(({ type, label }) => ({ value: type, label }))}
  >
    <p class="muted">{definition.description}</p>
    <Field label="Preset">
      <Select
        label="Preset"
        placeholder="Custom"
        value={preset}
        options={presets.map(([name]) => ({ value: name, label: name }))}
        onchange={(name) => (values = valuesOf(definition.presets[name ?? '']))}
      />
    </Field>
    {#each groupParams(definition.params, values) as group (group.name)}
      <Section title={group.name || 'Sound'}>
        <div class="row">
          <ParamGrid {group} columns={columnsFor(group, 1)} rowPixels={68} {field} />
          {#if group.name === 'Envelope'}<EnvelopePicture {values} />{/if}
        </div>
      </Section>
    {/each}
  </Tabs>
  <TrackChoice
    bind:track
    newLabel="A new track"
    hint={range ? 'It starts where the selected range does.' : 'It starts at the playhead.'}
  />
  {#if problem}<Message tone="danger" text={problem} />{:else}<TrialMessages {trial} />{/if}
  {#snippet footer()}
    <PreviewButton {trial} disabled={isWorking} />
    <Button onclick={close}>{isWorking ? 'Go on in the background' : 'Cancel'}</Button>
    <Button type="submit" variant="primary" disabled={isWorking}>Generate</Button>
  {/snippet}
</Dialog>

<style>
  .row {
    display: flex;
    gap: var(--space-3);
  }
</style>
