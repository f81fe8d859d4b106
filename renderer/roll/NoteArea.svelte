<!-- The notes themselves. What moves with the pointer or the cursor lies over the picture, which then need not be repainted. -->
<script lang="ts">
  import type { BeatRange } from '../../engine/session/notes/types.ts';
  import { interaction } from '../arrange/interaction.svelte.ts';
  import { SEPARATOR, showContextMenu } from '../commands/context-menu.svelte.ts';
  import { idsOfSubmenu } from '../commands/menus.ts';
  import { shortcutText } from '../commands/table.ts';
  import Canvas from '../controls/Canvas.svelte';
  import type { Pointer } from './drag.ts';
  import { cellAt, doubleClickNotes, hintFor, hitAt, pointerOf, pressNotes } from './gestures.ts';
  import { paintNotes } from './paint/notes.ts';
  import { openRoll, type Roll } from './roll.svelte.ts';
  import { rollSettings } from './settings.ts';

  let { roll, element = $bindable() }: { roll: Roll; element?: HTMLElement } = $props();

  const id = $props.id();
  const { view, rows, grid, cursor, hover, marquee } = $derived(roll);
  let pointer = $state.raw<Pointer | null>(null);
  const hit = $derived(pointer && hitAt(roll, pointer));
  const draws = $derived(rollSettings.draws.value);
  const pointerShape = $derived(
    hit?.edge ? 'ew-resize' : draws && roll.showsSteps ? 'pointer' : hit ? 'grab' : 'default',
  );

  $effect(() => {
    if (!openRoll.wantsFocus || !element) return;
    element.focus();
    openRoll.wantsFocus = false;
  });

  function boxOf({ start, end }: BeatRange, top: number, bottom = top): string {
    const [left, right] = [start, end].map((beat) =>
      Math.round(Math.max(-9, Math.min(view.width + 9, view.xOf(beat)))),
    );
    return `translate: ${left}px ${view.yOf(top)}px; width: ${right - left + 1}px; height: ${(bottom - top + 1) * view.rowHeight - 1}px`;
  }

  $effect(() => {
    if (!pointer) return;
    interaction.hint = hintFor(roll, hit);
    return () => (interaction.hint = '');
  });

  function onpointermove(event: PointerEvent): void {
    if (event.buttons !== 0) return;
    pointer = pointerOf(event);
    roll.hover = cellAt(roll, pointer);
  }

  function onpointerleave(): void {
    [roll.hover, pointer] = [null, null];
  }

  function oncontextmenu(event: MouseEvent): void {
    const nudges = { label: 'Nudge', entries: idsOfSubmenu('Nudge notes') };
    showContextMenu(event, [
      ...idsOfSubmenu('Edit notes').slice(2),
      SEPARATOR,
      nudges,
      'roll.all',
      'roll.row',
    ]);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class="notes"
  role="application"
  tabindex="0"
  aria-roledescription={roll.showsSteps ? 'step sequencer' : 'piano roll'}
  aria-label="Notes of {roll.track.name}"
  aria-describedby={id}
  style:cursor={pointerShape}
  bind:this={element}
  bind:clientWidth={roll.view.width}
  bind:clientHeight={roll.view.height}
  onpointerdown={(press) => {
    pressNotes(roll, press);
    roll.hover = null;
  }}
  ondblclick={(event) => doubleClickNotes(roll, event)}
  {onpointermove}
  {onpointerleave}
  onkeydown={() => (roll.hover = null)}
  {oncontextmenu}
>
  <Canvas paint={(surface) => paintNotes(surface, roll)} />
  {#if hover && draws && !hit}
    <div
      class="preview"
      style="{boxOf(
        { start: hover.beat, end: hover.beat + roll.newBeats },
        rows.rowOf(hover.key),
      )}; background: {roll.color}"
    ></div>
  {/if}
  {#if marquee}<div class="marquee" style={boxOf(marquee, marquee.top, marquee.bottom)}></div>{/if}
  <div class="cursor" style={boxOf(grid.cellAt(cursor.beat), rows.nearestRowOf(cursor.key))}></div>
  <p {id} hidden>
    Arrows move the cursor, and select what it lands on. {shortcutText('roll.toggle')} adds or deletes a note.
    {shortcutText('roll.next')} goes to the next note. With Alt, arrows move the selected notes. The Edit menu has
    the rest.
  </p>
</div>

<style>
  .notes {
    position: relative;
    grid-area: notes;
    overflow: hidden;
    outline: none;
    touch-action: none;
  }
  .preview,
  .marquee,
  .cursor {
    position: absolute;
    top: 0;
    left: 0;
    border-radius: 3px;
    pointer-events: none;
  }
  .preview {
    opacity: 0.3;
  }
  .marquee {
    border: 1px solid var(--accent);
    background: var(--accent-soft);
  }
  .notes:focus .cursor {
    outline: 1px solid var(--accent);
  }
  .notes:focus-visible .cursor {
    outline-width: 2px;
  }
</style>
