import { clamp } from '../../../engine/dsp/units.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { isTrack, TRACK_COLORS } from '../../../engine/session/queries.ts';
import { AUTOMATION_MODES, type Session, type Track } from '../../../engine/session/types.ts';
import { showAutomation } from '../../arrange/actions/strips.ts';
import { selectedArea, together } from '../../arrange/actions/targets.ts';
import { layout } from '../../arrange/layout.svelte.ts';
import { MAX_TRACK_HEIGHT, MIN_TRACK_HEIGHT } from '../../arrange/rows.ts';
import { compEdit, neighbourLane } from '../../arrange/takes.ts';
import { host } from '../../host/host.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedFader, selectedFaders, selectedTracks } from '../../state/strips.ts';
import { MODE_LABELS } from '../strip-menu.ts';
import type { Command, Section } from '../table.ts';
import { allSelected, hasFader, hasTrack, set } from './on-strips.ts';

const HEIGHT_STEP = 1.35;
const COLOR_NAMES = ['Coral', 'Amber', 'Green', 'Teal', 'Blue', 'Violet', 'Pink', 'Olive', 'Slate', 'Tan'];

const isSpectrogram = allSelected((fader) => isTrack(fader) && fader.view === 'spectrogram');
const showsTakes = allSelected(({ id }) => layout.showsTakes(id));
const showsAutomation = allSelected(
  ({ id, automation }) => automation.length > 0 && layout.showsAutomation(id),
);

function toggleAutomation(session: Session): unknown {
  const isShown = showsAutomation(session);
  for (const { id } of selectedFaders(session)) layout.setAutomationShown(id, !isShown);
  const fader = selectedFader(session);
  return !isShown && fader && showAutomation(fader, fader.automation[0]?.param ?? 'gainDb');
}

const modeCommands = AUTOMATION_MODES.map((automationMode): Command => ({
  id: `automation.${automationMode}`,
  label: `Automation: ${MODE_LABELS[automationMode]}`,
  enabled: hasFader,
  checked: allSelected((fader) => fader.automationMode === automationMode),
  run: (session: Session) => set(session, 'Set automation mode', { automationMode }),
}));

const colorCommands = TRACK_COLORS.map((color, index): Command => ({
  id: `color.${COLOR_NAMES[index].toLowerCase()}`,
  label: COLOR_NAMES[index],
  color,
  enabled: hasFader,
  checked: allSelected((fader) => fader.color === color),
  run: (session: Session) => set(session, 'Recolour tracks', { color }),
}));

function resizing(id: string, label: string, key: string, factor: number): Command {
  const resized = ({ id: strip, height }: Track): Edit => ({
    type: 'setStrip',
    strip,
    changes: { height: Math.round(clamp(height * factor, MIN_TRACK_HEIGHT, MAX_TRACK_HEIGHT)) },
  });
  return {
    id,
    label,
    keys: [key],
    enabled: hasTrack,
    run: (session: Session) => host.edit(together('Resize tracks', selectedTracks(session).map(resized))),
  };
}

/** Several tracks that were recorded together change take together. */
function swappingTakes(id: string, label: string, key: string, direction: -1 | 1): Command {
  const editsFor = (session: Session): Edit[] => {
    const area = selectedArea(session);
    if (!area) return [];
    return session.tracks.flatMap((track) => {
      const lane = area.tracks.includes(track.id) && neighbourLane(session, track, area, direction);
      return (lane && compEdit(track, lane, area)) || [];
    });
  };
  return {
    id,
    label,
    keys: [key],
    enabled: (session: Session) => editsFor(session).length > 0,
    async run(session: Session) {
      const area = selectedArea(session);
      // The clips are replaced, so the selection goes on as a range, ready for the next take.
      if (area) selection.selectRange({ start: area.start, end: area.end }, area.tracks);
      await host.edit(together('Comp takes', editsFor(session)));
    },
  };
}

export const trackViewCommands: Section[] = [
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
        enabled: (session) =>
          selectedTracks(session).some(({ takes, noteTakes }) => takes.length + noteTakes.length > 0),
        run(session: Session): void {
          const isShown = showsTakes(session);
          for (const id of selection.tracks) layout.setTakesShown(id, !isShown);
        },
      },
      swappingTakes('take.next', 'Use the next take in the selection', 'Shift+Y', 1),
      swappingTakes('take.previous', 'Use the previous take in the selection', 'Alt+Y', -1),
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
  { menu: 'Track', submenu: 'Colour', commands: colorCommands },
  {
    menu: 'Track',
    submenu: 'Height',
    commands: [
      resizing('track.taller', 'Make track taller', 'Shift+PageUp', HEIGHT_STEP),
      resizing('track.shorter', 'Make track shorter', 'Shift+PageDown', 1 / HEIGHT_STEP),
    ],
  },
];
