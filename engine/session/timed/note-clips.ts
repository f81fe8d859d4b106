// How note clips and their takes follow operations on time. All ranges here are in beats.
import { cropNoteClip } from '../notes/clips.ts';
import { endBeatOf, inOrderOfBeat, tidy } from '../notes/parts.ts';
import type { BeatRange, NoteClip } from '../notes/types.ts';
import { inBeats, type TimedInBeats } from './beats.ts';
import { closing, countGapsBefore, type Timed } from './kind.ts';

/** What is left of the clips outside the gaps, which are in order. An empty gap splits. A first piece keeps its id. */
export function notesOutside(
  clips: readonly NoteClip[],
  gaps: readonly BeatRange[],
  nextId: () => string,
): NoteClip[] {
  return clips.flatMap((clip) => {
    const pieces: (NoteClip | null)[] = [];
    let start = clip.beat;
    for (let at = countGapsBefore(gaps, start); at < gaps.length && gaps[at].start < endBeatOf(clip); at++) {
      pieces.push(cropNoteClip(clip, { start, end: gaps[at].start }));
      start = gaps[at].end;
    }
    return [...pieces, cropNoteClip(clip, { start, end: Infinity })]
      .filter((piece) => piece !== null)
      .map((piece, index) => (index === 0 ? piece : { ...piece, id: nextId() }));
  });
}

export function notesMovedTo(clips: readonly NoteClip[], beatFor: (beat: number) => number): NoteClip[] {
  return clips.map((clip) => {
    const beat = Math.max(0, tidy(beatFor(clip.beat)));
    return beat === clip.beat ? clip : { ...clip, beat };
  });
}

/** `ordered` puts the pieces in the order that their list keeps. */
function moving(
  ordered: (clips: NoteClip[]) => NoteClip[],
): Pick<TimedInBeats<NoteClip[]>, 'close' | 'open'> {
  return {
    close: (clips, gaps, { nextClipId }) =>
      clips.length === 0
        ? clips
        : ordered(notesMovedTo(notesOutside(clips, gaps, nextClipId), closing(gaps))),
    open: (clips, { start, end }, { nextClipId }) =>
      clips.length === 0
        ? clips
        : ordered(
            notesMovedTo(notesOutside(clips, [{ start, end: start }], nextClipId), (beat) =>
              beat < start ? beat : beat + end - start,
            ),
          ),
  };
}

export const NOTE_CLIPS: Timed<NoteClip[]> = inBeats({
  ...moving(inOrderOfBeat),
  copy: (clips, range) =>
    notesMovedTo(
      clips.flatMap((clip) => cropNoteClip(clip, range) ?? []),
      (beat) => beat - range.start,
    ),
  paste: (clips, copied, landing, { nextClipId }) =>
    inOrderOfBeat([
      ...(landing.replaces ? notesOutside(clips, [landing], nextClipId) : clips),
      ...notesMovedTo(copied, (beat) => beat + landing.start).map((clip) => ({ ...clip, id: nextClipId() })),
    ]),
});

/** As with audio, takes stay under the clips that were comped from them, and a copy carries only what is heard. */
export const NOTE_TAKES: Timed<NoteClip[]> = inBeats<NoteClip[], unknown>({
  ...moving((takes) => takes),
  copy: () => [],
  paste: (takes) => takes,
});

/** The pieces of a take that has been cut follow one another in the list and in time, and share its name. */
export function noteTakeLanes(takes: readonly NoteClip[]): NoteClip[][] {
  const lanes: NoteClip[][] = [];
  for (const [index, take] of takes.entries()) {
    const before = takes[index - 1];
    if (before?.name === take.name && endBeatOf(before) <= take.beat) lanes[lanes.length - 1].push(take);
    else lanes.push([take]);
  }
  return lanes;
}
