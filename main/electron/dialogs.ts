import { dialog, type BrowserWindow, type OpenDialogOptions } from 'electron';
import { path } from '../../engine/session/schema.ts';
import { fields, oneOf, textUpTo, validate } from '../../engine/session/validation.ts';
import type { PathRequest } from '../host/api.ts';
import { AUDIO_EXTENSIONS } from '../host/files.ts';

const pathRequest = fields(
  {
    kind: oneOf(['audio-files', 'audio-file', 'session', 'archive', 'folder', 'save']),
    title: textUpTo(5000),
  },
  { defaultPath: path },
);

const ANY_FILE = { name: 'All files', extensions: ['*'] };
// GTK matches extensions by case, and recorders often write them in capitals.
const AUDIO = {
  name: 'Audio',
  extensions: AUDIO_EXTENSIONS.flatMap((extension) => [extension, extension.toUpperCase()]),
};

const OPEN_OPTIONS: Readonly<Record<Exclude<PathRequest['kind'], 'save'>, OpenDialogOptions>> = {
  'audio-files': { properties: ['openFile', 'multiSelections'], filters: [AUDIO, ANY_FILE] },
  'audio-file': { properties: ['openFile'], filters: [AUDIO, ANY_FILE] },
  archive: {
    properties: ['openFile'],
    filters: [{ name: 'Session archive', extensions: ['bz2', 'tbz2'] }, ANY_FILE],
  },
  session: { properties: ['openDirectory'] },
  folder: { properties: ['openDirectory', 'createDirectory'] },
};

export async function choosePaths(window: BrowserWindow, unchecked: unknown): Promise<string[]> {
  const { kind, ...options } = validate(pathRequest, unchecked, 'The dialog');
  if (kind !== 'save')
    return (await dialog.showOpenDialog(window, { ...options, ...OPEN_OPTIONS[kind] })).filePaths;
  const { filePath } = await dialog.showSaveDialog(window, { ...options, properties: ['createDirectory'] });
  return filePath ? [filePath] : [];
}
