// Short fades for the edges that an edit exposes, so that no cut clicks. They are ordinary fades in the session.
import { WavedeskError } from '../errors.ts';
import { areInStep, clipEnd, sourceFrameAt } from './clips.ts';
import { applyEdit } from './edits/apply.ts';
import { labelOf } from './edits/registry.ts';
import type { ClipChanges, Edit } from './edits/types.ts';
import { withCrossfades } from './fades.ts';
import { sourceKey } from './sources.ts';
import type { Clip, Session, SourceLookup } from './types.ts';

/** Long enough to take the click out of a low note, and short enough to leave a drum its attack. */
const CUT_FADE_SECONDS = 0.003;
const CUT_FADE_SHAPE = 's-curve';

const SIDES = [
  { length: 'fadeIn', outside: 'fadeInBefore', shape: 'fadeInShape' },
  { length: 'fadeOut', outside: 'fadeOutAfter', shape: 'fadeOutShape' },
] as const;
type Side = (typeof SIDES)[number];
const [START, END] = SIDES;

interface Edge {
  readonly clip: Clip;
  readonly side: Side;
  /** The same for as long as the edge lies at one place in one source, wherever the clip is moved or copied. */
  readonly key: string;
  /** That, with the edges that it touches. */
  readonly joinKey: string;
  /** The audio runs on into the next clip, or the file itself starts or ends here. */
  readonly isSeamless: boolean;
  /** An overlap fades it. */
  readonly isCrossfaded: boolean;
}

const fadesToSilence = (clip: Clip, side: Side): boolean => clip[side.length] > 0 && clip[side.outside] === 0;

const isCutFade = (clip: Clip, side: Side, frames: number): boolean =>
  clip[side.length] === frames && clip[side.outside] === 0 && clip[side.shape] === CUT_FADE_SHAPE;

function edgesOf(clips: readonly Clip[], lookup: SourceLookup, frames: number): Edge[] {
  const placeOf = (clip: Clip, side: Side): number => (side === START ? clip.start : clipEnd(clip));
  const sourceFrameOf = (clip: Clip, side: Side): number =>
    side === START ? sourceFrameAt(clip, 0) : sourceFrameAt(clip, clip.length - 1) + 1;
  const keyOf = (clip: Clip, side: Side): string =>
    `${side.length} ${sourceFrameOf(clip, side)} ${sourceKey(clip)}`;
  const heard = withCrossfades(clips);
  const heardAs = new Map(clips.map((clip, index) => [clip, heard[index]]));
  // By what is heard, because a split may turn a crossfade into the clips' own fades.
  const isOpen = (clip: Clip, side: Side): boolean => {
    const faded = heardAs.get(clip) ?? clip;
    return !fadesToSilence(faded, side) || isCutFade(faded, side, frames);
  };
  const byPlace = (side: Side): Map<number, Clip[]> => {
    const places = new Map<number, Clip[]>();
    for (const clip of clips.filter(({ mute }) => !mute))
      places.set(placeOf(clip, side), [...(places.get(placeOf(clip, side)) ?? []), clip]);
    return places;
  };
  return SIDES.flatMap((side) => {
    const facing = side === START ? END : START;
    const [alongside, touching] = [byPlace(side), byPlace(facing)];
    const continues = (clip: Clip, other: Clip): boolean =>
      isOpen(clip, side) &&
      isOpen(other, facing) &&
      (side === START ? areInStep(other, clip) : areInStep(clip, other));
    return clips.flatMap((clip, index) => {
      if (clip.length === 0) return [];
      const neighbours = touching.get(placeOf(clip, side)) ?? [];
      // One that another clip runs into has no edge here.
      const joined = neighbours.filter(
        (other) => !alongside.get(placeOf(clip, side))?.some((each) => continues(each, other)),
      );
      const isNatural =
        side === START
          ? sourceFrameOf(clip, side) === 0
          : sourceFrameOf(clip, side) >= (lookup(clip)?.frames ?? Infinity);
      const key = keyOf(clip, side);
      return {
        clip,
        side,
        key,
        joinKey: [key, ...joined.map((other) => keyOf(other, facing)).sort()].join('\n'),
        isSeamless: isNatural || neighbours.some((other) => continues(clip, other)),
        isCrossfaded: heard[index][side.length] > clip[side.length],
      };
    });
  });
}

