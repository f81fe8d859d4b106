import type { FeedPlan } from '../../graph/plan-types.ts';
import { areEqual } from '../../session/diff.ts';
import type { DiskRequest, PagedFeed } from '../protocol.ts';
import { PageRing, type PageMemory } from '../rings/page-ring.ts';
import { DISK_DESK, type Readiness } from '../rings/readiness.ts';

/** Keeps a ring of pages for each track, and tells the disk worker which clips to fill it with. */
export class PageSupply {
  readonly #pageFrames: number;
  readonly #readiness: Readiness;
  readonly #ask: (request: DiskRequest) => void;
  #feeds = new Map<string, PagedFeed>();

  constructor(pageFrames: number, readiness: Readiness, ask: (request: DiskRequest) => void) {
    this.#pageFrames = pageFrames;
    this.#readiness = readiness;
    this.#ask = ask;
  }

  ringOf(trackId: string): PageMemory | undefined {
    return this.#feeds.get(trackId)?.ring;
  }

  set(plans: readonly FeedPlan[]): void {
    const old = this.#feeds;
    this.#feeds = new Map(plans.map((plan) => [plan.trackId, this.#feedFor(plan, old.get(plan.trackId))]));
    const changed = [...this.#feeds.values()].filter((feed) => feed !== old.get(feed.plan.trackId));
    const removed = [...old.keys()].filter((id) => !this.#feeds.has(id));
    if (changed.length + removed.length > 0) this.#send(changed, removed);
  }

  /** For a disk worker that knows nothing. */
  resend(): void {
    this.#send([...this.#feeds.values()], []);
  }

  #feedFor(plan: FeedPlan, known: PagedFeed | undefined): PagedFeed {
    if (known && areEqual(known.plan, plan)) return known;
    const ring =
      known?.ring.channelCount === plan.channelCount
        ? known.ring
        : PageRing.allocate(plan.channelCount, this.#pageFrames).shared;
    return { plan, edition: (known?.edition ?? 0) + 1, ring };
  }

  #send(changed: readonly PagedFeed[], removed: readonly string[]): void {
    this.#ask({ ticket: this.#readiness.expect(DISK_DESK), changed, removed });
  }
}
