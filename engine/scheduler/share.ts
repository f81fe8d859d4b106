import type { Clock } from '../graph/clock.ts';
import type { TrackFeed } from '../graph/graph.ts';
import type { PreparedEffects } from '../graph/plan-types.ts';
import { Group, type ScheduledGroup } from './group.ts';
import type { Pace } from './pace.ts';

export interface ShareOptions {
  readonly thread: number;
  readonly pace: Pace;
  readonly clock: Clock;
  readonly feed: TrackFeed;
  /** The longest block. */
  readonly blockFrames: number;
  /** Follows each block, while the group's graph still holds it. */
  onBlock?(group: Group, frames: number): void;
}

/** What a thread needs to get from one plan to the next. */
export interface ShareUpdate {
  /** The ids of all its groups, each after those that it listens to. */
  readonly order: readonly number[];
  /** The groups that are new or have changed. */
  readonly groups: readonly ScheduledGroup[];
}

/** One thread's part of a schedule, in playback and in an export alike. It never waits: its owner does. */
export class Share {
  groups: readonly Group[] = [];
  readonly #options: ShareOptions;
  #groupsById = new Map<number, Group>();
  #liveGroups: readonly Group[] = [];
  #listenerBits = 0;

  constructor(options: ShareOptions) {
    this.#options = options;
  }

  groupOf(id: number): Group | undefined {
    return this.#groupsById.get(id);
  }

  /** New groups begin at `startFrame`. */
  apply({ order, groups }: ShareUpdate, prepared: PreparedEffects, startFrame: number): void {
    const { clock, feed } = this.#options;
    const old = this.#groupsById;
    this.#groupsById = new Map(order.map((id) => [id, old.get(id) ?? new Group(startFrame, clock, feed)]));
    for (const [id, group] of old) if (!this.#groupsById.has(id)) group.release();
    for (const plan of groups) this.#groupsById.get(plan.id)?.set(plan, prepared);
    this.groups = [...this.#groupsById.values()];
    this.#liveGroups = this.groups.filter(({ isLive }) => isLive);
  }

  /**
   * Renders a block of each group that can go on. Those that a monitored input reaches get another turn whenever the
   * bell rings. Returns false if the bell has not rung, and there is nothing to do until it does.
   */
  work(): boolean {
    const { pace, thread } = this.#options;
    let isBusy = pace.hasRung(thread);
    if (this.#serveLiveGroups()) isBusy = true;
    for (let index = 0; index < this.groups.length; index++) {
      if (this.groups[index].isLive || !this.#render(this.groups[index])) continue;
      isBusy = true;
      if (this.#liveGroups.length > 0 && pace.hasRung(thread)) this.#serveLiveGroups();
    }
    this.#wakeListeners();
    return isBusy;
  }

  release(): void {
    this.apply({ order: [], groups: [] }, new Map(), 0);
  }

  #serveLiveGroups(): boolean {
    let isBusy = false;
    for (let index = 0; index < this.#liveGroups.length; index++)
      if (this.#render(this.#liveGroups[index])) isBusy = true;
    this.#wakeListeners();
    return isBusy;
  }

  #render(group: Group): boolean {
    const { pace, blockFrames, onBlock } = this.#options;
    const frames = group.render(Math.min(pace.horizon.load(), group.frame + blockFrames));
    if (frames === 0) return false;
    this.#listenerBits |= group.listenerBits;
    onBlock?.(group, frames);
    return true;
  }

  #wakeListeners(): void {
    this.#options.pace.ring(this.#listenerBits);
    this.#listenerBits = 0;
  }
}
