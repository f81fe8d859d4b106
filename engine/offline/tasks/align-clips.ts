import type { Alignment } from '../../dsp/align/align.ts';
import { WavedeskError } from '../../errors.ts';
import { clipName } from '../../session/clips.ts';
import type { Edit } from '../../session/edits/types.ts';
import type { Clip } from '../../session/types.ts';
import { playInto } from '../../sources/clip-audio.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { Aligner, NoMatchError, doubtsAbout, type Recording } from '../align.ts';
import type { EditOutcome } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';
import { hearClips, measuring, type HeardClip } from './each-clip.ts';

function recordingOf({ clip, use }: HeardClip, sampleRate: number): Recording {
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

/** Moves clips, and corrects their speed, so that they are in step with another recording of the same sound. */
export async function alignClips(context: TaskContext, task: TaskOf<'alignClips'>): Promise<EditOutcome> {
  const { sampleRate } = context.session;
  const heard = await hearClips(context, [task.reference, ...task.clips]);
  const fixed = heard.find(({ clip }) => clip.id === task.reference);
  if (fixed === undefined) throw new WavedeskError(`There is no clip "${task.reference}".`);
  const reference = recordingOf(fixed, sampleRate);
  const others = heard.filter((other) => other !== fixed);
  const [edits, warnings, remarks]: [Edit[], string[], string[]] = [[], [], []];
  const aligner = new Aligner();
  try {
    for (const [index, each] of others.entries()) {
      const other = recordingOf(each, sampleRate);
      const step = stepOf(partOf(context.control, 0.1, 1), index, others.length);
      const found = await aligner.align(reference, other, step).catch((error: unknown) => {
        if (!(error instanceof NoMatchError)) throw error;
        warnings.push(`${error.message} ${other.name} is left as it is.`);
      });
      if (!found) continue;
      const start = fixed.clip.start + Math.round(found.offsetSeconds * sampleRate);
      if (start !== each.clip.start || found.speed !== 1)
        edits.push(...editsOf(each.clip, start, found.speed));
      remarks.push(describe(other.name, (start - each.clip.start) / sampleRate, found));
      warnings.push(...doubtsAbout(other, found));
      if (start < 0)
        warnings.push(
          `${other.name} begins ${(-start / sampleRate).toFixed(3)} s before the timeline does, so that much was trimmed from its start.`,
        );
    }
  } finally {
    aligner.close();
  }
  return { ...outcomeOf('Align by sound', edits, warnings), remarks };
}
