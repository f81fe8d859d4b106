// What changed between two sessions or files, in words and in samples.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dbToGain } from '../../dsp/units.ts';
import { CancelledError, WavedeskError } from '../../errors.ts';
import { openAudio } from '../../formats/open.ts';
import type { AudioInfo, AudioReader } from '../../formats/types.ts';
import type { PlayableSource } from '../../graph/plan-types.ts';
import { changesBetween } from '../../session/changes/session.ts';
import { fieldChanges } from '../../session/changes/parts.ts';
import { lengthText, rangeText, signedDb } from '../../session/changes/words.ts';
import { endFrameOf } from '../../session/queries.ts';
import { measureClips } from '../../session/sources.ts';
import type { FrameRange } from '../../session/types.ts';
import { allocateBlock, withMemoryScope, type BlockSink } from '../../sources/blocks.ts';
import { writeCopy } from '../../sources/copy.ts';
import { partOf, type JobControl } from '../../sources/job-control.ts';
import { inspectPcm } from '../../sources/playable.ts';
import { prepareAudible } from '../../sources/prepare.ts';
import type { LoadedSession } from '../../store/load.ts';
import { convertFile } from '../convert.ts';
import { exportSession } from '../export/export-session.ts';
import { operandOf, type Comparand, type Operand } from './operand.ts';
import { differencesOf, type Difference } from './samples.ts';

/** A filter that has once heard something else differs for long after, by rounding alone. */
const MIX_FLOOR_DB = -120;
/** Rounding and plain dither move a sample by less than this many steps. */
const DITHER_STEPS = 2;
const FLOAT = { container: 'wav', encoding: 'f32' } as const;

export interface CompareOptions {
  /** Renders and reads no audio. Both must be sessions. */
  readonly wordsOnly?: boolean;
  /** A sample that differs by no more than this counts as the same. */
  readonly thresholdDb?: number;
  /** Where to write the second less the first. */
  readonly path?: string;
  readonly overwrite?: boolean;
  /** Where the mixes are rendered to. The default is the system's temporary folder. */
  readonly scratchFolder?: string;
}

export interface Comparison {
  readonly changes: readonly string[];
  /** In frames at `sampleRate`. Null if the audio was not compared. */
  readonly ranges: readonly FrameRange[] | null;
  /** That of the first. */
  readonly sampleRate: number;
  readonly warnings: readonly string[];
}

/** Writes a session's mix, or a file's audio, as floats at this rate. */
async function renderFloats(
  operand: Operand,
  path: string,
  sampleRate: number,
  control: JobControl,
): Promise<readonly string[]> {
  if (typeof operand === 'string')
    return (await convertFile(operand, path, { ...FLOAT, sampleRate }, control)).warnings;
  const { session } = await prepareAudible(operand, partOf(control, 0, 0.1));
  if (endFrameOf(session) === 0)
    return writeCopy(path, { sampleRate, channelCount: 2 }, () => undefined).then(() => []);
  const formats = [{ ...FLOAT, sampleRate }];
  return (await exportSession(operand, { path, formats }, partOf(control, 0.1, 1))).warnings;
}

export async function renderPlayable(
  operand: Operand,
  path: string,
  sampleRate: number,
  control: JobControl,
): Promise<PlayableSource> {
  await renderFloats(operand, path, sampleRate, control);
  const source = inspectPcm(path, sampleRate);
  if (!source) throw new WavedeskError(`${path} was changed as soon as it was written.`);
  return source;
}

function floorOf(operands: readonly Operand[], infos: readonly AudioInfo[]): number {
  const areAlikeFiles =
    operands.every((operand) => typeof operand === 'string') && infos[0].encoding === infos[1].encoding;
  const steps = infos.map(({ encoding }) => 2 ** (1 - Number(/^[su](\d+)/.exec(encoding)?.[1] ?? Infinity)));
  return areAlikeFiles ? 0 : Math.max(dbToGain(MIX_FLOOR_DB), DITHER_STEPS * Math.max(...steps));
}

function wordsForAudio(
  infos: readonly AudioInfo[],
  frames: readonly number[],
  differences: readonly Difference[],
  areFiles: boolean,
): string[] {
  const { sampleRate } = infos[0];
  const [was, is] = infos.map(({ channelCount, sampleRate, tags }) => ({
    ...(areFiles && tags),
    channelCount,
    sampleRate,
  }));
  const grownFrames = frames[1] - frames[0];
  return [
    ...fieldChanges(was, is).map(({ text }) => text),
    ...(grownFrames === 0
      ? []
      : [`${lengthText(Math.abs(grownFrames), sampleRate)} ${grownFrames > 0 ? 'longer' : 'shorter'}`]),
    ...differences.map((difference) => {
      const { gainDb, peakDb } = difference;
      const what = gainDb === null ? `differs by up to ${signedDb(peakDb)}FS` : signedDb(gainDb);
      return what + rangeText(difference, sampleRate);
    }),
  ];
}

