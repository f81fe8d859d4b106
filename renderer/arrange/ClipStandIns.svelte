<!-- The canvas means nothing to a screen reader or the Tab key, so each visible clip has an unseen element over it. -->
<script lang="ts">
  import { tick, untrack } from 'svelte';
  import { clipEnd } from '../../engine/session/clips.ts';
  import { isAudioClip, type AnyClip } from '../../engine/session/notes/placed.ts';
  import type { Session } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { runCommand } from '../commands/table.ts';
  import { host } from '../host/host.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { goToClip, goToClipAcross, goToNeighbourClip } from './actions/navigate.ts';
  import { clipTitle } from './clip-text.ts';
  import { rangeText } from './gestures/selecting.ts';
  import { interaction } from './interaction.svelte.ts';
  import { layout } from './layout.svelte.ts';
  import { clipMenu } from './menus.ts';
  import { rowsBetween, type RowOf } from './rows.ts';
  import { viewport } from './viewport.svelte.ts';

  const { session }: { session: Session } = $props();

  /** They wait for the view to come to rest, so that scrolling does not pay for them. */
  const REST_MS = 120;
  const MAX_STAND_INS = 300;
  const ARROWS: Readonly<Record<string, -1 | 1>> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    ArrowUp: -1,
    ArrowDown: 1,
  };

  interface StandIn {
    readonly row: RowOf<'track'>;
    readonly clip: AnyClip;
    readonly left: number;
    readonly top: number;
    readonly width: number;
  }

  let list = $state<HTMLElement>();
  let standIns = $state.raw<readonly StandIn[]>([]);
  const selected = $derived(selection.clipSet);
  const currentId = $derived(selection.clips.at(-1));
  const tabStop = $derived((standIns.find(({ clip }) => clip.id === currentId) ?? standIns[0])?.clip.id);

  function visibleClips(): StandIn[] {
    const { scrollTop, height, width } = viewport;
    const all = rowsBetween(layout.rows, scrollTop, scrollTop + height).flatMap((row) => {
      if (row.kind !== 'track') return [];
      const clips = row.clips.filter((clip) => viewport.shows({ start: clip.start, end: clipEnd(clip) }));
      return clips.map((clip) => {
        const left = Math.max(0, viewport.xOf(clip.start));
        return {
          row,
          clip,
          left,
          top: row.top - scrollTop,
          width: Math.max(1, Math.min(width, viewport.xOf(clipEnd(clip))) - left),
        };
      });
    });
    return all.filter(({ clip }, index) => index < MAX_STAND_INS || clip.id === currentId);
  }

  async function refresh(): Promise<void> {
    const hadFocus = list?.contains(document.activeElement);
    standIns = visibleClips();
    await tick();
    if (hadFocus)
      (list?.querySelector<HTMLElement>('[tabindex="0"]') ?? viewport.element)?.focus({
        preventScroll: true,
      });
  }

  $effect(() => {
    void [layout.rows, viewport.startFrame, viewport.endFrame, viewport.scrollTop, viewport.height];
    if (interaction.isDragging) return;
    const timer = setTimeout(refresh, REST_MS);
    return () => clearTimeout(timer);
  });

  $effect(() => {
    if (currentId !== undefined && list?.contains(document.activeElement)) void untrack(refresh);
  });

  function onkeydown(event: KeyboardEvent, { row, clip }: StandIn): void {
    const { key, shiftKey } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === 'Enter' && selected.has(clip.id))
      runCommand(isAudioClip(clip) ? 'clip.properties' : 'notes.edit');
    else if (key !== 'Enter' && !Object.hasOwn(ARROWS, key)) return;
    else if (!selected.has(clip.id)) goToClip(row.fader, clip);
    else {
      const before = selection.clips;
      if (key === 'ArrowLeft' || key === 'ArrowRight') goToNeighbourClip(session, ARROWS[key], shiftKey);
      else goToClipAcross(session, clip, row.trackIndex, ARROWS[key], shiftKey);
      // With no clip that way, the key does what it does anywhere else in the timeline.
      if (selection.clips === before) return viewport.element?.focus({ preventScroll: true });
    }
    event.preventDefault();
  }
</script>

{#if standIns.length > 0}
  <div bind:this={list} role="listbox" aria-label="Clips" aria-multiselectable="true">
    {#each standIns as standIn (standIn.clip.id)}
      {@const { row, clip, left, top, width } = standIn}
      <div
        role="option"
        tabindex={clip.id === tabStop ? 0 : -1}
        aria-selected={selected.has(clip.id)}
        aria-label="{clipTitle(clip, row.fader, host.state.sources)}, on {row.fader.name}, {rangeText(
          { start: clip.start, end: clipEnd(clip) },
          session,
        )}"
        style:left="{left}px"
        style:top="{top}px"
        style:width="{width}px"
        style:height="{row.height - 1}px"
        onclick={() => goToClip(row.fader, clip)}
        onkeydown={(event) => onkeydown(event, standIn)}
        oncontextmenu={(event) => showContextMenu(event, clipMenu(row.fader.id, clip))}
      ></div>
    {/each}
  </div>
{/if}

<style>
  div {
    position: absolute;
    pointer-events: none;
  }
  [role='listbox'] {
    inset: 0;
  }
</style>
