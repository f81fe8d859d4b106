import type { Note } from '../../engine/session/notes/types.ts';
import { host } from '../host/host.svelte.ts';
import { playing } from '../notes/playing.svelte.ts';
import type { Roll } from './roll.svelte.ts';
import { rollSettings } from './settings.ts';

type Struck = readonly Pick<Note, 'key' | 'velocity'>[];

const BRIEF_MS = 260;
/** A larger selection would only be a crash. */
const MOST_KEYS = 8;
let timer: number | undefined;

export function silence(roll: Roll): void {
  clearTimeout(timer);
  if (roll.sounding.length > 0) playing.audition(roll.track.id, []);
  roll.sounding = [];
}

/** They sound until `silence`, or for `ms`. */
export function sound(roll: Roll, notes: Struck, ms?: number): void {
  silence(roll);
  const struck = [...new Map(notes.slice(0, MOST_KEYS).map((note) => [note.key, note])).values()];
  if (struck.length === 0 || roll.track.frozen) return;
  roll.sounding = struck.map(({ key }) => key);
  playing.audition(roll.track.id, struck);
  if (ms !== undefined) timer = window.setTimeout(() => silence(roll), ms);
}

/** Lets the first chord of what is being edited be heard, unless the song is playing it anyway. */
export function hint(roll: Roll, notes: readonly Pick<Note, 'beat' | 'key' | 'velocity'>[]): void {
  if (!rollSettings.auditions.value || host.state.transport.state !== 'stopped') return;
  const chord = notes.slice(0, MOST_KEYS).filter(({ beat }) => beat < notes[0].beat + 1 / 16);
  sound(roll, chord, BRIEF_MS);
}
