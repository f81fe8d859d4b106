// The microphones of one take are a kit. The stretcher hears them all and turns their phases alike.
import { withGroupedClips } from '../edit-groups.ts';
import { findClips } from '../queries.ts';
import { treatmentOf } from '../sources.ts';
import type { Clip, Session, SourceRef } from '../types.ts';
import { isBent } from './names.ts';
import { BEND_LIMITS } from './schema.ts';
import { NO_BENDS } from './types.ts';

/** The frame of the timeline at which a clip's source would start. */
export const originOf = ({ start, offset }: Clip): number => start - offset;

/** The source as each member of its kit has it, in the kit's order. Without a kit, itself. */
export function kitSourcesOf<Source extends SourceRef>(source: Source): Source[] {
  const members = (source.kit ?? []).map(({ file = source.file, delay }) => ({ file, delay }));
  if (members.length === 0) return [source];
  return members.map(({ file }, place) => ({
    ...source,
    file,
    kit: members.map((member, index) => (index === place ? { delay: member.delay } : member)),
  }));
}

const treatmentAlone = (clip: Clip): string => treatmentOf({ ...clip, kit: NO_BENDS.kit });

/** The same for clips whose sources are made together, or are the same. */
export function kitKeyOf(clip: Clip): string {
  const members = clip.kit.map(({ file = clip.file, delay }) => [file, delay]);
  return JSON.stringify([treatmentAlone(clip), members.length > 0 ? members : clip.file]);
}

/** Some clips, as the sets that sound together in an edit group. Each set is in the order of `ids`. */
export function setsOf(session: Session, ids: readonly string[]): Clip[][] {
  const waiting = new Map(findClips(session, ids).map(({ clip }) => [clip.id, clip]));
  return ids.flatMap((id) => {
    if (!waiting.has(id)) return [];
    const set = [id, ...withGroupedClips(session, [id])].flatMap((member) => {
      const clip = waiting.get(member);
      return waiting.delete(member) && clip ? clip : [];
    });
    return [set];
  });
}

function asOneKit(clips: readonly Clip[]): Clip[] {
  const origin = Math.min(...clips.map(originOf));
  const memberOf = (clip: Clip): { file: string; delay: number } => ({
    delay: Math.round((originOf(clip) - origin) / clip.stretch),
    file: clip.file,
  });
  const nameOf = (clip: Clip): string => JSON.stringify(memberOf(clip));
  const names = [...new Set(clips.map(nameOf))].sort();
  if (names.length < 2 || names.length > BEND_LIMITS.kitMembers) return [...clips];
  return clips.map((clip) => {
    const frames = originOf(clip) - origin;
    return {
      ...clip,
      offset: clip.offset + frames,
      loop: clip.loop && { start: clip.loop.start + frames, end: clip.loop.end + frames },
      kit: names.map((name) => {
        const member = JSON.parse(name) as ReturnType<typeof memberOf>;
        return name === nameOf(clip) ? { delay: member.delay } : member;
      }),
    };
  });
}

/** Makes a kit of those clips of a set that are in none and are treated alike. They are heard when they were. */
export function lockedTogether(set: readonly Clip[]): Clip[] {
  const alike = new Map<string, Clip[]>();
  for (const clip of set.filter(({ kit, length }) => kit.length === 0 && length > 0)) {
    // A delay comes before all else, so it can only line up sources whose time is still even.
    const isEven = !clip.reverse && !isBent(clip) && clip.warp.length + clip.speedCurve.length === 0;
    const key = `${treatmentAlone(clip)} ${isEven ? '' : originOf(clip)}`;
    alike.set(key, [...(alike.get(key) ?? []), clip]);
  }
  const locked = new Map([...alike.values()].flatMap(asOneKit).map((clip) => [clip.id, clip]));
  return set.map((clip) => locked.get(clip.id) ?? clip);
}
