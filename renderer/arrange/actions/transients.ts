import { clipEnd } from '../../../engine/session/clips.ts';
import { sourceKey } from '../../../engine/session/sources.ts';
import type { Clip, FrameRange, Session } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { Remembered } from '../../state/remembered.svelte.ts';
import { selectedTracks } from '../../state/strips.ts';
import { goToNearest, type Direction } from './navigate.ts';

/** A short search first, since the next transient is usually near. */
const FIRST_SECONDS = 1;
const MOST_SECONDS = 16;

/** From 0 to 1. Going to transients and splitting at them share it. */
export const transientSensitivity = new Remembered<number>('transientSensitivity', 0.5);

let searches = 0;

async function transientsOf(clip: Clip, { start, end }: FrameRange): Promise<number[]> {
  const { offset, length, loop, channel } = clip;
  const from = Math.max(0, start - clip.start);
  const range = { start: from, end: Math.min(length, end - clip.start) };
  if (range.end <= range.start) return [];
  const query = { key: sourceKey(clip), clip: { offset, length, loop, channel }, range };
  const found = await host.request('transients', { ...query, sensitivity: transientSensitivity.value });
  // The start of a clip counts, since a split at a transient leaves it there.
  return [clip.start, ...Array.from(found, (frame) => clip.start + from + frame)].filter(
    (frame) => frame >= start,
  );
}

/** On the selected tracks. Another search, or a move of the playhead, ends it. */
export async function goToTransient(session: Session, direction: Direction): Promise<void> {
  const clips = selectedTracks(session).flatMap((track) => track.clips.filter(({ mute }) => !mute));
  const [search, from] = [++searches, Math.round(playhead.frame)];
  const isAhead = (at: number) => (clip: Clip) => (direction > 0 ? clipEnd(clip) > at : clip.start < at);
  let at = direction > 0 ? from + 1 : from;
  for (let seconds = FIRST_SECONDS; clips.some(isAhead(at)); seconds = Math.min(MOST_SECONDS, 2 * seconds)) {
    const next = at + direction * seconds * session.sampleRate;
    const range = { start: Math.min(at, next), end: Math.max(at, next) };
    const found = (await Promise.all(clips.map((clip) => transientsOf(clip, range)))).flat();
    const isMoved = host.state.transport.state === 'stopped' && Math.round(playhead.frame) !== from;
    if (search !== searches || isMoved) return;
    if (found.length > 0) return goToNearest(found, direction);
    at = next;
  }
  host.notify({
    level: 'info',
    text: `The selected tracks have no ${direction > 0 ? 'later' : 'earlier'} transient.`,
  });
}
