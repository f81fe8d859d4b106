<script lang="ts">
  import PanelBottom from '@lucide/svelte/icons/panel-bottom';
  import Piano from '@lucide/svelte/icons/piano';
  import SlidersVertical from '@lucide/svelte/icons/sliders-vertical';
  import Sparkles from '@lucide/svelte/icons/sparkles';
  import { clamp } from '../../engine/dsp/units.ts';
  import CommandButton from '../commands/CommandButton.svelte';
  import { shortcutText } from '../commands/table.ts';
  import { followDrag } from '../controls/drag.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import Rack from '../effects/Rack.svelte';
  import { host } from '../host/host.svelte.ts';
  import Mixer from '../mixer/Mixer.svelte';
  import MonitorBar from '../mixer/MonitorBar.svelte';
  import NotesPanel from '../roll/NotesPanel.svelte';
  import { panel } from '../state/panel.svelte.ts';

  /** The height that the panel shares with the timeline. */
  const { room }: { room: number } = $props();

  const MIN_HEIGHT = 180;
  const MIN_TIMELINE_HEIGHT = 150;
  const KEY_STEP = 24;
  const TABS = [
    { tab: 'mixer', label: 'Mixer', Icon: SlidersVertical },
    { tab: 'effects', label: 'Effects', Icon: Sparkles },
    { tab: 'notes', label: 'Notes', Icon: Piano },
  ] as const;

  const maxHeight = $derived(Math.max(MIN_HEIGHT, room - MIN_TIMELINE_HEIGHT));
  const fit = (wanted: number): number => Math.round(clamp(wanted, MIN_HEIGHT, maxHeight));
  /** Notes need more room than the mixer does. */
  const share = $derived(panel.tab.value === 'notes' ? 0.52 : 0.4);
  const height = $derived(fit(panel.height.value || clamp(room * share, 260, 1300 * share)));

  function onpointerdown(press: PointerEvent): void {
    const before = height;
    followDrag(press, {
      move: ({ clientY }) => (panel.height.value = fit(before + press.clientY - clientY)),
      end: () => undefined,
      cancel: () => (panel.height.value = before),
    });
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    panel.height.value = fit(height + (event.key === 'ArrowUp' ? KEY_STEP : -KEY_STEP));
  }
</script>

<section aria-label="Mixer and effects">
  {#if panel.isOpen.value}
    <div
      class="splitter"
      role="slider"
      tabindex="0"
      aria-label="Height of the bottom panel"
      aria-orientation="vertical"
      aria-valuemin={MIN_HEIGHT}
      aria-valuemax={maxHeight}
      aria-valuenow={height}
      {onpointerdown}
      {onkeydown}
      ondblclick={() => (panel.height.value = 0)}
    ></div>
  {/if}
  <div class="tabs">
    {#each TABS as { tab, label, Icon } (tab)}
      <button
        type="button"
        aria-pressed={panel.isShowing(tab)}
        use:tooltip={{ text: label, shortcut: shortcutText(`view.${tab}`) }}
        onclick={() => panel.show(tab)}
      >
        <Icon size={13} />{label}
      </button>
    {/each}
    {#if host.session}<MonitorBar session={host.session} />{/if}
    <CommandButton command="view.panel" icon={PanelBottom} />
  </div>
  {#if panel.isOpen.value}
    <div class="body" style:height="{height}px">
      {#if panel.tab.value === 'mixer'}<Mixer />{:else if panel.tab.value === 'effects'}<Rack
        />{:else if host.session}<NotesPanel session={host.session} />{/if}
    </div>
  {/if}
</section>

<style>
  section {
    position: relative;
    border-top: 1px solid var(--line-strong);
    background: var(--surface-1);
  }
  .splitter {
    position: absolute;
    inset: -3px 0 auto;
    z-index: 5;
    height: 6px;
    cursor: row-resize;
  }
  .splitter:hover {
    background: var(--accent-soft);
  }
  .tabs {
    display: flex;
    align-items: center;
    height: 27px;
    padding: 0 var(--space-1);
    border-bottom: 1px solid var(--line);
  }
  button {
    display: flex;
    gap: 6px;
    align-items: center;
    height: 100%;
    padding: 0 var(--space-3);
    color: var(--text-muted);
    font-weight: 550;
    cursor: pointer;
  }
  button:hover,
  button[aria-pressed='true'] {
    color: var(--text);
  }
  button[aria-pressed='true'] {
    box-shadow: inset 0 -2px var(--accent);
  }
  .body {
    position: relative;
    overflow: hidden;
  }
</style>
