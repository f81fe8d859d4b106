<script lang="ts">
  import { untrack } from 'svelte';
  import type { Placed } from '../../engine/session/notes/placed.ts';
  import type { NoteClip } from '../../engine/session/notes/types.ts';
  import type { Session } from '../../engine/session/types.ts';
  import { interaction } from '../arrange/interaction.svelte.ts';
  import Scrollbar from '../arrange/Scrollbar.svelte';
  import Canvas from '../controls/Canvas.svelte';
  import { host } from '../host/host.svelte.ts';
  import { playing } from '../notes/playing.svelte.ts';
  import { playhead } from '../state/playhead.svelte.ts';
  import { preferences } from '../state/preferences.svelte.ts';
  import { silence } from './audition.ts';
  import { isOnEnd, pressKeys, pressRuler } from './edge-input.ts';
  import { showFirst, steer } from './framing.ts';
  import { playedBeatAt } from './grid.ts';
  import NoteArea from './NoteArea.svelte';
  import { paintKeys, paintRuler } from './paint/edges.ts';
  import { Roll, openRoll } from './roll.svelte.ts';
  import RollLane from './RollLane.svelte';
  import RollTools from './RollTools.svelte';
  import { rollSettings } from './settings.ts';

  const { session, placed }: { session: Session; placed: Placed<NoteClip> | null } = $props();

  // Its clip can go while an edit or a timer of its own is still under way, so it holds on to the last.
  let last = untrack(() => ({ session, ...(placed as Placed<NoteClip>) }));
  const roll = new Roll(() => (placed?.clip.id === last.clip.id ? (last = { session, ...placed }) : last));
  const { view } = roll;
  let area = $state<HTMLElement>();
  let isFitted = false;
  /** A list that is worked with the pointer hands the keys back to the notes. */
  let wasPressed = false;
  let isOverEnd = $state(false);

  const isPlaying = $derived(host.state.transport.state !== 'stopped');
  const songBeat = $derived(roll.grid.map.beatNear(Math.round(playhead.frame)));
  const playedBeat = $derived(playedBeatAt(roll.clip, songBeat));
  const playheadX = $derived(
    Math.round(view.xOf(playedBeat ?? (roll.clip.loop ? -1e6 : songBeat - roll.grid.shift))),
  );
  /** As text, so that the keys are repainted only when it changes. */
  const litKeys = $derived.by(() => {
    const at = isPlaying ? playedBeat : null;
    const notes = at === null ? [] : roll.notesNear(at, at).filter(({ beat, beats }) => at < beat + beats);
    return String.fromCharCode(...new Set([...roll.sounding, ...notes.map(({ key }) => key)]));
  });
  const lit = $derived(new Set([...litKeys].map((letter) => letter.charCodeAt(0))));
  const pointedKey = $derived((roll.hover ?? roll.cursor).key);

  $effect(() => playing.keepReady());

  $effect(() => {
    openRoll.current = roll;
    return () => {
      silence(roll);
      if (openRoll.current === roll) openRoll.current = null;
    };
  });

  $effect(() => {
    if (isFitted || view.width === 0 || view.height === 0) return;
    isFitted = true;
    untrack(() => showFirst(roll));
  });

  // It turns the page when the playhead leaves it, but not while the user is looking elsewhere.
  let wasInView = true;
  $effect(() => {
    const beat = playedBeat;
    if (!isPlaying) return void (wasInView = true);
    untrack(() => {
      if (beat === null) return;
      const isInView = (): boolean => beat >= view.startBeat && beat < view.endBeat;
      if (wasInView && !isInView() && preferences.followPlayhead.value && !interaction.isDragging)
        view.startBeat = Math.max(0, roll.grid.barAt(beat).start, beat - view.beats / 4);
      wasInView = isInView();
    });
  });

  /** Svelte's own listener would be passive, and could not keep the page from zooming. */
  function steered(element: HTMLElement): () => void {
    const onWheel = (event: WheelEvent): void => area && steer(roll, event, area.getBoundingClientRect());
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  }

  /** The keys and the ruler have no focus of their own, and must not take it from the notes. */
  function keepFocus(event: MouseEvent): void {
    wasPressed = true;
    if ((event.target as Element).closest('[tabindex], select, input, [aria-haspopup]')) return;
    event.preventDefault();
    area?.focus();
  }

  /** Enter presses a button that has been reached with Tab, and adds no note. */
  function onkeydown(event: KeyboardEvent): void {
    wasPressed = false;
    if (event.key === 'Enter' && (event.target as Element).matches('button')) event.stopPropagation();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<div
  class="roll"
  role="group"
  aria-label="Piano roll"
  data-scope="roll"
  onmousedown={keepFocus}
  onchange={() => wasPressed && area?.focus()}
  {onkeydown}
  {@attach steered}
>
  <RollTools {roll} />
  <div
    class="ruler"
    aria-hidden="true"
    style:cursor={isOverEnd ? 'ew-resize' : 'default'}
    onpointermove={({ offsetX }) => (isOverEnd = isOnEnd(roll, offsetX))}
    onpointerdown={(press) => pressRuler(roll, press)}
  >
    <Canvas paint={(surface) => paintRuler(surface, roll)} />
  </div>
  <div class="keys" aria-hidden="true" onpointerdown={(press) => pressKeys(roll, press)}>
    <Canvas paint={(surface) => paintKeys(surface, roll, lit, pointedKey)} />
  </div>
  <NoteArea {roll} bind:element={area} />
  <div class="down">
    <Scrollbar axis="y" total={view.totalHeight} visible={view.height} bind:offset={view.top} />
  </div>
  {#if rollSettings.showsLane.value}<RollLane {roll} />{/if}
  <div class="across">
    <Scrollbar
      axis="x"
      total={Math.max(view.endBeat, roll.lastBeat + view.beats / 2)}
      visible={view.beats}
      bind:offset={view.startBeat}
    />
  </div>
  {#if playheadX >= 0 && playheadX < view.width}<div
      class="playhead"
      style:translate="{playheadX}px"
    ></div>{/if}
  <div class="visually-hidden" role="status" aria-label="In the piano roll">
    {#key roll.message}<span>{roll.message.text}</span>{/key}
  </div>
</div>

<style>
  .roll {
    --keys-width: 104px;
    display: grid;
    grid-template:
      'tools tools tools' 32px
      '. ruler .' 20px
      'keys notes down' minmax(0, 1fr)
      'choice lane .' auto
      '. across .' 12px
      / var(--keys-width) minmax(0, 1fr) 12px;
    height: 100%;
    container-type: size;
  }
  .ruler,
  .keys {
    position: relative;
    touch-action: none;
  }
  .ruler {
    grid-area: ruler;
  }
  .keys {
    grid-area: keys;
    margin-right: 1px;
    cursor: pointer;
  }
  .down {
    grid-area: down;
  }
  .across {
    grid-area: across;
  }
  .playhead {
    grid-area: ruler / ruler / lane / lane;
    width: 1px;
    background: var(--text);
    pointer-events: none;
    will-change: translate;
  }
</style>
