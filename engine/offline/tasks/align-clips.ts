import type { Alignment } from '../../dsp/align/align.ts';
import { WavedeskError } from '../../errors.ts';
import { clipName } from '../../session/clips.ts';
import { simultaneousClips, withGroupedClips } from '../../session/edit-groups.ts';
import type { Edit } from '../../session/edits/types.ts';
import type { Clip, Session } from '../../session/types.ts';
import { playInto } from '../../sources/clip-audio.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { Aligner, NoMatchError, doubtsAbout, type Recording } from '../align.ts';
import type { EditOutcome, JobControl } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';
import { hearClips, measuring } from './each-clip.ts';
import { joinSplices, type HeardRecording } from './spliced.ts';

function recordingOf({ clip, use }: HeardRecording, sampleRate: number): Recording {
  return {
    name: `"${clipName(clip)}"`,
    sampleRate,
    play: (sink, control) => use((audio) => playInto(sink, audio, control)),
  };
}

/** A clip that would have to start before the timeline does is trimmed. */
function editsOf(clip: Clip, start: number, speed: number): Edit[] {
  const clips = [clip.id];
  const edits: Edit[] = [measuring(clip)];
  if (speed !== 1) edits.push({ type: 'retimeClips', clips, speed: clip.speed * speed });
  if (start < 0) edits.push({ type: 'trimClips', clips, edge: 'start', byFrames: -start });
  return [...edits, { type: 'setClips', clips, changes: { start: Math.max(0, start) } }];
}

function describe(name: string, movedSeconds: number, { speed }: Alignment): string {
  const move = `${name} was moved ${Math.abs(movedSeconds).toFixed(3)} s ${movedSeconds < 0 ? 'earlier' : 'later'}`;
  const drift = `a drift of ${Math.abs((speed - 1) * 1e6).toFixed(1)} parts in a million was removed`;
  return `${movedSeconds === 0 ? `${name} was in place` : move}, and ${speed === 1 ? 'has no drift' : drift}.`;
}

/** The clips in sets that move as one: those of an edit group keep the delays between their microphones. */
function setsOf(session: Session, reference: string, others: readonly HeardRecording[]): HeardRecording[][] {
  const left = new Map(others.map((other) => [other.clip.id, other]));
  for (const id of withGroupedClips(session, [reference])) left.delete(id);
  // With nothing else selected, it is those delays that are to be removed.
  if (left.size === 0) return others.map((other) => [other]);
  const sets: HeardRecording[][] = [];
  for (const [id, mates] of simultaneousClips(session, left.keys())) {
    if (!left.has(id)) continue;
    const together = [id, ...mates.map((mate) => mate.id)];
    sets.push(together.flatMap((member) => left.get(member) ?? []));
    for (const member of together) left.delete(member);
  }
  return sets;
}

/** Moves clips, and corrects their speed, so that they are in step with another recording of the same sound. */
export async function alignClips(context: TaskContext, task: TaskOf<'alignClips'>): Promise<EditOutcome> {
  const { session } = context;
  const { sampleRate } = session;
  const heard = joinSplices(await hearClips(context, [task.reference, ...task.clips]));
  const fixed = heard.find(({ pieces }) => pieces.some(({ id }) => id === task.reference));
  if (fixed === undefined) throw new WavedeskError(`There is no clip "${task.reference}".`);
  const referenceStart = fixed.clip.start;
  const reference = recordingOf(fixed, sampleRate);
  const sets = setsOf(
    session,
    task.reference,
    heard.filter((other) => other !== fixed),
  );
  const [edits, warnings, remarks]: [Edit[], string[], string[]] = [[], [], []];
  const aligner = new Aligner();

  /** By the first of them that matches. */
  async function alignSet(set: readonly HeardRecording[], control: JobControl): Promise<void> {
    const failures: string[] = [];
    for (const [index, leader] of set.entries()) {
      const other = recordingOf(leader, sampleRate);
      const found = await aligner
        .align(reference, other, stepOf(control, index, set.length))
        .catch((error: unknown) => {
          if (!(error instanceof NoMatchError)) throw error;
          failures.push(`${error.message} ${other.name} is left as it is.`);
        });
      if (!found) continue;
      const startOf = ({ start }: Clip): number =>
        referenceStart +
        Math.round(found.offsetSeconds * sampleRate + (start - leader.clip.start) / found.speed);
      for (const clip of set.flatMap(({ pieces }) => pieces)) {
        const start = startOf(clip);
        if (start !== clip.start || found.speed !== 1) edits.push(...editsOf(clip, start, found.speed));
        if (start < 0)
          warnings.push(
            `"${clipName(clip)}" begins ${(-start / sampleRate).toFixed(3)} s before the timeline does, so that much was trimmed from its start.`,
          );
      }
      remarks.push(describe(other.name, (startOf(leader.clip) - leader.clip.start) / sampleRate, found));
      warnings.push(...doubtsAbout(other, found));
      return;
    }
    warnings.push(...failures);
  }

  try {
    for (const [index, set] of sets.entries())
      await alignSet(set, stepOf(partOf(context.control, 0.1, 1), index, sets.length));
  } finally {
    aligner.close();
  }
  return { ...outcomeOf('Align by sound', edits, warnings), remarks };
}
