<!-- A strip's modulators. They stay put while the chain scrolls, so that any knob can be reached from them. -->
<script lang="ts">
  import type { Session, Strip } from '../../engine/session/types.ts';
  import { scrollAcross } from '../controls/drag.ts';
  import { opened } from './actions.svelte.ts';
  import ModulatorEditor from './ModulatorEditor.svelte';
  import ModulatorTile from './ModulatorTile.svelte';

  const { session, strip }: { session: Session; strip: Strip } = $props();

  const TILE_PIXELS = 62;

  let height = $state(0);
  const rows = $derived(Math.max(1, Math.floor(height / TILE_PIXELS)));
  const open = $derived(
    opened.strip === strip.id ? strip.modulators.find(({ id }) => id === opened.id) : undefined,
  );
</script>

{#if strip.modulators.length > 0}
  <div class="modulators" role="group" aria-label="Modulators">
    <div class="tiles" style:--rows={rows} bind:offsetHeight={height} onwheel={scrollAcross}>
      {#each strip.modulators as modulator (`${modulator.type}:${modulator.id}`)}
        <ModulatorTile {session} {strip} {modulator} isOpen={modulator === open} />
      {/each}
    </div>
    {#if open}
      {#key `${open.type}:${open.id}`}<ModulatorEditor {session} {strip} modulator={open} />{/key}
    {/if}
  </div>
{/if}

<style>
  .modulators {
    display: flex;
    flex: none;
    gap: var(--space-1);
    padding: 6px;
    border-right: 1px solid var(--line);
  }
  .tiles {
    display: grid;
    grid-auto-columns: 84px;
    grid-auto-flow: column;
    grid-template-rows: repeat(var(--rows), minmax(0, 1fr));
    gap: var(--space-1);
    max-width: 272px;
    overflow: auto hidden;
  }
</style>
