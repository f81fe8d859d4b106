import { outputsOf } from '../../graph/outputs.ts';
import type { StripPlan } from '../../graph/plan-types.ts';
import { costOf, spread, totalCostOf } from '../../scheduler/cost.ts';
import type { ScheduledGroup } from '../../scheduler/group.ts';
import { SignalRing, allocateRing, type RingMemory } from '../../scheduler/signal-ring.ts';
import { wire, type GroupPlan } from '../../scheduler/wiring.ts';
import { MASTER_ID } from '../../session/types.ts';
import { stripsReachedBy } from '../monitoring.ts';
import { OUTPUT_GROUP } from '../protocol.ts';

/** About a sixth of a core. */
const COST_OF_A_THREAD = 400;
/** How much busier than need be the busiest thread may be, before strips are moved. */
const IMBALANCE = { factor: 1.25, cost: 20 };

interface Seat {
  readonly group: number;
  readonly thread: number;
}

export interface SeatingRequest {
  readonly strips: readonly StripPlan[];
  /** The tracks that are monitored through their strips. */
  readonly wetIds: readonly string[];
  readonly listened: string | null;
  /** A strip that changes threads loses its tails, so that waits until the transport is stopped. */
  readonly mayMove: boolean;
}

/**
 * Decides which thread plays each strip. In playback every strip is a group of its own, so an edit, or a monitored input
 * that comes to reach it, changes only how far ahead it runs, and never its state.
 */
export class Seater {
  /** The threads besides the audio thread. It never falls. */
  poolSize = 1;
  readonly #mostPoolThreads: number;
  readonly #ringFrames: number;
  readonly #seats = new Map<string, Seat>();
  #rings = new Map<string, { readonly thread: number; readonly ring: RingMemory }>();
  #lastGroup = OUTPUT_GROUP;

  constructor(mostPoolThreads: number, ringFrames: number) {
    this.#mostPoolThreads = mostPoolThreads;
    this.#ringFrames = ringFrames;
  }

  seat({ strips, wetIds, listened, mayMove }: SeatingRequest): ScheduledGroup[] {
    const live = new Set(stripsReachedBy(wetIds, strips).map(({ id }) => id));
    this.#place(strips, live, mayMove);
    const groups = this.#wire(strips, listened);
    const isLive = ({ strips: [strip] }: GroupPlan): boolean => (strip ? live.has(strip.id) : live.size > 0);
    const peers = groups
      .filter(isLive)
      .flatMap(({ wiring }) => wiring.reads.flatMap(({ strip, ring }) => (live.has(strip) ? [] : ring)));
    return groups.map((group) => {
      if (!isLive(group)) return group;
      return { ...group, live: { peers: wetIds.includes(group.strips[0]?.id) ? peers : [] } };
    });
  }

  /** For a thread that has died. Nobody waits for its signals from now on, and its successor gets new rings. */
  vacate(thread: number): void {
    for (const [key, entry] of this.#rings) {
      if (entry.thread !== thread) continue;
      new SignalRing(entry.ring).close();
      this.#rings.delete(key);
    }
  }

  /** The audio thread has the master, and what is monitored, which saves waking another thread within each block. */
  #place(strips: readonly StripPlan[], live: ReadonlySet<string>, mayMove: boolean): void {
    const seats = this.#seats;
    const isNear = ({ id }: StripPlan): boolean => id === MASTER_ID || live.has(id);
    const ahead = strips.filter((strip) => !isNear(strip));
    const wanted = Math.min(this.#mostPoolThreads, Math.ceil(totalCostOf(ahead) / COST_OF_A_THREAD));
    this.poolSize = Math.max(this.poolSize, wanted);

    const staying = strips.filter((strip) => {
      const seat = seats.get(strip.id);
      return seat && (!mayMove || isNear(strip) === (seat.thread === 0));
    });
    const threads = new Map(staying.map(({ id }) => [id, seats.get(id)?.thread ?? 0]));
    const loads = Array<number>(this.poolSize + 1).fill(0);
    for (const strip of staying) loads[threads.get(strip.id) ?? 0] += costOf(strip);
    const [asTheyAre, afresh] = [loads.slice(1), Array<number>(this.poolSize).fill(0)];
    const newcomers = ahead.filter(({ id }) => !threads.has(id));
    const [added, reshuffled] = [spread(newcomers, asTheyAre), spread(ahead, afresh)];
    const isLopsided = Math.max(...asTheyAre) > IMBALANCE.factor * Math.max(...afresh) + IMBALANCE.cost;
    for (const [id, place] of mayMove && isLopsided ? reshuffled : added) threads.set(id, place + 1);

    const ids = new Set(strips.map(({ id }) => id));
    for (const id of seats.keys()) if (!ids.has(id)) seats.delete(id);
    for (const id of ids) {
      const thread = threads.get(id) ?? 0;
      if (seats.get(id)?.thread !== thread) seats.set(id, { group: ++this.#lastGroup, thread });
    }
  }

  #wire(strips: readonly StripPlan[], listened: string | null): GroupPlan[] {
    const seatOf = (id: string): Seat => this.#seats.get(id) ?? { group: OUTPUT_GROUP, thread: 0 };
    const seatings = [
      ...strips.map((strip) => {
        const { group, thread } = seatOf(strip.id);
        return { id: group, thread, strips: [strip], outputs: [] };
      }),
      { id: OUTPUT_GROUP, thread: 0, strips: [], outputs: outputsOf(strips) },
    ];
    const old = this.#rings;
    this.#rings = new Map();
    const ringFor = (strip: string, kind: string, channelCount: number): RingMemory => {
      const { group, thread } = seatOf(strip);
      const key = `${group} ${kind} ${channelCount}`;
      const entry = this.#rings.get(key) ??
        old.get(key) ?? { thread, ring: allocateRing(channelCount, this.#ringFrames, false) };
      this.#rings.set(key, entry);
      return entry.ring;
    };
    return wire(seatings, ringFor, listened);
  }
}
