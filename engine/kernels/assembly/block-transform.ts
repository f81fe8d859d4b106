// The transform for convolution. Two blocks of n samples are the real and imaginary coefficients of a polynomial
// modulo x^n - i, and each pass splits every remainder in four, in place, until single values are left. Their order
// does not matter to a product, so nothing is ever sorted or untangled.
// A point is four real parts and then their four imaginary parts. Remainders are the nodes of a binary tree, with
// node 1 at its root. The table has, for every four nodes, the cosines and sines of their turns w, w² and w³.

/** Up to this size a remainder stays in the fastest cache, and is finished level by level. */
const CACHED_BYTES: usize = 16_384;

// eslint-disable-next-line @typescript-eslint/no-extraneous-class
class Quarters {
  @inline static turnsOf(table: usize, node: usize): usize {
    return table + (node >> 2) * 96 + (node & 3) * 4;
  }

  /** One node's turn in every lane, or four nodes' turns side by side. */
  @inline static turn(turns: usize, index: usize, isLeaf: bool): v128 {
    return isLeaf ? v128.load(turns + 16 * index) : v128.load32_splat(turns + 16 * index);
  }

  @inline static plus(a: v128, aWeight: v128, b: v128, bWeight: v128): v128 {
    return f32x4.add(f32x4.mul(a, aWeight), f32x4.mul(b, bWeight));
  }

  @inline static minus(a: v128, aWeight: v128, b: v128, bWeight: v128): v128 {
    return f32x4.sub(f32x4.mul(a, aWeight), f32x4.mul(b, bWeight));
  }

  @inline static turnedReal(point: usize, cosine: v128, sine: v128): v128 {
    return Quarters.minus(v128.load(point), cosine, v128.load(point, 16), sine);
  }

  @inline static turnedImaginary(point: usize, cosine: v128, sine: v128): v128 {
    return Quarters.plus(v128.load(point), sine, v128.load(point, 16), cosine);
  }

  @inline static storeTurnedBack(point: usize, real: v128, imaginary: v128, cosine: v128, sine: v128): void {
    v128.store(point, Quarters.plus(real, cosine, imaginary, sine));
    v128.store(point, Quarters.minus(imaginary, cosine, real, sine), 16);
  }

  @inline static split(a: usize, gap: usize, turns: usize, isLeaf: bool): void {
    const b = a + gap;
    const c = b + gap;
    const d = c + gap;
    let cosine = Quarters.turn(turns, 0, isLeaf);
    let sine = Quarters.turn(turns, 1, isLeaf);
    const bReal = Quarters.turnedReal(b, cosine, sine);
    const bImaginary = Quarters.turnedImaginary(b, cosine, sine);
    cosine = Quarters.turn(turns, 4, isLeaf);
    sine = Quarters.turn(turns, 5, isLeaf);
    const dReal = Quarters.turnedReal(d, cosine, sine);
    const dImaginary = Quarters.turnedImaginary(d, cosine, sine);
    cosine = Quarters.turn(turns, 2, isLeaf);
    sine = Quarters.turn(turns, 3, isLeaf);
    const cReal = Quarters.turnedReal(c, cosine, sine);
    const cImaginary = Quarters.turnedImaginary(c, cosine, sine);

    const aReal = v128.load(a);
    v128.store(a, f32x4.add(f32x4.add(aReal, cReal), f32x4.add(bReal, dReal)));
    v128.store(b, f32x4.sub(f32x4.add(aReal, cReal), f32x4.add(bReal, dReal)));
    v128.store(c, f32x4.sub(f32x4.sub(aReal, cReal), f32x4.sub(bImaginary, dImaginary)));
    v128.store(d, f32x4.add(f32x4.sub(aReal, cReal), f32x4.sub(bImaginary, dImaginary)));
    const aImaginary = v128.load(a, 16);
    v128.store(a, f32x4.add(f32x4.add(aImaginary, cImaginary), f32x4.add(bImaginary, dImaginary)), 16);
    v128.store(b, f32x4.sub(f32x4.add(aImaginary, cImaginary), f32x4.add(bImaginary, dImaginary)), 16);
    v128.store(c, f32x4.add(f32x4.sub(aImaginary, cImaginary), f32x4.sub(bReal, dReal)), 16);
    v128.store(d, f32x4.sub(f32x4.sub(aImaginary, cImaginary), f32x4.sub(bReal, dReal)), 16);
  }

