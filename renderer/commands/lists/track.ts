import type { Edit, EditOf, NewInstrument } from '../../../engine/session/edits/types.ts';
import { fadersOf, endFrameOf, isStrip, isTrack } from '../../../engine/session/queries.ts';
import {
  MASTER_ID,
  type Strip,
  MONITOR_MODES,
  type MonitorMode,
  type Session,
} from '../../../engine/session/types.ts';
import { entryOf, stepEdit } from '../../arrange/actions/folders.ts';
import type { Direction } from '../../arrange/actions/navigate.ts';
import { addStrip, stripsEdit } from '../../arrange/actions/strips.ts';
import { idsOf, together } from '../../arrange/actions/targets.ts';
import { interaction } from '../../arrange/interaction.svelte.ts';
import { layout } from '../../arrange/layout.svelte.ts';
import { viewport } from '../../arrange/viewport.svelte.ts';
import { heardValue } from '../../modulation/heard.ts';
import { host } from '../../host/host.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedFaders } from '../../state/strips.ts';
import type { Command, Section } from '../table.ts';
import { editGroupCommand } from './edit-groups.ts';
import { allSelected, hasFader, hasTrack, isNotMaster, set } from './on-strips.ts';

const isMuted = allSelected((fader) => heardValue(fader, 'mute', Number(fader.mute)) >= 0.5);
const isSoloed = allSelected(({ solo }) => solo);
const isArmed = allSelected((fader) => isTrack(fader) && fader.armed);
const canFreeze = allSelected((fader) => isStrip(fader) && fader.id !== MASTER_ID);
const isFrozen = allSelected((fader) => isStrip(fader) && fader.frozen !== null);

/** As moves, which automation can record. */
function toggleMute(session: Session): Promise<boolean> {
  const value = Number(!isMuted(session));
  const moves = selectedFaders(session).map(({ id }): Edit => ({
    type: 'setParam',
    strip: id,
    param: 'mute',
    value,
  }));
  return host.edit(together('Mute or unmute tracks', moves));
}

function addTrack(session: Session, parts: Partial<EditOf<'addTrack'>>): Promise<boolean> {
  const entry = entryOf(session, selection.strip);
  const last = entry?.tracks.at(-1);
  const index = last ? session.tracks.indexOf(last) + 1 : session.tracks.length;
  const isOpenFolder = entry?.isFolder && !entry.fader.folded;
  return addStrip(session, {
    type: 'addTrack',
    name: `Track ${session.tracks.length + 1}`,
    index,
    folder: last && (isOpenFolder ? entry?.fader.id : entry?.fader.folder),
    ...parts,
  });
}

/** Notes are placed by bars and beats, so the first such track turns the ruler to them. */
export function addNoteTrack(session: Session, name: string, instrument: NewInstrument): Promise<boolean> {
  if (!session.tracks.some(({ instrument }) => instrument)) preferences.unit.value = 'beats';
  return addTrack(session, { name, instrument, settings: { timebase: 'beats' } });
}

async function moveStrip(session: Session, direction: Direction): Promise<void> {
  const strip = selection.strip ?? '';
  const list = [session.buses, session.vcas].map(idsOf).find((ids) => ids.includes(strip)) ?? [];
  const index = list.indexOf(strip) + direction;
  const entry = entryOf(session, strip);
  if (entry?.tracks.length) {
    const edit = stepEdit(session, entry, direction);
    if (edit) await host.edit(edit);
  } else if (index >= 0 && index < list.length) await host.edit({ type: 'moveStrip', strip, index });
  viewport.revealRow(layout.rowOf(strip));
}

async function toggleFreeze(session: Session): Promise<void> {
  if (isFrozen(session)) return void set(session, 'Unfreeze tracks', { frozen: null });
  for (const { id, frozen } of selectedFaders(session).filter(isStrip)) {
    if (frozen === null) await host.send('runTask', { task: { type: 'freeze', track: id } });
  }
}

const selectedBus = (session: Session): Strip | undefined =>
  session.buses.find(({ id }) => id === selection.strip);

/** Over the selected range, or else the whole song. */
function bounceBus(session: Session): Promise<boolean> {
  const { start, end } = selection.range ?? { start: 0, end: endFrameOf(session) };
  return host.send('runTask', { task: { type: 'bounce', tracks: [selection.strip ?? ''], start, end } });
}

const MONITOR_LABELS: Readonly<Record<MonitorMode, string>> = {
  off: 'Monitor off',
  on: 'Monitor always',
  auto: 'Monitor automatically',
};

