// How clips and takes follow operations on time.
import { rescaledBends } from '../bends/reframe.ts';
import { clipEnd, cropClip, rescaleClip } from '../clips.ts';
import { keepingFades } from '../fades.ts';
import { inOrderOfStart } from '../parts.ts';
import type { Clip, FrameRange } from '../types.ts';
import { closing, countGapsBefore, type Timed } from './kind.ts';

/** What is left of a clip outside the gaps, which are in order. An empty gap splits it. The pieces share its id. */
export function piecesOutside(clip: Clip, gaps: readonly FrameRange[]): Clip[] {
  const pieces: (Clip | null)[] = [];
  let start = clip.start;
  for (
    let index = countGapsBefore(gaps, start);
    index < gaps.length && gaps[index].start < clipEnd(clip);
    index++
  ) {
    pieces.push(cropClip(clip, { start, end: gaps[index].start }));
    start = gaps[index].end;
  }
  if (pieces.length === 0 || clip.length === 0) return [clip];
  return [...pieces, cropClip(clip, { start, end: Infinity })].filter((piece) => piece !== null);
}

/** The first piece of a clip keeps its id, and the others get new ones. */
export function withOwnIds(pieces: readonly Clip[], nextId: () => string): Clip[] {
  const seen = new Set<string>();
  return pieces.map((piece) => (seen.size < seen.add(piece.id).size ? piece : { ...piece, id: nextId() }));
}

/** A track's clips with holes cut in them. Outside the holes they sound as they did. */
export function cutOut(clips: readonly Clip[], gaps: readonly FrameRange[], nextId: () => string): Clip[] {
  return withOwnIds(
    keepingFades(clips, (all) => all.flatMap((clip) => piecesOutside(clip, gaps))),
    nextId,
  );
}

export function movedTo(clips: readonly Clip[], startFor: (start: number) => number): Clip[] {
  return clips.map((clip) =>
    startFor(clip.start) === clip.start ? clip : { ...clip, start: startFor(clip.start) },
  );
}

/** Both ends are rounded, not the length, so that clips which touch still do. */
function rescale(clips: readonly Clip[], factor: number): Clip[] {
  return clips.map((clip) => {
    const [start, end] = [clip.start, clipEnd(clip)].map((frame) => Math.round(frame * factor));
    return {
      ...rescaleClip(clip, factor),
      ...rescaledBends(clip, factor),
      start,
      length: clip.length && Math.max(1, end - start),
    };
  });
}

/** `cut` is how the list has holes cut in it. */
function moving(cut: typeof cutOut): Pick<Timed<Clip[]>, 'rescale' | 'retempo' | 'close' | 'open'> {
  return {
    rescale,
    // Those that follow the tempo are laid afterwards, across all the tracks.
    retempo: (clips, move, { keepsBeats }) =>
      keepsBeats ? clips.map((clip) => (clip.bpm === null ? movedTo([clip], move)[0] : clip)) : clips,
    close: (clips, gaps, { nextClipId }) => movedTo(cut(clips, gaps, nextClipId), closing(gaps)),
    open: (clips, { start, end }, { nextClipId }) =>
      movedTo(cut(clips, [{ start, end: start }], nextClipId), (frame) =>
        frame < start ? frame : frame + end - start,
      ),
  };
}

export const CLIPS: Timed<Clip[]> = {
  ...moving(cutOut),
  copy: (clips, range) =>
    movedTo(
      keepingFades(clips, (all) => all.flatMap((clip) => cropClip(clip, range) ?? [])),
      (start) => start - range.start,
    ),
  paste(clips, copied, landing, { nextClipId }) {
    // They crossfade with what they land on, and sound among themselves as they did.
    const laid = keepingFades(copied, (all) => all.map((clip) => ({ ...clip, crossfade: true })));
    return inOrderOfStart([
      ...(landing.replaces ? cutOut(clips, [landing], nextClipId) : clips),
      ...laid.map((clip) => ({ ...clip, id: nextClipId(), start: clip.start + landing.start })),
    ]);
  },
};

/** Takes stay under the clips that were comped from them. A copy carries only what is heard. */
export const TAKES: Timed<Clip[]> = {
  ...moving((takes, gaps, nextId) =>
    withOwnIds(
      takes.flatMap((take) => piecesOutside(take, gaps)),
      nextId,
    ),
  ),
  copy: () => [],
  paste: (takes) => takes,
};

/** The pieces of a take that has been cut follow one another in the list and in time, and share a lane. */
export function takeLanes(takes: readonly Clip[]): Clip[][] {
  const lanes: Clip[][] = [];
  for (const [index, take] of takes.entries()) {
    const before = takes[index - 1];
    if (before?.file === take.file && clipEnd(before) <= take.start) lanes[lanes.length - 1].push(take);
    else lanes.push([take]);
  }
  return lanes;
}
