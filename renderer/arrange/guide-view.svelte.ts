// What the view does by itself.
import { untrack } from 'svelte';
import type { Session, Track } from '../../engine/session/types.ts';
import { host } from '../host/host.svelte.ts';
import { playhead } from '../state/playhead.svelte.ts';
import { preferences } from '../state/preferences.svelte.ts';
import { fitSession, fitTracks } from './actions/navigate.ts';
import { interaction } from './interaction.svelte.ts';
import { layout } from './layout.svelte.ts';
import { TWO_LINE_HEIGHT } from './rows.ts';
import { lanesOf } from './takes.ts';
import { viewport } from './viewport.svelte.ts';

const MAX_FITTED_HEIGHT = 132;

/** On opening, and when the first audio is imported. A first take, or a clip that is drawn, leaves the view alone. */
function fitFirstAudio(session: () => Session): void {
  const isMeasured = $derived(viewport.width > 0);
  const hasAudio = $derived(layout.endFrame > 0);
  /** A clip that was written by hand has no length until its file has been read. */
  const hasLengths = $derived(session().tracks.every(({ clips }) => clips.every(({ length }) => length > 0)));
  let isOpening = true;
  $effect(() => {
    void [hasAudio, hasLengths];
    if (!isMeasured) return;
    untrack(() => {
      const { tracks } = session();
      const isImported = tracks.some(
        ({ clips, noteClips }) => clips.length > 0 || noteClips.some(({ notes }) => notes.length > 0),
      );
      if (!isOpening && (!isImported || tracks.some(({ armed }) => armed))) return;
      isOpening = false;
      fitSession(session());
      fitTracks(session(), TWO_LINE_HEIGHT, MAX_FITTED_HEIGHT);
    });
  });
}

/** A view that has been scrolled away from the playhead is left alone until the playhead is in it again. */
function followPlayhead(): void {
  const isRolling = $derived(host.state.transport.state !== 'stopped');
  let lastFrame = 0;
  let wasRolling = false;
  $effect(() => {
    const { frame } = playhead;
    const isStarting = isRolling && !wasRolling;
    untrack(() => {
      const isFollowed = isStarting || viewport.shows({ start: lastFrame, end: lastFrame });
      if (isRolling && isFollowed && preferences.followPlayhead.value && !interaction.isDragging)
        viewport.revealFrame(frame);
    });
    [lastFrame, wasRolling] = [frame, isRolling];
  });
}

function revealTakes(track: string): void {
  layout.setTakesShown(track, true);
  viewport.revealRow(layout.rows.findLast(({ kind, fader }) => kind === 'take' && fader.id === track));
  viewport.revealRow(layout.rowOf(track));
}

/** A pass that covers another opens the track's take lanes, so that it is plain that nothing was lost. */
function showNewTakes(session: () => Session): void {
  let before: readonly Track[] = [];
  $effect(() => {
    const { tracks } = session();
    for (const [index, track] of tracks.entries()) {
      if (
        before[index]?.id === track.id &&
        lanesOf(session(), track).length > lanesOf(session(), before[index]).length
      )
        untrack(() => revealTakes(track.id));
    }
    before = tracks;
  });
}

/** Lasts as long as the calling component. */
export function guideView(session: () => Session): void {
  fitFirstAudio(session);
  followPlayhead();
  showNewTakes(session);
}
