import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, allocateFloat32 } from '../../kernels/memory.ts';
import { fftSizeNear } from '../listening/frame-spectra.ts';
import { RecentAudio, type HeldAudio } from '../listening/held-audio.ts';
import { PitchFinder } from '../listening/pitch-finder.ts';
import { FormantKeeper, SPARE_GAINS } from './formants.ts';
import { Resolution } from './resolution.ts';
import { Hills, Turns } from './turns.ts';

const HOP_SECONDS = 0.0053;
/** The window is chosen again after this many hops. */
export const CHOICE_HOPS = 4;
/** About 85 and 170 ms. The longer is used where its spectrum is much sparser. A shorter one muddles chords at hits. */
const WINDOWS = [
  { hops: 16, handicap: 1 },
  { hops: 32, handicap: 1.3 },
];
/** A partial belongs to an attack if its power is this many times what it was before. */
const FRESH_RISE = 3;
/** The share of the band that is whole, when its top has to be removed before it is read faster. */
const PASSBAND = 0.94;

export const hopFramesAt = (sampleRate: number): number => fftSizeNear(HOP_SECONDS, sampleRate, 16);

/**
 * A phase vocoder that plays a source from wherever it is told, one hop at a time. A long window tells the
 * partials apart, and each is turned to be in phase with what would have come next. Only two hops from the
 * window's middle are played, which keeps vibrato and attacks sharp. All channels are turned alike, so the
 * image stays as it was. Nothing here allocates as it runs.
 */
export class Vocoder {
  readonly hopFrames: number;
  /** The latest of the result. */
  readonly stream: RecentAudio;
  /** How much faster the stream will be read. */
  pitchRatio = 1;
  keepsFormants = false;
  readonly #audio: HeldAudio;
  readonly #resolutions: readonly Resolution[];
  readonly #hills: Hills;
  readonly #turns: Turns;
  readonly #goal: Turns;
  readonly #pitchFinder: PitchFinder;
  readonly #formants: FormantKeeper;
  readonly #drift: Float32Array[];
  readonly #gains: Float32Array;
  readonly #samples: Float32Array;
  readonly #hop: Float32Array[];
  readonly #tail: Float32Array[];
  #resolution: Resolution;
  #pitchHz = 0;
  #hopsToGoal = 0;
  #isGoalNew = false;
  /** The frame of the source that the last hop would have gone on to. */
  #nextFrame = NaN;

