import type { SourceWindow } from '../../../engine/sources/types.ts';

/** A source as it is just now. Its first `knownFrames` frames can be drawn. */
export interface TileSource {
  readonly key: string;
  /** Differs once the file has been replaced. */
  readonly stamp: string;
  readonly frames: number;
  readonly knownFrames: number;
}

export interface Tile<Data> {
  readonly startFrame: number;
  readonly framesPerBin: number;
  readonly bins: number;
  readonly data: Data;
}

export interface TileOptions<Data> {
  readonly binsPerTile: number;
  readonly maxTiles: number;
  readonly maxRequests: number;
  fetch(window: SourceWindow): Promise<Data>;
  /** Called when there is something new to draw. */
  onLoad(): void;
}

/** Draws a tile from one frame of the source up to another. */
export type TileVisitor<Data> = (tile: Tile<Data>, startFrame: number, endFrame: number) => void;

interface Slot<Data> {
  tile: Tile<Data> | null;
  /** How much of the source was known when it was last asked for. */
  knownFrames: number;
  isLoading: boolean;
  lastUse: number;
}

const LEVELS = 32;
const FINER_LEVELS = 2;

/**
 * Pictures of sources, cut into tiles at each power of two of frames a bin. Tiles are asked for as they are drawn,
 * a few at a time, so nothing queues up for a view that has been left. A neighbouring level stands in meanwhile.
 */
export class TileCache<Data> {
  readonly #options: TileOptions<Data>;
  readonly #sources = new Map<string, Map<number, Slot<Data>>>();
  #slotCount = 0;
  #requestCount = 0;
  #clock = 0;

  constructor(options: TileOptions<Data>) {
    this.#options = options;
  }

  /** Visits what there is to draw of a stretch of a source, at `2 ** level` frames a bin if it can. */
  visit(source: TileSource, level: number, start: number, end: number, visitor: TileVisitor<Data>): void {
    const name = `${source.stamp} ${source.key}`;
    let slots = this.#sources.get(name);
    if (!slots) this.#sources.set(name, (slots = new Map()));
    const span = this.#spanOf(level);
    end = Math.min(end, source.frames);
    for (let index = Math.floor(start / span); index * span < end; index++) {
      this.#request(source, slots, level, index);
      const from = Math.max(start, index * span);
      this.#visitNearest(slots, level, from, Math.min(end, (index + 1) * span), visitor);
    }
  }

  #spanOf(level: number): number {
    return this.#options.binsPerTile * 2 ** level;
  }

  #tileAt(slots: Map<number, Slot<Data>>, level: number, frame: number): Tile<Data> | null {
    const slot = slots.get(Math.floor(frame / this.#spanOf(level)) * LEVELS + level);
    if (slot) slot.lastUse = ++this.#clock;
    return slot?.tile ?? null;
  }

  #visitNearest(
    slots: Map<number, Slot<Data>>,
    level: number,
    start: number,
    end: number,
    visitor: TileVisitor<Data>,
  ): void {
    for (let coarser = level; coarser < LEVELS; coarser++) {
      const tile = this.#tileAt(slots, coarser, start);
      if (tile) return visitor(tile, start, end);
    }
    for (let finer = level - 1; finer >= Math.max(0, level - FINER_LEVELS); finer--) {
      if (!this.#tileAt(slots, finer, start)) continue;
      const span = this.#spanOf(finer);
      for (let from = start; from < end; from = (Math.floor(from / span) + 1) * span) {
        const tile = this.#tileAt(slots, finer, from);
        if (tile) visitor(tile, from, Math.min(end, tile.startFrame + span));
      }
      return;
    }
  }

  #request(source: TileSource, slots: Map<number, Slot<Data>>, level: number, index: number): void {
    const { binsPerTile, maxRequests, maxTiles, fetch, onLoad } = this.#options;
    const startFrame = index * this.#spanOf(level);
    const knownFrames = Math.min(source.knownFrames, startFrame + this.#spanOf(level));
    const known = slots.get(index * LEVELS + level);
    if (this.#requestCount >= maxRequests || (known && (known.isLoading || known.knownFrames >= knownFrames)))
      return;

    const slot = known ?? { tile: null, knownFrames, isLoading: true, lastUse: ++this.#clock };
    Object.assign(slot, { knownFrames, isLoading: true });
    slots.set(index * LEVELS + level, slot);
    if (!known && ++this.#slotCount > maxTiles) this.#evict();

    const framesPerBin = 2 ** level;
    // One bin more than its share, so that a line runs on into the next tile.
    const bins = Math.min(binsPerTile + 1, Math.ceil((source.frames - startFrame) / framesPerBin));
    this.#requestCount++;
    fetch({ key: source.key, startFrame, framesPerBin, bins })
      .then((data) => (slot.tile = { startFrame, framesPerBin, bins, data }))
      // The source has gone meanwhile, and its status says why. It is asked for again once it has grown.
      .catch(() => undefined)
      .finally(() => {
        slot.isLoading = false;
        this.#requestCount--;
        onLoad();
      });
  }

  /** Drops the quarter that was drawn longest ago. */
  #evict(): void {
    const all = [...this.#sources.values()].flatMap((slots) =>
      [...slots].map(([id, slot]) => ({ slots, id, slot })),
    );
    all.sort((first, second) => first.slot.lastUse - second.slot.lastUse);
    for (const { slots, id } of all.slice(0, all.length >> 2)) slots.delete(id);
    this.#slotCount = all.length - (all.length >> 2);
  }
}
