// Lays files out on the keyboard.
import { WavedeskError } from '../../errors.ts';
import { MIDDLE_C, rangesOf, stemOf, zoneName, type Zone } from './zones.ts';

/** Where General MIDI has its kick, and pad controllers their first pad. */
const FIRST_PAD = 36;
const HI_HAT_CHOKE = 1;
const HI_HATS = [42, 44, 46];

/** The words by which a drum's file is known, and its keys in General MIDI. The first that fits counts. */
const DRUMS: readonly (readonly [RegExp, ...number[]])[] = [
  [/\b(open ?(hi ?)?(hat|hh)|(hat|hh) ?(open|o\b)|ohh?\b)/, 46],
  [/\bpedal/, 44],
  [/\b(hi ?hat|hat|hh|chh?\b)/, 42],
  [/\b(kick|bd\b|bass ?drum)/, 36, 35],
  [/\b(rim|stick)/, 37],
  [/\b(snare|sd\b)/, 38, 40],
  [/\bclap/, 39],
  [/\btom/, 45, 47, 48, 50, 43, 41],
  [/\b(crash|cymbal)/, 49, 57],
  [/\bride/, 51, 59],
  [/\btamb/, 54],
  [/\bcowbell/, 56],
  [/\bshaker/, 70],
];

export interface DroppedFile {
  readonly file: string;
  /** What the file states. */
  readonly rootKey?: number;
}

const wordsOf = (file: string): string =>
  stemOf(file)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^a-z]+/gi, ' ')
    .toLowerCase();

const drumKeysOf = (file: string): number[] =>
  (DRUMS.find(([words]) => words.test(wordsOf(file)))?.slice(1) ?? []) as number[];

/** The key of a name such as "Piano F#3", where C4 is middle C. */
export function keyInName(file: string): number | undefined {
  const [, letter, accidental, octave] =
    [...stemOf(file).matchAll(/(?<![a-z\d])([a-g])([#♯sb♭]?)(-1|\d)(?!\d|[a-z]{2})/gi)].at(-1) ?? [];
  if (letter === undefined) return undefined;
  const shift = accidental === '' ? 0 : /[b♭]/i.test(accidental) ? -1 : 1;
  const key = 12 * (Number(octave) + 1) + 'c d ef g a b'.indexOf(letter.toLowerCase()) + shift;
  return key >= 0 && key <= 127 ? key : undefined;
}

export function padOn(key: number, zone: Zone): Zone {
  return { ...zone, lowKey: key, highKey: key, rootKey: key, oneShot: true };
}

/** The first key from the usual first pad that is not taken, going round to the lowest keys last. */
function freeKey(taken: ReadonlySet<number>): number {
  for (let step = 0; step < 128; step++) {
    if (!taken.has((FIRST_PAD + step) % 128)) return (FIRST_PAD + step) % 128;
  }
  throw new WavedeskError('There are only 128 keys, so a sampler takes at most 128 pads.');
}

/** A pad for each file, beside the zones that there are. A drum that is known by its name gets its usual key. */
export function padsFor(files: readonly string[], beside: readonly Zone[] = []): Zone[] {
  const taken = new Set(beside.map((zone) => rangesOf(zone).lowKey));
  const claim = (key: number | undefined): number | undefined => (key === undefined || taken.add(key), key);
  const known = files.map((file) => claim(drumKeysOf(file).find((key) => !taken.has(key))));
  const pads = files.map((file, index) => {
    const key = known[index] ?? freeKey(taken);
    taken.add(key);
    return padOn(key, { file, ...(HI_HATS.includes(known[index] ?? 0) && { choke: HI_HAT_CHOKE }) });
  });
  return pads.sort((first, second) => rangesOf(first).lowKey - rangesOf(second).lowKey);
}

/** Each key plays the nearest recording. Those with one root share out the velocities, in the order given. */
function spread(files: readonly (DroppedFile & { readonly key: number })[]): Zone[] {
  const roots = [...new Set(files.map(({ key }) => key))].sort((first, second) => first - second);
  const top = (index: number): number =>
    index < 0 ? -1 : index + 1 < roots.length ? Math.floor((roots[index] + roots[index + 1]) / 2) : 127;
  return roots.flatMap((root, index) =>
    files
      .filter(({ key }) => key === root)
      .map(({ file, rootKey }, layer, { length }) => ({
        file,
        lowKey: top(index - 1) + 1,
        highKey: top(index),
        ...(rootKey !== root && { rootKey: root }),
        ...(length > 1 && {
          lowVelocity: Math.min(127, Math.ceil((127 * layer) / length) + 1),
          highVelocity: Math.ceil((127 * (layer + 1)) / length),
        }),
      })),
  );
}

/** One file plays on every key. Several make one instrument if they have different pitches, and otherwise a kit. */
export function zonesFor(dropped: readonly DroppedFile[]): Zone[] {
  const files = [...dropped].sort((first, second) =>
    first.file.localeCompare(second.file, 'en', { numeric: true }),
  );
  if (files.length === 1)
    return spread([{ ...files[0], key: files[0].rootKey ?? keyInName(files[0].file) ?? MIDDLE_C }]);
  // Editors often stamp every file with middle C, so names are asked when the files all agree.
  for (const keyOf of [({ rootKey }: DroppedFile) => rootKey, ({ file }: DroppedFile) => keyInName(file)]) {
    const keyed = files.map((file) => ({ ...file, key: keyOf(file) ?? -1 }));
    const keys = new Set(keyed.map(({ key }) => key));
    if (keys.size > 1 && !keys.has(-1)) return spread(keyed);
  }
  return padsFor(files.map(({ file }) => file));
}

/** A pad for each part of a zone between `cuts`, which are frames of its file. Each cuts off the last, as in the file. */
export function slicesOf(zone: Zone, cuts: readonly number[], beside: readonly Zone[] = []): Zone[] {
  const { file, gainDb, pan, start = 0, end } = zone;
  const starts = [start, ...cuts.filter((frame) => frame > start && frame < (end ?? Infinity))];
  const taken = new Set(beside.map((other) => rangesOf(other).lowKey));
  const choke = Math.min(127, 1 + Math.max(0, ...beside.map((other) => rangesOf(other).choke)));
  return starts.map((frame, index) => {
    const key = freeKey(taken);
    taken.add(key);
    const name = `${zoneName(zone).slice(0, 200)} ${index + 1}`;
    const slice = { file, name, gainDb, pan, start: frame, end: starts[index + 1] ?? end, choke };
    return padOn(
      key,
      Object.fromEntries(Object.entries(slice).filter(([, value]) => value !== undefined)) as typeof slice,
    );
  });
}
