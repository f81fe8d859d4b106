// Brings dropped and chosen files into an instrument.
import { WavedeskError } from '../../engine/errors.ts';
import { READABLE_CONTAINERS } from '../../engine/formats/catalogue.ts';
import { padsFor, slicesOf, zonesFor } from '../../engine/instruments/sampler/layout.ts';
import { MOST_ZONES, isPad, zoneName, type Zone } from '../../engine/instruments/sampler/zones.ts';
import { sampleSource } from '../../engine/session/instrument-sources.ts';
import { sourceKey } from '../../engine/session/sources.ts';
import type { Track } from '../../engine/session/types.ts';
import { transientSensitivity } from '../arrange/actions/transients.ts';
import { choosePaths } from '../dialogs/choose-paths.ts';
import { isFontName } from '../dialogs/paths.ts';
import { host } from '../host/host.svelte.ts';
import { pathOf } from '../shell/files.ts';
import { changeInstrument } from './actions.ts';

const EXTENSIONS = new Set<string>(
  Object.values(READABLE_CONTAINERS).flatMap(({ extensions }) => extensions),
);
const isAudioName = (name: string): boolean =>
  !name.startsWith('.') && EXTENSIONS.has(name.slice(name.lastIndexOf('.') + 1).toLowerCase());

function checkCount(count: number): void {
  if (count === 0)
    throw new WavedeskError('An instrument takes audio files, a folder of them, or an SF2 or SF3 font.');
  if (count > MOST_ZONES) throw new WavedeskError(`A sampler takes at most ${MOST_ZONES} files.`);
}

/** A kit gains pads. Anything else is replaced, which undo takes back. */
async function takeSamples({ id, instrument }: Track, paths: string[], asPads = false): Promise<unknown> {
  checkCount(paths.length);
  const present = instrument?.zones ?? [];
  if (asPads || (present.length > 0 && present.every(isPad)))
    return changeInstrument(id, {
      zones: [...present.filter(isPad), ...padsFor(paths, present.filter(isPad))],
    });
  const facts = await host.request('describeFiles', { paths, withRootKeys: true });
  const zones = zonesFor(paths.map((file, index) => ({ file, rootKey: facts[index]?.rootKey })));
  if (instrument?.type === 'sampler') return changeInstrument(id, { zones });
  return host.edit({ type: 'setInstrument', track: id, instrument: { type: 'sampler', zones } });
}

function takeFont({ id, instrument }: Track, file: string): Promise<boolean> {
  if (instrument?.type === 'soundfont') return changeInstrument(id, { params: { file } });
  return host.edit({ type: 'setInstrument', track: id, instrument: { type: 'soundfont', params: { file } } });
}

export async function chooseSamples(track: Track, asPads = false): Promise<void> {
  const paths = await choosePaths({ kind: 'audio-files', title: `Choose samples for ${track.name}` });
  if (paths.length > 0) await takeSamples(track, paths, asPads);
}

export async function chooseFolder(track: Track): Promise<void> {
  const [path] = await choosePaths({ kind: 'folder', title: `Choose a folder of samples for ${track.name}` });
  if (!path) return;
  const { entries } = await host.request('listFolder', { path });
  const files = entries.filter(({ kind, name }) => kind === 'file' && isAudioName(name));
  await takeSamples(
    track,
    files.map(({ path }) => path),
  );
}

export async function chooseFont(track: Track): Promise<void> {
  const [path] = await choosePaths({ kind: 'soundfont', title: `Choose a SoundFont for ${track.name}` });
  if (path) await takeFont(track, path);
}

/** Adds the audio in a folder and in those inside it, and stops once there is too much. */
async function gather(folder: FileSystemDirectoryEntry, files: File[]): Promise<void> {
  const reader = folder.createReader();
  while (files.length <= MOST_ZONES) {
    const entries = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    if (entries.length === 0) return;
    for (const entry of entries) {
      if (entry.isDirectory) await gather(entry as FileSystemDirectoryEntry, files);
      else if (isAudioName(entry.name))
        files.push(await new Promise((done, fail) => (entry as FileSystemFileEntry).file(done, fail)));
    }
  }
}

/** A font makes the instrument a SoundFont player, and audio makes it a sampler. */
export async function receiveDrop(track: Track, { items }: DataTransfer): Promise<unknown> {
  // The items can be read only until the first wait.
  const dropped = [...items].map((item) => ({ file: item.getAsFile(), entry: item.webkitGetAsEntry() }));
  const files: File[] = [];
  for (const { file, entry } of dropped) {
    if (entry?.isDirectory) await gather(entry as FileSystemDirectoryEntry, files);
    else if (file && isFontName(file.name)) return takeFont(track, await pathOf(file));
    else if (file && isAudioName(file.name)) files.push(file);
    else if (file && dropped.length > 1)
      host.notify({ level: 'info', text: `${file.name} is not audio, and was left out.` });
  }
  checkCount(files.length);
  const paths: string[] = [];
  for (const file of files) paths.push(await pathOf(file));
  return takeSamples(track, paths);
}

/** Replaces a zone of a file that has `frames` with a pad for each of its parts. */
export async function sliceZone({ id, instrument }: Track, zone: Zone, frames: number): Promise<unknown> {
  const { start = 0, end = frames } = zone;
  const length = Math.min(end, frames) - start;
  const found = await host.request('transients', {
    key: sourceKey(sampleSource(zone.file)),
    clip: { offset: start, length, loop: null, channel: null },
    range: { start: 0, end: length },
    sensitivity: transientSensitivity.value,
  });
  if (found.length === 0)
    return host.notify({ level: 'info', text: `${zoneName(zone)} has no transients to slice at.` });
  const others = (instrument?.zones ?? []).filter((other) => other !== zone);
  const cuts = Array.from(found, (frame) => start + frame);
  return changeInstrument(id, { zones: [...others, ...slicesOf(zone, cuts, others)] });
}
