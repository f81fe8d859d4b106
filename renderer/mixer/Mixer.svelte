<!-- Tracks, buses and VCAs scroll, and only those in view exist. The master stays at the right. -->
<script lang="ts">
  import AudioLines from '@lucide/svelte/icons/audio-lines';
  import FoldHorizontal from '@lucide/svelte/icons/fold-horizontal';
  import Plus from '@lucide/svelte/icons/plus';
  import { untrack } from 'svelte';
  import { clamp } from '../../engine/dsp/units.ts';
  import { shownOutlineOf } from '../../engine/session/folders.ts';
  import { colorOf } from '../../engine/session/queries.ts';
  import type { Fader } from '../../engine/session/types.ts';
  import { proposeDrop } from '../arrange/actions/folders.ts';
  import { editGesture, startGesture } from '../arrange/gestures/gesture.ts';
  import { silencedStrips } from '../arrange/silenced.ts';
  import { viewport } from '../arrange/viewport.svelte.ts';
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

  /** Each folder around a strip puts a band over it. */
  const MOST_BANDS = 3;

  let scroller = $state<HTMLElement>();
  let scrollLeft = $state(0);
  let viewWidth = $state(0);

  const session = $derived(host.session);
  const entries = $derived(session ? shownOutlineOf(session) : []);
  const bandCount = $derived(
    Math.min(MOST_BANDS, Math.max(0, ...entries.map(({ folders }) => folders.length))),
  );
  const isNarrow = $derived(hasNarrowStrips.value);
  const stripWidth = $derived(
    isNarrow
      ? NARROW_PIXELS
      : clamp(Math.floor(viewWidth / (entries.length || 1)), WIDE_PIXELS, WIDEST_PIXELS),
  );
  const silenced = $derived(session && silencedStrips(session));
  // One more at each side, so that Tab can always reach the next strip, which then scrolls into view.
  const first = $derived(Math.max(0, Math.floor(scrollLeft / stripWidth) - 1));
  const last = $derived(Math.ceil((scrollLeft + viewWidth) / stripWidth) + 1);

  $effect(() => {
    const selected = selection.strip;
    const view = scroller;
    untrack(() => {
      const left = entries.findIndex(({ fader }) => fader.id === selected) * stripWidth;
      if (view && left >= 0)
        view.scrollLeft = clamp(view.scrollLeft, left + stripWidth - view.clientWidth, left);
    });
  });

  function drag(press: PointerEvent, id: string): void {
    if (press.button !== 0 || !session || !scroller) return;
    const [view, before, width] = [scroller, entries, stripWidth];
    const drop = proposeDrop(session, id);
    const gesture = editGesture(({ x }) => {
      const clientX = x + (viewport.element?.getBoundingClientRect().left ?? 0);
      const place = Math.max(0, clientX - view.getBoundingClientRect().left + view.scrollLeft) / width;
      return drop(before[Math.floor(place)]?.fader.id, place % 1);
    });
    startGesture(press, { ...gesture, scrolls: 'none' });
  }
</script>

<!-- Every strip leaves room for as many as any has, so that the faders stay level. -->
{#snippet bands(folders: readonly Fader[])}
  {#each { length: bandCount }, depth}
    <div class="band" style:background={session && folders[depth] && colorOf(session, folders[depth])}></div>
  {/each}
{/snippet}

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
        style:width="{entries.length * stripWidth}px"
        style:padding-left="{first * stripWidth}px"
      >
        {#each entries.slice(first, last) as entry (entry.fader.id)}
          {@const { fader, folders, isFolder } = entry}
          <div class="place" style:width="{stripWidth}px">
            {@render bands(folders.toReversed())}
            <MixerStrip
              {session}
              {fader}
              {isNarrow}
              {isFolder}
              isSilenced={silenced?.has(fader.id)}
              ongrab={(press) => entry.tracks.length > 0 && drag(press, fader.id)}
            />
          </div>
        {/each}
      </div>
      {#if entries.length === 0}<p class="muted">
          Each track gets a strip here. Import audio, or add a track with +.
        </p>{/if}
    </div>
    <div class="place master" style:width="{isNarrow ? NARROW_PIXELS : WIDE_PIXELS}px">
      {@render bands([])}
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
  .band {
    flex: none;
    height: 4px;
    margin-bottom: 1px;
  }
  .place {
    display: flex;
    flex: none;
    flex-direction: column;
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