  /** It reads the source up to `reachHops` on either side of where it plays. */
  constructor(audio: HeldAudio, sampleRate: number, reachHops: 8 | 16) {
    const channelCount = audio.channels.length;
    const hopFrames = (this.hopFrames = hopFramesAt(sampleRate));
    const maxBins = reachHops * hopFrames;
    this.stream = new RecentAudio(channelCount, 2 * hopFrames + 128);
    this.#audio = audio;
    this.#resolutions = WINDOWS.filter(({ hops }) => hops <= 2 * reachHops).map(
      ({ hops }) => new Resolution(hops * hopFrames, hopFrames, channelCount),
    );
    this.#resolution = this.#resolutions[0];
    this.#hills = new Hills(maxBins);
    this.#turns = new Turns(maxBins);
    this.#goal = new Turns(maxBins);
    this.#pitchFinder = new PitchFinder(sampleRate, channelCount);
    this.#formants = new FormantKeeper(sampleRate, maxBins);
    this.#drift = allocateChannels(2, maxBins);
    this.#gains = allocateFloat32(maxBins + SPARE_GAINS);
    this.#samples = allocateFloat32(2 * maxBins);
    this.#hop = allocateChannels(channelCount, hopFrames);
    this.#tail = allocateChannels(channelCount, hopFrames);
  }

  /** The frame of the stream that the next hop is centred on. That hop completes the stream up to there. */
  get nextCentre(): number {
    return this.stream.endFrame + this.hopFrames;
  }

  /** Forgets all audio. The next hop will be centred on `hop * hopFrames`; `hop` is a multiple of CHOICE_HOPS. */
  restart(hop: number): void {
    this.stream.reset((hop - 1) * this.hopFrames);
    for (let index = 0; index < this.#tail.length; index++) this.#tail[index].fill(0);
    this.#nextFrame = NaN;
    this.#hopsToGoal = 0;
  }

  /**
   * Over the next hops, brings every partial to the phase that it would have had after a `restart` here. From
   * then on the stream owes nothing to what came before.
   */
  forgetOver(hops: number): void {
    this.#hopsToGoal = hops;
    this.#isGoalNew = true;
  }

  /** Adds a hop, centred on this frame of the source. `attackFrame` is the nearest attack. */
  step(sourceFrame: number, attackFrame: number): void {
    // Half frames are common, and must all go one way whatever their rounding errors.
    const centre = Math.round(sourceFrame - 0.001);
    const isInStep = centre === this.#nextFrame;
    const isChoosing = (this.nextCentre / this.hopFrames) % CHOICE_HOPS === 0;
    if (isChoosing) this.#chooseWindow(centre);
    else this.#resolution.wanted.analyse(this.#audio, centre);
    const { wanted } = this.#resolution;
    const turns = this.#turns;
    const goal = this.#hopsToGoal > 0 ? this.#goal : null;
    this.#hills.find(wanted.power, wanted.bins);
    turns.resize(wanted.bins);
    goal?.resize(wanted.bins);
    if (Number.isNaN(this.#nextFrame)) turns.clear();
    else {
      this.#measureDrift(isInStep);
      turns.follow(this.#drift[0], this.#drift[1], this.#hills);
      goal?.follow(this.#drift[0], this.#drift[1], this.#hills);
    }
    if (this.#isGoalNew) goal?.clear();
    this.#isGoalNew = false;
    // From when the window first sees the attack, or its turned partials would spread it forwards.
    if (attackFrame < centre + wanted.bins && centre < attackFrame + 2 * this.hopFrames)
      this.#restoreAttack(attackFrame, goal);
    if (goal && --this.#hopsToGoal === 0) turns.copy(goal);
    else if (goal) turns.approach(goal, 1 / (this.#hopsToGoal + 1), this.#hills);
    if (isChoosing) this.#pitchHz = this.keepsFormants ? this.#pitchFinder.pitchAt(this.#audio, centre) : 0;
    this.#weigh();
    this.#play();
    this.#nextFrame = centre + this.hopFrames;
  }

  #chooseWindow(centre: number): void {
    const resolutions = this.#resolutions;
    let least = Infinity;
    for (let index = 0; index < resolutions.length; index++) {
      resolutions[index].wanted.analyse(this.#audio, centre);
      const density = resolutions[index].density() * WINDOWS[index].handicap;
      if (!(density < least)) continue;
      least = density;
      this.#resolution = resolutions[index];
    }
  }

  /** How far each bin of what would have come next is ahead of the wanted one, weighed by their levels. */
  #measureDrift(isInStep: boolean): void {
    const { wanted, other } = this.#resolution;
    const next = isInStep ? wanted : other;
    const real = this.#drift[0].byteOffset;
    const imaginary = this.#drift[1].byteOffset;
    if (!isInStep) other.analyse(this.#audio, this.#nextFrame);
    kernels().clear(real, wanted.bins);
    kernels().clear(imaginary, wanted.bins);
    for (let index = 0; index < wanted.real.length; index++) {
      kernels().binsAddCross(
        real,
        imaginary,
        next.real[index].byteOffset,
        next.imaginary[index].byteOffset,
        wanted.real[index].byteOffset,
        wanted.imaginary[index].byteOffset,
        wanted.bins,
      );
    }
  }

  /** What an attack brings gets its own phase back, and so its shape. Notes that sound through it carry on. */
  #restoreAttack(attackFrame: number, goal: Turns | null): void {
    const { wanted, other } = this.#resolution;
    const { edges, count } = this.#hills;
    other.analyse(this.#audio, attackFrame - other.bins);
    for (let hill = 0; hill < count; hill++) {
      let excess = 0;
      for (let bin = edges[hill]; bin < edges[hill + 1]; bin++)
        excess += wanted.power[bin] - FRESH_RISE * other.power[bin];
      if (excess <= 0) continue;
      this.#turns.clear(edges[hill], edges[hill + 1]);
      goal?.clear(edges[hill], edges[hill + 1]);
    }
  }

  #weigh(): void {
    const { power, bins } = this.#resolution.wanted;
    const { pitchRatio } = this;
    const gains = this.#gains;
    if (this.keepsFormants && pitchRatio !== 1)
      this.#formants.weigh(gains, power, this.#hills, this.#pitchHz, pitchRatio);
    else gains.fill(1, 0, bins);
    if (pitchRatio <= 1) return;
    // What would pass Nyquist when it is read faster.
    const stop = bins / pitchRatio;
    const pass = PASSBAND * stop;
    for (let bin = Math.ceil(pass); bin < stop; bin++)
      gains[bin] *= 0.5 + 0.5 * Math.cos((Math.PI * (bin - pass)) / (stop - pass));
    gains.fill(0, Math.ceil(stop), bins);
  }

  #play(): void {
    const { wanted, fadeIn, fadeOut } = this.#resolution;
    const { real, imaginary, bins } = wanted;
    const { hopFrames } = this;
    const turns = this.#turns;
    const middle = this.#samples.byteOffset + 4 * bins;
    for (let index = 0; index < real.length; index++) {
      const hop = this.#hop[index].byteOffset;
      const tail = this.#tail[index].byteOffset;
      kernels().binsTurn(
        real[index].byteOffset,
        imaginary[index].byteOffset,
        turns.real.byteOffset,
        turns.imaginary.byteOffset,
        this.#gains.byteOffset,
        bins,
      );
      real[index][bins] *= this.#gains[bins - 1];
      wanted.fft.inverse(real[index], imaginary[index], this.#samples);
      kernels().multiply(hop, middle - 4 * hopFrames, fadeIn.byteOffset, hopFrames);
      kernels().addScaled(hop, tail, hopFrames, 1);
      kernels().multiply(tail, middle, fadeOut.byteOffset, hopFrames);
    }
    this.stream.append(this.#hop, hopFrames);
  }
}
