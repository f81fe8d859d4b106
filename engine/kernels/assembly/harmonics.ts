// `frames` is at least 1: the loops test at their end, because only then does V8 hoist constants out of them.
import { Doubles } from './support/doubles';
import { Harmonics } from './support/harmonics';

/**
 * Clips to ±1, applies a polynomial, then blends in contrast enhancement. It may write a sample past `frames`.
 * `settings` holds `count` doubles, then the step that each takes for `glideFramesLeft` frames to get there:
 * the blend, the contrast, and the polynomial's coefficients from the highest power down to the first.
 */
export function shapeHarmonics(
  samples: usize,
  frames: i32,
  settings: usize,
  count: i32,
  glideFramesLeft: i32,
): void {
  const steps = settings + ((<usize>count) << 3);
  const hasContrast = load<f64>(settings) !== 0 || (glideFramesLeft > 0 && load<f64>(steps) !== 0);
  let frame = 0;
  do {
    const at = samples + ((<usize>frame) << 2);
    const gone = f64x2(<f64>min(0, frame - glideFramesLeft), <f64>min(0, frame + 1 - glideFramesLeft));
    const x = f64x2.pmin(f64x2.pmax(Doubles.loadPair(at), f64x2.splat(-1)), f64x2.splat(1));
    Doubles.storePair(at, Harmonics.at(x, settings, count, gone, hasContrast));
    frame += 2;
  } while (frame < frames);
}

/**
 * Gives the mean of that curve between each sample and the one before it: exactly where it is clipped, and by
 * two-point Gaussian quadrature in between. It cannot work in place.
 */
export function averageHarmonics(
  target: usize,
  source: usize,
  frames: i32,
  settings: usize,
  count: i32,
  glideFramesLeft: i32,
  previous: f64,
): void {
  const steps = settings + ((<usize>count) << 3);
  const hasContrast = load<f64>(settings) !== 0 || (glideFramesLeft > 0 && load<f64>(steps) !== 0);
  const gaussPoints = f64x2(0.21132486540518713, 0.7886751345948129);
  let frame = 0;
  do {
    const at = (<usize>frame) << 2;
    const sample = <f64>load<f32>(source + at);
    const gone = f64x2.splat(<f64>min(0, frame - glideFramesLeft));
    const low = sample < previous ? sample : previous;
    const high = sample < previous ? previous : sample;
    const from = low < -1 ? -1 : low > 1 ? 1 : low;
    const to = high < -1 ? -1 : high > 1 ? 1 : high;
    const points = Doubles.mulAdd(f64x2.splat(to - from), gaussPoints, f64x2.splat(from));
    const inner = Harmonics.at(points, settings, count, gone, hasContrast);
    let mean = (f64x2.extract_lane(inner, 0) + f64x2.extract_lane(inner, 1)) / 2;
    if (to > from && (low < -1 || high > 1)) {
      const ends = Harmonics.at(f64x2(-1, 1), settings, count, gone, hasContrast);
      const clipped = f64x2.extract_lane(ends, 0) * (from - low) + f64x2.extract_lane(ends, 1) * (high - to);
      mean = (mean * (to - from) + clipped) / (high - low);
    }
    store<f32>(target + at, <f32>mean);
    previous = sample;
    frame++;
  } while (frame < frames);
}
