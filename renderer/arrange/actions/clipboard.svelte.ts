import { findAllClips } from '../../../engine/session/notes/placed.ts';
import { excerptOf, movedWith, type Excerpt } from '../../../engine/session/timed/excerpt.ts';
import type { Session } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { editAndSelectNew, idsOf, selectedArea } from './targets.ts';

interface Copy {
  readonly excerpt: Excerpt;
  /** Where it was, which need not be at today's rate. */
  readonly sampleRate: number;
  readonly end: number;
  /** How far each of its tracks lay below the first. */
  readonly trackOffsets: readonly number[];
}

function copyOfSelection(session: Session): Copy | null {
  const area = selectedArea(session);
  if (!area || area.end <= area.start || area.tracks.length === 0) return null;
  const excerpt = excerptOf(session, {
    ...area,
    clips: selection.range ? undefined : selection.clips,
    withAutomation: preferences.automationFollowsClips.value,
  });
  const places = excerpt.tracks.map((id) => session.tracks.findIndex((track) => track.id === id));
  const trackOffsets = places.map((place) => place - places[0]);
  return { excerpt, sampleRate: session.sampleRate, end: area.end, trackOffsets };
}

interface Landing {
  readonly at: number;
  /** Absent: the tracks that it came from. */
  readonly firstTrack?: string;
  readonly ripple?: boolean;
}

/** What was pasted is then the selection. Gives its end, or null if it was refused. */
async function lay(session: Session, label: string, copy: Copy, landing: Landing): Promise<number | null> {
  const { excerpt, trackOffsets } = copy;
  const withAutomation = preferences.automationFollowsClips.value;
  const edits = [{ type: 'paste', excerpt, ...landing, withAutomation } as const];
  if (!(await editAndSelectNew(session, { type: 'batch', label, edits })) || !host.session) return null;
  const start = landing.at;
  const end = start + Math.round(excerpt.frames * (session.sampleRate / copy.sampleRate));
  if (excerpt.kind === 'clips') {
    // The far side of a clip that was cut to make room is new as well.
    const added = findAllClips(host.session, selection.clips).map(({ clip }) => clip);
    selection.selectClips(idsOf(added.filter((clip) => clip.start < end)));
    return end;
  }
  const first = session.tracks.findIndex(({ id }) => id === landing.firstTrack);
  const isTarget = (id: string, index: number): boolean =>
    index >= session.tracks.length ||
    (first < 0 ? excerpt.tracks.includes(id) : trackOffsets.includes(index - first));
  selection.selectRange({ start, end }, idsOf(host.session.tracks).filter(isTarget));
  return end;
}

class Clipboard {
  #copy = $state.raw<Copy | null>(null);
  /** Its clips name their files from here, so it is of no use in another session. */
  #folder = $state<string | undefined>();
  #turn: Promise<unknown> = Promise.resolve();

  get isFull(): boolean {
    return this.#copy !== null && this.#folder === host.state.document?.folder;
  }

  copy(session: Session): void {
    this.#copy = copyOfSelection(session);
    this.#folder = host.state.document?.folder;
  }

  /** Keeps what was copied while `move` takes the session, with its audio, to another folder. */
  async keepThrough<Result>(move: () => Promise<Result>): Promise<Result> {
    const [copy, before, folder] = [this.isFull && this.#copy, host.session, this.#folder];
    const result = await move();
    if (copy && before && folder && host.session && folder !== host.state.document?.folder) {
      this.#copy = { ...copy, excerpt: movedWith(copy.excerpt, before, host.session, folder) };
      this.#folder = host.state.document?.folder;
    }
    return result;
  }

  /** At the playhead, on the selected track. A section of several tracks goes back on them, whichever is selected. */
  paste(ripple: boolean): Promise<void> {
    return this.#inTurn(async (session) => {
      if (!this.#copy) return;
      const { kind, tracks } = this.#copy.excerpt;
      const track = session.tracks.find(({ id }) => selection.tracks.includes(id));
      const chosen = track?.id;
      const isOwnGroup = track && track.editGroup !== null && tracks.includes(track.id);
      const keepsTracks = chosen === tracks[0] || isOwnGroup || (kind === 'section' && tracks.length > 1);
      const landing = { at: playhead.frame, firstTrack: keepsTracks ? undefined : chosen, ripple };
      const end = await lay(session, 'Paste', this.#copy, landing);
      if (end !== null && host.state.transport.state === 'stopped') playhead.locate(end);
    });
  }

  /** Repeats the selection straight after itself, and leaves the clipboard as it is. */
  duplicate(): Promise<void> {
    return this.#inTurn(async (session) => {
      const copy = copyOfSelection(session);
      if (copy) await lay(session, 'Duplicate', copy, { at: copy.end });
    });
  }

  /** Each goes on from where the last left the selection and the playhead, however fast the keys come. */
  #inTurn(work: (session: Session) => Promise<void>): Promise<void> {
    const done = this.#turn.then(() => (host.session ? work(host.session) : undefined));
    this.#turn = done.catch(() => undefined);
    return done;
  }
}

export const clipboard = new Clipboard();
