// Where the songs of MIDI files go in a session.
import type { MidiSong } from '../../exchange/midi/read.ts';
import { defaultSession } from '../../session/defaults.ts';
import { areEqual } from '../../session/diff.ts';
import type { Edit } from '../../session/edits/types.ts';
import { endBeatOf } from '../../session/notes/parts.ts';
import { frameOfBeat } from '../../session/notes/placed.ts';
import type { Session, Tempo, Track } from '../../session/types.ts';
import { withChanges } from '../../tempo/changes.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';

export interface ArrivedSong extends MidiSong {
  readonly path: string;
}

interface PlacedSongs {
  /** These come before all else that is imported, so that they move none of it. */
  readonly tempoEdits: Edit[];
  readonly edits: Edit[];
  readonly markers: { name: string; frame: number; lengthFrames: number }[];
  readonly remarks: string[];
}

/** Nobody has set it, and nothing would move if it changed. */
const isTempoFree = ({ tempo, tracks }: Session): boolean =>
  areEqual(tempo, defaultSession().tempo) &&
  tracks.every(
    ({ noteClips, clips, timebase }) =>
      noteClips.length === 0 && (timebase !== 'beats' || clips.length === 0),
  );

/** A song's tempo map, with its first bar on a frame. */
function tempoFrom({ changes = [], ...first }: Tempo, frame: number, sampleRate: number): Tempo {
  const map = tempoMapOf({ tempo: first, sampleRate });
  const start = map.beatNear(frame);
  const { beatsPerBar, beatUnit } = first;
  return withChanges(first, [
    ...(map.beatOfBar(map.barAt(start)) === start ? [] : [{ beat: start, beatsPerBar, beatUnit }]),
    ...changes.map((change) => ({ ...change, beat: start + change.beat })),
  ]);
}

const tempoText = ({ bpm, beatsPerBar, beatUnit, changes }: Tempo): string =>
  `${Number(bpm.toFixed(2))} bpm in ${beatsPerBar}/${beatUnit}${changes ? ', with changes' : ''}`;

/** The first song sets the tempo if that is free. A song of one part goes on `target`, if that has an instrument and room. */
export function placeSongs(
  session: Session,
  songs: readonly ArrivedSong[],
  frame: number,
  target: Track | undefined,
): PlacedSongs {
  const placed: PlacedSongs = { tempoEdits: [], edits: [], markers: [], remarks: [] };
  if (songs.length === 0) return placed;
  const tempoOf = (song: MidiSong): Tempo => tempoFrom(song.tempo, frame, session.sampleRate);
  const tempo = isTempoFree(session) ? tempoOf(songs[0]) : session.tempo;
  if (!areEqual(tempo, session.tempo)) {
    placed.tempoEdits.push({ type: 'setTempo', changes: tempo });
    if (session.tracks.length > 0) placed.remarks.push(`The tempo is now the file's: ${tempoText(tempo)}.`);
  }
  const map = tempoMapOf({ ...session, tempo });
  const beat = map.beatNear(frame);
  for (const song of songs) {
    const { path, tracks, markers, extras } = song;
    if (!areEqual(tempoOf(song), tempo) && !areEqual(song.tempo, tempo))
      placed.remarks.push(`${path}: It follows the session's tempo. Its own is ${tempoText(song.tempo)}.`);
    if (extras.length > 0) {
      const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(extras);
      placed.remarks.push(`${path}: A session has no place for its ${list}.`);
    }
    for (const { name, beat: own } of markers)
      placed.markers.push({ name, frame: frameOfBeat(map, beat + own), lengthFrames: 0 });
    for (const { instrument, clip: whole } of tracks) {
      const { id: _id, ...clip } = { ...whole, beat };
      const hasRoom = target?.noteClips.every(
        (other) => other.beat >= endBeatOf(clip) || endBeatOf(other) <= beat,
      );
      placed.edits.push(
        target?.instrument && hasRoom && songs.length === 1 && tracks.length === 1
          ? { type: 'addNoteClips', track: target.id, clips: [clip] }
          : {
              type: 'addTrack',
              name: clip.name,
              instrument,
              noteClips: [clip],
              settings: { timebase: 'beats' },
            },
      );
    }
  }
  return placed;
}
