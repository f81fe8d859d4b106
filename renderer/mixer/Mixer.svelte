<!-- Tracks, buses and VCAs scroll, and only those in view exist. The master stays at the right. -->
<script lang="ts">
  import AudioLines from '@lucide/svelte/icons/audio-lines';
  import FoldHorizontal from '@lucide/svelte/icons/fold-horizontal';
  import Plus from '@lucide/svelte/icons/plus';
  import { untrack } from 'svelte';
  import { clamp } from '../../engine/dsp/units.ts';
  import { silencedStrips } from '../arrange/silenced.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { runCommand } from '../commands/table.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { scrollAcross } from '../controls/drag.ts';
  import { host } from '../host/host.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { hasAnalyser, hasNarrowStrips } from './commands.ts';
  import MasterAnalyser from './MasterAnalyser.svelte';
  import MixerStrip from './MixerStrip.svelte';

  const WIDE_PIXELS = 156;
  const WIDEST_PIXELS = 184;
  /** 24 of these fit a window of 1,600 pixels, beside the master and its analyser. */
  const NARROW_PIXELS = 52;

  let scroller = $state<HTMLElement>();
  let scrollLeft = $state(0);
  let viewWidth = $state(0);

  const session = $derived(host.session);
  const faders = $derived(session ? [...session.tracks, ...session.buses, ...session.vcas] : []);
  const isNarrow = $derived(hasNarrowStrips.value);
  const stripWidth = $derived(
    isNarrow
      ? NARROW_PIXELS
      : clamp(Math.floor(viewWidth / (faders.length || 1)), WIDE_PIXELS, WIDEST_PIXELS),
  );
  const silenced = $derived(session && silencedStrips(session));
  // One more at each side, so that Tab can always reach the next strip, which then scrolls into view.
  const first = $derived(Math.max(0, Math.floor(scrollLeft / stripWidth) - 1));
  const last = $derived(Math.ceil((scrollLeft + viewWidth) / stripWidth) + 1);

  $effect(() => {
    const selected = selection.strip;
    const view = scroller;
    untrack(() => {
      const left = faders.findIndex(({ id }) => id === selected) * stripWidth;
      if (view && left >= 0)
        view.scrollLeft = clamp(view.scrollLeft, left + stripWidth - view.clientWidth, left);
    });
  });
</script>

{#if session}
  <div class="mixer">
    <div class="rail">
      <IconButton
        icon={Plus}
        label="Add a track, bus or VCA"
        aria-haspopup="menu"
        onclick={(event) => showContextMenu(event, ['track.add', 'track.addBus', 'track.addVca'])}
      />
      <IconButton
        icon={FoldHorizontal}
        label="Narrow strips"
        pressed={isNarrow}
        onclick={() => runCommand('mix.narrowStrips')}
      />
      <IconButton
        icon={AudioLines}
        label="Master analyser"
        pressed={hasAnalyser.value}
        onclick={() => runCommand('mix.analyser')}
      />
    </div>
    <div
      class="scroller"
      bind:this={scroller}
      bind:clientWidth={viewWidth}
      onscroll={({ currentTarget }) => (scrollLeft = currentTarget.scrollLeft)}
      onwheel={scrollAcross}
    >
      <div
        class="strips"
        style:width="{faders.length * stripWidth}px"
        style:padding-left="{first * stripWidth}px"
      >
        {#each faders.slice(first, last) as fader (fader.id)}
          <div class="place" style:width="{stripWidth}px">
            <MixerStrip {session} {fader} {isNarrow} isSilenced={silenced?.has(fader.id)} />
          </div>
        {/each}
      </div>
      {#if faders.length === 0}<p class="muted">
          Each track gets a strip here. Import audio, or add a track with +.
        </p>{/if}
    </div>
    <div class="place master" style:width="{isNarrow ? NARROW_PIXELS : WIDE_PIXELS}px">
      <MixerStrip {session} fader={session.master} {isNarrow} />
    </div>
    {#if hasAnalyser.value}<MasterAnalyser />{/if}
  </div>
{/if}

<style>
  .mixer {
    display: flex;
    flex: 1;
    min-width: 0;
    height: 100%;
    background: var(--surface-1);
  }
  .rail {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    padding: var(--space-1) 3px;
  }
  .scroller {
    position: relative;
    flex: 1;
    overflow: auto hidden;
    overflow-anchor: none;
  }
  .strips {
    display: flex;
    height: 100%;
  }
  .place {
    flex: none;
  }
  .master {
    margin-left: var(--space-1);
    box-shadow: -4px 0 var(--surface-0);
  }
  p {
    position: absolute;
    inset: 0;
    display: grid;
    place-items: center;
  }
</style>
