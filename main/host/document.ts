import { unwatchFile, watchFile } from 'node:fs';
import { WavedeskError, describeError } from '../../engine/errors.ts';
import type { TransportStatus } from '../../engine/realtime/types.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { labelOf } from '../../engine/session/edits/registry.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { withKnownParams } from '../../engine/session/plugins.ts';
import { thawedStrips } from '../../engine/session/sound.ts';
import { measureClips } from '../../engine/session/sources.ts';
import { withTouched } from '../../engine/session/touched.ts';
import type { Session } from '../../engine/session/types.ts';
import { SourceLibrary } from '../../engine/sources/library.ts';
import type { SessionStore } from '../../engine/store/store.ts';
import type { Notice } from './api.ts';
import { aimAtLanes } from './automation-moves.ts';
import { noteAutomation, recoverAutomation } from './automation-note.ts';
import { AutomationRecorder } from './automation-recorder.ts';
import { removeScratch } from './scratch.ts';
import { sideEffectsOf } from './side-effects.ts';

const AUTOSAVE_DELAY_MS = 1000;
const HAND_EDIT_POLL_MS = 1000;
/** A run of moves from a MIDI controller becomes one undo step once it has paused this long. */
const CONTROLLER_PAUSE_MS = 400;

export interface DocumentListener {
  /** The shown session, the history or the sources may have changed. */
  onChange(): void;
  onNotice(notice: Notice): void;
  /** The session's folder has been moved or deleted. */
  onDisplaced(): void;
  playheadFrame(): number;
}

