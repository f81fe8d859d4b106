/* eslint-disable svelte/prefer-svelte-reactivity -- Sets and maps are replaced here, never changed in place. */
import { keyNamesOf } from '../../engine/instruments/key-names.ts';
import { USUAL_VELOCITY, endBeatOf } from '../../engine/session/notes/parts.ts';
import { findNoteClips, type Placed } from '../../engine/session/notes/placed.ts';
import type {
  BeatRange,
  ControlLane,
  Note,
  NoteClip,
  NoteControl,
} from '../../engine/session/notes/types.ts';
import { colorOf } from '../../engine/session/queries.ts';
import type { Session, Track } from '../../engine/session/types.ts';
import { tempoMapOf } from '../../engine/tempo/tempo-map.ts';
import { keyLabel } from '../instruments/keys.ts';
import { selection } from '../state/selection.svelte.ts';
import { GRID_STEPS, Grid, heardRangeOf, shiftOf } from './grid.ts';
import { Rows, foldedRows } from './rows.ts';
import { chosenScale, rollSettings } from './settings.ts';
import { RollView } from './view.svelte.ts';

export interface Cell {
  readonly beat: number;
  readonly key: number;
}

/** What a gesture has made of the clip so far. Only its end is sent to the host, so a drag costs the same in any song. */
export interface Draft {
  readonly notes?: readonly Note[];
  /** The ids of those that it replaces or takes away. */
  readonly hidden?: ReadonlySet<number>;
  /** All the points of the lane that is shown. */
  readonly controls?: readonly NoteControl[];
  readonly heard?: BeatRange;
}

interface Look {
  readonly showsSteps?: boolean;
  readonly isFolded?: boolean;
  /** Null is velocity. */
  readonly lane?: ControlLane | null;
}

/** By track. They last until the window closes. */
let looks = $state.raw<ReadonlyMap<string, Look>>(new Map());

