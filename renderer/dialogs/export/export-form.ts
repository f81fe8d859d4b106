// The export dialog's form is an export job that need not have been saved.
import type { ExportJob, Session } from '../../../engine/session/types.ts';
import type { ExportSettings } from '../../../engine/offline/types.ts';

export interface ExportForm extends ExportJob {
  file: string;
  folder: string;
  /** The video that the mix goes into, or '' until one is chosen. No job can hold it. */
  video?: string;
}

export const TAG_LABELS = {
  title: 'Title',
  artist: 'Artist',
  album: 'Album',
  date: 'Date',
  genre: 'Genre',
  comment: 'Comment',
};

/** What a preference of the window can hold. */
const MAX_STORED_CHARACTERS = 10_000;

/** The same for values that differ only in the order of their fields, or in fields that are undefined. */
export const signatureOf = (value: object): string =>
  JSON.stringify(value, (_, part: object) =>
    part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort()) : part,
  );

/** The part of a form that a preset holds. Each field is there, so that it replaces the form's. */
export function settingsOf(source: ExportSettings): ExportSettings {
  const { formats, sampleRate, quality, loudnessLufs, truePeakDb, limit, tails, channels } = source;
  return { formats, sampleRate, quality, loudnessLufs, truePeakDb, limit, tails, channels };
}

/** Without the tracks and buses that have gone since. */
export function fittedTo({ tracks, buses }: Session, form: ExportForm): ExportForm {
  const exists = (id: string): boolean => [...tracks, ...buses].some((strip) => strip.id === id);
  return {
    ...form,
    stems: Array.isArray(form.stems) ? form.stems.filter(exists) : form.stems,
    tracks: form.tracks?.filter(exists),
  };
}

/** The forms of the sessions that were exported last, by their folders, the latest first. */
export function parseForms(stored: string): [string, ExportForm][] {
  try {
    const isEntry = (entry: unknown): entry is [string, ExportForm] =>
      Array.isArray(entry) &&
      [entry[0], entry[1]?.file, entry[1]?.folder].every((text) => typeof text === 'string');
    return (JSON.parse(stored) as unknown[]).filter(isEntry);
  } catch {
    return [];
  }
}

export function withForm(stored: string, sessionFolder: string, form: ExportForm): string {
  const entries = [
    [sessionFolder, form],
    ...parseForms(stored).filter(([folder]) => folder !== sessionFolder),
  ];
  while (JSON.stringify(entries).length > MAX_STORED_CHARACTERS) entries.pop();
  return JSON.stringify(entries);
}
