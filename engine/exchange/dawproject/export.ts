import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { ArchiveOptions } from '../../archive/job.ts';
import { WavedeskError } from '../../errors.ts';
import { isSoundFont } from '../../formats/soundfont/font-file.ts';
import { withWholeStates } from '../../plugins/snapshot.ts';
import { filesOf, plainSource, replaceFiles } from '../../session/files.ts';
import { pluginsOf } from '../../session/plugins.ts';
import { sourcesOf } from '../../session/sources.ts';
import type { Clip } from '../../session/types.ts';
import { prepareSource } from '../../sources/derive.ts';
import { partOf, stepOf, type JobControl } from '../../sources/job-control.ts';
import type { SourceHome } from '../../sources/playable.ts';
import { SESSION_FILE, locateSession } from '../../store/folders.ts';
import { sessionText } from '../../store/session-size.ts';
import { loadSession } from '../../store/load.ts';
import { checkTextSize } from '../limits.ts';
import {
  audioNames,
  bytesOf,
  bytesOfFile,
  copyAsWav,
  describeMedia,
  lastPartOf,
  type Bytes,
  type MediaFile,
} from '../media.ts';
import { checkDestination } from '../destination.ts';
import { Report } from '../report.ts';
import { serialiseXml } from '../xml.ts';
import { writeZip } from '../zip.ts';
import { reportLosses } from './losses.ts';
import { METADATA_ENTRY, OWN_FOLDER, PROJECT_ENTRY } from './names.ts';
import { standardPlugin, stateFileOf } from './plugins.ts';
import { writeDocuments } from './write.ts';

export interface ExportedProject {
  /** The names in the archive. */
  readonly files: readonly string[];
  readonly bytes: number;
  readonly warnings: readonly string[];
  /** What other programs will not get, a sentence for each kind. Wavedesk gets all of it back. */
  readonly report: readonly string[];
}

/** What every workstation reads, under the names that they expect. */
const COMMON_FILES: Readonly<Record<string, RegExp>> = {
  wav: /\.wave?$/i,
  aiff: /\.aif[fc]?$/i,
  flac: /\.flac$/i,
};
/** A SoundFont or a plug-in's file goes along for our own copy of the session, and no clip plays it. */
const UNPLAYED = { container: '', sampleRate: 0, channelCount: 0, seconds: 0 };
const COPIES_MADE_AT = 0.2;

/** The audio of a session, on its way into the archive. */
class Luggage {
  readonly entries = new Map<string, Bytes>();
  readonly #nameFor = audioNames();

  /** Gives the file back with its name in the archive as its path. */
  add(media: MediaFile, wantedName: string): MediaFile {
    const path = this.#nameFor(wantedName);
    this.entries.set(path, bytesOfFile(media.path));
    return { ...media, path };
  }
}

/** Writes what a clip plays, before any change of pace, as a WAV file. */
async function writeCopy(
  home: SourceHome,
  { file, reverse, channel }: Clip,
  path: string,
  control: JobControl,
): Promise<MediaFile> {
  const source = await prepareSource(home, { ...plainSource(file), reverse }, partOf(control, 0, 0.5));
  return copyAsWav(source.path, path, channel, partOf(control, 0.5, 1));
}

/**
 * Writes a session and its audio as a DAWproject. The session itself is not changed. On failure or cancellation
 * nothing is left behind.
 */
