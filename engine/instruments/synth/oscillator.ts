import type { Random } from '../../dsp/random.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, allocateFloat64, allocateInt32 } from '../../kernels/memory.ts';
import { MOST_HARMONICS, waveTables, type WaveTable } from './wave-tables.ts';

export type Wave = 'saw' | 'pulse' | 'triangle' | 'sine';
export const MOST_UNISON = 8;

/** No sideband that would pass half the sample rate is stronger than this. */
const SIDEBAND_FLOOR = 1e-5;
const MOST_SIDEBANDS = 128;

/** The greatest index of modulation at which the nth sideband is under the floor, since |Jn(x)| <= (x / 2)^n / n!. */
const INDEX_LIMITS = new Float64Array(MOST_SIDEBANDS + 2);
for (let order = 1, logFactorial = 0; order < INDEX_LIMITS.length; order++) {
  logFactorial += Math.log(order);
  INDEX_LIMITS[order] = 2 * Math.exp((Math.log(SIDEBAND_FLOOR) + logFactorial) / order);
}

// The layout of the kernel's settings. Each pair is a value at the start of a chunk and at its end.
const CYCLES = 0;
const RATIO = 1;
const GAINS = 2;
const WIDTHS = 4;
const DEPTHS = 6;
const SETTING_COUNT = 8;

/** The copies of each oscillator: their tuning and their place in the stereo image, at a constant total power. */
export class Unison {
  readonly table = allocateFloat32(3 * MOST_UNISON);
  count = 1;
  highestRatio = 1;

  set({ unison: count, detune, spread }: { unison: number; detune: number; spread: number }): void {
    this.count = count;
    for (let copy = 0; copy < count; copy++) {
      const place = count === 1 ? 0 : (2 * copy) / (count - 1) - 1;
      // Even steps would beat in time with each other.
      this.table[3 * copy] = this.highestRatio = 2 ** ((detune * place * (2 + place * place)) / 36);
      // Every other pair changes sides, so that neither side is flat.
      const pan = spread * place * (Math.min(copy, count - 1 - copy) % 2 === 0 ? 1 : -1);
      this.table[3 * copy + 1] = Math.sqrt((1 - pan) / count);
      this.table[3 * copy + 2] = Math.sqrt((1 + pan) / count);
    }
  }
}

/** One of a voice's oscillators. It leaves out whatever would lie above half the sample rate. */
export class Oscillator {
  /** What the next chunk should reach. These are fields, since V8 would box them as arguments. */
  cyclesPerFrame = 0.5;
  gain = 0.5;
  width = 0.5;
  fmRatio = 0.5;
  fmIndex = 0.5;
  readonly #wave: Wave;
  readonly #unison: Unison;
  readonly #tables: readonly WaveTable[];
  readonly #settings = allocateFloat64(SETTING_COUNT);
  readonly #phases = allocateInt32(2 * MOST_UNISON);
  #isNew = true;

  constructor(wave: Wave, unison: Unison) {
    this.#wave = wave;
    this.#unison = unison;
    this.#tables = waveTables(wave === 'pulse' ? 'saw' : wave);
  }

  /** One copy starts at phase 0, so that every note has the same attack. Several start apart, or they would flange. */
  reset(random: Random): void {
    const phases = this.#phases;
    phases.fill(0);
    for (let copy = 0; this.#unison.count > 1 && copy < MOST_UNISON; copy++)
      phases[2 * copy] = random.next() * 2 ** 32;
    this.#isNew = true;
  }

  addTo(chunk: number): void {
    const settings = this.#settings;
    const unison = this.#unison;
    const harmonicRoom = 0.5 / (this.cyclesPerFrame * unison.highestRatio);
    for (let at = GAINS; at < SETTING_COUNT; at += 2) settings[at] = settings[at + 1];
    settings[CYCLES] = this.cyclesPerFrame;
    settings[RATIO] = this.fmRatio;
    settings[GAINS + 1] = harmonicRoom > 1 ? this.gain : 0;
    if (this.#wave === 'pulse') settings[WIDTHS + 1] = this.width;
    if (this.#wave === 'sine') {
      const room = Math.max(0, Math.min(MOST_SIDEBANDS, (harmonicRoom - 1) / this.fmRatio));
      const order = Math.floor(room);
      const limit = INDEX_LIMITS[order] + (room - order) * (INDEX_LIMITS[order + 1] - INDEX_LIMITS[order]);
      settings[DEPTHS + 1] = Math.min(this.fmIndex, limit) / (2 * Math.PI);
    }
    for (let at = GAINS; this.#isNew && at < SETTING_COUNT; at += 2) settings[at] = settings[at + 1];
    this.#isNew = false;
    if (settings[GAINS] === 0 && settings[GAINS + 1] === 0) return;
    const { points, bits } = this.#tables[Math.min(MOST_HARMONICS, Math.floor(harmonicRoom))];
    kernels().oscillatorAdd(
      chunk,
      settings.byteOffset,
      this.#phases.byteOffset,
      unison.table.byteOffset,
      unison.count,
      points.byteOffset,
      bits,
    );
  }
}
