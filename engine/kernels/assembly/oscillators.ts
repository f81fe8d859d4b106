// The synthesiser's oscillators. Each call adds one chunk of 32 frames, four frames at a time.
import { Cycles } from './support/cycles';

const CHUNK_FRAMES = 32;
const CHUNK_BYTES: usize = 128;
const TURN: f64 = 4294967296;

function phaseOf(cycles: f64): i32 {
  return <i32>(<i64>(cycles * TURN));
}

/**
 * Adds `count` detuned copies of an oscillator to `chunk`, which is the left channel and then the right.
 * `settings` holds doubles: the cycles a frame, the modulator's ratio to that, and then pairs of values for the start
 * and the end of the chunk: the gain, the pulse's width, and the modulator's depth in cycles. A width above 0 subtracts
 * the wave from itself that much later. `unison` has three floats for each copy: its ratio and its two gains.
 * `phases` has two integers for each: its own and its modulator's.
 */
export function oscillatorAdd(
  chunk: usize,
  settings: usize,
  phases: usize,
  unison: usize,
  count: i32,
  table: usize,
  tableBits: i32,
): void {
  const gain = load<f64>(settings, 16);
  const gainStep = <f32>((load<f64>(settings, 24) - gain) / CHUNK_FRAMES);
  const width = load<f64>(settings, 32);
  const widthStep = phaseOf((load<f64>(settings, 40) - width) / CHUNK_FRAMES);
  const depth = load<f64>(settings, 48);
  const depthStep = <f32>((load<f64>(settings, 56) - depth) / CHUNK_FRAMES);
  const isModulated = depth > 0 || depthStep > 0;
  for (let copy = 0; copy < count; copy++, phases += 8, unison += 12) {
    const cycles = load<f64>(settings) * <f64>load<f32>(unison);
    const step = phaseOf(cycles);
    const modulatorStep = phaseOf(cycles * load<f64>(settings, 8));
    let counts = i32x4(1, 2, 3, 4);
    for (let at: usize = 0; at < CHUNK_BYTES; at += 16, counts = i32x4.add(counts, i32x4.splat(4))) {
      const frames = f32x4.convert_i32x4_s(counts);
      let phase = Cycles.advanced(load<i32>(phases), step, counts);
      if (isModulated) {
        const modulator = Cycles.advanced(load<i32>(phases, 4), modulatorStep, counts);
        const depths = Cycles.ramp(<f32>depth, depthStep, frames);
        const shift = f32x4.mul(Cycles.read(table, tableBits, modulator), depths);
        const wrapped = f32x4.mul(f32x4.sub(shift, f32x4.nearest(shift)), f32x4.splat(<f32>TURN));
        phase = i32x4.add(phase, i32x4.trunc_sat_f32x4_s(wrapped));
      }
      let samples = Cycles.read(table, tableBits, phase);
      if (width > 0) {
        const later = i32x4.add(phase, Cycles.advanced(phaseOf(width), widthStep, counts));
        samples = f32x4.sub(samples, Cycles.read(table, tableBits, later));
      }
      samples = f32x4.mul(samples, Cycles.ramp(<f32>gain, gainStep, frames));
      Cycles.add(chunk + at, f32x4.mul(samples, v128.load32_splat(unison, 4)));
      Cycles.add(chunk + at + CHUNK_BYTES, f32x4.mul(samples, v128.load32_splat(unison, 8)));
    }
    store<i32>(phases, load<i32>(phases) + step * CHUNK_FRAMES);
    store<i32>(phases, load<i32>(phases, 4) + modulatorStep * CHUNK_FRAMES, 4);
  }
}

/** Adds the same white noise to both channels of a chunk. It hashes the integer at `counter`, and advances that. */
export function noiseAdd(chunk: usize, counter: usize, gain: f32): void {
  const first = load<i32>(counter);
  let counts = i32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < CHUNK_BYTES; at += 16, counts = i32x4.add(counts, i32x4.splat(4))) {
    let hash = i32x4.mul(Cycles.advanced(first, 1, counts), i32x4.splat(<i32>0x9e3779b9));
    hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 16)), i32x4.splat(<i32>0x85ebca6b));
    hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 13)), i32x4.splat(<i32>0xc2b2ae35));
    const samples = f32x4.mul(f32x4.convert_i32x4_s(hash), f32x4.splat(gain * <f32>(2 / TURN)));
    Cycles.add(chunk + at, samples);
    Cycles.add(chunk + at + CHUNK_BYTES, samples);
  }
  store<i32>(counter, first + CHUNK_FRAMES);
}
