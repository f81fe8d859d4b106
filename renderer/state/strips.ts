import { findFader, isTrack } from '../../engine/session/queries.ts';
import type { Fader, Session, Track } from '../../engine/session/types.ts';
import { hasMod } from '../commands/shortcuts.ts';
import { host } from '../host/host.svelte.ts';
import { selection } from './selection.svelte.ts';

type Modifiers = Pick<MouseEvent, 'shiftKey' | 'ctrlKey' | 'metaKey'>;

export function toggled(ids: readonly string[], id: string): string[] {
  return ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id];
}

/** What a click on a strip does. Shift extends the selected tracks, and Ctrl or Command adds or removes one. */
export function selectStrip(id: string, modifiers?: Modifiers): void {
  const ids = host.session?.tracks.map((track) => track.id) ?? [];
  const index = ids.indexOf(id);
  const anchor = ids.indexOf(selection.strip ?? '');
  selection.unaskedTrack = null;
  if (index >= 0 && anchor >= 0 && modifiers?.shiftKey) {
    selection.tracks = ids.slice(Math.min(index, anchor), Math.max(index, anchor) + 1);
  } else if (index >= 0 && modifiers && hasMod(modifiers)) {
    selection.tracks = toggled(selection.tracks, id);
    selection.strip = selection.tracks.at(-1) ?? null;
  } else {
    selection.tracks = index >= 0 ? [id] : [];
    selection.strip = id;
  }
}

export function selectedFader(session: Session): Fader | undefined {
  return selection.strip === null ? undefined : findFader(session, selection.strip);
}

export function selectedTracks(session: Session): Track[] {
  const ids = new Set(selection.tracks);
  return session.tracks.filter(({ id }) => ids.has(id));
}

/** The other tracks that go along with a selected one. Those that a range of time merely covers do not. */
export function tracksSelectedWith(id: string): Track[] {
  if (!host.session || selection.range || !selection.tracks.includes(id)) return [];
  return selectedTracks(host.session).filter((track) => track.id !== id);
}

/** The selected tracks, or the one selected bus, master or VCA. */
export function selectedFaders(session: Session): Fader[] {
  const fader = selectedFader(session);
  return fader && !isTrack(fader) ? [fader] : selectedTracks(session);
}
