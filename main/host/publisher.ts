import type { MeterFrame } from '../../engine/realtime/types.ts';
import { areEqual, diff } from '../../engine/session/diff.ts';
import type { Session } from '../../engine/session/types.ts';
import type { HostEvent, HostState, Notice } from './api.ts';
import { log } from './log.ts';

export type HostListener = (event: HostEvent) => void;

/** Holds what the windows have been told, and tells them only what changes. */
export class Publisher {
  state: HostState;
  session: Session | null = null;
  readonly #listeners = new Set<HostListener>();
  /** Notices from before a window has connected, such as what opening a session had to repair. */
  #unheard: Notice[] | null = [];

  constructor(state: HostState) {
    this.state = state;
  }

  get hasListeners(): boolean {
    return this.#listeners.size > 0;
  }

  subscribe(listener: HostListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** A window is ready to show notices. */
  deliverUnheard(): void {
    for (const notice of this.#unheard ?? []) this.#send({ type: 'notice', ...notice });
    this.#unheard = null;
  }

  update(wanted: Partial<HostState>): void {
    const changed = Object.entries(wanted).filter(
      ([key, value]) => !areEqual(this.state[key as keyof HostState], value),
    );
    if (changed.length === 0) return;
    const changes = Object.fromEntries(changed);
    this.state = { ...this.state, ...changes };
    this.#send({ type: 'state', changes });
  }

  /** Another session altogether, or none. */
  replaceSession(session: Session | null): void {
    this.session = session;
    this.#send({ type: 'session', session });
  }

  updateSession(session: Session): void {
    const patches = diff(this.session ?? session, session);
    this.session = session;
    if (patches.length > 0) this.#send({ type: 'patches', patches });
  }

  frame(frame: MeterFrame): void {
    this.#send({ type: 'frame', frame });
  }

  notify({ level, text }: Notice): void {
    log(level, text);
    if (this.#unheard) this.#unheard.push({ level, text });
    else this.#send({ type: 'notice', level, text });
  }

  #send(event: HostEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