  /** Undoes `split`, times four. */
  @inline static join(a: usize, gap: usize, turns: usize, isLeaf: bool): void {
    const b = a + gap;
    const c = b + gap;
    const d = c + gap;
    const earlySumReal = f32x4.add(v128.load(a), v128.load(b));
    const earlyReal = f32x4.sub(v128.load(a), v128.load(b));
    const lateSumReal = f32x4.add(v128.load(c), v128.load(d));
    const lateReal = f32x4.sub(v128.load(c), v128.load(d));
    v128.store(a, f32x4.add(earlySumReal, lateSumReal));
    const earlySumImaginary = f32x4.add(v128.load(a, 16), v128.load(b, 16));
    const earlyImaginary = f32x4.sub(v128.load(a, 16), v128.load(b, 16));
    const lateSumImaginary = f32x4.add(v128.load(c, 16), v128.load(d, 16));
    const lateImaginary = f32x4.sub(v128.load(c, 16), v128.load(d, 16));
    v128.store(a, f32x4.add(earlySumImaginary, lateSumImaginary), 16);
    Quarters.storeTurnedBack(
      c,
      f32x4.sub(earlySumReal, lateSumReal),
      f32x4.sub(earlySumImaginary, lateSumImaginary),
      Quarters.turn(turns, 2, isLeaf),
      Quarters.turn(turns, 3, isLeaf),
    );
    Quarters.storeTurnedBack(
      b,
      f32x4.add(earlyReal, lateImaginary),
      f32x4.sub(earlyImaginary, lateReal),
      Quarters.turn(turns, 0, isLeaf),
      Quarters.turn(turns, 1, isLeaf),
    );
    Quarters.storeTurnedBack(
      d,
      f32x4.sub(earlyReal, lateImaginary),
      f32x4.add(earlyImaginary, lateReal),
      Quarters.turn(turns, 4, isLeaf),
      Quarters.turn(turns, 5, isLeaf),
    );
  }

  /** Swaps lanes with points, among one kind of part of four points. */
  @inline static transpose(at: usize): void {
    const earlyLows = f32x4.shuffle(v128.load(at), v128.load(at, 32), 0, 4, 1, 5);
    const earlyHighs = f32x4.shuffle(v128.load(at), v128.load(at, 32), 2, 6, 3, 7);
    const lateLows = f32x4.shuffle(v128.load(at, 64), v128.load(at, 96), 0, 4, 1, 5);
    const lateHighs = f32x4.shuffle(v128.load(at, 64), v128.load(at, 96), 2, 6, 3, 7);
    v128.store(at, f64x2.shuffle(earlyLows, lateLows, 0, 2));
    v128.store(at, f64x2.shuffle(earlyLows, lateLows, 1, 3), 32);
    v128.store(at, f64x2.shuffle(earlyHighs, lateHighs, 0, 2), 64);
    v128.store(at, f64x2.shuffle(earlyHighs, lateHighs, 1, 3), 96);
  }

  /** Splits or joins each of the remainders, of four gaps each, that fill `bytes` from `node` on. */
  @inline static level(at: usize, bytes: usize, gap: usize, node: usize, table: usize, isSplit: bool): void {
    for (const end = at + bytes; at < end; at += 3 * gap, node++) {
      const turns = Quarters.turnsOf(table, node);
      const quarterEnd = at + gap;
      do {
        if (isSplit) Quarters.split(at, gap, turns, false);
        else Quarters.join(at, gap, turns, false);
        at += 32;
      } while (at < quarterEnd);
    }
  }

  /** The last level, where a remainder is one point. */
  @inline static leaves(at: usize, bytes: usize, node: usize, table: usize, isSplit: bool): void {
    let turns = Quarters.turnsOf(table, node);
    for (const end = at + bytes; at < end; at += 128, turns += 96) {
      if (!isSplit) Quarters.join(at, 32, turns, true);
      Quarters.transpose(at);
      Quarters.transpose(at + 16);
      if (isSplit) Quarters.split(at, 32, turns, true);
    }
  }
}

function splitLevel(points: usize, bytes: usize, gap: usize, node: usize, table: usize): void {
  Quarters.level(points, bytes, gap, node, table, true);
}

