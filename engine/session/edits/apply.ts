import { depthOf, everyEffect } from '../../effects/nesting.ts';
import { produce } from 'immer';
import { WavedeskError } from '../../errors.ts';
import { followTempo } from '../bends/follow.ts';
import { clipEnd } from '../clips.ts';
import { checkModulators } from '../modulators.ts';
import { limitPassedBy } from '../notes/parts.ts';
import { fadersOf, stripsOf } from '../queries.ts';
import { checkRouting } from '../routing.ts';
import { LIMITS } from '../schema.ts';
import { thawChanged } from '../sound.ts';
import type { Clip, Session } from '../types.ts';
import { checkRanges } from '../variations.ts';
import { changeEachClip } from './clip-lists.ts';
import type { ClipChange } from './define.ts';
import { settleFolders } from './nesting.ts';
import { changeWithClipChains } from './on-clip-chains.ts';
import { definitionOf, parseEdit } from './registry.ts';
import type { Batch, Edit } from './types.ts';

/** No edit may make a session that its own file could not hold. */
function checkLimits(session: Session): void {
  const refuse = (isPast: boolean, what: string): void => {
    if (isPast) throw new WavedeskError(`A session can hold at most ${what}.`);
  };
  const isTooLate = (clip: Clip): boolean =>
    Math.max(
      clipEnd(clip),
      clip.offset,
      clip.loop?.end ?? 0,
      clip.fadeIn + clip.fadeInBefore,
      clip.fadeOut + clip.fadeOutAfter,
    ) > LIMITS.frame;
  const lanes = fadersOf(session).flatMap(({ automation }) => automation);
  refuse(session.tracks.length > LIMITS.tracks, `${LIMITS.tracks} tracks`);
  refuse(
    Math.max(session.buses.length, session.vcas.length) > LIMITS.buses,
    `${LIMITS.buses} buses, and as many VCAs`,
  );
  const { changes = [] } = session.tempo;
  refuse(changes.length > LIMITS.tempoChanges, `${LIMITS.tempoChanges} changes of tempo or metre`);
  refuse((changes.at(-1)?.beat ?? 0) > LIMITS.beat, `${LIMITS.beat} beats`);
  refuse(session.markers.length > LIMITS.markers, `${LIMITS.markers} markers`);
  refuse(
    stripsOf(session).some(({ effects }) => everyEffect(effects).length > LIMITS.effectsOnStrip),
    `${LIMITS.effectsOnStrip} effects on a strip`,
  );
  refuse(
    stripsOf(session).some(({ effects }) => depthOf(effects) > LIMITS.containersDeep),
    `${LIMITS.containersDeep} containers within each other`,
  );
  refuse(
    stripsOf(session).some(
      ({ modulators }) =>
        modulators.length > LIMITS.modulatorsOnStrip ||
        modulators.some(({ targets }) => targets.length > LIMITS.targetsOfModulator),
    ),
    `${LIMITS.modulatorsOnStrip} modulators on a strip, each with ${LIMITS.targetsOfModulator} targets`,
  );
  refuse(
    stripsOf(session).some(({ variations }) => variations.length > LIMITS.keptVariations),
    `${LIMITS.keptVariations} kept variations on a strip`,
  );
  refuse(
    lanes.some(({ points }) => points.length > LIMITS.pointsInLane),
    `${LIMITS.pointsInLane} points in a lane`,
  );
  refuse(
    session.tracks.some(({ clips, takes }) => Math.max(clips.length, takes.length) > LIMITS.clipsOnTrack),
    `${LIMITS.clipsOnTrack} clips on a track`,
  );
  for (const { noteClips, noteTakes } of session.tracks) {
    const limit = limitPassedBy(noteClips) ?? limitPassedBy(noteTakes);
    refuse(limit !== null, String(limit));
  }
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

function stepsOf(unparsed: Edit): Exclude<Edit, Batch>[] {
  const edit = parseEdit(unparsed);
  return edit.type === 'batch' ? edit.edits.flatMap(stepsOf) : [edit];
}

/** A run of changes to single clips takes one pass, so an edit for each of many clips costs what one for all does. */
function applySteps(session: Session, steps: readonly Exclude<Edit, Batch>[]): Session {
  const change = (apply: (draft: Session, base: Session) => void, step: object = {}): void => {
    const changed = changeWithClipChains(session, step, (base) =>
      settleFolders(
        base,
        followTempo(
          produce(base, (draft) => void apply(draft, base)),
          base,
        ),
      ),
    );
    const untouched = new Set(stripsOf(session));
    for (const strip of stripsOf(changed).filter((each) => !untouched.has(each))) {
      checkModulators(changed, strip);
      checkRanges(changed, strip);
    }
    session = thawChanged(session, changed);
  };
  const run: ClipChange[] = [];
  const endRun = (): void => {
    if (run.length > 0) change((draft, base) => changeEachClip(draft, base, run.splice(0)));
  };
  for (const step of steps) {
    const definition = definitionOf(step);
    if (definition.eachClip) {
      run.push(definition.eachClip(step));
    } else {
      endRun();
      change((draft, base) => definition.apply(draft, step, base), step);
    }
  }
  endRun();
  return session;
}

/** The session after an edit. A malformed or impossible edit is refused with its reason, and changes nothing. */
export function applyEdit(session: Session, edit: Edit): Session {
  const result = applySteps(session, stepsOf(edit));
  checkRouting(result);
  checkLimits(result);
  return result;
}
