import { applyPatches, enablePatches } from 'immer';
import { describeError } from '../../engine/errors.ts';
import type { MeterFrame } from '../../engine/realtime/types.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { sourceKey } from '../../engine/session/sources.ts';
import type { Session, SourceLookup } from '../../engine/session/types.ts';
import type {
  HostEvent,
  HostFacts,
  HostState,
  Method,
  Notice,
  ParamsOf,
  ResultOf,
} from '../../main/host/api.ts';
import { learnPlugins } from '../plugins/known.svelte.ts';
import { openConnection, type Connection } from './connection.ts';

enablePatches();

const ENDS_PREVIEW: readonly Method[] = ['edit', 'undo', 'redo', 'goToHistory'];

/**
 * The window's copy of what the host holds. Everything is replaced, never changed in place, so `$derived` values
 * of untouched parts stay as they are. `facts` and `state` are there once `connect` has resolved.
 */
class HostMirror {
  facts = $state.raw() as HostFacts;
  state = $state.raw() as HostState;
  session = $state.raw<Session | null>(null);
  notices = $state.raw<readonly Notice[]>([]);
  /** Why the host cannot be reached, once it cannot. */
  disconnection = $state<string | null>(null);
  /** What is shown and played without being kept. */
  previewed = $state.raw<Edit | null>(null);

  #connection!: Connection;
  #frameListeners: ((frame: MeterFrame) => void)[] = [];
  readonly #hostNotices = new WeakSet<Notice>();
  #isPreviewInFlight = false;
  #nextPreview: Edit | undefined;

  async connect(): Promise<void> {
    this.#connection = openConnection(
      (event) => this.#receive(event),
      (reason) => (this.disconnection = reason),
    );
    ({ facts: this.facts, state: this.state, session: this.session } = await this.request('connect', {}));
    learnPlugins(this.state.pluginDescriptions);
  }

  /** Rejects with a message that is fit to show. */
  async request<Name extends Method>(method: Name, params: ParamsOf<Name>): Promise<ResultOf<Name>> {
    if (ENDS_PREVIEW.includes(method)) this.previewed = null;
    const answer = await this.#connection.request(method, $state.snapshot(params) as object);
    if ('error' in answer) throw new Error(answer.error);
    return answer.result as ResultOf<Name>;
  }

  /** A request whose refusal is shown as a notice. Resolves to whether it succeeded. */
  async send<Name extends Method>(method: Name, params: ParamsOf<Name>): Promise<boolean> {
    try {
      await this.request(method, params);
      return true;
    } catch (error) {
      this.notify({ level: 'error', text: describeError(error) });
      return false;
    }
  }

  /** Whether an edit fades the edges that it exposes. The preferences, which depend on this object, say. */
  fadesCuts = (): boolean => true;

  /** One undo step. It ends any preview. `session` is up to date when this resolves. */
  edit(edit: Edit): Promise<boolean> {
    this.#nextPreview = undefined;
    return this.send('edit', { edit, fadeCuts: this.fadesCuts() });
  }

  /** Call it as often as the pointer moves, with the whole gesture so far: only the latest is sent. */
  preview(edit: Edit): void {
    this.previewed = this.#nextPreview = edit;
    if (!this.#isPreviewInFlight) void this.#sendPreviews();
  }

  cancelPreview(): void {
    this.#nextPreview = undefined;
    this.previewed = null;
    void this.send('preview', { edit: null });
  }

  /** Frames bypass Svelte's reactivity, because they are drawn on canvases. Returns a function that stops listening. */
  onFrame(listener: (frame: MeterFrame) => void): () => void {
    this.#frameListeners = [...this.#frameListeners, listener];
    return () => (this.#frameListeners = this.#frameListeners.filter((other) => other !== listener));
  }

  readonly lookupSource: SourceLookup = (source) => {
    const status = this.state.sources[sourceKey(source)];
    return status?.state === 'ready' ? status : undefined;
  };

  notify(notice: Notice): void {
    this.notices = [...this.notices.filter(({ text }) => text !== notice.text), notice];
  }

  dismiss(notice: Notice): void {
    this.notices = this.notices.filter((other) => other !== notice);
  }

  async #sendPreviews(): Promise<void> {
    this.#isPreviewInFlight = true;
    for (let edit = this.#nextPreview; edit; edit = this.#nextPreview) {
      this.#nextPreview = undefined;
      // A refused preview shows nothing; the edit that ends the gesture says why.
      await this.request('preview', { edit }).catch(() => undefined);
    }
    this.#isPreviewInFlight = false;
  }

  /** Notices end with their session. What the host says between two sessions, and of the device, still holds. */
  #turnTo(session: Session | null): void {
    const stillHolds = (notice: Notice): boolean =>
      notice.text === this.state.device.problem || (session !== null && this.#hostNotices.has(notice));
    this.notices = this.notices.filter(stillHolds);
    this.session = session;
    this.previewed = null;
  }

  #receive(event: HostEvent): void {
    if (event.type === 'notice') {
      this.#hostNotices.add(event);
      this.notify(event);
    } else if (!this.state) return;
    else if (event.type === 'state') {
      learnPlugins(event.changes.pluginDescriptions);
      this.state = { ...this.state, ...event.changes };
    } else if (event.type === 'session') this.#turnTo(event.session);
    else if (event.type === 'patches') this.session &&= applyPatches(this.session, event.patches);
    else for (const listener of this.#frameListeners) listener(event.frame);
  }
}

export const host = new HostMirror();
