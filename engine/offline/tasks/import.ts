import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { FRONT_PAIR, NO_SPEAKERS, layoutName, speakersIn, usualMask } from '../../dsp/speakers.ts';
import { CancelledError, WavedeskError } from '../../errors.ts';
import { isMidiFile, readMidi } from '../../exchange/midi/read.ts';
import { isForkedSd2 } from '../../formats/containers/sd2.ts';
import { rescaleMetadata, withLevelChanged } from '../../formats/metadata.ts';
import { openAudio, standsAlone } from '../../formats/open.ts';
import type { AudioMetadata, AudioReader, RawOptions } from '../../formats/types.ts';
import type { Edit, NewClip } from '../../session/edits/types.ts';
import { MAX_STRIP_CHANNELS } from '../../session/meters.ts';
import { trackById } from '../../session/queries.ts';
import { RECIPE_TAG } from '../../session/recipe.ts';
import { tags as sessionTags } from '../../session/schema.ts';
import { plainSource } from '../../session/files.ts';
import { USUAL_LAYOUT, type Session, type Track } from '../../session/types.ts';
import { allocateBlock, pour, withMemoryScope } from '../../sources/blocks.ts';
import { prepareSource } from '../../sources/derive.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { reasonFor, type PreparedSource } from '../../sources/playable.ts';
import type { EditOutcome, ImportOptions, JobControl } from '../types.ts';
import { stemOf, type AudioFolder } from './audio-folder.ts';
import { outcomeOf, type TaskContext } from './context.ts';
import { placeSongs, type ArrivedSong } from './import-midi.ts';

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

/** Bare samples get a header, and what needs FFmpeg or a resource fork is kept decoded, so that the session opens by itself. */
function writeAsWav(
  audio: AudioFolder,
  stem: string,
  reader: AudioReader,
  control: JobControl,
): Promise<string> {
  const { sampleRate, channelCount, encoding } = reader.info;
  const options = {
    sampleRate,
    channelCount,
    metadata: reader.info,
    encoding: !standsAlone(reader.info) && /^s(16|24)$/.test(encoding) ? encoding : 'f32',
  };
  return withMemoryScope(async (scope) => {
    const block = scope.run(() => allocateBlock(channelCount));
    const { file } = await audio.write(stem, options, (sink) => pour(reader, block, sink, control));
    return file;
  });
}

/** Copies in a file that an effect or an instrument names. Audio whose format a copy would lose becomes WAV. */
export async function adoptWhole(audio: AudioFolder, path: string, control: JobControl): Promise<string> {
  if (!isForkedSd2(path)) return audio.adopt(path, control);
  const reader = await openAudio(path);
  return writeAsWav(audio, stemOf(path), reader, control).finally(() => reader.close());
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
  const reader = await openAudio(path, { raw, signal: control.signal });
  const isRewritten = raw !== undefined || !standsAlone(reader.info);
  const copying = partOf(control, 0, COPIED_AT);
  const copy = isRewritten ? writeAsWav(audio, stemOf(path), reader, copying) : audio.adopt(path, copying);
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
      source: isRewritten ? { ...source, warnings: reader.warnings } : source,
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
  { path, file, source, metadata }: Arrival,
  start: number,
  split: boolean,
): { name: string; clips: NewClip[] }[] {
  const name = stemOf(path).slice(0, MAX_NAME_LENGTH);
  const clip = { file, name, start, length: source.frames };
  if (source.frames === 0) return [{ name, clips: [] }];
  if (!split || source.channelCount === 1) return [{ name, clips: [clip] }];
  return Array.from({ length: source.channelCount }, (_, channel) => {
    const speakers = speakersIn(
      source.channelCount === 2 ? FRONT_PAIR : (metadata.speakerMask ?? NO_SPEAKERS),
    );
    const part = `${name} ${speakers.at(channel)?.name ?? channel + 1}`;
    return { name: part, clips: [{ ...clip, name: part, channel }] };
  });
}

