<!-- Editors that have been popped out of the rack. They stay, whichever strip or panel is shown. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { innerHeight, innerWidth } from 'svelte/reactivity/window';
  import { clamp } from '../../engine/dsp/units.ts';
  import { everyEffect } from '../../engine/effects/nesting.ts';
  import { colorOf, stripsOf } from '../../engine/session/queries.ts';
  import type { Session, Strip } from '../../engine/session/types.ts';
  import { followDrag } from '../controls/drag.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { rackStrip } from '../mixer/commands.ts';
  import { panel } from '../state/panel.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { effectLabel } from './effect-actions.ts';
  import EffectCard from './EffectCard.svelte';
  import { editorKey, rackLayout, type Place } from './rack-layout.svelte.ts';
  import { watching } from './watching.svelte.ts';

  const { session }: { session: Session } = $props();

  /** So much of a title bar stays in the window, to be taken hold of. */
  const KEPT_PIXELS = { across: 160, down: 60 };

  const editors = $derived(
    rackLayout.floating.size === 0
      ? []
      : stripsOf(session).flatMap((strip) =>
          everyEffect(strip.effects).flatMap((slot) => {
            const key = editorKey(strip, slot);
            const place = rackLayout.floating.get(key);
            return place ? { key, strip, slot, place: inView(place) } : [];
          }),
        ),
  );

  rackLayout.reset();
  watching.follow(() => {
    const chosen = rackStrip(session);
    const isInView = panel.isShowing('effects') || editors.some(({ strip }) => strip.id === chosen.id);
    return isInView ? chosen : undefined;
  });

  function inView({ left, top }: Place): Place {
    return {
      left: clamp(left, 0, (innerWidth.current ?? Infinity) - KEPT_PIXELS.across),
      top: clamp(top, 0, (innerHeight.current ?? Infinity) - KEPT_PIXELS.down),
    };
  }

  /** The engine measures the effects of one strip, so the editor in use makes its strip that one. */
  function turnTo(key: string, strip: Strip): void {
    rackLayout.front = key;
    selection.strip = strip.id;
  }

  function drag(press: PointerEvent, key: string, from: Place): void {
    if (press.button !== 0) return;
    const move = ({ clientX, clientY }: PointerEvent): unknown =>
      rackLayout.floating.set(key, {
        left: from.left + clientX - press.clientX,
        top: from.top + clientY - press.clientY,
      });
    followDrag(press, { move, end: move, cancel: () => rackLayout.floating.set(key, from) });
  }
</script>

{#each editors as { key, strip, slot, place } (key)}
  {@const label = effectLabel(slot)}
  <section
    aria-label="{label} on {strip.name}"
    class:front={rackLayout.front === key}
    style:left="{place.left}px"
    style:top="{place.top}px"
    style:border-top-color={colorOf(session, strip)}
    onpointerdowncapture={() => turnTo(key, strip)}
  >
    <div class="title" role="presentation" onpointerdown={(event) => drag(event, key, place)}>
      <span class="truncate">{strip.name}</span>
      <IconButton
        icon={X}
        label="Close {label} on {strip.name}"
        tip="Put it back in the rack"
        size={20}
        onclick={() => rackLayout.restore(key)}
      />
    </div>
    <div class="editor"><EffectCard {session} {strip} {slot} isFloating /></div>
  </section>
{/each}

<style>
  section {
    position: fixed;
    z-index: 20;
    width: max-content;
    border: 1px solid var(--line-strong);
    border-top-width: 3px;
    border-radius: var(--radius-large);
    background: var(--surface-3);
    box-shadow: var(--shadow);
  }
  .front {
    z-index: 21;
  }
  .title {
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: 24px;
    padding: 0 3px 0 var(--space-2);
    font-weight: 600;
    cursor: move;
    contain: inline-size;
    touch-action: none;
  }
  .editor {
    display: flex;
    height: 290px;
  }
</style>
