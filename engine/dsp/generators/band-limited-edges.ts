// What band-limiting does to an impulse, a step and a corner. Adding the difference at every edge within
// reach turns a plain waveform into one without aliases, and needs no memory of earlier samples.
import { cubicInterpolate } from '../delays/interpolate.ts';
import { kaiser, sinc } from '../spectral/windows.ts';

const REACH_FRAMES = 64;
const POINTS_PER_FRAME = 32;
/** In cycles a frame. With this window the response is flat to 0.43 and 110 dB down from 0.5. */
const CUTOFF = 0.465;
const KAISER_BETA = 11.5;
const POINTS = REACH_FRAMES * POINTS_PER_FRAME;

/** Each table runs from one point before the edge to two beyond its reach. */
interface EdgeTables {
  readonly impulse: Float64Array;
  /** The band-limited unit step less the plain one, after the edge. Before it, the sign is opposite. */
  readonly step: Float64Array;
  /** The same for a rise in slope of 1 a frame. */
  readonly corner: Float64Array;
}

let tables: EdgeTables | undefined;

/** The integral from the far end, by the trapezium rule with its end correction. */
function integrate(values: Float64Array): Float64Array {
  const result = new Float64Array(values.length);
  for (let at = POINTS, sum = 0; at >= 0; at--) {
    sum -= (values[at] + values[at + 1]) / 2;
    const slope =
      at > 0 ? (values[at + 1] - values[at - 1]) / 2 : (4 * values[1] - 3 * values[0] - values[2]) / 2;
    result[at] = (sum - slope / 12) / POINTS_PER_FRAME;
  }
  return result;
}

function edgeTables(): EdgeTables {
  if (tables !== undefined) return tables;
  const window = kaiser(KAISER_BETA);
  const shape = Float64Array.from(
    { length: POINTS + 4 },
    (_, at) => sinc((2 * CUTOFF * (at - 1)) / POINTS_PER_FRAME) * window((at - 1) / POINTS),
  );
  const area = -2 * integrate(shape)[1];
  const impulse = shape.map((value) => value / area);
  const step = integrate(impulse);
  return (tables = { impulse, step, corner: integrate(step) });
}

/** Sums the tables over the edges that lie at every whole phase. */
export class EdgeSummer {
  readonly tables = edgeTables();
  /** The inputs and the result of `sum` are fields, since V8 would box them as arguments. */
  phase = 0;
  step = 0;
  total = 0;

  /** Edges that are still to come count `signBefore` times. */
  sum(table: Float64Array, signBefore: number): void {
    this.total = 0;
    if (!(this.step > 0)) return;
    const spacing = POINTS_PER_FRAME / this.step;
    const fraction = this.phase - Math.floor(this.phase);
    for (let edge = Math.ceil(-POINTS / spacing - fraction); ; edge++) {
      const point = Math.abs(edge + fraction) * spacing;
      if (!(point < POINTS || edge < 0)) return;
      const at = Math.min(Math.floor(point), POINTS);
      const value = cubicInterpolate(table[at], table[at + 1], table[at + 2], table[at + 3], point - at);
      this.total += edge < 0 ? signBefore * value : value;
    }
  }
}
