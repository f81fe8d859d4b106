import { produce } from 'immer';
import { WavedeskError } from '../../errors.ts';
import { clipEnd } from '../clips.ts';
import { fadersOf, stripsOf } from '../queries.ts';
import { checkRouting } from '../routing.ts';
import { LIMITS } from '../schema.ts';
import type { Clip, Session } from '../types.ts';
import { arrangementEdits } from './arrangement.ts';
import { clipEdits } from './clips.ts';
import { effectEdits } from './effects.ts';
import type { Handlers } from './handler.ts';
import { parseEdit } from './schema.ts';
import { stripEdits } from './strips.ts';
import { takeEdits } from './takes.ts';
import { timelineEdits } from './timeline.ts';
import type { Edit } from './types.ts';

const HANDLERS: Handlers<Exclude<Edit['type'], 'batch'>> = {
  ...stripEdits,
  ...effectEdits,
  ...clipEdits,
  ...arrangementEdits,
  ...takeEdits,
  ...timelineEdits,
};

/** No edit may make a session that its own file could not hold. */
function checkLimits(session: Session): void {
  const refuse = (isPast: boolean, what: string): void => {
    if (isPast) throw new WavedeskError(`A session can hold at most ${what}.`);
  };
  const isTooLate = (clip: Clip): boolean =>
    Math.max(clipEnd(clip), clip.offset, clip.loop?.end ?? 0, clip.fadeIn, clip.fadeOut) > LIMITS.frame;
  const lanes = fadersOf(session).flatMap(({ automation }) => automation);
  refuse(session.tracks.length > LIMITS.tracks, `${LIMITS.tracks} tracks`);
  refuse(
    Math.max(session.buses.length, session.vcas.length) > LIMITS.buses,
    `${LIMITS.buses} buses, and as many VCAs`,
  );
  refuse(session.markers.length > LIMITS.markers, `${LIMITS.markers} markers`);
  refuse(
    stripsOf(session).some(({ effects }) => effects.length > LIMITS.effectsOnStrip),
    `${LIMITS.effectsOnStrip} effects on a strip`,
  );
  refuse(
    lanes.some(({ points }) => points.length > LIMITS.pointsInLane),
    `${LIMITS.pointsInLane} points in a lane`,
  );
  refuse(
    session.tracks.some(({ clips, takes }) => Math.max(clips.length, takes.length) > LIMITS.clipsOnTrack),
    `${LIMITS.clipsOnTrack} clips on a track`,
  );
  const positions = [
    ...lanes.map(({ points }) => points.at(-1)?.at ?? 0),
    ...session.markers.map(({ at, length }) => Math.max(at, length)),
    ...[session.loop, session.punch].map(({ start, end }) => Math.max(start, end)),
  ];
  refuse(
    positions.some((frame) => frame > LIMITS.frame) ||
      session.tracks.some(({ clips, takes }) => clips.some(isTooLate) || takes.some(isTooLate)),
    `${LIMITS.frame} frames`,
  );
}

function applyUnchecked(session: Session, unparsed: Edit): Session {
  const edit = parseEdit(unparsed);
  if (edit.type === 'batch') return edit.edits.reduce(applyUnchecked, session);
  const handler = HANDLERS[edit.type] as (draft: Session, edit: Edit, base: Session) => void;
  return produce(session, (draft) => void handler(draft, edit, session));
}

/** The session after an edit. A malformed or impossible edit is refused with its reason, and changes nothing. */
export function applyEdit(session: Session, edit: Edit): Session {
  const result = applyUnchecked(session, edit);
  checkRouting(result);
  checkLimits(result);
  return result;
}
