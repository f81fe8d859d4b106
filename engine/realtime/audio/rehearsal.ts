import { Random } from '../../dsp/random.ts';
import type { Channels } from '../../graph/channels.ts';
import type { Graph } from '../../graph/graph.ts';
import type { GraphUpdate } from '../../graph/plan-types.ts';
import { METER_STRIDE } from '../../session/meters.ts';

const BLOCK_FRAMES = 256;
const BLOCKS = 200;
const LONGEST_MS = 250;

/**
 * Code is many times slower until the compiler has seen it run, which would make a gap in the first block that is
 * heard. So while nothing sounds, a graph with a new kind of effect is played on noise, unheard, and then reset.
 */
export class Rehearsal {
  isRunning = false;
  readonly #known = new Set<string>();
  readonly #random = new Random();

  isNeededFor({ strips }: GraphUpdate): boolean {
    const { size } = this.#known;
    for (const { hasFeed, effects } of strips) {
      if (hasFeed) this.#known.add('');
      for (const { type } of effects) this.#known.add(type);
    }
    return this.#known.size > size;
  }

  run(graph: Graph, outputs: Channels, meterCount: number, restFrame: number): void {
    const endMs = performance.now() + LONGEST_MS;
    this.isRunning = true;
    for (let block = 0; block < BLOCKS && performance.now() < endMs; block++) {
      graph.render(block * BLOCK_FRAMES, BLOCK_FRAMES);
      graph.mixToDevice(outputs, BLOCK_FRAMES);
    }
    this.isRunning = false;
    graph.drainLevels(new Float32Array(meterCount * METER_STRIDE));
    graph.reset(restFrame);
  }

  fill(channels: Channels, frames: number): boolean {
    for (const channel of channels) {
      for (let frame = 0; frame < frames; frame++) channel[frame] = 0.25 * this.#random.nextBipolar();
    }
    return true;
  }
}
