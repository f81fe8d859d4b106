<script lang="ts">
  import Brackets from '@lucide/svelte/icons/brackets';
  import CassetteTape from '@lucide/svelte/icons/cassette-tape';
  import Circle from '@lucide/svelte/icons/circle';
  import Download from '@lucide/svelte/icons/download';
  import History from '@lucide/svelte/icons/history';
  import KeyboardMusic from '@lucide/svelte/icons/keyboard-music';
  import Metronome from '@lucide/svelte/icons/metronome';
  import Play from '@lucide/svelte/icons/play';
  import Redo2 from '@lucide/svelte/icons/redo-2';
  import Pointer from '@lucide/svelte/icons/pointer';
  import Repeat from '@lucide/svelte/icons/repeat';
  import Search from '@lucide/svelte/icons/search';
  import SkipBack from '@lucide/svelte/icons/skip-back';
  import Square from '@lucide/svelte/icons/square';
  import Timer from '@lucide/svelte/icons/timer';
  import Undo2 from '@lucide/svelte/icons/undo-2';
  import type { Session } from '../../engine/session/types.ts';
  import { editInForce, statedAt, type TempoSettings } from '../../engine/session/tempo-points.ts';
  import CommandButton from '../commands/CommandButton.svelte';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { BEAT_UNIT_OPTIONS, TEMPO_FIELDS } from '../commands/lists/tempo.ts';
  import { idsOfSubmenu } from '../commands/menus.ts';
  import { runCommand, shortcutText } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import { host } from '../host/host.svelte.ts';
  import { hasNoteTracks } from '../notes/playing.svelte.ts';
  import { playhead } from '../state/playhead.svelte.ts';
  import { heardTempo } from '../state/tempo.svelte.ts';
  import Clock from './Clock.svelte';
  import MasterMeter from './MasterMeter.svelte';
  import ReviewSpeed from './ReviewSpeed.svelte';

  const { session }: { session: Session } = $props();

  const SIZE = 30;

  const history = $derived(host.state.history);
  const isRolling = $derived(host.state.transport.state !== 'stopped');
  const stepTip = (verb: string, label: string | undefined): string => (label ? `${verb}: ${label}` : verb);
  const metre = $derived(statedAt(session, playhead.frame));
  const setTempo = (settings: TempoSettings): unknown =>
    host.edit(editInForce(session, playhead.frame, settings));
  const offering = (submenu: string) => (event: Event) => showContextMenu(event, idsOfSubmenu(submenu));
</script>

<div class="bar">
  <div class="group solid" role="group" aria-label="Transport">
    <CommandButton command="go.start" icon={SkipBack} size={SIZE} />
    <CommandButton command="transport.stop" icon={Square} size={SIZE} tip="Stop. Press again to go back." />
    <CommandButton
      command="transport.play"
      icon={Play}
      size={SIZE}
      label="Play"
      tone="play"
      pressed={isRolling}
    />
    <span class="record">
      <CommandButton command="transport.record" icon={Circle} size={SIZE} tone="record" />
    </span>
  </div>
  <div class="group" role="group" aria-label="Transport options">
    <CommandButton command="transport.loop" icon={Repeat} size={SIZE} tone="play" />
    <CommandButton command="transport.punch" icon={Brackets} size={SIZE} tone="record" />
    <CommandButton
      command="transport.metronome"
      icon={Metronome}
      size={SIZE}
      tip="Metronome. Right-click for its level."
      oncontextmenu={offering('Metronome level')}
    />
    <CommandButton
      command="transport.countIn"
      icon={Timer}
      size={SIZE}
      tip="Count in. Right-click for its length."
      oncontextmenu={offering('Count-in length')}
    />
    <CommandButton
      command="transport.capture"
      icon={CassetteTape}
      size={SIZE}
      tip="Forgot to record? Keep the last two minutes of the armed inputs, and of notes."
    />
    {#if hasNoteTracks(session)}<CommandButton
        command="notes.keyboard"
        icon={KeyboardMusic}
        size={SIZE}
      />{/if}
    <ReviewSpeed />
  </div>
  <Clock timing={session} />
  <div class="tempo">
    <NumberField
      {...TEMPO_FIELDS.bpm}
      width={52}
      value={heardTempo.bpm}
      onchange={(bpm) => setTempo({ bpm })}
    />
    <CommandButton command="transport.tap" icon={Pointer} />
    <NumberField
      {...TEMPO_FIELDS.beatsPerBar}
      width={32}
      value={metre.beatsPerBar}
      onchange={(beatsPerBar) => setTempo({ beatsPerBar })}
    />
    <span class="muted" aria-hidden="true">/</span>
    <Select
      label="Beat unit"
      options={BEAT_UNIT_OPTIONS}
      value={metre.beatUnit}
      onchange={(beatUnit) => setTempo({ beatUnit })}
    />
  </div>
  <MasterMeter master={session.master} />
  <div class="group" role="group" aria-label="History">
    <CommandButton
      command="edit.undo"
      icon={Undo2}
      size={SIZE}
      tip={stepTip('Undo', history.labels[history.position - 1])}
    />
    <CommandButton
      command="edit.redo"
      icon={Redo2}
      size={SIZE}
      tip={stepTip('Redo', history.labels[history.position])}
    />
    <CommandButton command="view.history" icon={History} size={SIZE} />
    <CommandButton command="help.palette" icon={Search} size={SIZE} />
  </div>
  <span class="export">
    <Button
      variant="primary"
      tip={{ text: 'Export', shortcut: shortcutText('file.export') }}
      onclick={() => runCommand('file.export')}
    >
      <Download size={14} />Export
    </Button>
  </span>
</div>

<style>
  .bar {
    display: flex;
    gap: var(--space-3);
    align-items: center;
    height: 46px;
    padding: 0 var(--space-3) 0 var(--space-2);
    border-bottom: 1px solid var(--line-strong);
    background: var(--surface-2);
  }
  .group,
  .tempo,
  .record,
  .export {
    display: flex;
    flex: none;
    gap: 2px;
    align-items: center;
  }
  .solid :global(svg) {
    fill: currentColor;
  }
  .record :global(svg) {
    color: var(--record);
  }
  .tempo {
    gap: var(--space-1);
  }
  .export {
    --control-height: 28px;
  }
  /* What the menus also offer makes way for Export. */
  @media (width < 1090px) {
    .group[aria-label='History'] {
      display: none;
    }
  }
  @media (width < 950px) {
    .tempo {
      display: none;
    }
  }
</style>
