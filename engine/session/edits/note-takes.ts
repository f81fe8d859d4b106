// How recorded notes reach a track: among those that are there, or in their place, with take lanes.
import { cropNoteClip, joinNoteClips } from '../notes/clips.ts';
import { laneKeyOf } from '../notes/controls.ts';
import { SLACK_BEATS, endBeatOf, inOrderOfBeat, makeControl, makeNoteClip, tidy } from '../notes/parts.ts';
import { playedNotes } from '../notes/played.ts';
import { noteClips } from '../notes/schema.ts';
import { NOTE_RECORD_MODES, type BeatRange, type NoteClip } from '../notes/types.ts';
import { clipIdSequence } from '../parts.ts';
import { trackById, unusedName } from '../queries.ts';
import { id } from '../schema.ts';
import { notesOutside } from '../timed/note-clips.ts';
import type { Track } from '../types.ts';
import { fields, flag, oneOf } from '../validation.ts';
import { defineEdit } from './define.ts';
import { drawNewNoteClip, drawNoteTrack, requireInstrument } from './note-tracks.ts';
import { withNotesAdded } from './notes.ts';
import { nameOf } from './words.ts';

type Lists = Pick<Track, 'noteClips' | 'noteTakes'>;

const rangeOf = (clip: NoteClip): BeatRange => ({ start: clip.beat, end: endBeatOf(clip) });
const overlaps = (first: NoteClip, second: NoteClip): boolean =>
  first.beat < endBeatOf(second) && second.beat < endBeatOf(first);

/** Where the pass moves a control, that replaces the clip's moves. */
function mergedInto(clip: NoteClip, pass: NoteClip): NoteClip {
  const shift = pass.beat - pass.offset - (clip.beat - clip.offset);
  const own = <Item extends { beat: number }>(item: Item): Item => ({
    ...item,
    beat: Math.max(0, tidy(item.beat + shift)),
  });
  const played = pass.controls.map((control) => makeControl(own(control)));
  const moved = new Map<string, BeatRange>();
  for (const control of played)
    moved.set(laneKeyOf(control), {
      start: moved.get(laneKeyOf(control))?.start ?? control.beat,
      end: control.beat,
    });
  const kept = clip.controls.filter((control) => {
    const range = moved.get(laneKeyOf(control));
    return !range || control.beat < range.start || control.beat > range.end;
  });
  return {
    ...clip,
    ...withNotesAdded(clip, pass.notes.map(own)),
    controls: inOrderOfBeat([...kept, ...played]),
  };
}

/** A clip that holds all that was played takes it. Otherwise the pass and what it touches become one. Loops stay apart. */
function overdubbed(clips: readonly NoteClip[], pass: NoteClip): NoteClip[] {
  const touched = clips.filter((clip) => !clip.mute && !clip.loop && overlaps(clip, pass));
  const origin = pass.beat - pass.offset;
  const spans = [...pass.notes, ...pass.controls.map(({ beat }) => ({ beat, beats: 0 }))];
  const holdsAll = (clip: NoteClip): boolean =>
    spans.every(
      ({ beat, beats }) =>
        origin + beat > clip.beat - SLACK_BEATS && origin + beat + beats < endBeatOf(clip) + SLACK_BEATS,
    );
  if (touched.length === 0) return [...clips, pass];
  const holder = touched.find(holdsAll);
  if (holder) return clips.map((clip) => (clip === holder ? mergedInto(clip, pass) : clip));
  const joined = joinNoteClips([...touched, { ...pass, notes: [], controls: [] }]);
  const { id, name } = touched[0];
  return [...clips.filter((clip) => !touched.includes(clip)), { ...mergedInto(joined, pass), id, name }];
}

/** True if `take` plays all that `clip` does, so that covering the clip loses nothing. */
function holds(take: NoteClip, clip: NoteClip): boolean {
  const notesOf = (played: NoteClip): string[] =>
    playedNotes([{ ...played, mute: false }]).map(
      ({ note, start, end }) => `${note.key} ${note.velocity} ${start.toFixed(6)} ${end.toFixed(6)}`,
    );
  const piece = take.name === clip.name ? cropNoteClip(take, rangeOf(clip)) : null;
  const known = new Set(piece ? notesOf(piece) : []);
  return piece !== null && notesOf(clip).every((note) => known.has(note));
}

/** Lays a piece over a track's clips. What it covers is kept in a lane, unless one holds it. */
export function coveredBy({ noteClips, noteTakes }: Lists, piece: NoteClip, nextId: () => string): Lists {
  const unkept = noteClips.filter(
    (clip) => overlaps(clip, piece) && clip.notes.length > 0 && !noteTakes.some((take) => holds(take, clip)),
  );
  return {
    noteClips: inOrderOfBeat([
      ...notesOutside(noteClips, [rangeOf(piece)], nextId),
      { ...piece, id: nextId() },
    ]),
    noteTakes: [...noteTakes, ...unkept.map((clip) => ({ ...clip, id: nextId() }))],
  };
}

function withTake(lists: Lists, pass: NoteClip, isSpare: boolean, nextId: () => string): Lists {
  const names = new Set([...lists.noteClips, ...lists.noteTakes].map(({ name }) => name));
  const take = { ...pass, name: unusedName('Take 1', (name) => names.has(name)) };
  const { noteClips, noteTakes } = isSpare ? lists : coveredBy(lists, take, nextId);
  const needsLane = isSpare || lists.noteClips.some((clip) => overlaps(clip, take) && clip.notes.length > 0);
  return { noteClips, noteTakes: needsLane ? [...noteTakes, take] : noteTakes };
}

export const noteTakeEdits = {
  /** Recorded passes, oldest first. `spare` ones go into take lanes alone, and change nothing that is heard. */
  recordNotes: defineEdit({
    fields: fields({ track: id, passes: noteClips, mode: oneOf(NOTE_RECORD_MODES) }, { spare: flag }),
    label: ({ track }, session) => `Record ${nameOf(session, track)}`,
    apply(draft, { track, passes, mode, spare = false }, base) {
      const nextId = clipIdSequence(base.tracks);
      requireInstrument(trackById(base, track));
      let lists: Lists = trackById(base, track);
      for (const pass of passes.map((given) => makeNoteClip(given, nextId()))) {
        lists =
          mode === 'takes' || spare
            ? withTake(lists, pass, spare, nextId)
            : { noteTakes: lists.noteTakes, noteClips: inOrderOfBeat(overdubbed(lists.noteClips, pass)) };
      }
      Object.assign(trackById(draft, track), { noteClips: lists.noteClips, noteTakes: lists.noteTakes });
    },
    example: (draw) => ({
      track: drawNoteTrack(draw).id,
      passes: [drawNewNoteClip(draw), drawNewNoteClip(draw)],
      mode: draw.pick(NOTE_RECORD_MODES),
      spare: draw.upTo(4) === 0,
    }),
  }),
};
