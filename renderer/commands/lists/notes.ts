import { NOTE_RECORD_MODES, type NoteRecordMode } from '../../../engine/session/notes/types.ts';
import { isTrack } from '../../../engine/session/queries.ts';
import type { Session } from '../../../engine/session/types.ts';
import { tempoMapOf } from '../../../engine/tempo/tempo-map.ts';
import { host } from '../../host/host.svelte.ts';
import { addNoteClip, freeBarAt, selectedNoteClips } from '../../notes/clip-actions.ts';
import { computerKeyboard } from '../../notes/computer-keyboard.svelte.ts';
import { hasNoteTracks, selectedNoteTrack } from '../../notes/playing.svelte.ts';
import { openRoll } from '../../roll/roll.svelte.ts';
import { panel } from '../../state/panel.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { switchFor } from '../switches.ts';
import type { Command, Section } from '../table.ts';
import { allSelected, set } from './on-strips.ts';
import { addNoteTrack } from './track.ts';

const MODE_LABELS: Readonly<Record<NoteRecordMode, string>> = {
  overdub: 'Record notes as an overdub',
  takes: 'Record notes as takes',
};

/** In the selected range, or else in the bar of the playhead. */
function addClip(session: Session): unknown {
  const [track, map, { range }] = [selectedNoteTrack(session), tempoMapOf(session), selection];
  const beats = range && { start: map.beatNear(range.start), end: map.beatNear(range.end) };
  return track && addNoteClip(session, track, beats ?? freeBarAt(session, track, playhead.frame));
}

/** A track without notes gets a clip to begin with. */
async function editNotes(session: Session): Promise<void> {
  if (selectedNoteTrack(session)?.noteClips.length === 0) await addClip(session);
  panel.show('notes');
  openRoll.wantsFocus = true;
}

async function addDrums(session: Session): Promise<void> {
  const instrument = { type: 'soundfont', params: { drums: true } };
  if ((await addNoteTrack(session, 'Drums', instrument)) && host.session) await editNotes(host.session);
}

const modeCommands = NOTE_RECORD_MODES.map((noteRecordMode): Command => ({
  id: `notes.recordMode.${noteRecordMode}`,
  label: MODE_LABELS[noteRecordMode],
  keywords: 'MIDI merge replace',
  enabled: allSelected((fader) => isTrack(fader) && fader.instrument !== null),
  checked: allSelected((fader) => isTrack(fader) && fader.noteRecordMode === noteRecordMode),
  run: (session: Session) => set(session, 'Change record mode', { noteRecordMode }),
}));

export const noteCommands: Section[] = [
  {
    menu: 'Clip',
    commands: [
      {
        id: 'notes.addClip',
        label: 'Add note clip',
        keywords: 'MIDI pattern',
        keys: ['Shift+N'],
        enabled: (session) => selectedNoteTrack(session) !== undefined,
        run: addClip,
      },
      {
        id: 'notes.edit',
        label: 'Edit notes',
        keywords: 'MIDI piano roll',
        enabled: (session) =>
          selectedNoteTrack(session) !== undefined || selectedNoteClips(session).length > 0,
        run: editNotes,
      },
    ],
  },
  {
    menu: 'Track',
    submenu: 'Notes',
    commands: [
      {
        id: 'notes.addDrums',
        label: 'Add drum track',
        keywords: 'MIDI kit beat step sequencer',
        run: addDrums,
      },
      {
        ...switchFor(computerKeyboard, 'notes.keyboard', 'Play notes on the computer keyboard', ['Alt+K']),
        always: false,
        keywords: 'MIDI typing piano',
        enabled: hasNoteTracks,
      },
      ...modeCommands,
    ],
  },
];
