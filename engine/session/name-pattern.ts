// The patterns that name an export's files.
import { WavedeskError } from '../errors.ts';

/** What each field of a pattern stands for. */
export const NAME_FIELDS = {
  name: "the export's name",
  track: "the stem's or the clip's track or bus, or Mix",
  region: 'the region',
  clip: 'the clip',
  n: 'the number of the region or clip, or else of the stem',
  title: 'the title tag',
  artist: 'the artist tag',
  album: 'the album tag',
  date: 'the date tag',
  bpm: 'the tempo',
  rate: 'the sample rate',
  format: 'the format, such as flac',
} as const;

const { name: _name, region: _region, clip: _clip, ...ofAnyFile } = NAME_FIELDS;
export const VARIATION_FIELDS = { seed: "the variation's seed", ...ofAnyFile } as const;

export type NameFields = Readonly<Record<keyof typeof NAME_FIELDS, string>>;

const FIELD = /\{([^{}]*)\}/g;
const SEPARATORS = /^[\s_.,-]*$/;

export function checkPattern(pattern: string, known: object = NAME_FIELDS): void {
  const unknown = [...pattern.matchAll(FIELD)].find(([, field]) => !Object.hasOwn(known, field));
  const fields = Object.keys(known).map((field) => `{${field}}`);
  if (unknown)
    throw new WavedeskError(`A name pattern has no field ${unknown[0]}. It takes ${fields.join(', ')}.`);
  if (/[{}]/.test(pattern.replace(FIELD, '')))
    throw new WavedeskError(`The name pattern "${pattern}" has a brace too many.`);
  if (pattern.split(/[/\\]/).some((part) => /^[\s.]*$/.test(part)))
    throw new WavedeskError(`The name pattern "${pattern}" must name a file inside the export's folder.`);
}

/** An empty field takes one of the separators beside it along. */
function fill(part: string, values: NameFields): string {
  // Text and the names of fields take turns.
  const pieces = part.split(FIELD);
  let text = pieces[0];
  for (let index = 1; index < pieces.length; index += 2) {
    const [value, after] = [values[pieces[index] as keyof NameFields], pieces[index + 1]];
    if (value !== '') text += value + after;
    else if (SEPARATORS.test(text)) text = after.replace(/^[\s_.,-]+/, '');
    else text = (after === '' || /^[\s_.,-]/.test(after) ? text.replace(/[\s_.,-]+$/, '') : text) + after;
  }
  return text;
}

/** The folders that a pattern asks for, and last the file's name. A slash in a value makes no folder. */
export function expandPattern(pattern: string, values: NameFields): string[] {
  const parts = pattern.split(/[/\\]/).map((part) => fill(part, values));
  return [...parts.slice(0, -1).filter((folder) => folder !== ''), parts[parts.length - 1] || values.track];
}
