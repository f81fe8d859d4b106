import { app, dialog, type BrowserWindow, type FileFilter, type OpenDialogOptions } from 'electron';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describeError } from '../../engine/errors.ts';
import { path } from '../../engine/session/schema.ts';
import { fields, oneOf, textUpTo, validate } from '../../engine/session/validation.ts';
import type { PathRequest } from '../host/desktop-bridge.ts';
import { MIDI_EXTENSIONS } from '../../engine/exchange/midi/file.ts';
import { AUDIO_EXTENSIONS } from '../host/files.ts';
import { log } from '../host/log.ts';
import { changeConfigFile, readConfigFile } from '../host/config-files.ts';

const pathRequest = fields(
  {
    kind: oneOf([
      'audio-files',
      'audio-file',
      'session',
      'archive',
      'project',
      'soundfont',
      'folder',
      'save',
    ]),
    title: textUpTo(5000),
  },
  { defaultPath: path },
);

const ANY_FILE = { name: 'All files', extensions: ['*'] };
// GTK matches extensions by case, and recorders often write them in capitals.
const filterOf = (name: string, extensions: readonly string[]): FileFilter => ({
  name,
  extensions: extensions.flatMap((extension) => [extension, extension.toUpperCase()]),
});
const AUDIO = filterOf('Audio', AUDIO_EXTENSIONS);
const AUDIO_OR_MIDI = filterOf('Audio or MIDI', [...AUDIO_EXTENSIONS, ...MIDI_EXTENSIONS]);

const OPEN_OPTIONS: Readonly<Record<Exclude<PathRequest['kind'], 'save'>, OpenDialogOptions>> = {
  'audio-files': { properties: ['openFile', 'multiSelections'], filters: [AUDIO_OR_MIDI, ANY_FILE] },
  'audio-file': { properties: ['openFile'], filters: [AUDIO, ANY_FILE] },
  archive: {
    properties: ['openFile'],
    filters: [{ name: 'Session archive', extensions: ['bz2', 'tbz2'] }, ANY_FILE],
  },
  project: {
    properties: ['openFile'],
    filters: [{ name: 'DAWproject or REAPER project', extensions: ['dawproject', 'rpp', 'RPP'] }, ANY_FILE],
  },
  soundfont: {
    properties: ['openFile'],
    filters: [{ name: 'SoundFont', extensions: ['sf2', 'sf3', 'SF2', 'SF3'] }, ANY_FILE],
  },
  session: { properties: ['openDirectory'] },
  folder: { properties: ['openDirectory', 'createDirectory'] },
};

/** Where the last dialog of each kind ended. */
const FOLDERS_FILE = 'folders.json';

/** Without a `defaultPath`, Electron would open every dialog in Downloads. */
function startingFolder(kind: PathRequest['kind']): string {
  const remembered = readConfigFile(FOLDERS_FILE)[kind];
  const candidates = [remembered, join(app.getPath('home'), 'Music')];
  return (
    candidates.find((folder): folder is string => typeof folder === 'string' && existsSync(folder)) ??
    app.getPath('home')
  );
}

function rememberFolder(kind: PathRequest['kind'], folder: string): void {
  try {
    changeConfigFile(FOLDERS_FILE, (stored) => ({ ...stored, version: 1, [kind]: folder }));
  } catch (error) {
    log('warning', `The dialog's folder was not remembered: ${describeError(error)}`);
  }
}

async function showDialog(window: BrowserWindow, { kind, ...options }: PathRequest): Promise<string[]> {
  if (kind !== 'save')
    return (await dialog.showOpenDialog(window, { ...options, ...OPEN_OPTIONS[kind] })).filePaths;
  // macOS and Windows always ask before they replace a file. GTK 3 has to be told to.
  const { filePath } = await dialog.showSaveDialog(window, {
    ...options,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return filePath ? [filePath] : [];
}

export async function choosePaths(window: BrowserWindow, unchecked: unknown): Promise<string[]> {
  const request = validate(pathRequest, unchecked, 'The dialog');
  const defaultPath = resolve(startingFolder(request.kind), request.defaultPath ?? '');
  const paths = await showDialog(window, { ...request, defaultPath });
  if (paths.length > 0) rememberFolder(request.kind, dirname(paths[0]));
  return paths;
}
