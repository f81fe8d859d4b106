// A chunk is 32 frames of each of 16 lines, one line after another. Each line has a ring, followed by a copy
// of its first 64 frames, so that no read has to wrap.

import { Doubles } from './support/doubles';

const LINES = 16;
const LINE_BYTES: usize = 128;
const CHUNK_BYTES: usize = 2048;
const GUARD_FRAMES = 64;

/** Writes a chunk at frame `at` of the rings, dropping what is 400 dB down before it can become denormal. */
export function reverbWrite(rings: usize, ringFrames: i32, at: i32, chunk: usize): void {
  const floor = f32x4.splat(1e-20);
  for (let line = 0; line < LINES; line++, chunk += LINE_BYTES) {
    const target = rings + ((<usize>(line * (ringFrames + GUARD_FRAMES) + at)) << 2);
    for (let offset: usize = 0; offset < LINE_BYTES; offset += 16) {
      const values = v128.load(chunk + offset);
      const kept = v128.andnot(values, f32x4.lt(f32x4.abs(values), floor));
      v128.store(target + offset, kept);
      if (at < GUARD_FRAMES) v128.store(target + offset + ((<usize>ringFrames) << 2), kept);
    }
  }
}

/** Reads the chunk at frame `at`, late by each line's whole delay. A negative delay also inverts its line. */
export function reverbRead(chunk: usize, rings: usize, ringFrames: i32, at: i32, delays: usize): void {
  for (let line = 0; line < LINES; line++, chunk += LINE_BYTES, delays += 4) {
    const delay = load<i32>(delays);
    const sign = i32x4.splat(delay & 0x80000000);
    let start = at - abs(delay);
    if (start < 0) start += ringFrames;
    const source = rings + ((<usize>(line * (ringFrames + GUARD_FRAMES) + start)) << 2);
    for (let offset: usize = 0; offset < LINE_BYTES; offset += 16) {
      v128.store(chunk + offset, v128.xor(v128.load(source + offset), sign));
    }
  }
}

/** The same by cubic interpolation, with each line's delay moving between a pair of nearby 32-bit values. */
export function reverbReadMoving(chunk: usize, rings: usize, ringFrames: i32, at: i32, delays: usize): void {
  const half = f32x4.splat(0.5);
  const sixth = f32x4.splat(1.0 / 6);
  for (let line = 0; line < LINES; line++, chunk += LINE_BYTES, delays += 8) {
    const from = load<f32>(delays);
    const whole = ceil(from);
    const slope = f32x4.splat((from - load<f32>(delays, 4)) / 32);
    const stride = f32x4.mul(slope, f32x4.splat(4));
    let x = f32x4.add(f32x4.splat(whole - from), f32x4.mul(slope, f32x4(0, 1, 2, 3)));
    let start = at - <i32>whole - 1;
    if (start < 0) start += ringFrames;
    const source = rings + ((<usize>(line * (ringFrames + GUARD_FRAMES) + start)) << 2);
    for (let offset: usize = 0; offset < LINE_BYTES; offset += 16) {
      const a = v128.load(source + offset),
        b = v128.load(source + offset, 4);
      const c = v128.load(source + offset, 8),
        d = v128.load(source + offset, 12);
      const square = f32x4.sub(f32x4.mul(f32x4.add(a, c), half), b);
      const cube = f32x4.add(f32x4.mul(f32x4.sub(d, a), sixth), f32x4.mul(f32x4.sub(b, c), half));
      const linear = f32x4.sub(f32x4.sub(c, b), f32x4.add(square, cube));
      const curve = f32x4.add(f32x4.mul(f32x4.add(f32x4.mul(cube, x), square), x), linear);
      v128.store(chunk + offset, f32x4.add(f32x4.mul(curve, x), b));
      x = f32x4.add(x, stride);
    }
  }
}

/**
 * A first-order shelf on each line. For each pair of lines, `shelves` holds three pairs of doubles: the
 * low-pass state, the gain of the input, and the gain of the low-pass.
 */
export function reverbDamp(chunk: usize, shelves: usize, coefficient: f64): void {
  const take = f64x2.splat(coefficient);
  const keep = f64x2.splat(1 - coefficient);
  for (const end = chunk + CHUNK_BYTES; chunk < end; chunk += 2 * LINE_BYTES, shelves += 48) {
    let low = v128.load(shelves);
    for (let at = chunk; at < chunk + LINE_BYTES; at += 4) {
      const input = Doubles.loadFrame(at, at + LINE_BYTES);
      low = Doubles.dot(low, keep, input, take);
      Doubles.storeFrame(
        at,
        at + LINE_BYTES,
        Doubles.dot(input, v128.load(shelves, 16), low, v128.load(shelves, 32)),
      );
    }
    v128.store(shelves, v128.andnot(low, Doubles.vanishing(low, low)));
  }
}

/** Mixes every line into every other with a Hadamard matrix, which keeps the energy. */
export function reverbMix(chunk: usize): void {
  const half = f32x4.splat(0.5);
  for (let gap = LINE_BYTES; gap < CHUNK_BYTES; gap <<= 2) {
    for (let group = chunk; group < chunk + CHUNK_BYTES; group += 4 * gap) {
      for (let at = group; at < group + gap; at += 16) {
        const a = v128.load(at),
          b = v128.load(at + gap);
        const c = v128.load(at + 2 * gap),
          d = v128.load(at + 3 * gap);
        v128.store(at, f32x4.mul(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)), half));
        v128.store(at + gap, f32x4.mul(f32x4.add(f32x4.sub(a, b), f32x4.sub(c, d)), half));
        v128.store(at + 2 * gap, f32x4.mul(f32x4.sub(f32x4.add(a, b), f32x4.add(c, d)), half));
        v128.store(at + 3 * gap, f32x4.mul(f32x4.sub(f32x4.sub(a, b), f32x4.sub(c, d)), half));
      }
    }
  }
}
