import { describeError } from '../../errors.ts';
import type { Channels } from '../../graph/channels.ts';
import { ClipPlayer, type OpenSource } from '../../graph/clip-player.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import type { DiskRequest } from '../protocol.ts';
import { PAGES_AHEAD, PageRing, listPagesAhead } from '../rings/page-ring.ts';
import { DISK_DESK, type Readiness } from '../rings/readiness.ts';
import type { ClockReading } from '../rings/shared-clock.ts';

interface Lane {
  readonly player: ClipPlayer;
  readonly edition: number;
  readonly ring: PageRing;
}

/** Keeps every track's ring filled ahead of the playhead. */
export class PageFiller {
  readonly #pageFrames: number;
  readonly #readiness: Readiness;
  readonly #openSource: OpenSource;
  readonly #onProblem: (text: string) => void;
  readonly #lanes = new Map<string, Lane>();
  readonly #wanted = new Int32Array(PAGES_AHEAD);
  readonly #scratchByChannelCount: Channels[] = [];
  /** The pages that every ring was last found to hold. */
  #filled: number[] = [];

  constructor(
    pageFrames: number,
    readiness: Readiness,
    openSource: OpenSource,
    onProblem: (text: string) => void,
  ) {
    this.#pageFrames = pageFrames;
    this.#readiness = readiness;
    this.#openSource = openSource;
    this.#onProblem = onProblem;
  }

  setFeeds({ ticket, changed, removed }: DiskRequest): void {
    for (const id of removed) this.#lanes.delete(id);
    for (const { plan, edition, ring } of changed) {
      const player = new ClipPlayer(plan, this.#openSource);
      this.#lanes.set(plan.trackId, { player, edition, ring: new PageRing(ring) });
    }
    this.#setFilled([]);
    this.#readiness.confirm(DISK_DESK, ticket);
  }

  /** Fills the nearest page that any track lacks, so that a jump is noticed soon. False if none was lacking. */
  fillNext({ readFrame, loop }: ClockReading): boolean {
    const wanted = this.#wanted;
    listPagesAhead(wanted, readFrame, loop, this.#pageFrames);
    this.#setFilled(this.#filled.filter((page) => wanted.includes(page)));
    const page = wanted.find((candidate) => !this.#filled.includes(candidate));
    if (page === undefined) return false;
    for (const lane of this.#lanes.values()) {
      if (lane.ring.editionOf(page) < lane.edition)
        lane.ring.write(page, lane.edition, this.#read(lane, page), wanted);
    }
    this.#setFilled([...this.#filled, page]);
    return true;
  }

  #setFilled(pages: number[]): void {
    this.#filled = pages;
    this.#readiness.setFilledPages(pages);
  }

  #read({ player, ring }: Lane, page: number): Channels | null {
    const { channelCount, pageFrames } = ring.shared;
    const scratch = (this.#scratchByChannelCount[channelCount] ??= allocateChannels(
      channelCount,
      pageFrames,
    ));
    try {
      return player.read(scratch, page * pageFrames, pageFrames) ? scratch : null;
    } catch (error) {
      this.#onProblem(`A track is silent, because its audio cannot be read: ${describeError(error)}`);
      return null;
    }
  }
}
