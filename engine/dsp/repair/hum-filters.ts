// The Kalman filters of the hum canceller. They learn in the pauses, and hold under a voice.

/** The share of a harmonic's power by which it is expected to change in a step. */
const WANDER = 5e-5;
/** The weight of each step in the means that reveal a hum which has changed. */
const TREND_WEIGHT = 0.04;
/** An estimate is half trusted when its power is this many times its variance. */
const HALF_TRUSTED = 25;
/** Variances of the phase that the mains gains in a step, in radians squared: at first, and added by each step. */
const FIRST_SLIP_VARIANCE = 2e-4;
const SLIP_WANDER = 2e-8;
const TINY = 1e-30;

/** The complex amplitude of one harmonic. */
export class Harmonic {
  /** What is subtracted: the estimate, scaled down as far as it is in doubt. */
  playedReal = 0;
  playedImaginary = 0;
  /** What the latest step held of this harmonic. */
  measuredReal = 0;
  measuredImaginary = 0;
  /** The angle by which that leads the estimate, and one over the variance of that angle. */
  lead = 0;
  leadWeight = 0;
  #real = 0;
  #imaginary = 0;
  #variance = 0;
  #trust = 0;
  #previousReal = 0;
  #previousImaginary = 0;
  #disturbance = 0;
  #trendReal = 0;
  #trendImaginary = 0;
  #trendPower = 0;

  reset(): void {
    this.#real = this.#imaginary = this.playedReal = this.playedImaginary = this.#trust = 0;
    this.#previousReal = this.#previousImaginary = this.#disturbance = 0;
    this.#trendReal = this.#trendImaginary = this.#trendPower = 0;
    this.#variance = 1;
  }

  /** Weighs a new measurement. Hum is the same from step to step, so what differs is the programme. */
  weigh(): void {
    const { measuredReal: real, measuredImaginary: imaginary } = this;
    const change = (real - this.#previousReal) ** 2 + (imaginary - this.#previousImaginary) ** 2;
    const errorPower = (real - this.#real) ** 2 + (imaginary - this.#imaginary) ** 2;
    this.#previousReal = real;
    this.#previousImaginary = imaginary;
    this.#disturbance = Math.max(change, 0.3 * errorPower, 0.6 * this.#disturbance, TINY);
    const power = this.#real ** 2 + this.#imaginary ** 2 + TINY;
    this.lead = (imaginary * this.#real - real * this.#imaginary) / power;
    this.leadWeight = (this.#trust * power) / (this.#disturbance + this.#variance);
  }

  /** Takes the measurement in, less the turn that the clock has made for it. */
  learn(clock: MainsClock, number: number): void {
    const cosine = Math.cos(number * clock.turn);
    const sine = Math.sin(number * clock.turn);
    const errorReal = this.measuredReal * cosine + this.measuredImaginary * sine - this.#real;
    const errorImaginary = this.measuredImaginary * cosine - this.measuredReal * sine - this.#imaginary;
    this.#trendReal += TREND_WEIGHT * (errorReal - this.#trendReal);
    this.#trendImaginary += TREND_WEIGHT * (errorImaginary - this.#trendImaginary);
    this.#trendPower += TREND_WEIGHT * (errorReal ** 2 + errorImaginary ** 2 - this.#trendPower);
    const trend = this.#trendReal ** 2 + this.#trendImaginary ** 2;
    if (trend > 0.6 * this.#trendPower) this.#variance += 0.02 * trend;

    const gain = this.#variance / (this.#variance + this.#disturbance);
    this.#real += gain * errorReal;
    this.#imaginary += gain * errorImaginary;
    const power = this.#real ** 2 + this.#imaginary ** 2 + TINY;
    this.#variance = gain * this.#disturbance + WANDER * power;
    this.#trust = power ** 2 / (power ** 2 + (HALF_TRUSTED * this.#variance) ** 2);
    this.playedReal = this.#trust * this.#real;
    this.playedImaginary = this.#trust * this.#imaginary;
  }
}

/** The phase and the drift that all harmonics share, so that those in the clear steer those under the voice. */
export class MainsClock {
  /** The latest correction of the fundamental's phase, in radians. */
  turn = 0;
  /** The phase that it gains in each step on the frequency that was given. */
  slip = 0;
  #phaseVariance = 0;
  #covariance = 0;
  #slipVariance = 0;

  reset(): void {
    this.turn = this.slip = this.#phaseVariance = this.#covariance = 0;
    this.#slipVariance = FIRST_SLIP_VARIANCE;
  }

  learn(harmonics: readonly Harmonic[], count: number): void {
    let leads = 0;
    let weight = 0;
    for (let number = 1; number <= count; number++) {
      const { lead, leadWeight } = harmonics[number - 1];
      leads += leadWeight * lead * number;
      weight += leadWeight * number ** 2;
    }
    const phaseVariance = Math.min(this.#phaseVariance + 2 * this.#covariance + this.#slipVariance, 1);
    const covariance = Math.min(
      this.#covariance + this.#slipVariance,
      Math.sqrt(phaseVariance * this.#slipVariance),
    );
    const share = 1 / (1 + weight * phaseVariance);
    this.turn = share * phaseVariance * leads;
    this.slip += share * covariance * leads;
    this.#phaseVariance = share * phaseVariance;
    this.#covariance = share * covariance;
    const slipVariance = this.#slipVariance - share * weight * covariance ** 2 + SLIP_WANDER;
    this.#slipVariance = Math.min(slipVariance, FIRST_SLIP_VARIANCE);
  }
}
