<script lang="ts">
  import Layers from '@lucide/svelte/icons/layers';
  import Link from '@lucide/svelte/icons/link';
  import Metronome from '@lucide/svelte/icons/metronome';
  import Snowflake from '@lucide/svelte/icons/snowflake';
  import Spline from '@lucide/svelte/icons/spline';
  import { channelsOf } from '../../../engine/session/channels.ts';
  import { isStrip } from '../../../engine/session/queries.ts';
  import type { Session } from '../../../engine/session/types.ts';
  import { showContextMenu } from '../../commands/context-menu.svelte.ts';
  import { hasMod } from '../../commands/shortcuts.ts';
  import { automationMenu, stripMenu } from '../../commands/strip-menu.ts';
  import Fader from '../../controls/Fader.svelte';
  import FoldButton from '../../controls/FoldButton.svelte';
  import IconButton from '../../controls/IconButton.svelte';
  import { ParamControl } from '../../controls/param-control.svelte.ts';
  import StripButtons from '../../controls/StripButtons.svelte';
  import StripMeter from '../../controls/StripMeter.svelte';
  import { host } from '../../host/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { selectStrip } from '../../state/strips.ts';
  import PeakReadout from '../../transport/PeakReadout.svelte';
  import { pointerOf, startGesture } from '../gestures/gesture.ts';
  import { reorderTrack, resizeTrack } from '../gestures/headers.ts';
  import { layout } from '../layout.svelte.ts';
  import { THREE_LINE_HEIGHT, TWO_LINE_HEIGHT, type RowOf } from '../rows.ts';
  import { lanesOf } from '../takes.ts';
  import InputControls from './InputControls.svelte';
  import StripName from './StripName.svelte';

  const { session, row }: { session: Session; row: RowOf<'track' | 'fader'> } = $props();

  const fader = $derived(row.fader);
  const track = $derived(row.kind === 'track' ? row.fader : null);
  const isFolder = $derived(row.kind === 'fader' && row.isFolder);
  const isTall = $derived(row.height >= TWO_LINE_HEIGHT);
  const isSelected = $derived(track ? selection.tracks.includes(fader.id) : selection.strip === fader.id);
  const volume = new ParamControl(() => fader, 'gainDb');
  const pan = new ParamControl(() => fader, 'pan');
  const isForRecording = $derived(
    track && (track.armed || track.monitor === 'on' || track.clips.length + track.noteClips.length === 0),
  );
  const hasInputLine = $derived(track?.armed && !track.instrument && row.height >= THREE_LINE_HEIGHT);
  const takeCount = $derived(track ? lanesOf(session, track).length : 0);
  const isPanned = $derived(track && channelsOf(session, track, host.lookupSource).output === 2);

  function onpointerdown(event: PointerEvent): void {
    if (event.button !== 0 || (event.target as Element).closest('input, button:not([data-grip])')) return;
    selection.clear();
    // A press on one of several selected tracks may be the start of dragging them all.
    const isAmongSelected = isSelected && selection.tracks.length > 1 && !event.shiftKey && !hasMod(event);
    if (!isAmongSelected) selectStrip(fader.id, event);
    if (row.kind === 'fader' && row.tracks.length === 0) return;
    const { id } = fader;
    startGesture(event, { ...reorderTrack(session, row), click: () => isAmongSelected && selectStrip(id) });
  }

  function startResize(event: PointerEvent): void {
    event.stopPropagation();
    if (event.button === 0 && row.kind === 'track') startGesture(event, resizeTrack(row, pointerOf(event)));
  }
</script>

