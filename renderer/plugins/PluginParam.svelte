<!-- One of a plug-in's parameters. A list of named values is a menu, and the rest are as an effect's own. -->
<script lang="ts">
  import type { Param } from '../../engine/effects/parameters.ts';
  import { effectParam } from '../../engine/session/params.ts';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import Select from '../controls/Select.svelte';
  import type { EffectView } from '../effects/effect-view.svelte.ts';
  import ParamField from '../effects/ParamField.svelte';

  const { view, name, spec }: { view: EffectView; name: string; spec: Param } = $props();

  const control = new ParamControl(
    () => view.strip,
    () => effectParam(view.id, name),
  );
  const steps = $derived(spec.kind === 'number' && spec.foreign?.isList ? spec.foreign.steps : []);
  const nearest = $derived(
    steps.reduce(
      (best, { value }) => (Math.abs(value - control.value) < Math.abs(best - control.value) ? value : best),
      Infinity,
    ),
  );
</script>

{#if steps.length > 0}
  <div class="list" role="group" oncontextmenu={(event) => control.showMenu(event)}>
    <span class="muted truncate" aria-hidden="true">{spec.label}</span>
    <div>
      <Select
        label={control.label}
        value={nearest}
        options={steps}
        tip={spec.label}
        onchange={(value) => control.commit(value)}
      />
    </div>
  </div>
{:else}
  <ParamField
    label={control.label}
    {spec}
    value={spec.kind === 'toggle' ? control.value >= 0.5 : control.value}
    values={view.values}
    live={control}
    onchange={(value) => control.commit(Number(value))}
  />
{/if}

<style>
  .list {
    display: grid;
    grid-template: 14px var(--knob-size) / minmax(0, 1fr);
    margin: 0 var(--space-1);
    font-size: var(--text-small);
    line-height: 14px;
    text-align: center;
  }
  .list div {
    display: grid;
    align-content: center;
  }
</style>
