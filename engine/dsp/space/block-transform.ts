import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, unscoped } from '../../kernels/memory.ts';

const tablesByFrames = new Map<number, Float32Array>();

/** Node 1 is x^n - i. A node's children have the two square roots of its constant, and its turn is the fourth root. */
function makeTable(blockFrames: number): Float32Array {
  const angles = new Float64Array(blockFrames / 2);
  const table = unscoped(() => allocateFloat32(6 * angles.length));
  for (let node = 1; node < angles.length; node++) {
    angles[node] = node === 1 ? Math.PI / 2 : angles[node >> 1] / 2 + (node & 1) * Math.PI;
    for (let power = 1, at = 24 * (node >> 2) + (node & 3); power <= 3; power++, at += 8) {
      table[at] = Math.cos((power * angles[node]) / 4);
      table[at + 4] = Math.sin((power * angles[node]) / 4);
    }
  }
  tablesByFrames.set(blockFrames, table);
  return table;
}

/**
 * A transform of two blocks, between addresses in kernel memory, under which convolution is a product. What wraps
 * round falls in the older block, which is dropped. It is no spectrum to look at: that is `RealFft`.
 */
export class BlockTransform {
  readonly #blockFrames: number;
  readonly #table: Float32Array;

  constructor(blockFrames: number) {
    this.#blockFrames = blockFrames;
    this.#table = tablesByFrames.get(blockFrames) ?? makeTable(blockFrames);
  }

  forward(spectrum: number, older: number, newer: number): void {
    kernels().transformBlocks(spectrum, older, newer, this.#blockFrames, this.#table.byteOffset);
  }

  /** Multiplies by the length of a block, and spoils the spectrum. */
  inverse(newer: number, spectrum: number): void {
    kernels().restoreBlock(newer, spectrum, this.#blockFrames, this.#table.byteOffset);
  }
}
