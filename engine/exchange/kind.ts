import { FileSource, readBytes } from '../formats/io/source.ts';
import { MIDI_EXTENSIONS } from './midi/file.ts';

/** Tells another workstation's project by its first bytes. Null for anything else. */
export function projectKindOf(path: string): 'dawproject' | 'reaper' | null {
  const source = FileSource.open(path);
  try {
    const start = readBytes(source, 0, 256).toString('latin1');
    if (start.startsWith('PK')) return 'dawproject';
    return /^\W*<REAPER_PROJECT/.test(start.replaceAll('\0', '')) ? 'reaper' : null;
  } finally {
    source.close();
  }
}

export const isDawprojectName = (path: string): boolean => /\.dawproject$/i.test(path);

export const isMidiName = (path: string): boolean =>
  MIDI_EXTENSIONS.some((extension) => path.toLowerCase().endsWith(`.${extension}`));
