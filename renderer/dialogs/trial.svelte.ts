import { untrack } from 'svelte';
import { describeError } from '../../engine/errors.ts';
import type { AudioTask } from '../../engine/offline/types.ts';
import { clipEnd } from '../../engine/session/clips.ts';
import { areEqual } from '../../engine/session/diff.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { allClipsOf, type AnyClip } from '../../engine/session/notes/placed.ts';
import type { FrameRange, Session } from '../../engine/session/types.ts';
import { host } from '../host/host.svelte.ts';
import { playhead } from '../state/playhead.svelte.ts';

/** What a dialog would do. */
export type Work =
  { readonly edit: Edit; readonly task?: never } | { readonly task: AudioTask; readonly edit?: never };

export const doWork = ({ edit, task }: Work): Promise<boolean> =>
  edit ? host.edit(edit) : host.send('runTask', { task });

/** A knob that is being turned is left to settle for this long. */
const SETTLING_MS = 250;

/** The time that the new or changed clips take up. */
function changedSpan(before: Session, after: Session): FrameRange | null {
  const clipsOf = (session: Session): AnyClip[] =>
    session.tracks.flatMap((track) => allClipsOf(session, track));
  const known = new Map(clipsOf(before).map((clip) => [clip.id, clip]));
  const changed = clipsOf(after).filter((clip) => !areEqual(clip, known.get(clip.id)));
  if (changed.length === 0) return null;
  return {
    start: changed.reduce((frame, { start }) => Math.min(frame, start), Infinity),
    end: changed.reduce((frame, clip) => Math.max(frame, clipEnd(clip)), 0),
  };
}

export interface TrialOptions {
  /** Null while there is nothing to try. It may throw the reason. */
  work(): Work | null;
  /** What to play. The default is the clips that change, from the playhead if that is among them. */
  span?(): FrameRange;
  /** The timeline shows the result from the start, and not only once it has been played. */
  readonly isEager?: boolean;
}

/** A dialog's work, shown in the timeline and played in the mix, but not kept. It lasts as long as the calling component. */
export class Trial {
  problem = $state('');
  warnings = $state.raw<readonly string[]>([]);
  /** From a press on Preview until the sound starts. */
  isPreparing = $state(false);
  readonly #options: TrialOptions;
  readonly #before = host.session;
  readonly #restFrame = Math.round(playhead.frame);
  /** The work that the host was last given, and whether it was taken up. */
  #tried: { readonly work: Work; readonly isShown: Promise<boolean> } | null = null;
  #hasPlayed = false;
  #playCount = 0;

  constructor(options: TrialOptions) {
    this.#options = options;
    $effect(() => {
      const work = this.#work;
      if (!options.isEager && this.#tried === null) return;
      const timer = setTimeout(
        () => this.#follow(work),
        untrack(() => (this.#tried ? SETTLING_MS : 0)),
      );
      return () => clearTimeout(timer);
    });
    $effect(() => () => this.#end());
  }

  get isPlaying(): boolean {
    return this.isPreparing || host.state.transport.state === 'playing';
  }

  async play(): Promise<void> {
    const count = ++this.#playCount;
    this.isPreparing = true;
    if ((await this.#show(this.#work)) && count === this.#playCount) await this.#roll();
    if (count === this.#playCount) this.isPreparing = false;
  }

  stop(): void {
    this.#playCount++;
    this.isPreparing = false;
    void host.send('stop', {});
  }

  get #work(): Work | null {
    try {
      return this.#options.work();
    } catch (error) {
      this.problem = describeError(error);
      return null;
    }
  }

  #follow(work: Work | null): void {
    if (areEqual(work, this.#tried?.work)) return;
    void (this.#hasPlayed && this.isPlaying ? this.play() : this.#show(work));
  }

  #show(work: Work | null): Promise<boolean> {
    if (this.#tried && areEqual(work, this.#tried.work)) return this.#tried.isShown;
    const isShown = host.request('tryOut', { ...work, fadeCuts: host.fadesCuts() }).then(
      (result) => {
        if (work) this.problem = '';
        this.warnings = result?.warnings ?? [];
        if (result === null && this.#tried?.isShown === isShown) this.#tried = null;
        return result !== null;
      },
      (error: unknown) => ((this.problem = describeError(error)), false),
    );
    this.#tried = work && { work, isShown };
    return isShown;
  }

  async #roll(): Promise<void> {
    const changed = this.#before && host.session && changedSpan(this.#before, host.session);
    const rest = this.#restFrame;
    const isAmong = !changed || (rest > changed.start && rest < changed.end);
    const { start, end } = this.#options.span?.() ?? {
      start: isAmong ? rest : changed.start,
      end: changed?.end,
    };
    this.#hasPlayed = true;
    await host.send('stop', {});
    await host.send('locate', { frame: start });
    await host.send('play', end === undefined ? {} : { untilFrame: end });
  }

  #end(): void {
    this.#playCount++;
    if (!host.session) return;
    void host.send('tryOut', {});
    if (!this.#hasPlayed) return;
    void host.send('stop', {});
    void host.send('locate', { frame: this.#restFrame });
  }
}
