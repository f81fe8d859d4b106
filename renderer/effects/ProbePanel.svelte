<script lang="ts">
  import Headphones from '@lucide/svelte/icons/headphones';
  import Pause from '@lucide/svelte/icons/pause';
  import X from '@lucide/svelte/icons/x';
  import { definitionOf } from '../../engine/effects/registry.ts';
  import { findSlot } from '../../engine/session/queries.ts';
  import type { ProbePoint } from '../../engine/graph/plan-types.ts';
  import type { Strip } from '../../engine/session/types.ts';
  import Button from '../controls/Button.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { host } from '../host/host.svelte.ts';
  import ProbeView from './ProbeView.svelte';
  import { ScopeRange } from './scope-range.ts';
  import { isSamePoint, watching } from './watching.svelte.ts';

  const { strip, probe, name }: { strip: Strip; probe: ProbePoint; name: string } = $props();

  const range = new ScopeRange();
  const effect = $derived(probe.effect);
  const stripId = $derived(strip.id);
  const slot = $derived(findSlot(strip, effect));
  const stages = $derived((slot && definitionOf(slot).stages) || []);
  const points = $derived([
    ...stages.map((label, stage) => ({ label, point: { strip: stripId, effect, stage } })),
    { label: 'Output', point: { strip: stripId, effect, stage: null } },
  ]);

  /** A hold ends when the probe moves to another effect. */
  let heldAt = $state.raw<typeof points | null>(null);
  const isHeld = $derived(heldAt === points);
</script>

<div class="probe" role="group" aria-label="Probe" style:width="{Math.max(360, 112 * points.length)}px">
  <div class="bar">
    <span class="title truncate">Probe <span class="muted">{name}</span></span>
    <Button
      pressed={isHeld}
      tip="Keep these pictures still while the sound goes on"
      onclick={() => (heldAt = isHeld ? null : points)}
    >
      <Pause size={13} /> Hold
    </Button>
    <Button
      pressed={watching.isListening}
      tip="Hear this point in place of the mix"
      onclick={() => (watching.isListening = !watching.isListening)}
    >
      <Headphones size={13} /> Listen
    </Button>
    <IconButton icon={X} label="Close the probe" size={22} onclick={() => watching.closeProbe()} />
  </div>
  <div class="points">
    {#each points as { label, point } (point)}
      <div class="point">
        {#if points.length > 1}
          <Button
            variant="quiet"
            pressed={isSamePoint(probe, point)}
            onclick={() => (watching.probe = point)}
          >
            <span class="truncate">{label}</span>
          </Button>
        {/if}
        <ProbeView {point} {range} {isHeld} name={points.length > 1 ? label : name} />
      </div>
    {/each}
  </div>
  {#if host.state.transport.state === 'stopped'}<p class="muted">
      Press Space to play, and see the signal here.
    </p>{/if}
</div>

<style>
  .probe {
    display: flex;
    flex: none;
    flex-direction: column;
    gap: var(--space-1);
    max-width: 52%;
    padding: 6px;
    border-left: 1px solid var(--line);
    background: var(--surface-2);
    --control-height: 22px;
  }
  .bar {
    display: flex;
    gap: var(--space-1);
    align-items: center;
  }
  .title {
    flex: 1;
    font-weight: 600;
  }
  .title span {
    margin-left: var(--space-1);
    font-weight: 400;
  }
  .points,
  .point {
    display: flex;
    flex: 1;
    gap: var(--space-1);
    min-width: 0;
    min-height: 0;
  }
  .point {
    flex-direction: column;
    font-size: var(--text-small);
  }
  p {
    font-size: var(--text-small);
    text-align: center;
  }
</style>
