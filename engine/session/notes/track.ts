// The parts of a track that have to do with notes, from a file or an edit.
import { WavedeskError } from '../../errors.ts';
import type { NewInstrument } from '../edits/types.ts';
import { makeInstrument } from '../effect-slots.ts';
import type { Track } from '../types.ts';
import { inOrderOfBeat, limitPassedBy, makeNoteClip } from './parts.ts';
import type { NewNoteClip, NoteClip } from './types.ts';

const USUAL_INSTRUMENT = { type: 'synth' };

export interface NewNoteParts {
  readonly instrument?: NewInstrument | null;
  readonly noteClips?: readonly NewNoteClip[];
  readonly noteTakes?: readonly NewNoteClip[];
}

/** Notes that name no instrument get the synth, so that none is silent for want of one. */
export function makeNoteParts(
  { instrument, noteClips = [], noteTakes = [] }: NewNoteParts,
  idFor: (stated: string | undefined) => string,
  where = '',
): Pick<Track, 'instrument' | 'noteClips' | 'noteTakes'> {
  const make = (given: readonly NewNoteClip[], field: string): NoteClip[] => {
    const clips = given.map((clip) => makeNoteClip(clip, idFor(clip.id)));
    const limit = limitPassedBy(clips);
    if (limit !== null) throw new WavedeskError(`${where}${field} is past the limit of ${limit}.`);
    return clips;
  };
  const chosen = instrument ?? (noteClips.length + noteTakes.length > 0 ? USUAL_INSTRUMENT : null);
  return {
    instrument: chosen && makeInstrument(chosen, where),
    noteClips: inOrderOfBeat(make(noteClips, 'noteClips')),
    noteTakes: make(noteTakes, 'noteTakes'),
  };
}
