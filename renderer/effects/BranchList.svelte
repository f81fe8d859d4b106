<!-- A container's branches. The chosen one's chain is shown beside it. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { findContainer } from '../../engine/effects/containers/kinds.ts';
  import Button from '../controls/Button.svelte';
  import { host } from '../host/host.svelte.ts';
  import { roomForBand } from './branches.ts';
  import BranchRow from './BranchRow.svelte';
  import type { EffectView } from './effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const branches = $derived(view.slot.branches ?? []);
  const kind = $derived(findContainer(view.slot.type));
  const isBands = $derived(kind?.edgeParam !== undefined);
  const { min, max } = $derived(kind?.branchCount ?? { min: 0, max: 0 });

  const add = (): Promise<boolean> =>
    host.edit({
      type: 'addBranch',
      strip: view.stripId,
      effect: view.id,
      ...(isBands && roomForBand(view.slot)),
    });
</script>

<div class="branches">
  {#each branches as branch, index (branch.id)}
    <BranchRow {view} {branch} {index} hasEdge={isBands} isRemovable={branches.length > min} />
  {/each}
  {#if branches.length < max}
    <div><Button onclick={add}><Plus size={12} /> {isBands ? 'Add a band' : 'Add a branch'}</Button></div>
  {/if}
</div>

<style>
  .branches {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 3px;
    overflow-y: auto;
  }
</style>
