// Steps on spectra that are held as separate real and imaginary parts. Counts are multiples of 4.

/** power += |bin|² */
export function binsAddPower(power: usize, real: usize, imaginary: usize, bins: i32): void {
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 16) {
    const x = v128.load(real + at);
    const y = v128.load(imaginary + at);
    v128.store(power + at, f32x4.add(v128.load(power + at), f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y))));
  }
}

/** sum += first × the conjugate of second */
export function binsAddCross(
  sumReal: usize,
  sumImaginary: usize,
  firstReal: usize,
  firstImaginary: usize,
  secondReal: usize,
  secondImaginary: usize,
  bins: i32,
): void {
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 16) {
    const a = v128.load(firstReal + at);
    const b = v128.load(firstImaginary + at);
    const c = v128.load(secondReal + at);
    const d = v128.load(secondImaginary + at);
    const real = f32x4.add(f32x4.mul(a, c), f32x4.mul(b, d));
    const imaginary = f32x4.sub(f32x4.mul(b, c), f32x4.mul(a, d));
    v128.store(sumReal + at, f32x4.add(v128.load(sumReal + at), real));
    v128.store(sumImaginary + at, f32x4.add(v128.load(sumImaginary + at), imaginary));
  }
}

/** bin *= turn × gain */
export function binsTurn(
  real: usize,
  imaginary: usize,
  turnReal: usize,
  turnImaginary: usize,
  gains: usize,
  bins: i32,
): void {
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 16) {
    const a = v128.load(real + at);
    const b = v128.load(imaginary + at);
    const c = f32x4.mul(v128.load(turnReal + at), v128.load(gains + at));
    const d = f32x4.mul(v128.load(turnImaginary + at), v128.load(gains + at));
    v128.store(real + at, f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d)));
    v128.store(imaginary + at, f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c)));
  }
}

/** The sum of the square roots. */
export function binsSumRoots(power: usize, bins: i32): f32 {
  let sums = f32x4.splat(0);
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 16)
    sums = f32x4.add(sums, f32x4.sqrt(v128.load(power + at)));
  sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
  return f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
}

/** Writes 0, each bin that lies in a valley of the power, and `bins`. Returns how many hills lie between them. */
export function binsFindHills(edges: usize, power: usize, bins: i32): i32 {
  let count = 1;
  store<i32>(edges, 0);
  for (let bin = 1; bin < bins - 1; bin++) {
    const at = power + ((<usize>bin) << 2);
    const level = load<f32>(at);
    // Without a branch, which would be mispredicted at every other bin of a noise.
    store<i32>(edges + ((<usize>count) << 2), bin);
    count += i32(level < load<f32>(at - 4)) & i32(level <= load<f32>(at, 4));
  }
  store<i32>(edges + ((<usize>count) << 2), bins);
  return count;
}

/** Gives all the bins of each hill one turn: the direction of the sum of their turns times their drifts. */
export function binsFollowHills(
  turnReal: usize,
  turnImaginary: usize,
  driftReal: usize,
  driftImaginary: usize,
  edges: usize,
  hills: i32,
): void {
  for (const last = edges + ((<usize>hills) << 2); edges < last; edges += 4) {
    const start = (<usize>load<i32>(edges)) << 2;
    const end = (<usize>load<i32>(edges, 4)) << 2;
    let real: f64 = 0;
    let imaginary: f64 = 0;
    for (let at = start; at < end; at += 4) {
      const a = load<f32>(turnReal + at);
      const b = load<f32>(turnImaginary + at);
      const c = load<f32>(driftReal + at);
      const d = load<f32>(driftImaginary + at);
      real += a * c - b * d;
      imaginary += a * d + b * c;
    }
    const scale = 1 / sqrt(real * real + imaginary * imaginary);
    // Silence has no direction, and is left unturned.
    const isSound = scale > 0 && scale < 1e100;
    const cosine = isSound ? <f32>(real * scale) : <f32>1;
    const sine = isSound ? <f32>(imaginary * scale) : <f32>0;
    for (let at = start; at < end; at += 4) {
      store<f32>(turnReal + at, cosine);
      store<f32>(turnImaginary + at, sine);
    }
  }
}

/**
 * Reads at `origin + rate * (age + frame)`, in two channels whose frame `firstFrame` is at the sources. A lone
 * channel is given as both. The table has `phases + 1` rows of `taps`, a multiple of 8, and is interpolated between rows.
 */
export function sincRead(
  leftTarget: usize,
  rightTarget: usize,
  leftSource: usize,
  rightSource: usize,
  firstFrame: f64,
  origin: f64,
  rate: f64,
  age: f64,
  frames: i32,
  table: usize,
  taps: i32,
  phases: i32,
): void {
  const rowBytes = (<usize>taps) << 2;
  for (let frame = 0; frame < frames; frame++) {
    const position = origin + rate * (age + frame);
    const whole = floor(position);
    const phase = (position - whole) * phases;
    const first = (<usize>(<i32>(whole - firstFrame) - (taps >> 1) + 1)) << 2;
    let left = leftSource + first;
    let right = rightSource + first;
    let row = table + <usize>(<i32>phase) * rowBytes;
    let lowerLeft = f32x4.splat(0);
    let upperLeft = lowerLeft;
    let lowerRight = lowerLeft;
    let upperRight = lowerLeft;
    for (const end = row + rowBytes; row < end; row += 32, left += 32, right += 32) {
      let lower = v128.load(row);
      let upper = v128.load(row + rowBytes);
      let lefts = v128.load(left);
      let rights = v128.load(right);
      lowerLeft = f32x4.add(lowerLeft, f32x4.mul(lefts, lower));
      upperLeft = f32x4.add(upperLeft, f32x4.mul(lefts, upper));
      lowerRight = f32x4.add(lowerRight, f32x4.mul(rights, lower));
      upperRight = f32x4.add(upperRight, f32x4.mul(rights, upper));
      lower = v128.load(row, 16);
      upper = v128.load(row + rowBytes, 16);
      lefts = v128.load(left, 16);
      rights = v128.load(right, 16);
      lowerLeft = f32x4.add(lowerLeft, f32x4.mul(lefts, lower));
      upperLeft = f32x4.add(upperLeft, f32x4.mul(lefts, upper));
      lowerRight = f32x4.add(lowerRight, f32x4.mul(rights, lower));
      upperRight = f32x4.add(upperRight, f32x4.mul(rights, upper));
    }
    const share = f32x4.splat(<f32>(phase - floor(phase)));
    const lefts = f32x4.add(lowerLeft, f32x4.mul(f32x4.sub(upperLeft, lowerLeft), share));
    const rights = f32x4.add(lowerRight, f32x4.mul(f32x4.sub(upperRight, lowerRight), share));
    let sums = f32x4.add(f32x4.shuffle(lefts, rights, 0, 1, 4, 5), f32x4.shuffle(lefts, rights, 2, 3, 6, 7));
    sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 1, 0, 3, 2));
    v128.store32_lane(leftTarget + ((<usize>frame) << 2), sums, 0);
    v128.store32_lane(rightTarget + ((<usize>frame) << 2), sums, 2);
  }
}
