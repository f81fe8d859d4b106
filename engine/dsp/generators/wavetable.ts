import { checkWhole } from '../filters/checks.ts';
import { cubicInterpolate } from '../delays/interpolate.ts';
import { PeriodicSource, TURN, type PeriodicOptions } from './periodic.ts';

const LEVEL_POINTS = 8192;
const MAX_HARMONICS = 1024;
/** Each level has about this many times the harmonics of the one before. */
const LEVEL_GROWTH = 1.1;

interface Level {
  readonly harmonics: number;
  readonly points: Float32Array;
}

/** The cycle with more and more of its harmonics. The table may have any length, so this is a plain DFT. */
function makeLevels(table: ArrayLike<number>): Level[] {
  const { length } = table;
  const sines = Float64Array.from({ length: LEVEL_POINTS }, (_, at) => Math.sin((TURN * at) / LEVEL_POINTS));
  const tableSines = Float64Array.from({ length }, (_, at) => Math.sin((TURN * at) / length));
  const tableCosines = Float64Array.from({ length }, (_, at) => Math.cos((TURN * at) / length));
  const last = Math.min(MAX_HARMONICS, Math.floor(length / 2));
  const sum = new Float64Array(LEVEL_POINTS);
  const levels: Level[] = [];
  for (let harmonic = 0, due = 0; harmonic <= last; harmonic++) {
    const scale = (harmonic === 0 || 2 * harmonic === length ? 1 : 2) / length;
    let real = 0;
    let imaginary = 0;
    for (let at = 0; at < length; at++) {
      real += scale * table[at] * tableCosines[(at * harmonic) % length];
      imaginary += scale * table[at] * tableSines[(at * harmonic) % length];
    }
    for (let at = 0; at < LEVEL_POINTS; at++) {
      const angle = at * harmonic;
      sum[at] +=
        real * sines[(angle + LEVEL_POINTS / 4) % LEVEL_POINTS] + imaginary * sines[angle % LEVEL_POINTS];
    }
    if (harmonic < due && harmonic < last) continue;
    levels.push({ harmonics: harmonic, points: Float32Array.from(sum) });
    due = harmonic * LEVEL_GROWTH;
  }
  return levels;
}

function readLevel({ points }: Level, phase: number): number {
  const position = (phase - Math.floor(phase)) * LEVEL_POINTS;
  const at = Math.floor(position);
  const mask = LEVEL_POINTS - 1;
  return cubicInterpolate(
    points[(at - 1) & mask],
    points[at & mask],
    points[(at + 1) & mask],
    points[(at + 2) & mask],
    position - at,
  );
}

/** Repeats one cycle of any waveform, with up to 1,024 of its harmonics and none above Nyquist. */
export class WavetableOscillator extends PeriodicSource {
  readonly #levels: Level[];
  #level = 0;

  constructor(options: PeriodicOptions & { table: ArrayLike<number> }) {
    super(options);
    checkWhole("The table's length", options.table.length, 2, 2 ** 16);
    this.#levels = makeLevels(options.table);
  }

  valueAt(phase: number, step: number): number {
    const levels = this.#levels;
    const room = 0.5 / step;
    while (this.#level > 0 && levels[this.#level].harmonics > room) this.#level--;
    while (this.#level < levels.length - 1 && levels[this.#level + 1].harmonics <= room) this.#level++;
    const level = levels[this.#level];
    const value = readLevel(level, phase);
    // A level fades in over the last few percent under Nyquist, so that sweeps do not click.
    const share = (room / level.harmonics - 1) / 0.04;
    if (this.#level === 0 || share >= 1) return value;
    return share * value + (1 - share) * readLevel(levels[this.#level - 1], phase);
  }
}
