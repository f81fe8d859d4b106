import { clamp } from '../../../engine/dsp/units.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { fadersOf, isTrack } from '../../../engine/session/queries.ts';
import { AUTOMATION_MODES, MASTER_ID, type Fader, type Session } from '../../../engine/session/types.ts';
import type { Direction } from '../../arrange/actions/navigate.ts';
import { addStrip, showAutomation, stripsEdit } from '../../arrange/actions/strips.ts';
import { idsOf, together } from '../../arrange/actions/targets.ts';
import { interaction } from '../../arrange/interaction.svelte.ts';
import { layout } from '../../arrange/layout.svelte.ts';
import { MAX_TRACK_HEIGHT, MIN_TRACK_HEIGHT } from '../../arrange/rows.ts';
import { viewport } from '../../arrange/viewport.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedFader, selectedFaders, selectedTracks } from '../../state/strips.ts';
import { MODE_LABELS } from '../strip-menu.ts';
import type { Command, Section } from '../table.ts';

const hasFader = (session: Session): boolean => selectedFaders(session).length > 0;
const hasTrack = (): boolean => selection.tracks.length > 0;
const isNotMaster = (session: Session): boolean => hasFader(session) && selection.strip !== MASTER_ID;
const allSelected =
  (test: (fader: Fader) => boolean) =>
  (session: Session): boolean =>
    hasFader(session) && selectedFaders(session).every(test);

const isMuted = allSelected(({ mute }) => mute);
const isSoloed = allSelected(({ solo }) => solo);
const isArmed = allSelected((fader) => isTrack(fader) && fader.armed);
const isFrozen = allSelected((fader) => isTrack(fader) && fader.frozen !== null);
const isSpectrogram = allSelected((fader) => isTrack(fader) && fader.view === 'spectrogram');
const showsTakes = allSelected(({ id }) => layout.showsTakes(id));
const showsAutomation = allSelected(
  ({ id, automation }) => automation.length > 0 && layout.showsAutomation(id),
);

function set(session: Session, label: string, changes: Parameters<typeof stripsEdit>[2]): Promise<boolean> {
  return host.edit(stripsEdit(label, idsOf(selectedFaders(session)), changes));
}

function addTrack(session: Session, inputs: number[]): Promise<void> {
  const index = session.tracks.findIndex(({ id }) => id === selection.strip) + 1 || session.tracks.length;
  return addStrip(session, {
    type: 'addTrack',
    name: `Track ${session.tracks.length + 1}`,
    index,
    settings: { inputs },
  });
}

async function moveStrip(session: Session, direction: Direction): Promise<void> {
  const strip = selection.strip ?? '';
  const list =
    [session.tracks, session.buses, session.vcas].map(idsOf).find((ids) => ids.includes(strip)) ?? [];
  const index = list.indexOf(strip) + direction;
  if (index >= 0 && index < list.length) await host.edit({ type: 'moveStrip', strip, index });
  viewport.revealRow(layout.rowOf(strip));
}

async function toggleFreeze(session: Session): Promise<void> {
  if (isFrozen(session)) return void set(session, 'Unfreeze tracks', { frozen: null });
  for (const { id, frozen } of selectedTracks(session)) {
    if (frozen === null) await host.send('runTask', { task: { type: 'freeze', track: id } });
  }
}

function toggleAutomation(session: Session): unknown {
  const isShown = showsAutomation(session);
  for (const { id } of selectedFaders(session)) layout.setAutomationShown(id, !isShown);
  const fader = selectedFader(session);
  return !isShown && fader && showAutomation(fader, fader.automation[0]?.param ?? 'gainDb');
}

/** The edit that scales the height of every track. */
export function heightsEdit({ tracks }: Session, heightOf: (height: number) => number): Edit {
  const edits = tracks.map(({ id, height }): Edit => {
    const changes = { height: Math.floor(clamp(heightOf(height), MIN_TRACK_HEIGHT, MAX_TRACK_HEIGHT)) };
    return { type: 'setStrip', strip: id, changes };
  });
  return together('Resize tracks', edits);
}

const modeCommands = AUTOMATION_MODES.map((automationMode): Command => ({
  id: `automation.${automationMode}`,
  label: `Automation: ${MODE_LABELS[automationMode]}`,
  enabled: hasFader,
  checked: allSelected((fader) => fader.automationMode === automationMode),
  run: (session: Session) => set(session, 'Set automation mode', { automationMode }),
}));

export const trackCommands: Section[] = [
  {
    menu: 'Track',
    commands: [
      {
        id: 'track.add',
        label: 'Add stereo track',
        keys: ['T'],
        run: (session) => addTrack(session, [0, 1]),
      },
      {
        id: 'track.addMono',
        label: 'Add mono track',
        keys: ['Shift+T'],
        run: (session) => addTrack(session, [0]),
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
        run() {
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
        run: (session) => set(session, 'Mute or unmute tracks', { mute: !isMuted(session) }),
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
      { id: 'track.freeze', label: 'Freeze track', enabled: hasTrack, checked: isFrozen, run: toggleFreeze },
    ],
  },
  {
    menu: 'Track',
    commands: [
      {
        id: 'track.spectrogram',
        label: 'Show spectrogram',
        keys: ['V'],
        enabled: hasTrack,
        checked: isSpectrogram,
        run: (session) =>
          set(session, 'Change track view', { view: isSpectrogram(session) ? 'waveform' : 'spectrogram' }),
      },
      {
        id: 'track.takes',
        label: 'Show takes',
        keys: ['Y'],
        checked: showsTakes,
        enabled: (session) => selectedTracks(session).some(({ takes }) => takes.length > 0),
        run(session) {
          const isShown = showsTakes(session);
          for (const id of selection.tracks) layout.setTakesShown(id, !isShown);
        },
      },
      {
        id: 'track.automation',
        label: 'Show automation',
        keys: ['A'],
        enabled: hasFader,
        checked: showsAutomation,
        run: toggleAutomation,
      },
    ],
  },
  { menu: 'Track', submenu: 'Automation mode', commands: modeCommands },
];