{#snippet automationButton()}
  <span class="automation" class:used={fader.automation.length > 0}>
    <IconButton
      icon={Spline}
      size={20}
      label="Automation of {fader.name}"
      tip="Automation"
      aria-haspopup="menu"
      onclick={(event) => showContextMenu(event, automationMenu(session, fader))}
    />
  </span>
{/snippet}

<div
  class="header"
  class:selected={isSelected}
  class:bus={!track}
  class:armed={track?.armed}
  role="group"
  aria-label="{fader.name} header"
  {onpointerdown}
  oncontextmenu={(event) => showContextMenu(event, stripMenu(session, fader))}
>
  <div class="lines">
    <div class="line">
      {#if isFolder}<FoldButton {session} folder={fader} />{/if}
      <StripName {fader} {isSelected} />
      {#if track?.editGroup}
        <IconButton
          icon={Link}
          size={20}
          pressed
          label="{fader.name} is edited with {track.editGroup}"
          tip="Edited with {track.editGroup}. Click to leave it."
          onclick={() => host.edit({ type: 'setStrip', strip: fader.id, changes: { editGroup: null } })}
        />
      {/if}
      {#if isStrip(fader) && fader.timebase === 'beats' && !track?.instrument}
        <IconButton
          icon={Metronome}
          size={20}
          pressed
          label="{fader.name} keeps to beats"
          tip="Keeps to beats when the tempo changes. Click to keep to time."
          onclick={() => host.edit({ type: 'setStrip', strip: fader.id, changes: { timebase: 'time' } })}
        />
      {/if}
      {#if isStrip(fader) && fader.frozen}
        <IconButton
          icon={Snowflake}
          size={20}
          pressed
          label="{fader.name} is frozen"
          tip="Frozen. Click to unfreeze."
          onclick={() => host.edit({ type: 'setStrip', strip: fader.id, changes: { frozen: null } })}
        />
      {/if}
      {#if takeCount > 0}
        <IconButton
          icon={Layers}
          size={20}
          label="Takes of {fader.name}"
          tip="Show {takeCount} takes"
          pressed={layout.showsTakes(fader.id)}
          onclick={() => layout.setTakesShown(fader.id, !layout.showsTakes(fader.id))}
        />
      {/if}
      {#if !isTall}{@render automationButton()}{/if}
      <StripButtons strip={fader} />
    </div>
    {#if isTall}
      <div class="line">
        <div class="volume"><Fader control={volume} orientation="horizontal" /></div>
        {@render automationButton()}
        <div class="side">
          {#if !track}
            <span class="muted">{isStrip(fader) ? 'Folder bus' : 'Folder'}</span>
          {:else if isForRecording}
            <InputControls {track} />
          {:else if isPanned}
            <Fader control={pan} orientation="horizontal" caption="Pan" />
          {/if}
        </div>
      </div>
    {/if}
    {#if track && hasInputLine}
      <div class="line input">
        <div><StripMeter strip={track} orientation="horizontal" /></div>
        <PeakReadout strip={track.id} label="Highest input level of {track.name}" />
      </div>
    {/if}
  </div>
  <div class="meter">
    {#if isStrip(fader) && !hasInputLine}<StripMeter strip={fader} />{/if}
  </div>
  {#if track}<div class="resize" aria-hidden="true" onpointerdown={startResize}></div>{/if}
</div>

<style>
  .header {
    display: flex;
    gap: 6px;
    height: 100%;
    padding: 4px 5px 4px 6px;
    border-left: 4px solid var(--color);
    background: var(--surface-2);
  }
  .bus {
    background: var(--surface-1);
  }
  .selected {
    background: color-mix(in srgb, var(--accent) 13%, var(--surface-2));
  }
  .armed {
    background: color-mix(in srgb, var(--record) 10%, var(--surface-2));
  }
  .armed.selected {
    background: color-mix(in srgb, var(--record) 17%, var(--surface-2));
  }
  .lines {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    align-content: start;
  }
  .line,
  .automation {
    display: flex;
    gap: var(--space-1);
    align-items: center;
  }
  .used :global(svg) {
    color: var(--play);
  }
  .volume {
    flex: 1;
    height: 18px;
  }
  .side {
    display: flex;
    gap: var(--space-1);
    align-items: center;
    width: 70px;
    height: 18px;
  }
  .side span {
    font-size: var(--text-small);
  }
  .input {
    height: 16px;
  }
  .input div {
    flex: 1;
    height: 11px;
  }
  .meter {
    flex: none;
    width: 7px;
  }
  .resize {
    position: absolute;
    inset: auto 0 0;
    height: 4px;
    cursor: row-resize;
  }
</style>
