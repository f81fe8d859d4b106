import { clipEnd } from '../../../engine/session/clips.ts';
import { allClipsOf } from '../../../engine/session/notes/placed.ts';
import type { Session } from '../../../engine/session/types.ts';
import { goToFrame, goToNearest, gridStep } from '../../arrange/actions/navigate.ts';
import { addStrip } from '../../arrange/actions/strips.ts';
import { hasSelection, selectedSpan } from '../../arrange/actions/targets.ts';
import { layout } from '../../arrange/layout.svelte.ts';
import { formatValue } from '../../controls/format.ts';
import { host } from '../../host/host.svelte.ts';
import { isRecording, playhead } from '../../state/playhead.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selectedTracks } from '../../state/strips.ts';
import { switchFor } from '../switches.ts';
import type { Command, Section } from '../table.ts';
import { hasNoteTracks } from '../../notes/playing.svelte.ts';

const isStopped = (): boolean => host.state.transport.state === 'stopped';
const hasArmed = ({ tracks }: Session): boolean => tracks.some(({ armed }) => armed);

let startedAtFrame = 0;

function start(method: 'play' | 'record', untilFrame?: number): Promise<boolean> {
  if (isStopped()) startedAtFrame = playhead.frame;
  return host.send(method, untilFrame === undefined ? {} : { untilFrame });
}

async function stop(): Promise<void> {
  if ((await host.send('stop', {})) && preferences.returnOnStop.value) goToFrame(startedAtFrame);
}

/** With nothing armed it records on the selected tracks if they are empty or hold notes, and otherwise on a new track. */
async function record(session: Session): Promise<unknown> {
  if (isRecording()) return host.state.transport.state === 'count-in' ? stop() : host.send('punchOut', {});
  if (!hasArmed(session)) {
    const empty = selectedTracks(session).find(({ clips, instrument }) => instrument || clips.length === 0);
    const inputs = host.state.device.inputChannels === 1 ? [0] : [0, 1];
    const isReady = await (empty
      ? host.edit({ type: 'setStrip', strip: empty.id, changes: { armed: true } })
      : addStrip(session, { type: 'addTrack', name: 'Recording', settings: { armed: true, inputs } }));
    if (!isReady) return;
  }
  return start('record');
}

/** A range that has never been set takes the selection, or else the whole song. */
function rangeCommands(name: 'loop' | 'punch', label: string, setLabel: string, key: string): Command[] {
  const type = name === 'loop' ? 'setLoop' : 'setPunch';
  const toggle = (session: Session): unknown => {
    const { start, end, enabled } = session[name];
    const range =
      end > start ? { start, end } : (selectedSpan(session) ?? { start: 0, end: layout.endFrame });
    if (range.end > range.start) return host.edit({ type, changes: { ...range, enabled: !enabled } });
    host.notify({ level: 'info', text: `Select a range first, to say where to ${name}.` });
  };
  return [
    { id: `transport.${name}`, label, keys: [key], checked: (session) => session[name].enabled, run: toggle },
    {
      id: `transport.${name}Selection`,
      label: setLabel,
      keys: [`Shift+${key}`],
      enabled: hasSelection,
      run: (session) => host.edit({ type, changes: { ...selectedSpan(session), enabled: true } }),
    },
  ];
}

function metronomeChoice(field: 'gainDb' | 'countInBars', value: number, label: string): Command {
  return {
    id: `metronome.${field}.${value}`,
    label,
    checked: ({ metronome }: Session) => metronome[field] === value,
    run: () => host.edit({ type: 'setMetronome', changes: { [field]: value } }),
  };
}

const markerFrames = ({ markers }: Session): number[] => [
  0,
  layout.endFrame,
  ...markers.flatMap(({ at, length }) => [at, at + length]),
];
const edgeFrames = (session: Session): number[] =>
  selectedTracks(session).flatMap((track) =>
    allClipsOf(session, track).flatMap((clip) => [clip.start, clipEnd(clip)]),
  );

