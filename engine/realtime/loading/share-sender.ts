import type { PreparedEffects } from '../../graph/plan-types.ts';
import { valueChanges } from '../../graph/values.ts';
import type { ScheduledGroup } from '../../scheduler/group.ts';
import { areEqual } from '../../session/diff.ts';
import type { SendRings } from '../outboard/patchbay.ts';
import type { ShareCommand, ShareSettings } from '../protocol.ts';
import type { ValueEvent } from '../rings/command-ring.ts';
import type { InputHistories } from '../rings/input-history.ts';
import type { PageMemory } from '../rings/page-ring.ts';
import type { Readiness } from '../rings/readiness.ts';

/** The way to one render thread. */
export interface ThreadLink {
  readonly isUp: boolean;
  send(command: ShareCommand): void;
  sendValue(event: ValueEvent): void;
}

/** All that one render thread should have. Each map is the same object for as long as it holds the same. */
export interface ShareState {
  readonly groups: readonly ScheduledGroup[];
  readonly settings: ShareSettings;
  readonly pages: ReadonlyMap<string, PageMemory>;
  readonly inputs: InputHistories;
  readonly sends: SendRings;
  readonly prepared: PreparedEffects;
}

/** The moves that turn one group into another, or null if it takes more than moves. */
function eventsBetween(before: ScheduledGroup | undefined, after: ScheduledGroup): ValueEvent[] | null {
  if (before === undefined || !areEqual({ ...before, strips: after.strips }, after)) return null;
  const events: ValueEvent[] = [];
  for (const [strip, plan] of after.strips.entries()) {
    const changes = areEqual(before.strips[strip], plan) ? [] : valueChanges(before.strips[strip], plan);
    if (changes === null) return null;
    for (const change of changes) events.push({ type: 'value', group: after.id, strip, ...change });
  }
  return events;
}

/** Remembers what one render thread has been told, and tells it only what has changed. */
export class ShareSender {
  readonly #thread: number;
  readonly #link: ThreadLink;
  readonly #readiness: Readiness;
  #sent: ShareState | null = null;

  constructor(thread: number, link: ThreadLink, readiness: Readiness) {
    this.#thread = thread;
    this.#link = link;
    this.#readiness = readiness;
  }

  /** For a thread that has died. */
  forget(): void {
    this.#sent = null;
    this.#readiness.confirm(this.#thread);
  }

  send(state: ShareState): void {
    if (!this.#link.isUp) return;
    const sent = this.#sent;
    const { settings, inputs, sends, prepared } = state;
    const known = new Map(sent?.groups.map((group) => [group.id, group]));
    const groups = state.groups.filter((group) => {
      const events = eventsBetween(known.get(group.id), group);
      for (const event of events ?? []) this.#link.sendValue(event);
      return events === null;
    });
    const order = state.groups.map(({ id }) => id);
    const pages = new Map<string, PageMemory | null>();
    for (const id of sent?.pages.keys() ?? []) if (!state.pages.has(id)) pages.set(id, null);
    for (const [id, memory] of state.pages) if (sent?.pages.get(id) !== memory) pages.set(id, memory);
    this.#sent = state;

    const hasSameGroups = groups.length === 0 && areEqual([...known.keys()], order);
    const hasSameRest =
      sent?.inputs === inputs &&
      sent.sends === sends &&
      sent.prepared === prepared &&
      areEqual(sent.settings, settings);
    if (hasSameGroups && hasSameRest && pages.size === 0) return;
    this.#link.send({
      type: 'share',
      ticket: this.#readiness.expect(this.#thread),
      update: { order, groups },
      settings,
      pages,
      inputs,
      sends,
      prepared: sent?.prepared === prepared ? null : prepared,
    });
  }
}