export async function exportDawproject(
  sessionPath: string,
  projectPath: string,
  options: ArchiveOptions = {},
): Promise<ExportedProject> {
  const { session, folder, warnings } = loadSession(sessionPath);
  const paths = new Map([...filesOf(session)].map((file) => [file, resolve(folder, file)]));
  const missing = [...paths].flatMap(([file, path]) => (existsSync(path) ? [] : file));
  if (missing.length > 0)
    throw new WavedeskError(`The session cannot be packed, because audio is missing: ${missing.join(', ')}.`);
  checkDestination(projectPath, [...paths.values(), locateSession(sessionPath).file], options.overwrite);

  const heard = new Set([...sourcesOf(session).values()].map(({ file }) => file));
  const pluginFiles = new Set(
    pluginsOf(session).flatMap(({ plugin }) =>
      Object.values(plugin.files ?? {}).filter((file) => !heard.has(file)),
    ),
  );
  const luggage = new Luggage();
  const originals = new Map<string, MediaFile>();
  for (const [file, path] of paths) {
    const media =
      pluginFiles.has(file) || isSoundFont(path) ? { ...UNPLAYED, path } : await describeMedia(path);
    originals.set(file, luggage.add(media, file));
  }
  const packed = replaceFiles(session, (file) => originals.get(file)?.path ?? file);
  const media = new Map([...originals.values()].map((file) => [file.path, file]));

  // The format cannot reverse a file or pick one channel, and decoders of lossy files disagree on where they start.
  const copyKey = ({ file, reverse, channel }: Clip): string => `${reverse}:${channel}:${file}`;
  const needsCopy = ({ file, reverse, channel }: Clip): boolean =>
    reverse ||
    channel !== null ||
    originals.get(file)?.needsDecoding ||
    !COMMON_FILES[originals.get(file)?.container ?? '']?.test(file);
  const copied = new Map(
    session.tracks.flatMap(({ clips }) => clips.filter(needsCopy)).map((clip) => [copyKey(clip), clip]),
  );
  const scratch = mkdtempSync(join(tmpdir(), 'wavedesk-exchange-'));
  try {
    for (const [index, clip] of [...copied.values()].entries()) {
      const control = stepOf(partOf(options, 0, COPIES_MADE_AT), index, copied.size);
      const copy = await writeCopy(
        { folder, sampleRate: session.sampleRate },
        clip,
        join(scratch, `${index}.wav`),
        control,
      );
      const words = [
        lastPartOf(clip.file).replace(/\.\w+$/, ''),
        clip.reverse && 'reversed',
        clip.channel !== null && `channel ${clip.channel + 1}`,
      ];
      const file = originals.get(clip.file)?.path ?? clip.file;
      media.set(copyKey({ ...clip, file }), luggage.add(copy, `${words.filter(Boolean).join(' ')}.wav`));
    }
    const states = new Map<string, Bytes>();
    const documents = writeDocuments(await withWholeStates(packed), {
      mediaOf: (clip) => (media.get(copyKey(clip)) ?? media.get(clip.file)) as MediaFile,
      lookup: ({ file }) => ({ channelCount: media.get(file)?.channelCount ?? 2, frames: 0 }),
      keepState(effect) {
        if (effect.plugin && standardPlugin(effect.plugin)) {
          const file = stateFileOf(effect.plugin);
          const path = file && `plugins/plugin-${states.size + 1}.${file.extension}`;
          if (path) states.set(path, bytesOf(file.bytes));
          return path;
        }
        const path = `plugins/wavedesk-${states.size + 1}.json`;
        states.set(path, bytesOf(Buffer.from(JSON.stringify(effect))));
        return path;
      },
    });
    const [project, metadata] = [documents.project, documents.metadata].map((root) =>
      bytesOf(serialiseXml(root)),
    );
    const entries = new Map([
      [METADATA_ENTRY, metadata],
      [PROJECT_ENTRY, project],
      [OWN_FOLDER + METADATA_ENTRY, metadata],
      [OWN_FOLDER + PROJECT_ENTRY, project],
      [OWN_FOLDER + SESSION_FILE, bytesOf(Buffer.from(sessionText(packed)))],
      ...states,
      ...luggage.entries,
    ]);
    checkTextSize(PROJECT_ENTRY, project.size);
    const bytes = await writeZip(projectPath, entries, { ...options, ...partOf(options, COPIES_MADE_AT, 1) });
    options.onProgress?.(1);
    const report = new Report();
    reportLosses(session, report);
    return { files: [...entries.keys()], bytes, warnings, report: report.lines };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
