import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { CancelledError, WavedeskError } from '../../errors.ts';
import { rescaleMetadata } from '../../formats/metadata.ts';
import { openAudio } from '../../formats/open.ts';
import type { AudioMetadata, AudioReader, RawOptions } from '../../formats/types.ts';
import type { Edit, NewClip } from '../../session/edits/types.ts';
import { MAX_STRIP_CHANNELS } from '../../session/meters.ts';
import { trackById } from '../../session/queries.ts';
import { plainSource } from '../../session/sources.ts';
import type { Session } from '../../session/types.ts';
import { allocateBlock, pour, withMemoryScope } from '../../sources/blocks.ts';
import { prepareSource } from '../../sources/derive.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { reasonFor, type PreparedSource } from '../../sources/playable.ts';
import type { EditOutcome, ImportOptions, JobControl } from '../types.ts';
import { stemOf, type AudioFolder } from './audio-folder.ts';
import { outcomeOf, type TaskContext } from './context.ts';

const COPIED_AT = 0.3;
const MAX_NAME_LENGTH = 200;
/** More than anyone can use on a ruler, and a bound on the size of one edit. */
const MAX_MARKERS = 1000;

interface Arrival {
  readonly path: string;
  readonly file: string;
  readonly source: PreparedSource;
  /** At the session's rate. */
  readonly metadata: AudioMetadata;
}

/** Bare samples get a header, so that the session need not remember how to read them. */
function writeAsWav(
  audio: AudioFolder,
  stem: string,
  reader: AudioReader,
  control: JobControl,
): Promise<string> {
  const { sampleRate, channelCount } = reader.info;
  return withMemoryScope(async (scope) => {
    const block = scope.run(() => allocateBlock(channelCount));
    const { file } = await audio.write(stem, { sampleRate, channelCount }, (sink) =>
      pour(reader, block, sink, control),
    );
    return file;
  });
}

async function bringIn(
  { session, folder, audio }: TaskContext,
  path: string,
  raw: RawOptions | undefined,
  control: JobControl,
): Promise<Arrival> {
  const status = statSync(path);
  if (!status.isFile())
    throw new WavedeskError(
      `it is ${status.isDirectory() ? 'a folder' : 'a pipe or a device'}, not an audio file`,
    );
  const { sampleRate } = session;
  const reader = await openAudio(path, { raw });
  const copying = partOf(control, 0, COPIED_AT);
  const copy = raw ? writeAsWav(audio, stemOf(path), reader, copying) : audio.adopt(path, copying);
  const file = await copy.finally(() => reader.close());
  try {
    const source = await prepareSource(
      { folder: resolve(folder), sampleRate },
      plainSource(file),
      partOf(control, COPIED_AT, 1),
    );
    return {
      path,
      file,
      source: raw ? { ...source, warnings: reader.warnings } : source,
      metadata: rescaleMetadata(reader.info, sampleRate / reader.info.sampleRate),
    };
  } catch (cause) {
    audio.withdraw(file);
    throw cause instanceof CancelledError
      ? cause
      : new WavedeskError(reasonFor(cause, resolve(folder, file)), { cause });
  }
}

/** The clips that a file becomes, each for a track of its own. */
function clipsOf(
  { path, file, source }: Arrival,
  start: number,
  split: boolean,
): { name: string; clips: NewClip[] }[] {
  const name = stemOf(path).slice(0, MAX_NAME_LENGTH);
  const clip = { file, name, start, length: source.frames };
  if (source.frames === 0) return [{ name, clips: [] }];
  if (!split || source.channelCount === 1) return [{ name, clips: [clip] }];
  return Array.from({ length: source.channelCount }, (_, channel) => {
    const part = `${name} ${source.channelCount === 2 ? 'LR'[channel] : channel + 1}`;
    return { name: part, clips: [{ ...clip, name: part, channel }] };
  });
}