export const transportCommands: Section[] = [
  {
    menu: 'Transport',
    commands: [
      {
        id: 'transport.play',
        label: 'Play or stop',
        keys: ['Space'],
        run: () => (isStopped() ? start('play') : stop()),
      },
      {
        id: 'transport.playSelection',
        label: 'Play the selection',
        keys: ['Shift+Space'],
        enabled: () => hasSelection() && !isRecording(),
        run(session: Session): unknown {
          const span = selectedSpan(session);
          if (span) goToFrame(span.start);
          return start('play', span?.end);
        },
      },
      { id: 'transport.stop', label: 'Stop', run: () => (isStopped() ? goToFrame(startedAtFrame) : stop()) },
      { id: 'transport.record', label: 'Record', keys: ['R'], checked: isRecording, run: record },
      {
        id: 'transport.capture',
        label: 'Capture what was just played',
        keys: ['Shift+R'],
        enabled: (session) => (hasArmed(session) || hasNoteTracks(session)) && !isRecording(),
        run: () => host.send('captureRecent', {}),
      },
    ],
  },
  {
    menu: 'Transport',
    commands: [
      ...rangeCommands('loop', 'Loop', 'Loop the selection', 'L'),
      ...rangeCommands('punch', 'Punch in and out', 'Punch at the selection', 'P'),
    ],
  },
  {
    menu: 'Transport',
    commands: [
      {
        id: 'transport.metronome',
        label: 'Metronome',
        keys: ['K'],
        checked: ({ metronome }) => metronome.enabled,
        run: ({ metronome }) => host.edit({ type: 'setMetronome', changes: { enabled: !metronome.enabled } }),
      },
      {
        id: 'transport.countIn',
        label: 'Count in',
        keys: ['Shift+K'],
        checked: ({ metronome }) => metronome.countInBars > 0,
        run: ({ metronome }) =>
          host.edit({ type: 'setMetronome', changes: { countInBars: metronome.countInBars > 0 ? 0 : 1 } }),
      },
      switchFor(preferences.returnOnStop, 'transport.returnOnStop', 'Go back on stop'),
    ],
  },
  {
    menu: 'Transport',
    submenu: 'Metronome level',
    commands: [0, -6, -12, -18, -24].map((db) =>
      metronomeChoice('gainDb', db, `Metronome at ${formatValue(db, 'dB')}`),
    ),
  },
  {
    menu: 'Transport',
    submenu: 'Count-in length',
    commands: [1, 2, 4].map((bars) =>
      metronomeChoice('countInBars', bars, `Count in ${bars} ${bars === 1 ? 'bar' : 'bars'}`),
    ),
  },
  {
    menu: 'Transport',
    commands: [
      {
        id: 'marker.add',
        label: 'Add marker',
        keys: ['M'],
        run: () => host.edit({ type: 'addMarker', at: Math.round(playhead.frame) }),
      },
      {
        id: 'marker.addRegion',
        label: 'Add region from the selection',
        keys: ['Shift+M'],
        enabled: hasSelection,
        run(session: Session): unknown {
          const span = selectedSpan(session);
          return span && host.edit({ type: 'addMarker', at: span.start, length: span.end - span.start });
        },
      },
    ],
  },
  {
    menu: 'Transport',
    submenu: 'Go to',
    commands: [
      { id: 'go.start', label: 'Go to start', keys: ['Home', 'W'], run: () => goToFrame(0) },
      { id: 'go.end', label: 'Go to end', keys: ['End'], run: () => goToFrame(layout.endFrame) },
      {
        id: 'go.back',
        label: 'Go back one grid line',
        keys: ['Left'],
        repeats: true,
        run: () => goToFrame(playhead.frame + gridStep(playhead.frame, -1)),
      },
      {
        id: 'go.forward',
        label: 'Go forward one grid line',
        keys: ['Right'],
        repeats: true,
        run: () => goToFrame(playhead.frame + gridStep(playhead.frame, 1)),
      },
      {
        id: 'go.previousEdge',
        label: 'Go to previous clip edge',
        keys: ['Shift+Left'],
        repeats: true,
        run: (session) => goToNearest(edgeFrames(session), -1),
      },
      {
        id: 'go.nextEdge',
        label: 'Go to next clip edge',
        keys: ['Shift+Right'],
        repeats: true,
        run: (session) => goToNearest(edgeFrames(session), 1),
      },
      {
        id: 'go.previousMarker',
        label: 'Go to previous marker',
        keys: ['Mod+Left'],
        repeats: true,
        run: (session) => goToNearest(markerFrames(session), -1),
      },
      {
        id: 'go.nextMarker',
        label: 'Go to next marker',
        keys: ['Mod+Right'],
        repeats: true,
        run: (session) => goToNearest(markerFrames(session), 1),
      },
    ],
  },
];