const monitorCommands = MONITOR_MODES.map((monitor): Command => ({
  id: `monitor.${monitor}`,
  label: MONITOR_LABELS[monitor],
  enabled: hasTrack,
  checked: allSelected((fader) => isTrack(fader) && fader.monitor === monitor),
  run: (session: Session) => set(session, 'Change monitoring', { monitor }),
}));

export const trackCommands: Section[] = [
  {
    menu: 'Track',
    commands: [
      {
        id: 'track.add',
        label: 'Add stereo track',
        keys: ['T'],
        run: (session) => addTrack(session, { settings: { inputs: [0, 1] } }),
      },
      {
        id: 'track.addMono',
        label: 'Add mono track',
        keys: ['Shift+T'],
        run: (session) => addTrack(session, { settings: { inputs: [0] } }),
      },
      {
        id: 'track.addNotes',
        label: 'Add note track',
        keywords: 'MIDI instrument synth drums piano',
        keys: ['Alt+N'],
        run: (session) => addNoteTrack(session, 'Synth', { type: 'synth' }),
      },
      {
        id: 'track.addBus',
        label: 'Add bus',
        run: (session) => addStrip(session, { type: 'addBus', name: 'Bus' }),
      },
      {
        id: 'track.group',
        label: 'Route selected tracks to a new bus',
        keys: ['Mod+Shift+G'],
        enabled: hasTrack,
        run: (session) =>
          addStrip(session, { type: 'addBus', name: 'Group', members: [...selection.tracks] }),
      },
      editGroupCommand,
      {
        id: 'track.addVca',
        label: 'Add VCA for selected tracks',
        run: (session) => addStrip(session, { type: 'addVca', name: 'VCA', members: [...selection.tracks] }),
      },
    ],
  },
  {
    menu: 'Track',
    commands: [
      {
        id: 'track.rename',
        label: 'Rename track',
        keys: ['F2'],
        enabled: isNotMaster,
        run(): void {
          viewport.revealRow(layout.rowOf(selection.strip ?? ''));
          interaction.renaming = selection.strip;
        },
      },
      {
        id: 'track.duplicate',
        label: 'Duplicate track',
        keys: ['Mod+Shift+D'],
        enabled: hasTrack,
        run: (session) =>
          addStrip(
            session,
            together(
              'Duplicate tracks',
              selection.tracks.map((track) => ({ type: 'duplicateTrack', track })),
            ),
          ),
      },
      {
        id: 'track.moveUp',
        label: 'Move track up',
        keys: ['Mod+Shift+Up'],
        repeats: true,
        enabled: isNotMaster,
        run: (session) => moveStrip(session, -1),
      },
      {
        id: 'track.moveDown',
        label: 'Move track down',
        keys: ['Mod+Shift+Down'],
        repeats: true,
        enabled: isNotMaster,
        run: (session) => moveStrip(session, 1),
      },
      {
        id: 'track.remove',
        label: 'Remove track',
        keys: ['Mod+Backspace', 'Mod+Delete'],
        enabled: isNotMaster,
        run: (session) => host.edit({ type: 'removeStrips', strips: idsOf(selectedFaders(session)) }),
      },
    ],
  },
  {
    menu: 'Track',
    commands: [
      {
        id: 'track.mute',
        label: 'Mute track',
        keys: ['Alt+M'],
        enabled: hasFader,
        checked: isMuted,
        run: toggleMute,
      },
      {
        id: 'track.solo',
        label: 'Solo track',
        keys: ['Alt+S'],
        enabled: isNotMaster,
        checked: isSoloed,
        run: (session) => set(session, 'Solo or unsolo tracks', { solo: !isSoloed(session) }),
      },
      {
        id: 'track.arm',
        label: 'Arm track',
        keys: ['Alt+R'],
        enabled: hasTrack,
        checked: isArmed,
        run: (session) => set(session, 'Arm or disarm tracks', { armed: !isArmed(session) }),
      },
      {
        id: 'track.clearSolo',
        label: 'Clear all solos',
        keys: ['Alt+Shift+S'],
        enabled: (session) => fadersOf(session).some(({ solo }) => solo),
        run: (session) =>
          host.edit(
            stripsEdit('Clear solos', idsOf(fadersOf(session).filter(({ solo }) => solo)), { solo: false }),
          ),
      },
      {
        id: 'track.bounceBus',
        label: 'Bounce bus to a new track',
        enabled: (session) => selectedBus(session) !== undefined,
        run: bounceBus,
      },
      {
        id: 'track.freeze',
        label: 'Freeze track',
        keywords: 'bus',
        enabled: canFreeze,
        checked: isFrozen,
        run: toggleFreeze,
      },
    ],
  },
  { menu: 'Track', submenu: 'Monitoring', commands: monitorCommands },
];
