import type { Channels } from '../../graph/channels.ts';
import type { FrameRange } from '../../session/types.ts';

export const PAGES_AHEAD = 20;
/** The spare slots take a page's new edition while the old one is still being played. */
const SLOTS = PAGES_AHEAD + 4;

/** A slot's tag. Its version is odd while it is being written. Edition 0 is an empty slot. */
const VERSION = 0;
const PAGE = 1;
const EDITION = 2;
const IS_SOUNDING = 3;
const TAG_WORDS = 4;
const HEADER_WORDS = SLOTS * TAG_WORDS;

/** About 85 ms at any rate. */
export const pageFramesAt = (sampleRate: number): number => 4096 * Math.ceil(sampleRate / 48_000);

/** The length of the rings between strips. It is less than the pages ahead, and more than the longest lead. */
export const ringFramesAt = (sampleRate: number): number => 16 * pageFramesAt(sampleRate);

/** Fills `pages` with the pages that are played from `frame` on, in order, and then with those after the loop. */
export function listPagesAhead(
  pages: Int32Array,
  frame: number,
  loop: FrameRange | null,
  pageFrames: number,
): void {
  const first = Math.floor(frame / pageFrames);
  const last = loop && frame < loop.end ? Math.floor((loop.end - 1) / pageFrames) : first - 1;
  let count = 0;
  for (let page = first; page <= last && count < pages.length; page++) pages[count++] = page;
  const restart = loop && last >= first ? Math.floor(loop.start / pageFrames) : first;
  for (let page = restart; page < first && count < pages.length; page++) pages[count++] = page;
  for (let page = last + 1; count < pages.length; page++) pages[count++] = page;
}

export interface PageMemory {
  readonly memory: SharedArrayBuffer;
  readonly channelCount: number;
  readonly pageFrames: number;
}

/**
 * One track's audio on its way from the disk worker to the thread that plays it. Pages are tagged with their place on the
 * timeline and the edition of the clips, so a jump, a loop or an edit needs no handshake. Neither end ever waits.
 */
export class PageRing {
  readonly shared: PageMemory;
  readonly #tags: Int32Array;
  readonly #slots: Float32Array[][];

  static allocate(channelCount: number, pageFrames: number): PageRing {
    const memory = new SharedArrayBuffer(4 * (HEADER_WORDS + SLOTS * channelCount * pageFrames));
    return new PageRing({ memory, channelCount, pageFrames });
  }

  constructor(shared: PageMemory) {
    const { memory, channelCount, pageFrames } = shared;
    const view = (index: number): Float32Array =>
      new Float32Array(memory, 4 * (HEADER_WORDS + index * pageFrames), pageFrames);
    this.shared = shared;
    this.#tags = new Int32Array(memory, 0, HEADER_WORDS);
    this.#slots = Array.from({ length: SLOTS }, (_, slot) =>
      Array.from({ length: channelCount }, (_, channel) => view(slot * channelCount + channel)),
    );
  }

  /** The newest edition of a page that is there, or 0. */
  editionOf(page: number): number {
    const tags = this.#tags;
    let newest = 0;
    for (let tag = 0; tag < HEADER_WORDS; tag += TAG_WORDS) {
      if (tags[tag + PAGE] === page) newest = Math.max(newest, Atomics.load(tags, tag + EDITION));
    }
    return newest;
  }

  /** Copies frames that lie within one page. Unless the result is `sound`, the channels hold nothing of use. */
  read(channels: Channels, frame: number, frames: number, edition: number): 'sound' | 'silence' | 'missing' {
    const tags = this.#tags;
    const page = Math.floor(frame / this.shared.pageFrames);
    const start = frame - page * this.shared.pageFrames;
    for (let slot = 0, tag = 0; slot < SLOTS; slot++, tag += TAG_WORDS) {
      if (tags[tag + PAGE] !== page) continue;
      const version = Atomics.load(tags, tag + VERSION);
      if (version % 2 !== 0 || tags[tag + PAGE] !== page || tags[tag + EDITION] !== edition) continue;
      const isSounding = tags[tag + IS_SOUNDING] !== 0;
      for (let index = 0; isSounding && index < channels.length; index++) {
        const source = this.#slots[slot][index];
        const target = channels[index];
        for (let at = 0; at < frames; at++) target[at] = source[start + at];
      }
      if (Atomics.load(tags, tag + VERSION) === version) return isSounding ? 'sound' : 'silence';
    }
    return 'missing';
  }

  /** Stores a page, or null for silence, in a slot that the `wanted` pages can spare. */
  write(page: number, edition: number, channels: Channels | null, wanted: Int32Array): void {
    const tags = this.#tags;
    const slot = this.#spareSlot(wanted);
    const tag = slot * TAG_WORDS;
    const version = tags[tag + VERSION] | 1;
    Atomics.store(tags, tag + VERSION, version);
    Atomics.store(tags, tag + EDITION, 0);
    channels?.forEach((channel, index) => this.#slots[slot][index].set(channel));
    tags[tag + PAGE] = page;
    tags[tag + IS_SOUNDING] = channels ? 1 : 0;
    Atomics.store(tags, tag + VERSION, version + 1);
    Atomics.store(tags, tag + EDITION, edition);
  }

  /** One that is not wanted, or else the outdated one that is farthest ahead, since the nearest may be fading out. */
  #spareSlot(wanted: Int32Array): number {
    let best = 0;
    let bestDistance = -1;
    for (let slot = 0; slot < SLOTS; slot++) {
      const page = this.#tags[slot * TAG_WORDS + PAGE];
      const edition = this.#tags[slot * TAG_WORDS + EDITION];
      const distance = wanted.indexOf(page);
      if (edition === 0 || distance < 0) return slot;
      if (distance <= bestDistance || edition === this.editionOf(page)) continue;
      best = slot;
      bestDistance = distance;
    }
    return best;
  }
}
