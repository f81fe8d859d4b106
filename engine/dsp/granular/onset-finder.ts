const CELL_SECONDS = 0.002;
/** Longer than the period of the lowest notes, whose every cycle would otherwise be an attack. */
const HISTORY_CELLS = 14;
const ENERGY_RISE = 4;
const ATTACK_CELLS = 8;
/** Rises out of less than this, in mean squared slope, are noise. */
const QUIETEST = 1e-9;

type Fetch = (channels: readonly Float32Array[], startFrame: number, frames: number) => void;

/** Finds attacks: moments whose treble is far stronger than in any moment just before. */
export class OnsetFinder {
  /** How long an attack is taken to last. */
  readonly attackFrames: number;
  readonly cellFrames: number;
  readonly #audio: Float32Array[];
  readonly #energies: Float64Array;
  readonly #fetch: Fetch;

  constructor(sampleRate: number, channelCount: number, maxFrames: number, fetch: Fetch) {
    this.cellFrames = Math.ceil(CELL_SECONDS * sampleRate);
    this.attackFrames = ATTACK_CELLS * this.cellFrames;
    this.#energies = new Float64Array(Math.ceil(maxFrames / this.cellFrames) + HISTORY_CELLS + 2);
    const frames = this.#energies.length * this.cellFrames + 1;
    this.#audio = Array.from({ length: channelCount }, () => new Float32Array(frames));
    this.#fetch = fetch;
  }

  /** The first attack from `startFrame` up to `endFrame`, or Infinity. */
  findFirst(startFrame: number, endFrame: number): number {
    return this.#search(startFrame, endFrame, true);
  }

  /** The last such attack, or -Infinity. */
  findLast(startFrame: number, endFrame: number): number {
    return this.#search(startFrame, endFrame, false);
  }

  #search(startFrame: number, endFrame: number, wantsFirst: boolean): number {
    let found = wantsFirst ? Infinity : -Infinity;
    const cellFrames = this.cellFrames;
    const energies = this.#energies;
    const firstCell = Math.ceil(startFrame / cellFrames) - HISTORY_CELLS;
    const cellCount = Math.ceil(endFrame / cellFrames) - firstCell;
    this.#fetch(this.#audio, firstCell * cellFrames - 1, cellCount * cellFrames + 1);
    for (let cell = 0; cell < cellCount; cell++) {
      energies[cell] = this.#slopeEnergy(cell * cellFrames);
      if (cell < HISTORY_CELLS) continue;
      let before = QUIETEST;
      // The cell just before may hold the start of the same attack.
      for (let back = 2; back <= HISTORY_CELLS; back++) before = Math.max(before, energies[cell - back]);
      if (energies[cell] <= ENERGY_RISE * before) continue;
      found = (firstCell + cell) * cellFrames;
      if (wantsFirst) break;
    }
    return found;
  }

  #slopeEnergy(start: number): number {
    let sum = 0;
    for (let index = 0; index < this.#audio.length; index++) {
      const audio = this.#audio[index];
      for (let at = start; at < start + this.cellFrames; at++) sum += (audio[at + 1] - audio[at]) ** 2;
    }
    return sum / this.cellFrames;
  }
}