/** The open session: what is stored, and on top of it what is only being tried, which is seen and heard but not kept. */
export class Document {
  readonly store: SessionStore;
  readonly automation = new AutomationRecorder({
    session: () => this.committed,
    commit: (edit) => this.#orTell('The automation was not kept', () => this.commit(edit)),
    note: (edits) =>
      this.#orTell('The automation that is being recorded would not outlast a crash', () =>
        noteAutomation(this.store.folder, this.committed.sampleRate, edits),
      ),
  });
  sources: SourceLibrary;
  /** The stored session, with the lengths of clips that run to the end of their source, and plug-ins' own ids. */
  committed: Session;
  /** That, with any gesture that is under way. */
  shown: Session;

  readonly #listener: DocumentListener;
  readonly #controllerMoves = new Map<string, Edit>();
  #preview: Edit | null = null;
  /** A dialog's work. Unlike a drag's preview, it has its sources made. */
  #trial: Edit | null = null;
  #autosave: NodeJS.Timeout | undefined;
  #controllerPause: NodeJS.Timeout | undefined;

  constructor(store: SessionStore, listener: DocumentListener) {
    this.store = store;
    this.#listener = listener;
    store.onWarning = (text) => listener.onNotice({ level: 'warning', text });
    this.committed = this.shown = store.session;
    this.sources = this.#openSources();
    this.sources.request(store.session);
    watchFile(store.file, { interval: HAND_EDIT_POLL_MS, persistent: false }, this.#takeHandEdit);
    this.#scheduleSave();
  }

  /** One undo step, which is on the disk when this returns. It ends any preview. */
  edit(edit: Edit): void {
    this.#preview = this.#trial = null;
    this.#commitControllerMoves();
    const stored = this.store.session;
    try {
      const rest = this.automation.take(edit, this.#frame, false);
      if (rest) this.#commitMoves(rest);
    } finally {
      // Storing has done it already.
      if (this.store.session === stored) this.refresh();
    }
  }

  /** One undo step that leaves a gesture under way alone, for work that finishes in the background. */
  commit(edit: Edit): void {
    const before = this.committed;
    const after = withKnownParams(applyEdit(before, edit));
    this.replace(withTouched(labelOf(before, edit), before, after), after);
    for (const text of sideEffectsOf(edit, before, after))
      this.#listener.onNotice({ level: 'warning', text });
    this.#tellOfThawing(before, after);
  }

  replace(label: string, session: Session): void {
    if (session === this.committed) return;
    this.#trial = null;
    this.store.commit(label, session);
    this.#afterStoring();
  }

  preview(edit: Edit | null): void {
    if (edit === null) this.automation.cancelHeld();
    this.#preview = edit && this.automation.take(edit, this.#frame, true);
    this.refresh();
  }

  /** An edit that cannot be made is refused. */
  tryOut(edit: Edit | null): void {
    if (edit === this.#trial) return;
    if (edit) applyEdit(this.committed, edit);
    this.#trial = edit;
    this.refresh();
  }

  /** Automation is recorded while the transport rolls. A control that is already held counts from the start. */
  followTransport({ state, frame }: TransportStatus): void {
    const at = Math.max(0, Math.round(frame));
    if (state === 'count-in') return;
    if (state === 'stopped') this.automation.stop(at);
    else this.automation.start(at);
    if (this.#preview) this.preview(this.#preview);
  }

  recoverAutomation(): void {
    this.#orTell('The automation that a crash cut off was not recovered', () =>
      recoverAutomation(this.store.folder, this.committed.sampleRate, (edit) => {
        this.commit(edit);
        this.#listener.onNotice({
          level: 'info',
          text: 'The automation that a crash cut off has been recovered.',
        });
      }),
    );
  }

  /** A move from a MIDI controller, which has no start or end. */
  moveFromController(edit: Extract<Edit, { type: 'setParam' }>): void {
    if (this.automation.take(edit, this.#frame, false))
      this.#controllerMoves.set(JSON.stringify([edit.strip, edit.param]), edit);
    clearTimeout(this.#controllerPause);
    this.#controllerPause = setTimeout(() => this.#commitControllerMoves(), CONTROLLER_PAUSE_MS);
    this.refresh();
  }

  /** `position` is given the present place in the history, after any MIDI moves have become a step. */
  goTo(position: (current: number) => number): void {
    this.#preview = this.#trial = null;
    this.#commitControllerMoves();
    if (this.store.goTo(position(this.store.history.position))) this.#afterStoring();
    else this.refresh();
  }

  save(): void {
    clearTimeout(this.#autosave);
    const keptAt = this.store.save();
    if (keptAt === null) return;
    this.#listener.onNotice({
      level: 'warning',
      text: `session.json was changed by something else. That version is kept as ${keptAt}.`,
    });
  }

  /** Works out the shown session again. */
  refresh(): void {
    const stored = this.store.session;
    if (stored.sampleRate !== this.committed.sampleRate) {
      void this.sources.close();
      this.sources = this.#openSources();
    }
    if (!this.#trial) this.sources.request(stored);
    this.committed = withKnownParams(measureClips(stored, this.sources.lookup));
    const gestures = [...this.#controllerMoves.values(), ...(this.#preview ? [this.#preview] : [])];
    const overlays = [
      ...(this.#trial ? [this.#trial] : []),
      ...this.automation.overlay(),
      ...gestures.flatMap((edit) => aimAtLanes(this.committed, edit, this.#frame) ?? []),
    ];
    this.shown = overlays.reduce(applyIfPossible, this.committed);
    if (this.#trial) this.sources.request(this.shown);
    this.#listener.onChange();
  }

  async close(): Promise<void> {
    this.#commitControllerMoves();
    clearTimeout(this.#autosave);
    unwatchFile(this.store.file, this.#takeHandEdit);
    await this.sources.close();
    removeScratch(this.store.folder);
    this.store.close();
  }

  #openSources(): SourceLibrary {
    return new SourceLibrary(this.store.folder, this.store.session.sampleRate, () => this.refresh());
  }

  #afterStoring(): void {
    this.#scheduleSave();
    this.refresh();
  }

  #scheduleSave(): void {
    clearTimeout(this.#autosave);
    this.#autosave = setTimeout(() => {
      this.#takeHandEdit();
      if (this.store.isDisplaced) return;
      this.#orTell('session.json could not be saved; your edits are safe in the history', () => this.save());
    }, AUTOSAVE_DELAY_MS);
  }

  readonly #takeHandEdit = (): void => {
    if (this.store.isDisplaced) return this.#listener.onDisplaced();
    const before = this.store.session;
    this.#orTell(
      'The change to session.json was not loaded',
      () => this.store.reload() && this.#afterStoring(),
    );
    this.#tellOfThawing(before, this.store.session);
  };

  get #frame(): number {
    return Math.max(0, Math.round(this.#listener.playheadFrame()));
  }

  #commitMoves(edit: Edit): void {
    const refuse = (text: string): void => this.#listener.onNotice({ level: 'info', text });
    const aimed = aimAtLanes(this.committed, edit, this.#frame, refuse);
    if (aimed) this.commit(aimed);
  }

  #commitControllerMoves(): void {
    clearTimeout(this.#controllerPause);
    const moves = [...this.#controllerMoves.values()];
    this.#controllerMoves.clear();
    if (moves.length === 0) return;
    const edit: Edit =
      moves.length === 1 ? moves[0] : { type: 'batch', label: 'Move MIDI controls', edits: moves };
    this.#orTell('A change was not kept', () => this.#commitMoves(edit));
  }

  #tellOfThawing(before: Session, after: Session): void {
    const thawed = thawedStrips(before, after).map(({ name }) => name);
    if (thawed.length > 0)
      this.#listener.onNotice({
        level: 'info',
        text: `Unfroze ${thawed.join(', ')}, so that the change is heard.`,
      });
  }

  #orTell(failure: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#listener.onNotice({ level: 'error', text: `${failure}: ${describeError(error)}` });
    }
  }
}

/** A gesture whose target has gone, or that has strayed somewhere impossible, shows nothing. */
function applyIfPossible(session: Session, edit: Edit): Session {
  try {
    return applyEdit(session, edit);
  } catch (error) {
    if (error instanceof WavedeskError) return session;
    throw error;
  }
}
