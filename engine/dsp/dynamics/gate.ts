import { kernels } from '../../kernels/instance.ts';
import { checkRange } from '../filters/checks.ts';
import { dbToGain } from '../units.ts';
import { KeyedDynamics, feedbackOf } from './keyed.ts';

/** The gate waits at least this long, half a period of 50 Hz, so that it stays open through zero crossings. */
const SHORTEST_HOLD_SECONDS = 0.01;

export interface GateSettings {
  /** The level that opens the gate. The default is -40. */
  thresholdDb?: number;
  /** How far under the threshold the level must fall to close it. The default is 3. */
  hysteresisDb?: number;
  /** How far the closed gate turns the audio down. The default is 80. */
  rangeDb?: number;
  /** The time in which the gain covers 63% of its way open. The default is 0.001. */
  attackSeconds?: number;
  /** How long the gate stays open after the level falls, which is at least 0.01. The default is 0.05. */
  holdSeconds?: number;
  /** The time in which the gain covers 63% of its way shut. The default is 0.1. */
  releaseSeconds?: number;
}

/** Turns audio down while its key is quiet. It starts closed. */
export class NoiseGate extends KeyedDynamics {
  #openLevel = 0;
  #closeLevel = 0;
  #closedGain = 0;
  #attackFeedback = 0;
  #releaseFeedback = 0;
  #holdFrames = 0;
  #openFramesLeft = 0;
  #gain = 0;

  constructor(options: GateSettings & { sampleRate: number }) {
    super(options.sampleRate);
    this.set(options);
    this.reset();
  }

  /** What is left out takes its default. */
  set(settings: Readonly<GateSettings>): void {
    const { thresholdDb = -40, hysteresisDb = 3, rangeDb = 80 } = settings;
    const { attackSeconds = 0.001, holdSeconds = 0.05, releaseSeconds = 0.1 } = settings;
    const { sampleRate } = this;
    this.#openLevel = dbToGain(checkRange('thresholdDb', thresholdDb, -200, 60));
    this.#closeLevel = dbToGain(thresholdDb - checkRange('hysteresisDb', hysteresisDb, 0, 100));
    this.#closedGain = dbToGain(-checkRange('rangeDb', rangeDb, 0, 200));
    this.#attackFeedback = feedbackOf(checkRange('attackSeconds', attackSeconds, 0, 60), sampleRate);
    this.#releaseFeedback = feedbackOf(checkRange('releaseSeconds', releaseSeconds, 0, 60), sampleRate);
    const hold = Math.max(SHORTEST_HOLD_SECONDS, checkRange('holdSeconds', holdSeconds, 0, 60));
    this.#holdFrames = Math.ceil(hold * sampleRate);
  }

  override reset(): void {
    super.reset();
    this.#openFramesLeft = 0;
    this.#gain = this.#closedGain;
  }

  protected levelsToGains(frames: number): void {
    const { work } = this;
    this.keyPeak = kernels().peak(work.byteOffset, frames);
    let gain = this.#gain;
    let openFramesLeft = this.#openFramesLeft;
    for (let frame = 0; frame < frames; frame++) {
      if (work[frame] >= (openFramesLeft > 0 ? this.#closeLevel : this.#openLevel))
        openFramesLeft = this.#holdFrames;
      else if (openFramesLeft > 0) openFramesLeft--;
      const goal = openFramesLeft > 0 ? 1 : this.#closedGain;
      const feedback = openFramesLeft > 0 ? this.#attackFeedback : this.#releaseFeedback;
      work[frame] = gain = goal + feedback * (gain - goal);
    }
    this.#gain = gain;
    this.#openFramesLeft = openFramesLeft;
  }
}
