<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { gainToDb } from '../../engine/dsp/units.ts';
  import { branchParams, type BranchField } from '../../engine/effects/containers/kind.ts';
  import { levelPosition } from '../../engine/session/fader-law.ts';
  import { effectParam } from '../../engine/session/params.ts';
  import type { Branch } from '../../engine/session/types.ts';
  import Fader from '../controls/Fader.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import { host } from '../host/host.svelte.ts';
  import { branchColor, branchLabel } from './branches.ts';
  import { effectLabel } from './effect-actions.ts';
  import type { EffectView } from './effect-view.svelte.ts';
  import { editorKey, rackLayout } from './rack-layout.svelte.ts';

  interface Props {
    view: EffectView;
    branch: Branch;
    index: number;
    hasEdge: boolean;
    isRemovable: boolean;
  }
  const { view, branch, index, hasEdge, isRemovable }: Props = $props();

  const controlOf = (field: BranchField): ParamControl =>
    new ParamControl(
      () => view.strip,
      () => effectParam(view.id, branchParams(branch.id)[field]),
    );
  const [edge, level] = [controlOf('fromHz'), controlOf('gainDb')];
  const switches = [
    { control: controlOf('mute'), word: 'Mute', tone: 'var(--mute)' },
    { control: controlOf('solo'), word: 'Solo', tone: 'var(--solo)' },
  ];

  const name = $derived(branchLabel(view.slot, branch));
  const contents = $derived(branch.effects.map(effectLabel).join(', ') || 'No effects');
  const isChosen = $derived(rackLayout.branchOf(view.strip, view.slot) === branch);

  let peak = $state(0);
  $effect(() => view.onFigures((figures) => (peak = figures[index] ?? 0)));
</script>

<div class="row" class:chosen={isChosen} style:--color={branchColor(view.slot, branch)}>
  <button
    type="button"
    class="name"
    aria-pressed={isChosen}
    use:tooltip={`Show the chain of ${name}: ${contents}`}
    onclick={() => rackLayout.branches.set(editorKey(view.strip, view.slot), branch.id)}
  >
    <span class="truncate"><b>{name}</b> <span class="muted">{contents}</span></span>
    <span class="meter" class:over={peak > 1} style:scale="{levelPosition(gainToDb(peak))} 1"></span>
  </button>
  {#if hasEdge}
    <div class="bar">
      {#if index > 0}<Fader control={edge} orientation="horizontal" caption="From" />{/if}
    </div>
  {/if}
  <div class="bar"><Fader control={level} orientation="horizontal" /></div>
  {#each switches as { control, word, tone } (word)}
    <button
      type="button"
      class="switch"
      style:--tone={tone}
      aria-label="{word} {name}"
      aria-pressed={control.value >= 0.5}
      use:tooltip={control.description}
      onclick={() => control.commit(Number(control.value < 0.5))}
      oncontextmenu={(event) => control.showMenu(event)}
    >
      {word[0]}
    </button>
  {/each}
  {#if isRemovable}
    <IconButton
      icon={X}
      label="Remove {name}"
      size={20}
      onclick={() =>
        host.edit({ type: 'removeBranch', strip: view.stripId, effect: view.id, branch: branch.id })}
    />
  {/if}
</div>

<style>
  .row {
    display: flex;
    flex: none;
    gap: 3px;
    align-items: center;
    height: 30px;
    padding-right: 3px;
    border-left: 3px solid var(--color);
    border-radius: 3px;
  }
  .chosen {
    background: color-mix(in srgb, var(--color) 16%, transparent);
  }
  .name {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 3px;
    width: 130px;
    padding: 0 var(--space-1);
    text-align: left;
    cursor: pointer;
  }
  .meter {
    height: 3px;
    background: var(--meter-low);
    transform-origin: left;
  }
  .over {
    background: var(--meter-over);
  }
  .bar {
    width: 92px;
    height: 20px;
  }
  .switch {
    width: 20px;
    height: 20px;
    border-radius: 3px;
    background: var(--surface-4);
    font-size: var(--text-small);
    font-weight: 600;
    cursor: pointer;
  }
  .switch[aria-pressed='true'] {
    background: var(--tone);
    color: var(--on-accent);
  }
</style>
