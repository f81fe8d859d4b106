<!-- One thing that a modulator moves, and how far. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { NumberParam } from '../../engine/effects/parameters.ts';
  import { STRIP_PARAMS, findParam, modulatorLabel } from '../../engine/session/params.ts';
  import type { ModulationTarget, Modulator, Session, Strip } from '../../engine/session/types.ts';
  import type { Control } from '../controls/control.ts';
  import Fader from '../controls/Fader.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { host } from '../host/host.svelte.ts';
  import { setDepth } from './actions.svelte.ts';
  import { depthScale } from './depth.ts';

  interface Props {
    session: Session;
    strip: Strip;
    modulator: Modulator;
    target: ModulationTarget;
  }
  const { session, strip, modulator, target }: Props = $props();

  const info = $derived(findParam(session, strip, target.param));
  const name = $derived(`${modulatorLabel(strip, modulator)} on ${info?.label}`);
  const control: Control = $derived({
    label: `Depth of ${name}`,
    description: "This much times the modulator's output is added.",
    scale: depthScale((info?.spec ?? STRIP_PARAMS.pan) as NumberParam),
    value: target.depth,
    preview: (depth) =>
      host.preview({
        type: 'setModulation',
        strip: strip.id,
        modulator: modulator.id,
        param: target.param,
        depth,
      }),
    commit: (depth) => void setDepth(strip, modulator, target.param, depth),
    cancel: () => host.cancelPreview(),
  });
</script>

<div class="row">
  <Fader {control} orientation="horizontal" caption={info?.label} />
  <IconButton
    icon={X}
    label="Remove {name}"
    size={20}
    onclick={() => setDepth(strip, modulator, target.param, null)}
  />
</div>

<style>
  .row {
    display: flex;
    flex: none;
    gap: 2px;
    height: 20px;
    --accent: var(--modulation);
  }
</style>