/** Stems of one song often carry the same markers, which come in once. Loops become regions. */
function markerEdits(
  session: Session,
  placed: readonly { metadata: Pick<AudioMetadata, 'markers' | 'loops'>; start: number }[],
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
function tagEdits(session: Session, arrivals: readonly Arrival[], warnings: string[]): Edit[] {
  if (arrivals.length > 1 || session.tracks.length > 0 || Object.keys(session.tags).length > 0) return [];
  const [{ path, metadata }] = arrivals;
  const all = Object.entries(withLevelChanged(metadata).tags).filter(
    ([name]) => name !== 'software' && name !== RECIPE_TAG,
  );
  const fits = ([name, value]: [string, string]): boolean => sessionTags.safeParse({ [name]: value }).success;
  const lost = [
    ...all.filter((tag) => !fits(tag)).map(([name]) => `its "${name}" tag`),
    ...(metadata.pictures?.length ? ['its cover'] : []),
  ];
  if (lost.length > 0)
    warnings.push(`${path}: An export will not have ${lost.join(' or ')}, for which a session has no place.`);
  const tags = all.filter(fits);
  return tags.length === 0 ? [] : [{ type: 'setTags', tags: Object.fromEntries(tags) }];
}

/** The layout of a new track for a file. With none, channels that are meant for no speakers stand in a ring. */
function layoutOf({ source: { channelCount }, metadata: { speakerMask } }: Arrival): string | null {
  if (speakerMask === undefined || speakerMask === usualMask(channelCount)) return USUAL_LAYOUT;
  return speakerMask === NO_SPEAKERS ? null : layoutName(speakerMask);
}

/** An empty track takes a surround file's speakers. One that has clips must go on playing those as it does. */
function arriveOn(track: Track, arrival: Arrival, warnings: string[]): Edit[] {
  const [layout, { channelCount }] = [layoutOf(arrival), arrival.source];
  if (channelCount <= 2 || layout === track.layout) return [];
  if (track.clips.length === 0 && track.channels === null)
    return [{ type: 'setStrip', strip: track.id, changes: { layout } }];
  if (track.layout === null)
    warnings.push(
      `${arrival.path}: "${track.name}" has no speaker layout, so it plays these channels as a ring. Choose one under Channels.`,
    );
  return [];
}

export async function importFiles(
  context: TaskContext,
  { files, at = 0, track, splitChannels = false, raw }: ImportOptions,
): Promise<EditOutcome> {
  const { session, control } = context;
  const targets =
    track === undefined ? [] : session.tracks.slice(session.tracks.indexOf(trackById(session, track)));
  const arrivals: Arrival[] = [];
  const songs: ArrivedSong[] = [];
  const warnings: string[] = [];
  for (const [index, path] of files.entries()) {
    try {
      if (raw === undefined && isMidiFile(path)) songs.push({ ...readMidi(path), path: resolve(path) });
      else arrivals.push(await bringIn(context, resolve(path), raw, stepOf(control, index, files.length)));
    } catch (error) {
      if (error instanceof CancelledError) throw error;
      warnings.push(`Cannot import ${path}: ${reasonFor(error, resolve(path))}.`);
    }
  }
  const paths = [...arrivals, ...songs].map(({ path }) => path);
  if (paths.length === 0) {
    if (warnings.length > 0) throw new WavedeskError(warnings.join('\n'));
    return { edit: null, warnings };
  }

  const notes = placeSongs(
    session,
    songs,
    at === 'recorded' ? 0 : at,
    arrivals.length > 0 ? undefined : targets.at(0),
  );
  for (const song of songs) warnings.push(...song.warnings.map((warning) => `${song.path}: ${warning}`));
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
      const sides = source.channelCount === 2 ? { pan: 2 * index - 1 } : {};
      const isWhole = !splitChannels && !isTooWide;
      const settings = isWhole ? { layout: layoutOf(arrival) } : sides;
      if (target && isWhole) edits.push(...arriveOn(target, arrival, warnings));
      edits.push(
        target ? { type: 'addClips', track: target.id, clips } : { type: 'addTrack', name, clips, settings },
      );
    }
    return { metadata, start };
  });
  const marked = [...placed, { metadata: { markers: notes.markers, loops: [] }, start: 0 }];
  edits.push(...notes.edits, ...markerEdits(session, marked, warnings));
  if (songs.length === 0) edits.push(...tagEdits(session, arrivals, warnings));
  const subject = paths.length === 1 ? stemOf(paths[0]).slice(0, MAX_NAME_LENGTH) : `${paths.length} files`;
  const outcome = outcomeOf(`Import ${subject}`, [...notes.tempoEdits, ...edits], warnings);
  return notes.remarks.length > 0 ? { ...outcome, remarks: notes.remarks } : outcome;
}
