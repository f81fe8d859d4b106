import { relative, sep } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { applyEdit } from '../../session/edits/apply.ts';
import { pause } from '../../sources/job-control.ts';
import { resolveTarget, type SessionTarget } from '../../store/load.ts';
import type { AudioTask, EditOutcome, JobControl, SessionInFolder } from '../types.ts';
import { AudioFolder } from './audio-folder.ts';
import type { TaskContext } from './context.ts';

async function perform(context: TaskContext, task: AudioTask): Promise<EditOutcome> {
  switch (task.type) {
    case 'import':
      return (await import('./import.ts')).importFiles(context, task);
    case 'generate':
      return (await import('./generate.ts')).generate(context, task);
    case 'normalise':
      return (await import('./clip-levels.ts')).normalise(context, task);
    case 'matchLoudness':
      return (await import('./loudness.ts')).matchLoudness(context, task);
    case 'trimSilence':
      return (await import('./clip-levels.ts')).trimSilence(context, task);
    case 'alignClips':
      return (await import('./align-clips.ts')).alignClips(context, task);
    case 'detectTempo':
      return (await import('./rhythm.ts')).detectTempo(context, task);
    case 'splitAtTransients':
      return (await import('./rhythm.ts')).splitAtTransients(context, task);
    case 'quantise':
      return (await import('./quantise.ts')).quantise(context, task);
    case 'consolidate':
      return (await import('./renderings.ts')).consolidate(context, task);
    case 'freeze':
      return (await import('./renderings.ts')).freeze(context, task);
    case 'bounce':
      return (await import('./renderings.ts')).bounce(context, task);
    case 'repair':
      return (await import('./repair.ts')).repair(context, task);
    case 'demo':
      return (await import('./demo/demo.ts')).makeDemo(context);
    default:
      throw new WavedeskError(`There is no task "${(task as AudioTask).type}".`);
  }
}

/**
 * Does the audio work for a change to a session, and returns the edit that completes it. The session itself is left
 * as it is. A task that fails or is cancelled leaves no file behind.
 */
export function runTask(
  target: SessionTarget,
  task: AudioTask,
  control: JobControl = {},
): Promise<EditOutcome> {
  return runTaskWith({}, target, task, control);
}

/** @internal A task whose files go into `scratch`, a folder within the session's, since its edit is only to be tried. */
export function tryTask(
  target: SessionInFolder,
  task: AudioTask,
  scratch: string,
  control: JobControl,
): Promise<EditOutcome> {
  const prefix = `${relative(target.folder, scratch).split(sep).join('/')}/`;
  return runTaskWith({ audio: new AudioFolder(scratch, prefix) }, target, task, control);
}

/** @internal A task in other surroundings than the usual. */
export async function runTaskWith(
  surroundings: Partial<Pick<TaskContext, 'audio' | 'outboard'>>,
  target: SessionTarget,
  task: AudioTask,
  control: JobControl,
): Promise<EditOutcome> {
  const { session, folder } = resolveTarget(target);
  const { audio = new AudioFolder(folder), outboard } = surroundings;
  try {
    const outcome = await perform({ session, folder, audio, control, outboard }, task);
    // An edit that the session would refuse must not leave its files.
    if (outcome.edit) applyEdit(session, outcome.edit);
    await pause(control);
    control.onProgress?.(1);
    return audio.written.length > 0 ? { ...outcome, written: audio.written } : outcome;
  } catch (error) {
    audio.withdrawAll();
    throw error;
  }
}