async function compareAudio(
  operands: readonly Operand[],
  folder: string,
  options: CompareOptions,
  control: JobControl,
): Promise<Comparison> {
  const warnings: string[] = [];
  const readers: AudioReader[] = [];
  const infos: AudioInfo[] = [];
  try {
    for (const [index, operand] of operands.entries()) {
      let reader = typeof operand === 'string' ? await openAudio(operand) : undefined;
      const ownRate = reader?.info.sampleRate ?? (operand as LoadedSession).session.sampleRate;
      const sampleRate = infos.at(0)?.sampleRate ?? ownRate;
      const own = reader?.info;
      if (own && !/^[suf]\d/.test(own.encoding))
        warnings.push(`${operand as string} is lossy, so it differs from its source throughout.`);
      if (!reader || ownRate !== sampleRate) {
        reader?.close();
        const path = join(folder, `${index}.wav`);
        warnings.push(
          ...(await renderFloats(operand, path, sampleRate, partOf(control, 0.4 * index, 0.4 * (index + 1)))),
        );
        reader = await openAudio(path);
      }
      readers.push(reader);
      infos.push(own ?? { ...reader.info, sampleRate: ownRate });
    }
    const { sampleRate } = infos[0];
    const channelCount = Math.max(...infos.map((info) => info.channelCount));
    const floor =
      options.thresholdDb === undefined ? floorOf(operands, infos) : dbToGain(options.thresholdDb);
    const read = (sink?: BlockSink): ReturnType<typeof differencesOf> =>
      withMemoryScope((scope) => {
        const blocks = scope.run(() => [allocateBlock(channelCount), allocateBlock(channelCount)] as const);
        return differencesOf([readers[0], readers[1]], { floor, blocks, sink }, partOf(control, 0.8, 1));
      });
    let found!: Awaited<ReturnType<typeof read>>;
    const { path, overwrite } = options;
    if (path === undefined) found = await read();
    else {
      const floats = join(folder, 'difference.wav');
      await writeCopy(floats, { sampleRate, channelCount }, async (sink) => (found = await read(sink)));
      warnings.push(...(await convertFile(floats, path, { overwrite }, { signal: control.signal })).warnings);
    }
    const areFiles = operands.every((operand) => typeof operand === 'string');
    return {
      changes: wordsForAudio(infos, found.frames, found.differences, areFiles),
      ranges: found.differences.map(({ start, end }) => ({ start, end })),
      sampleRate,
      warnings: [...warnings, ...readers.flatMap((reader) => reader.warnings)],
    };
  } finally {
    for (const reader of readers) reader.close();
  }
}

/** With each clip measured, so that a length which is left out is no change. If a file cannot be had, the reason. */
async function measured(
  sessions: readonly LoadedSession[],
  control: JobControl,
): Promise<LoadedSession[] | string> {
  try {
    const all: LoadedSession[] = [];
    for (const each of sessions) {
      const { lookup } = await prepareAudible(each, { signal: control.signal });
      all.push({ ...each, session: measureClips(each.session, lookup) });
    }
    return all;
  } catch (error) {
    if (error instanceof CancelledError || !(error instanceof WavedeskError)) throw error;
    return error.message;
  }
}

/** What changed from the first to the second. */
export async function compare(
  first: Comparand,
  second: Comparand,
  options: CompareOptions = {},
  control: JobControl = {},
): Promise<Comparison> {
  const operands = [first, second].map(operandOf);
  const sessions = operands.filter((operand) => typeof operand !== 'string');
  const warnings = sessions.flatMap((session) => session.warnings);
  const wordsFor = ([earlier, later]: readonly LoadedSession[]): string[] =>
    changesBetween(earlier.session, later.session).map(({ text }) => text);
  if (options.wordsOnly && sessions.length < 2)
    throw new WavedeskError('Only two sessions can be compared in words alone.');
  const ready = sessions.length < 2 || options.wordsOnly ? sessions : await measured(sessions, control);
  if (typeof ready === 'string' && options.path !== undefined) throw new WavedeskError(ready);
  if (typeof ready === 'string') warnings.push(`The audio was not compared. ${ready}`);
  if (typeof ready === 'string' || options.wordsOnly)
    return {
      changes: wordsFor(sessions),
      ranges: null,
      sampleRate: sessions[0].session.sampleRate,
      warnings,
    };

  const folder = mkdtempSync(join(options.scratchFolder ?? tmpdir(), 'wavedesk-compare-'));
  try {
    const heard = await compareAudio(operands, folder, options, control);
    const told = sessions.length === 2 ? wordsFor(ready) : [];
    // Two sessions can read the same and yet name different audio.
    const changes = told.length > 0 ? told : heard.changes;
    return { ...heard, changes, warnings: [...new Set([...warnings, ...heard.warnings])] };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
