const MAX_EXCHANGES = 60;
const SETTLED = 1e-4;

/** The points at which a polynomial's weighted error is judged, in order of frequency. */
export interface Grid {
  readonly omega: number[];
  /** cos ω */
  readonly x: number[];
  readonly wanted: number[];
  readonly weight: number[];
  readonly band: number[];
}

/** The polynomial whose weighted error is ±`ripple` in turn at some points of a grid, in barycentric form. */
export class Alternant {
  /** The error at the first point. */
  readonly ripple: number;
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  readonly #weights: Float64Array;

  constructor(grid: Grid, points: readonly number[]) {
    this.#x = Float64Array.from(points, (point) => grid.x[point]);
    const weights = (this.#weights = barycentricWeights(this.#x));
    const swing = points.map((point, index) => (index % 2 ? -1 : 1) / grid.weight[point]);
    const ripple =
      points.reduce((sum, point, index) => sum + weights[index] * grid.wanted[point], 0) /
      swing.reduce((sum, value, index) => sum + weights[index] * value, 0);
    this.#y = Float64Array.from(points, (point, index) => grid.wanted[point] - ripple * swing[index]);
    this.ripple = ripple;
  }

  at(x: number): number {
    const nodes = this.#x;
    const values = this.#y;
    const weights = this.#weights;
    let above = 0;
    let below = 0;
    for (let index = 0; index < nodes.length; index++) {
      if (x === nodes[index]) return values[index];
      const term = weights[index] / (x - nodes[index]);
      above += term * values[index];
      below += term;
    }
    return above / below;
  }
}

function barycentricWeights(nodes: Float64Array): Float64Array {
  // As logarithms, because a product of a thousand distances leaves the range of a double on its way.
  const logarithms = nodes.map((node, index) => {
    let logarithm = 0;
    let product = 1;
    for (let other = 0; other < nodes.length; other++) {
      if (other !== index) product *= 2 * Math.abs(node - nodes[other]);
      if (product > 1e-100 && product < 1e100) continue;
      logarithm += Math.log(product);
      product = 1;
    }
    return logarithm + Math.log(product);
  });
  const least = Math.min(...logarithms);
  return logarithms.map((logarithm, index) => (index % 2 ? -1 : 1) * Math.exp(least - logarithm));
}

/** The `count` largest peaks of the error that alternate in sign, or fewer if it has no more. */
function alternatingPeaks(errors: readonly number[], count: number): number[] {
  const peaks: number[] = [];
  const size = (index: number): number => Math.abs(errors[peaks[index]]);
  errors.forEach((error, point) => {
    const last = peaks.length - 1;
    if (last < 0 || error > 0 !== errors[peaks[last]] > 0) peaks.push(point);
    else if (Math.abs(error) > size(last)) peaks[last] = point;
  });
  while (peaks.length > count) {
    const last = peaks.length - 1;
    const least = peaks.reduce((best, _, index) => (size(index) < size(best) ? index : best), 0);
    // Only an end can go alone; elsewhere a peak takes a neighbour with it, or the signs would not alternate.
    if (peaks.length === count + 1 || least === 0 || least === last)
      peaks.splice(size(0) < size(last) ? 0 : last, 1);
    else peaks.splice(size(least - 1) < size(least + 1) ? least - 1 : least, 2);
  }
  return peaks;
}

/** `count` distinct points of the grid: those of `model`, and the rest shared among the bands by their widths. */
function spreadLike(model: readonly number[], count: number, grid: Grid): number[] {
  const points: number[] = [];
  let passed = 0;
  for (const band of new Set(grid.band)) {
    const [first, last] = [grid.band.indexOf(band), grid.band.lastIndexOf(band)];
    const inBand = model.filter((point) => point >= first && point <= last);
    const guide = inBand.length > 1 ? inBand : [first, last];
    passed += inBand.length;
    const widthPassed =
      (grid.omega[last] + grid.omega[Math.min(last + 1, grid.x.length - 1)]) / 2 - grid.omega[0];
    const added = ((count - model.length) * widthPassed) / (grid.omega[grid.x.length - 1] - grid.omega[0]);
    const share = passed + Math.round(added) - points.length;
    for (let index = 0; index < share; index++) {
      const place = (index * (guide.length - 1)) / Math.max(1, share - 1);
      const before = guide[Math.floor(place)];
      const point = Math.round(before + (place % 1) * (guide[Math.ceil(place)] - before));
      points.push(
        Math.min(grid.x.length - count + points.length, Math.max(point, (points.at(-1) ?? -1) + 1)),
      );
    }
  }
  return points;
}

const firstOfEachBand = (grid: Grid): number[] =>
  [...new Set(grid.band)].map((band) => grid.band.indexOf(band));

export interface Exchange {
  readonly fit: Alternant;
  readonly points: readonly number[];
  /** The largest weighted error on the grid. */
  readonly error: number;
}

/** The minimax polynomial with `terms` coefficients, or the nearest that rounding allows. */
export function exchange(grid: Grid, terms: number): Exchange {
  const count = terms + 1;
  // From evenly spread points, a long filter's first ripple is lost in rounding. A shorter one shows where to start.
  const model =
    terms > 16 ? exchange(grid, Math.ceil(terms / 2)).points : firstOfEachBand(grid).slice(0, count);
  let points = spreadLike(model, count, grid);
  let best: Exchange | undefined;
  for (let round = 1; ; round++) {
    const fit = new Alternant(grid, points);
    const errors = grid.x.map((x, point) => grid.weight[point] * (grid.wanted[point] - fit.at(x)));
    // A symmetric problem can start with no ripple at all, and rounding must not hide that these alternate.
    points.forEach(
      (point, index) => (errors[point] = (index % 2 ? -1 : 1) * (fit.ripple || Number.MIN_VALUE)),
    );
    const error = errors.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (!best || error < best.error || Number.isNaN(best.error)) best = { fit, points, error };
    points = alternatingPeaks(errors, count);
    if (error <= Math.abs(fit.ripple) * (1 + SETTLED) || points.length < count || round === MAX_EXCHANGES)
      return best;
  }
}
