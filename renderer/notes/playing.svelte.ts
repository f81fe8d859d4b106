// Playing the selected track's instrument from the window.
import type { Session, Track } from '../../engine/session/types.ts';
import { host } from '../host/host.svelte.ts';
import { selection } from '../state/selection.svelte.ts';

class Playing {
  /** How many things in the window may play a note at any moment. */
  #playerCount = $state(0);

  /** Keeps the selected track ready to answer at once, until the result is called. It suits an `$effect`. */
  keepReady(): () => void {
    queueMicrotask(() => this.#playerCount++);
    return () => queueMicrotask(() => this.#playerCount--);
  }

  /** These sound in place of those that were last auditioned, so an empty list ends them. */
  audition(track: string, notes: readonly { key: number; velocity: number }[]): void {
    void host.send('auditionNotes', { track, notes: notes.map(({ key, velocity }) => ({ key, velocity })) });
  }

  /** Tells the host which track is played, for as long as the calling component lives. */
  follow(session: () => Session): void {
    const track = $derived(selectedNoteTrack(session())?.id ?? null);
    const isReady = $derived(this.#playerCount > 0);
    $effect(() => void host.send('focusNotes', { track, isReady }));
  }
}

export const playing = new Playing();

export const hasNoteTracks = ({ tracks }: Session): boolean => tracks.some(({ instrument }) => instrument);

export const selectedNoteTrack = ({ tracks }: Session): Track | undefined =>
  tracks.find(({ id, instrument }) => instrument && id === selection.strip);
