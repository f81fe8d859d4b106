// Banks of undamped resonators, eight at a time, so that none waits for its own last step. Each bank is three
// arrays of doubles: twice the cosine of each angle, and the two latest values. Counts are rounded up to eight.
import { Doubles } from './support/doubles';

/** Goertzel's recurrence over `heard - hum`, from rest, and from the last frame to the first. */
export function resonatorsListen(
  twiceCosines: usize,
  latests: usize,
  befores: usize,
  count: i32,
  heard: usize,
  hum: usize,
  frames: i32,
): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 64) {
    const gains = twiceCosines + at;
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let beforeA = a;
    let beforeB = a;
    let beforeC = a;
    let beforeD = a;
    for (let frame = frames - 1; frame >= 0; frame--) {
      const input = f64x2.sub(Doubles.at(heard, frame), Doubles.at(hum, frame));
      const nextA = Doubles.mulAdd(v128.load(gains), a, f64x2.sub(input, beforeA));
      const nextB = Doubles.mulAdd(v128.load(gains, 16), b, f64x2.sub(input, beforeB));
      const nextC = Doubles.mulAdd(v128.load(gains, 32), c, f64x2.sub(input, beforeC));
      const nextD = Doubles.mulAdd(v128.load(gains, 48), d, f64x2.sub(input, beforeD));
      beforeA = a;
      beforeB = b;
      beforeC = c;
      beforeD = d;
      a = nextA;
      b = nextB;
      c = nextC;
      d = nextD;
    }
    Doubles.storeEight(latests + at, a, b, c, d);
    Doubles.storeEight(befores + at, beforeA, beforeB, beforeC, beforeD);
  }
}

/** Adds the sinusoids that the resonators ring with to `hum`, starting with their latest values. */
export function resonatorsRing(
  twiceCosines: usize,
  latests: usize,
  befores: usize,
  count: i32,
  hum: usize,
  frames: i32,
): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 64) {
    const gains = twiceCosines + at;
    let a = v128.load(latests + at);
    let b = v128.load(latests + at, 16);
    let c = v128.load(latests + at, 32);
    let d = v128.load(latests + at, 48);
    let beforeA = v128.load(befores + at);
    let beforeB = v128.load(befores + at, 16);
    let beforeC = v128.load(befores + at, 32);
    let beforeD = v128.load(befores + at, 48);
    for (let to = hum, end = hum + ((<usize>frames) << 3); to < end; to += 8) {
      store<f64>(to, load<f64>(to) + Doubles.sum(f64x2.add(f64x2.add(a, b), f64x2.add(c, d))));
      const nextA = f64x2.sub(f64x2.mul(v128.load(gains), a), beforeA);
      const nextB = f64x2.sub(f64x2.mul(v128.load(gains, 16), b), beforeB);
      const nextC = f64x2.sub(f64x2.mul(v128.load(gains, 32), c), beforeC);
      const nextD = f64x2.sub(f64x2.mul(v128.load(gains, 48), d), beforeD);
      beforeA = a;
      beforeB = b;
      beforeC = c;
      beforeD = d;
      a = nextA;
      b = nextB;
      c = nextC;
      d = nextD;
    }
  }
}
