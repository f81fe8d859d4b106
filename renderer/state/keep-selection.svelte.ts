import { untrack } from 'svelte';
import { findFader, isTrack } from '../../engine/session/queries.ts';
import { findAllClips } from '../../engine/session/notes/placed.ts';
import type { Session } from '../../engine/session/types.ts';
import { host } from '../host/host.svelte.ts';
import { selection } from './selection.svelte.ts';
import { selectedFader, selectedTracks, selectStrip } from './strips.ts';

function forgetWhatIsGone(session: Session): void {
  if (selection.clips.length > 0) {
    const clips = findAllClips(session, selection.clips);
    if (clips.length < selection.clips.length) selection.clips = clips.map(({ clip }) => clip.id);
  }
  const tracks = selectedTracks(session);
  if (tracks.length < selection.tracks.length) selection.tracks = tracks.map(({ id }) => id);
  if (selection.tracks.length === 0) selection.range = null;
  const { laneRange } = selection;
  if (
    laneRange &&
    !findFader(session, laneRange.strip)?.automation.some(({ param }) => param === laneRange.param)
  )
    selection.laneRange = null;
  if (selectedFader(session)) return;
  selection.unaskedTrack = selection.tracks.length > 0 ? null : (session.tracks[0]?.id ?? null);
  if (selection.unaskedTrack !== null) selection.tracks = [selection.unaskedTrack];
  selection.strip = selection.tracks[0] ?? null;
}

/** Keeps the selection true to the session and to itself, for as long as the calling component lives. */
export function keepSelectionValid(): void {
  selection.clear();
  selection.tracks = [];
  selection.strip = null;
  $effect(() => {
    const { session } = host;
    if (session) untrack(() => forgetWhatIsGone(session));
  });
  $effect(() => {
    const { strip } = selection;
    untrack(() => {
      const fader = host.session && selectedFader(host.session);
      if (strip !== null && fader && isTrack(fader) && !selection.tracks.includes(strip)) selectStrip(strip);
    });
  });
}
