// The jobs that a worker can run, and what passes between it and the thread that started it.
import type { PackResult, UnpackResult } from '../archive/index.ts';
import type { ExportedMidi, ExportedProject, ImportedProject, MidiExportOptions } from '../exchange/index.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import type { FileFacts } from '../sources/types.ts';
import { lowerPriority } from '../threads/priority.ts';
import type { Check } from '../session/checks/types.ts';
import type { CheckReport } from './check/check-session.ts';
import type { CompareOptions, Comparison } from './compare/compare.ts';
import type { Comparand, Operand } from './compare/operand.ts';
import type { PrintOrder, SendOrder } from './tasks/print.ts';
import type {
  AudioTask,
  EditOutcome,
  ExportOptions,
  ExportResult,
  JobControl,
  SessionInFolder,
  VariationOptions,
} from './types.ts';

export const JOBS = {
  export: async (
    { target, options }: { target: SessionInFolder; options: ExportOptions },
    control: JobControl,
  ): Promise<ExportResult> =>
    (await import('./export/export-session.ts')).exportSession(target, options, control),
  exportVariations: async (
    { target, options }: { target: SessionInFolder; options: VariationOptions },
    control: JobControl,
  ): Promise<ExportResult> =>
    (await import('./export/variations.ts')).exportVariations(target, options, control),
  compare: async (
    { first, second, options }: { first: Comparand; second: Comparand; options: CompareOptions },
    control: JobControl,
  ): Promise<Comparison> => (await import('./compare/compare.ts')).compare(first, second, options, control),
  checkInBackground: async (
    { target, checks }: { target: SessionInFolder; checks: readonly Check[] },
    control: JobControl,
  ): Promise<CheckReport> => {
    lowerPriority();
    return (await import('./check/check-session.ts')).checkSession(target, { checks, threads: 1 }, control);
  },
  renderFloats: async (
    { operand, path, sampleRate }: { operand: Operand; path: string; sampleRate: number },
    control: JobControl,
  ): Promise<PlayableSource> =>
    (await import('./compare/compare.ts')).renderPlayable(operand, path, sampleRate, control),
  readRecipe: async ({ path }: { path: string }): Promise<string | null> =>
    (await import('./export/variations.ts')).readRecipe(path),
  task: async (
    { target, task }: { target: SessionInFolder; task: AudioTask },
    control: JobControl,
  ): Promise<EditOutcome> => (await import('./tasks/run.ts')).runTask(target, task, control),
  trial: async (
    { target, task, scratch }: { target: SessionInFolder; task: AudioTask; scratch: string },
    control: JobControl,
  ): Promise<EditOutcome> => (await import('./tasks/run.ts')).tryTask(target, task, scratch, control),
  renderSend: async (order: SendOrder, control: JobControl): Promise<PlayableSource> =>
    (await import('./tasks/print.ts')).renderSend(order, control),
  freezeWithReturns: async (order: PrintOrder, control: JobControl): Promise<EditOutcome> =>
    (await import('./tasks/print.ts')).freezeWithReturns(order, control),
  describeFiles: async ({
    paths,
    withRootKeys,
  }: {
    paths: readonly string[];
    withRootKeys?: boolean;
  }): Promise<(FileFacts | null)[]> =>
    (await import('./describe-files.ts')).describeFiles(paths, withRootKeys),
  pack: async (
    { sessionPath, archive, overwrite }: { sessionPath: string; archive: string; overwrite?: boolean },
    control: JobControl,
  ): Promise<PackResult> =>
    (await import('../archive/pack.ts')).packSession(sessionPath, archive, { ...control, overwrite }),
  unpack: async (
    { archive, folder }: { archive: string; folder: string },
    control: JobControl,
  ): Promise<UnpackResult> => (await import('../archive/unpack.ts')).unpackArchive(archive, folder, control),
  exportProject: async (
    { sessionPath, archive, overwrite }: { sessionPath: string; archive: string; overwrite?: boolean },
    control: JobControl,
  ): Promise<ExportedProject> =>
    (await import('../exchange/dawproject/export.ts')).exportDawproject(sessionPath, archive, {
      ...control,
      overwrite,
    }),
  exportMidi: async ({
    target,
    path,
    ...options
  }: { target: SessionInFolder; path: string } & MidiExportOptions): Promise<ExportedMidi> =>
    (await import('../exchange/midi/export.ts')).exportMidi(target, path, options),
  importProject: async (
    { archive, folder }: { archive: string; folder: string },
    control: JobControl,
  ): Promise<ImportedProject> =>
    (await import('../exchange/import.ts')).importProject(archive, folder, control),
};

export type JobName = keyof typeof JOBS;
export type JobArguments<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export type JobMessage =
  | { readonly type: 'progress'; readonly fraction: number }
  | { readonly type: 'result'; readonly result: unknown }
  | {
      readonly type: 'failure';
      readonly kind: 'cancelled' | 'refused' | 'bug';
      readonly message: string;
      readonly stack?: string;
    };