function joinLevel(points: usize, bytes: usize, gap: usize, node: usize, table: usize): void {
  Quarters.level(points, bytes, gap, node, table, false);
}

function splitWholly(points: usize, bytes: usize, node: usize, table: usize): void {
  const quarter = bytes >> 2;
  if (bytes > CACHED_BYTES) {
    splitLevel(points, bytes, quarter, node, table);
    for (let part: usize = 0; part < 4; part++)
      splitWholly(points + part * quarter, quarter, 4 * node + part, table);
    return;
  }
  for (let gap = quarter; gap >= 32; gap >>= 2, node <<= 2) splitLevel(points, bytes, gap, node, table);
  Quarters.leaves(points, bytes, node, table, true);
}

function joinWholly(points: usize, bytes: usize, node: usize, table: usize): void {
  const quarter = bytes >> 2;
  if (bytes > CACHED_BYTES) {
    for (let part: usize = 0; part < 4; part++)
      joinWholly(points + part * quarter, quarter, 4 * node + part, table);
    joinLevel(points, bytes, quarter, node, table);
    return;
  }
  node *= bytes >> 5;
  Quarters.leaves(points, bytes, node, table, false);
  for (let gap: usize = 32; gap <= quarter; gap <<= 2) joinLevel(points, bytes, gap, (node >>= 2), table);
}

/** A length that is not a power of four is first split in two. */
function isPowerOfFour(frames: i32): bool {
  return (frames & 0x55555555) !== 0;
}

/** Transforms two blocks of `frames`, a power of two from 32, into twice as many floats. */
export function transformBlocks(points: usize, older: usize, newer: usize, frames: i32, table: usize): void {
  const half = (<usize>frames) << 2;
  if (isPowerOfFour(frames)) {
    for (let at: usize = 0; at < half; at += 32) {
      const target = points + 2 * at;
      v128.store(target, v128.load(older + at));
      v128.store(target, v128.load(newer + at), 16);
      v128.store(target, v128.load(older + at, 16), 32);
      v128.store(target, v128.load(newer + at, 16), 48);
    }
    splitWholly(points, 2 * half, 1, table);
    return;
  }
  const eighthTurn = f32x4.splat(<f32>Math.SQRT1_2);
  for (let at: usize = 0, late = half >> 1; late < half; at += 16, late += 16) {
    const target = points + 2 * at;
    const real = f32x4.mul(f32x4.sub(v128.load(older + late), v128.load(newer + late)), eighthTurn);
    const imaginary = f32x4.mul(f32x4.add(v128.load(older + late), v128.load(newer + late)), eighthTurn);
    const earlyReal = v128.load(older + at);
    const earlyImaginary = v128.load(newer + at);
    v128.store(target, f32x4.add(earlyReal, real));
    v128.store(target, f32x4.add(earlyImaginary, imaginary), 16);
    v128.store(target + half, f32x4.sub(earlyReal, real));
    v128.store(target + half, f32x4.sub(earlyImaginary, imaginary), 16);
  }
  splitWholly(points, half, 2, table);
  splitWholly(points + half, half, 3, table);
}

/** Gives back the newer block, times `frames`, and leaves `points` spoilt. */
export function restoreBlock(newer: usize, points: usize, frames: i32, table: usize): void {
  const half = (<usize>frames) << 2;
  if (isPowerOfFour(frames)) {
    joinWholly(points, 2 * half, 1, table);
    for (let at: usize = 0; at < half; at += 32) {
      v128.store(newer + at, v128.load(points + 2 * at, 16));
      v128.store(newer + at, v128.load(points + 2 * at, 48), 16);
    }
    return;
  }
  joinWholly(points, half, 2, table);
  joinWholly(points + half, half, 3, table);
  const eighthTurn = f32x4.splat(<f32>Math.SQRT1_2);
  for (let at: usize = 0, late = half >> 1; late < half; at += 16, late += 16) {
    const first = points + 2 * at;
    const second = first + half;
    const real = f32x4.sub(v128.load(first), v128.load(second));
    const imaginary = f32x4.sub(v128.load(first, 16), v128.load(second, 16));
    v128.store(newer + at, f32x4.add(v128.load(first, 16), v128.load(second, 16)));
    v128.store(newer + late, f32x4.mul(f32x4.sub(imaginary, real), eighthTurn));
  }
}