/** The later pieces of a fade that splits have divided, going inwards from the piece at its quiet end. */
function piecesAfter({ clip, side }: Edge, edges: readonly Edge[]): Clip[] {
  const pieces: Clip[] = [];
  for (let last = clip; last[side.length] > last.length;) {
    const [previous, outside] = [last, last[side.outside] + last.length];
    const next = edges.find(
      (edge) =>
        edge.side === side &&
        edge.isSeamless &&
        edge.clip[side.outside] === outside &&
        (side === START ? areInStep(previous, edge.clip) : areInStep(edge.clip, previous)),
    );
    if (!next) break;
    pieces.push((last = next.clip));
  }
  return pieces;
}

function fadeEdits(before: Session, after: Session, lookup: SourceLookup): Edit[] {
  const untouched = new Set(before.tracks.map(({ clips }) => clips));
  const changed = after.tracks.filter(({ clips }) => !untouched.has(clips));
  if (changed.length === 0 || before.sampleRate !== after.sampleRate) return [];
  const frames = Math.round(CUT_FADE_SECONDS * after.sampleRate);
  const kept = new Set(after.tracks.map(({ clips }) => clips));
  const earlier = before.tracks.flatMap(({ clips }) =>
    kept.has(clips) ? [] : edgesOf(clips, lookup, frames),
  );
  const keysOf = (edges: Edge[]): Set<string> => new Set(edges.flatMap(({ key, joinKey }) => [key, joinKey]));
  // An edge that was in the open already is as the person wants it.
  const exposed = keysOf(earlier.filter(({ isSeamless, isCrossfaded }) => !isSeamless && !isCrossfaded));
  const stateOf = ({ clip, side, joinKey }: Edge): string => `${clip.id} ${side.length} ${joinKey}`;
  const seamless = new Set(earlier.filter(({ isSeamless }) => isSeamless).map(stateOf));

  function changesFor(edge: Edge): ClipChanges | null {
    const { clip, side } = edge;
    if (edge.isSeamless) {
      const isSpent = isCutFade(clip, side, frames) && !seamless.has(stateOf(edge));
      return isSpent ? { [side.length]: 0, [side.shape]: 'linear' } : null;
    }
    if (clip.mute || edge.isCrossfaded || fadesToSilence(clip, side) || exposed.has(edge.joinKey))
      return null;
    // What a cut has left of a long fade now starts from silence.
    if (clip[side.length] > frames) return { [side.outside]: 0 };
    const length = Math.min(frames, Math.floor(clip.length / 2));
    return { [side.length]: length, [side.outside]: 0, [side.shape]: CUT_FADE_SHAPE };
  }

  function editsFor(edge: Edge, edges: readonly Edge[]): Edit[] {
    const { clip, side } = edge;
    const changes = changesFor(edge);
    if (!changes) return [];
    // A fade that now starts from silence does so in all its pieces, or the level would step between them.
    const pieces = clip[side.outside] > 0 ? piecesAfter(edge, edges) : [];
    return [
      { type: 'setClips', clips: [clip.id], changes },
      ...pieces.map((piece): Edit => ({
        type: 'setClips',
        clips: [piece.id],
        changes: { [side.outside]: piece[side.outside] - clip[side.outside] },
      })),
    ];
  }

  return changed.flatMap(({ clips }) => {
    const edges = edgesOf(clips, lookup, frames);
    return edges.flatMap((edge) => editsFor(edge, edges));
  });
}

/**
 * The edit, with a short fade on each edge that it exposes and each join that it makes. Such a fade goes again when
 * the audio runs on across its edge. `lookup` gives the length of each source, whose own ends are no cuts.
 */
export function withCutFades(session: Session, edit: Edit, lookup: SourceLookup): Edit {
  try {
    const fades = fadeEdits(session, applyEdit(session, edit), lookup);
    return fades.length === 0
      ? edit
      : { type: 'batch', label: labelOf(session, edit), edits: [edit, ...fades] };
  } catch (error) {
    // It is refused again where it is made.
    if (error instanceof WavedeskError) return edit;
    throw error;
  }
}
