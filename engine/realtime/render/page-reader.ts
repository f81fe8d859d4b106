import { Ramp } from '../../dsp/ramp.ts';
import { clearChannels, type Channels } from '../../graph/channels.ts';
import { crossfade } from '../../graph/crossfader.ts';
import { PageRing, type PageMemory } from '../rings/page-ring.ts';
import { FADE_FRAMES, jumpTo } from './fades.ts';

/** Plays a track's pages, and crossfades to a new edition of them, so that an edit during play does not click. */
export class PageReader {
  /** Set when a page was not there in time. */
  hasStarved = false;
  readonly ring: PageRing;
  readonly #spare: Channels;
  readonly #oldPresence = new Ramp(0);
  #edition = 0;
  #oldEdition = 0;

  constructor(memory: PageMemory, spare: Channels) {
    this.ring = new PageRing(memory);
    this.#spare = spare;
  }

  reset(): void {
    this.#edition = 0;
    jumpTo(this.#oldPresence, 0);
  }

  /** Overwrites `channels` with frames that lie within one page. Returns false if they are silent. */
  read(channels: Channels, frame: number, frames: number): boolean {
    const edition = this.ring.editionOf(Math.floor(frame / this.ring.shared.pageFrames));
    if (edition !== this.#edition && this.#edition !== 0) {
      this.#oldEdition = this.#edition;
      jumpTo(this.#oldPresence, 1);
      this.#oldPresence.moveTo(0, FADE_FRAMES);
    }
    // A track that has just been added has had no time to be read.
    if (edition === 0 && this.#edition !== 0) this.hasStarved = true;
    this.#edition = edition;
    const isSounding = this.#copy(channels, frame, frames, edition);
    if (this.#oldPresence.restsAt(0)) return isSounding;
    this.#copy(this.#spare, frame, frames, this.#oldEdition);
    crossfade(channels, this.#spare, this.#oldPresence, frames);
    return true;
  }

  #copy(channels: Channels, frame: number, frames: number, edition: number): boolean {
    if (edition !== 0 && this.ring.read(channels, frame, frames, edition) === 'sound') return true;
    clearChannels(channels, frames);
    return false;
  }
}