function countBefore(notes: readonly Note[], beat: number): number {
  let low = 0;
  for (let high = notes.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (notes[middle].beat < beat) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The piano roll, while it shows one clip. */
export class Roll {
  readonly view = new RollView(() => this.rows.keys.length);
  #read!: () => Placed<NoteClip> & { readonly session: Session };
  /** A folded row stays when its last note goes, or the rows would jump under the pointer. */
  readonly #usedKeys = new Set<number>();

  selected = $state.raw<ReadonlySet<number>>(new Set());
  /** Where keys act. */
  cursor = $state.raw<Cell>({ beat: 0, key: 60 });
  /** The other corner of a selection that is being made with keys. */
  anchor: Cell | null = null;
  draft = $state.raw<Draft | null>(null);
  marquee = $state.raw<(BeatRange & { readonly top: number; readonly bottom: number }) | null>(null);
  /** The cell under the pointer. */
  hover = $state.raw<Cell | null>(null);
  /** The keys that are being auditioned. */
  sounding = $state.raw<readonly number[]>([]);
  /** A new note is like the last that was touched, for as long as the grid stays. */
  pen = $state.raw({ beats: 0, step: 0, velocity: USUAL_VELOCITY });
  /** A new object each time, so that the same words are spoken again. */
  message = $state.raw({ text: '' });

  readonly session: Session = $derived(this.#read().session);
  readonly track: Track = $derived(this.#read().track);
  readonly clip: NoteClip = $derived(this.#read().clip);
  readonly color: string = $derived(colorOf(this.session, this.track));
  readonly #map = $derived(tempoMapOf(this.session));
  readonly #shift = $derived(shiftOf(this.clip));
  readonly grid: Grid = $derived(new Grid(this.#map, this.#shift, GRID_STEPS[rollSettings.grid.value]));
  readonly heard: BeatRange = $derived(this.draft?.heard ?? heardRangeOf(this.clip));
  readonly #instrument = $derived(this.track.instrument);
  readonly #names = $derived(this.#instrument ? keyNamesOf(this.#instrument) : new Map<number, string>());
  readonly isKit: boolean = $derived(this.#names.size > 0);
  readonly scale: ReadonlySet<number> | null = $derived(this.isKit ? null : chosenScale());
  readonly #look: Look = $derived(looks.get(this.track.id) ?? {});
  readonly showsSteps: boolean = $derived(this.#look.showsSteps ?? this.isKit);
  readonly isFolded: boolean = $derived(this.#look.isFolded ?? this.isKit);
  readonly lane: ControlLane | null = $derived(this.#look.lane ?? null);
  readonly rows: Rows = $derived.by(() => {
    if (!this.isFolded) return new Rows();
    for (const { key } of this.clip.notes) this.#usedKeys.add(key);
    const kit = { keys: this.#names.keys(), isGeneral: this.#instrument?.type === 'soundfont' };
    return foldedRows(this.#usedKeys, this.isKit ? kit : null, this.scale);
  });
  /** A copy, because V8 slices and filters a frozen list several times slower. */
  readonly #notes = $derived([...this.clip.notes]);
  /** In the clip's order. */
  readonly selectedNotes: readonly Note[] = $derived.by(() => {
    const { selected } = this;
    return selected.size === 0 ? [] : this.#notes.filter(({ id }) => selected.has(id));
  });
  readonly #hidden = $derived(this.draft?.hidden);
  readonly #unhidden = $derived.by(() => {
    const hidden = this.#hidden;
    return hidden ? this.#notes.filter(({ id }) => !hidden.has(id)) : this.#notes;
  });
  readonly #longestBeats = $derived(this.#notes.reduce((most, { beats }) => Math.max(most, beats), 0));
  /** Those near the time in view as a gesture has them, and then those of them that are painted over as selected. */
  readonly notesInView: readonly (readonly Note[])[] = $derived.by(() => {
    const { view, draft } = this;
    const [start, end] = [view.startBeat - this.grid.step, view.endBeat + this.grid.step];
    const near = (notes: readonly Note[]): Note[] => this.notesNear(start, end, notes);
    const drafted = draft?.notes?.filter(({ beat, beats }) => beat < end && beat + beats > start);
    return [near(this.#unhidden), drafted ?? (this.#hidden ? [] : near(this.selectedNotes))];
  });
  readonly lastBeat: number = $derived(
    this.#notes.reduce((last, note) => Math.max(last, note.beat + note.beats), heardRangeOf(this.clip).end),
  );
  readonly newBeats: number = $derived(
    this.showsSteps || this.pen.step !== this.grid.step ? this.grid.step : this.pen.beats,
  );

  constructor(read: () => Placed<NoteClip> & { readonly session: Session }) {
    this.#read = read;
  }

  /** What a command on many notes acts on: with none selected, all. */
  get targets(): readonly Note[] {
    return this.selectedNotes.length > 0 ? this.selectedNotes : this.clip.notes;
  }

  /** All that sound between two beats, and maybe some that end before. */
  notesNear(start: number, end: number, among: readonly Note[] = this.#notes): Note[] {
    return among.slice(countBefore(among, start - this.#longestBeats), countBefore(among, end));
  }

  nameOf(key: number): string {
    return this.#names.get(key) ?? keyLabel(key);
  }

  changeLook(changes: Look): void {
    looks = new Map([...looks, [this.track.id, { ...this.#look, ...changes }]]);
  }

  select(notes: readonly { readonly id: number }[]): void {
    this.selected = new Set(notes.map(({ id }) => id));
    this.anchor = null;
  }

  takeAsPen({ beats, velocity }: Note): void {
    this.pen = { beats, velocity, step: this.grid.step };
  }

  say(text: string): void {
    this.message = { text };
  }
}

/** The roll that is on the screen, for the commands. */
export const openRoll = new (class {
  current = $state.raw<Roll | null>(null);
  /** Set to have the roll take the keyboard as soon as it shows. */
  wantsFocus = $state(false);
})();

/** The selected note clip. Failing that, one of the selected track: the last that was shown, or the nearest to a beat. */
export function clipToShow(
  session: Session,
  lastId: string | undefined,
  beat: number,
): Placed<NoteClip> | null {
  const selected = findNoteClips(session, selection.clips);
  const trackIndex = session.tracks.findIndex(({ id }) => id === selection.strip);
  const track = session.tracks[trackIndex] as Track | undefined;
  const own = selected.filter((placed) => !track?.instrument || placed.track === track);
  if (own.length > 0) return own.find(({ clip }) => clip.id === lastId) ?? own[0];
  const clips = track?.noteClips ?? [];
  const clip =
    clips.find(({ id }) => id === lastId) ?? clips.find((other) => endBeatOf(other) > beat) ?? clips.at(-1);
  return track && clip ? { track, trackIndex, clip } : null;
}
