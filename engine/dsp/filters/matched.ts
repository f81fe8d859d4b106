// Filters that keep their analogue shape up to 20 kHz, where the bilinear transform squeezes it towards Nyquist.
//
// An analogue filter's power is a rational function of ω², and a digital one's of φ = sin²(ω/2). The bilinear transform
// puts φ / (1 - φ) for ω². This puts a ratio of quadratics, so each analogue root becomes two digital ones: one near
// where it belongs, and one towards Nyquist that straightens the top octave. The result has minimum phase.
import { checkRange, checkSampleRate } from './checks.ts';
import { analogPrototype, designBiquad, type FilterShape } from './design.ts';
import type { AnalogSection, BiquadCoefficients } from './section.ts';

/**
 * ω² is in proportion to φ (1 - ZERO φ) / ((1 - POLES[0] φ) (1 - POLES[1] φ)). These are a minimax fit up to
 * FITTED_FRACTION of the rate, over which the frequency stays within 1.7% and a bandwidth within 3%.
 */
const ZERO = 0.91258;
const POLES = [0.93901, 0.38949];
const FITTED_FRACTION = 20_000 / 44_100;

const standInFor = (phi: number): number =>
  (phi * (1 - ZERO * phi)) / ((1 - POLES[0] * phi) * (1 - POLES[1] * phi));

/** A complex number that is worked on in place. */
class Complex {
  real = 0;
  imaginary = 0;

  set(real: number, imaginary: number): this {
    this.real = real;
    this.imaginary = imaginary;
    return this;
  }

  multiply({ real, imaginary }: Complex): this {
    return this.set(
      this.real * real - this.imaginary * imaginary,
      this.real * imaginary + this.imaginary * real,
    );
  }

  divide({ real, imaginary }: Complex): this {
    const power = real * real + imaginary * imaginary;
    return this.set(
      (this.real * real + this.imaginary * imaginary) / power,
      (this.imaginary * real - this.real * imaginary) / power,
    );
  }

  add({ real, imaginary }: Complex, scale: number): this {
    return this.set(this.real + scale * real, this.imaginary + scale * imaginary);
  }

  /** Becomes `other` plus whichever of its own square roots does not cancel that. */
  rootAwayFrom(other: Complex): this {
    const { real, imaginary } = this;
    const larger = Math.sqrt((Math.sqrt(real * real + imaginary * imaginary) + Math.abs(real)) / 2);
    const smaller = larger === 0 ? 0 : imaginary / (2 * larger);
    if (real >= 0) this.set(larger, smaller);
    else this.set(smaller, larger);
    const sign = this.real * other.real + this.imaginary * other.imaginary < 0 ? -1 : 1;
    return this.set(other.real + sign * this.real, other.imaginary + sign * this.imaginary);
  }
}

const [constant, linear, square, half, middle, root] = Array.from({ length: 6 }, () => new Complex());
/** The two digital roots of an analogue one, the one that is further from Nyquist first. */
const roots = [new Complex(), new Complex()];
/** 1 + c1 / z + c2 / z², as c1 and c2 of the first section and then of the second. */
const zeros = new Float64Array(4);
const poles = new Float64Array(4);
const prototype: AnalogSection = { b2: 1, b1: 1, b0: 1, a1: 1, a0: 1, frequencyHz: 1 };

/** The z within the unit circle at which φ = (2 - z - 1 / z) / 4 is `over / under`. Either may be 0. */
function findZ(target: Complex, over: Complex, under: Complex): void {
  middle.set(under.real, under.imaginary).add(over, -2);
  root
    .set(4 * over.real, 4 * over.imaginary)
    .add(under, -4)
    .multiply(over)
    .rootAwayFrom(middle);
  target.set(under.real, under.imaginary).divide(root);
}