/** Stems of one song often carry the same markers, which come in once. Loops become regions. */
function markerEdits(
  session: Session,
  placed: readonly { metadata: AudioMetadata; start: number }[],
  warnings: string[],
): Edit[] {
  const markers = placed.flatMap(({ metadata, start }) => [
    ...metadata.markers.map(({ name, frame, lengthFrames }) => ({
      name: name.slice(0, MAX_NAME_LENGTH),
      at: start + frame,
      length: lengthFrames,
    })),
    ...metadata.loops.map(({ startFrame, endFrame }) => ({
      name: 'Loop',
      at: start + startFrame,
      length: Math.max(0, endFrame - startFrame),
    })),
  ]);
  const keyOf = ({ name, at, length }: (typeof markers)[number]): string => `${at} ${length} ${name}`;
  const present = new Set(
    session.markers.flatMap((marker) => [keyOf(marker), keyOf({ ...marker, name: '' })]),
  );
  const fresh = [...new Map(markers.map((marker) => [keyOf(marker), marker]))].filter(
    ([key]) => !present.has(key),
  );
  if (fresh.length > MAX_MARKERS)
    warnings.push(`Only the first ${MAX_MARKERS} of ${fresh.length} markers came in.`);
  const edits: Edit[] = fresh
    .slice(0, MAX_MARKERS)
    .map(([, { name, ...place }]) => ({ type: 'addMarker', ...place, ...(name && { name }) }));
  const loop = markers.find(({ name, length }) => name === 'Loop' && length > 0);
  if (loop && session.loop.end <= session.loop.start)
    edits.push({ type: 'setLoop', changes: { start: loop.at, end: loop.at + loop.length } });
  return edits;
}

/** One file in a new session is being edited, so its tags carry through to the export. */
function tagEdits(session: Session, arrivals: readonly Arrival[]): Edit[] {
  if (arrivals.length > 1 || session.tracks.length > 0 || Object.keys(session.tags).length > 0) return [];
  const tags = Object.entries(arrivals[0].metadata.tags).filter(
    ([key, value]) => key !== 'software' && value.length <= 1000,
  );
  return tags.length === 0 ? [] : [{ type: 'setTags', tags: Object.fromEntries(tags) }];
}

export async function importFiles(
  context: TaskContext,
  { files, at = 0, track, splitChannels = false, raw }: ImportOptions,
): Promise<EditOutcome> {
  const { session, control } = context;
  const targets =
    track === undefined ? [] : session.tracks.slice(session.tracks.indexOf(trackById(session, track)));
  const arrivals: Arrival[] = [];
  const warnings: string[] = [];
  for (const [index, path] of files.entries()) {
    try {
      arrivals.push(await bringIn(context, resolve(path), raw, stepOf(control, index, files.length)));
    } catch (error) {
      if (error instanceof CancelledError) throw error;
      warnings.push(`Cannot import ${path}: ${reasonFor(error, resolve(path))}.`);
    }
  }
  if (arrivals.length === 0) {
    if (warnings.length > 0) throw new WavedeskError(warnings.join('\n'));
    return { edit: null, warnings };
  }

  const edits: Edit[] = [];
  const placed = arrivals.map((arrival) => {
    const { path, source, metadata } = arrival;
    const start = at === 'recorded' ? (metadata.timeReferenceFrames ?? 0) : at;
    const isTooWide = source.channelCount > MAX_STRIP_CHANNELS && !splitChannels;
    const remarks = [...source.warnings];
    if (source.frames === 0) remarks.push('It holds no audio, so it has no clip.');
    if (at === 'recorded' && metadata.timeReferenceFrames === undefined)
      remarks.push('It has no recorded time, so it starts at 0.');
    if (isTooWide)
      remarks.push(
        `A track takes up to ${MAX_STRIP_CHANNELS} channels, so each of its ${source.channelCount} has its own.`,
      );
    warnings.push(...remarks.map((remark) => `${path}: ${remark}`));
    for (const [index, { name, clips }] of clipsOf(arrival, start, splitChannels || isTooWide).entries()) {
      const target = targets.shift();
      // The halves of a stereo file keep their sides.
      const settings = splitChannels && source.channelCount === 2 ? { pan: 2 * index - 1 } : {};
      edits.push(
        target ? { type: 'addClips', track: target.id, clips } : { type: 'addTrack', name, clips, settings },
      );
    }
    return { metadata, start };
  });
  edits.push(...markerEdits(session, placed, warnings), ...tagEdits(session, arrivals));
  const subject =
    arrivals.length === 1 ? stemOf(arrivals[0].path).slice(0, MAX_NAME_LENGTH) : `${arrivals.length} files`;
  return outcomeOf(`Import ${subject}`, edits, warnings);
}
