<script lang="ts">
  import { interaction } from '../arrange/interaction.svelte.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { describeShortcut } from '../commands/shortcuts.ts';
  import Canvas from '../controls/Canvas.svelte';
  import MenuButton from '../controls/MenuButton.svelte';
  import { laneValue, pressLane, pressLaneKey } from './lane-input.ts';
  import { isPedal, laneMenu, laneName, rangeOfLane } from './lanes.ts';
  import { paintLane } from './paint/edges.ts';
  import type { Roll } from './roll.svelte.ts';

  const { roll }: { roll: Roll } = $props();

  const { lane, view, grid, cursor } = $derived(roll);
  const { min, max } = $derived(rangeOfLane(lane));
  const value = $derived(laneValue(roll));
  const valueText = $derived.by(() => {
    if (value === undefined) return 'No note is selected';
    const [note] = roll.selectedNotes;
    if (!lane) return `${value}, ${roll.nameOf(note.key)}, ${grid.placeText(note.beat)}`;
    return `${isPedal(lane) ? (value < 64 ? 'Up' : 'Down') : value}, ${grid.placeText(cursor.beat)}`;
  });
  const hint = $derived(
    `Drag to draw · Shift for a straight line · ${lane ? `${describeShortcut('Mod')}+drag to erase` : 'With several notes selected, only they change'}`,
  );
  let height = $state(0);
</script>

<div class="choice">
  <MenuButton label="Lane" text={laneName(lane)} entries={() => laneMenu(roll)} />
</div>
<div
  class="lane"
  role="slider"
  tabindex="0"
  aria-label="{laneName(lane)} lane"
  aria-orientation="vertical"
  aria-valuemin={min}
  aria-valuemax={max}
  aria-valuenow={value ?? min}
  aria-valuetext={valueText}
  bind:clientHeight={height}
  onpointerdown={(press) => pressLane(roll, press, height)}
  onpointerenter={() => (interaction.hint = hint)}
  onpointerleave={() => (interaction.hint = '')}
  onkeydown={(event) => pressLaneKey(roll, event)}
  oncontextmenu={(event) => showContextMenu(event, laneMenu(roll))}
>
  <Canvas paint={(surface) => paintLane(surface, roll)} />
  <div
    class="cursor"
    style:translate="{Math.round(view.xOf(cursor.beat))}px"
    style:width="{grid.step * view.pixelsPerBeat}px"
  ></div>
</div>

<style>
  .choice,
  .lane {
    border-top: 1px solid var(--line-strong);
  }
  .choice {
    display: grid;
    grid-area: choice;
    align-content: start;
    padding: var(--space-1);
  }
  .lane {
    position: relative;
    grid-area: lane;
    height: clamp(44px, 17cqh, 110px);
    overflow: hidden;
    cursor: crosshair;
    touch-action: none;
  }
  .cursor {
    position: absolute;
    inset: 0 auto 0 0;
  }
  .lane:focus-visible .cursor {
    background: var(--accent-soft);
  }
</style>