/** Finds the `roots` at which `weight` times the stand-in for ω², plus `constant`, is 0. */
function findRoots(weight: number): void {
  linear.set(weight, 0).add(constant, -POLES[0] - POLES[1]);
  square.set(-ZERO * weight, 0).add(constant, POLES[0] * POLES[1]);
  root.set(square.real, square.imaginary).multiply(constant);
  half.set(linear.real, linear.imaginary).multiply(linear).add(root, -4).rootAwayFrom(linear);
  half.set(-half.real / 2, -half.imaginary / 2);
  findZ(roots[0], constant, half);
  findZ(roots[1], half, square);
  if (roots[0].real < roots[1].real) roots.reverse();
}

/** Two polynomials whose product has the magnitude of c2 s² + c1 s + c0, where s² is -1 at a stand-in of `scale`. */
function factorise(target: Float64Array, c2: number, c1: number, c0: number, scale: number): void {
  const discriminant = c1 * c1 - 4 * c2 * c0;
  if (discriminant < 0) {
    constant.set(scale * (c1 * c1 + discriminant), scale * 2 * c1 * Math.sqrt(-discriminant));
    findRoots(4 * c2 * c2);
    for (let section = 0; section < 2; section++) {
      target[2 * section] = -2 * roots[section].real;
      target[2 * section + 1] = roots[section].real ** 2 + roots[section].imaginary ** 2;
    }
    return;
  }
  // The factors are c2 s + shared and shared s + c0, unless both roots are at 0 or at infinity.
  const shared = (c1 + Math.sqrt(discriminant)) / 2;
  constant.set(scale * (shared || c0) ** 2, 0);
  findRoots(c2 * c2);
  target[0] = roots[0].real;
  target[2] = roots[1].real;
  constant.set(scale * c0 * c0, 0);
  findRoots((shared || c2) ** 2);
  for (let section = 0; section < 2; section++) {
    target[2 * section + 1] = target[2 * section] * roots[section].real;
    target[2 * section] = -target[2 * section] - roots[section].real;
  }
}

/** Writes one section with `gain` at z = `end`, which is 1 or -1. */
function writeSection(target: BiquadCoefficients, at: number, end: number, gain: number): void {
  const scale = gain * ((1 + end * poles[at] + poles[at + 1]) / (1 + end * zeros[at] + zeros[at + 1]));
  target.b0 = scale;
  target.b1 = scale * zeros[at];
  target.b2 = scale * zeros[at + 1];
  target.a1 = poles[at];
  target.a2 = poles[at + 1];
}

/** Writes the two sections, in series, of a cookbook shape. Its frequency may lie past Nyquist. It allocates nothing. */
export function designMatched(
  shape: Readonly<FilterShape>,
  sampleRate: number,
  first: BiquadCoefficients,
  second: BiquadCoefficients,
): void {
  if (shape.mode === 'allpass') {
    // It has no magnitude to match.
    designBiquad(shape, sampleRate, first);
    second.b0 = 1;
    second.b1 = second.b2 = second.a1 = second.a2 = 0;
    return;
  }
  const { b2, b1, b0, a1, a0, frequencyHz } = analogPrototype(shape, prototype);
  const fraction = checkRange('frequencyHz', frequencyHz, 0.01, 1e8) / checkSampleRate(sampleRate);
  const fitted = Math.min(fraction, FITTED_FRACTION);
  const scale = standInFor(Math.sin(Math.PI * fitted) ** 2) * (fraction / fitted) ** 2;
  factorise(zeros, b2, b1, b0, scale);
  factorise(poles, 1, a1, a0, scale);
  // The level is set at 0 Hz, or at Nyquist for a shape that passes nothing there.
  const end = b0 === 0 ? -1 : 1;
  const squared = b0 === 0 ? standInFor(1) / scale : 0;
  const power = ((b0 - b2 * squared) ** 2 + b1 * b1 * squared) / ((a0 - squared) ** 2 + a1 * a1 * squared);
  writeSection(first, 0, end, Math.sqrt(power));
  writeSection(second, 2, end, 1);
}
