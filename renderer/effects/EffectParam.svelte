<script lang="ts">
  import { isLive, type Param, type ParamValue } from '../../engine/effects/parameters.ts';
  import { effectParam } from '../../engine/session/params.ts';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import type { EffectView } from './effect-view.svelte.ts';
  import ParamField from './ParamField.svelte';

  const { view, name, spec }: { view: EffectView; name: string; spec: Param } = $props();

  const control = new ParamControl(
    () => view.strip,
    () => effectParam(view.id, name),
  );
  const label = $derived(
    `${view.strip.name} ${view.definition.label}: ${spec.group ? `${spec.group} ` : ''}${spec.label}`,
  );

  function change(value: ParamValue): unknown {
    return isLive(spec) ? control.commit(Number(value)) : host.edit(view.editOf({ [name]: value }));
  }
</script>

<ParamField
  {label}
  {spec}
  value={view.values[name]}
  values={view.values}
  live={isLive(spec) ? control : undefined}
  onchange={change}
/>
