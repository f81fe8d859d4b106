/** Levinson's recursion: solves a symmetric Toeplitz system, and every smaller one on the way. */
export class ToeplitzSolver {
  readonly solution: Float64Array;
  /** At index n, the product of the right-hand side and the solution, for the system of size n + 1. */
  readonly explained: Float64Array;
  readonly #predictor: Float64Array;

  constructor(largestSize: number) {
    this.solution = new Float64Array(largestSize);
    this.explained = new Float64Array(largestSize);
    this.#predictor = new Float64Array(largestSize);
  }

  /** `row` is the matrix's first row, and the right-hand side starts at `right[offset]`. */
  solve(row: Float64Array, right: Float64Array, offset: number, size: number): void {
    const { solution, explained } = this;
    const predictor = this.#predictor;
    let error = row[0];
    let total = 0;
    predictor[0] = 1;
    for (let order = 0; order < size; order++) {
      let missed = 0;
      let left = right[offset + order];
      for (let index = 0; index < order; index++) {
        missed += predictor[index] * row[order - index];
        left -= solution[index] * row[order - index];
      }
      const reflection = -missed / error;
      if (order > 0) predictor[order] = 0;
      for (let low = 0, high = order; low <= high; low++, high--) {
        const lower = predictor[low];
        const higher = predictor[high];
        predictor[low] = lower + reflection * higher;
        predictor[high] = higher + reflection * lower;
      }
      error *= 1 - reflection * reflection;
      const step = left / error;
      solution[order] = 0;
      for (let index = 0; index <= order; index++) solution[index] += step * predictor[order - index];
      explained[order] = total += step * left;
    }
  }
}
