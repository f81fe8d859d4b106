<script lang="ts">
  import type { Session } from '../../engine/session/types.ts';
  import { host } from '../host/host.svelte.ts';
  import { playhead } from '../state/playhead.svelte.ts';
  import { guideView } from './guide-view.svelte.ts';
  import Headers from './headers/Headers.svelte';
  import { interaction } from './interaction.svelte.ts';
  import Lanes from './Lanes.svelte';
  import { layout } from './layout.svelte.ts';
  import Ruler from './Ruler.svelte';
  import Scrollbar from './Scrollbar.svelte';
  import Tools from './Tools.svelte';
  import { viewport } from './viewport.svelte.ts';
  import { steerByWheel } from './wheel.ts';

  const { session }: { session: Session } = $props();

  const playheadX = $derived(Math.round(viewport.xOf(playhead.frame) * devicePixelRatio) / devicePixelRatio);

  layout.reset();
  viewport.scrollTop = 0;
  guideView(() => session);
</script>

<section aria-label="Timeline" {@attach steerByWheel}>
  <Tools />
  <Ruler {session} />
  <Headers {session} />
  <Lanes {session} />
  <div class="playhead-track">
    {#if playheadX >= -8 && playheadX <= viewport.width + 8}
      <div
        class="playhead"
        class:recording={host.state.transport.state === 'recording'}
        style:translate="{playheadX}px"
      ></div>
    {/if}
  </div>
  <div class="down">
    <Scrollbar
      axis="y"
      total={viewport.contentHeight}
      visible={viewport.height}
      bind:offset={viewport.scrollTop}
    />
  </div>
  <div class="across">
    <Scrollbar
      axis="x"
      total={Math.max(layout.endFrame * 1.2, viewport.endFrame)}
      visible={viewport.frames}
      bind:offset={viewport.startFrame}
    />
  </div>
  {#if interaction.readout}
    {@const { text, x, y } = interaction.readout}
    <div class="readout" style:left="min({x + 14}px, 100vw - 180px)" style:top="{y + 18}px">{text}</div>
  {/if}
</section>

<style>
  section {
    display: grid;
    flex: 1;
    grid-template:
      'tools ruler .' 69px
      'headers lanes down' minmax(0, 1fr)
      '. across .' 12px / 256px minmax(0, 1fr) 12px;
    min-width: 0;
    background: var(--surface-1);
  }
  .down {
    grid-area: down;
  }
  .across {
    grid-area: across;
  }
  .playhead-track {
    position: relative;
    grid-area: 1 / 2 / 3 / 3;
    contain: strict;
    pointer-events: none;
  }
  .playhead {
    position: absolute;
    inset: 61px auto 0 0;
    width: 1px;
    background: var(--text);
    will-change: translate;
  }
  .playhead::before {
    position: absolute;
    left: -5px;
    width: 11px;
    height: 8px;
    background: inherit;
    clip-path: polygon(0 0, 100% 0, 50% 100%);
    content: '';
  }
  .recording {
    background: var(--record);
  }
  .readout {
    position: fixed;
    z-index: 50;
    padding: 2px 6px;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface-3);
    font-size: var(--text-small);
    white-space: nowrap;
    pointer-events: none;
  }
</style>
