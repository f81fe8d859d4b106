import { semitonesToRatio } from '../units.ts';
import { Cloud, MAX_GRAIN_SECONDS, MAX_SPAN_SECONDS, MAX_SPRAY_SECONDS } from './cloud.ts';
import type { CloudOptions, CloudSettings } from './cloud.ts';
import { FROZEN_SPRAY_SECONDS, FreezeCatcher } from './freeze-catcher.ts';
import { GrainAligner } from './grain-aligner.ts';
import { GrainRecorder } from './grain-recorder.ts';
import { SINC_REACH_FRAMES } from './sinc-tables.ts';

/** How far a frozen grain may move to get in phase with the last, which steadies the drone. */
const ALIGNMENT_SECONDS = 0.02;
/** Grains that began before a freeze, and then those that outlast it, each let the recording run on. */
const KEPT_SECONDS = MAX_SPRAY_SECONDS + MAX_SPAN_SECONDS + 2 * (MAX_GRAIN_SECONDS + 2 * ALIGNMENT_SECONDS);

export interface LiveCloudSettings extends CloudSettings {
  readonly freeze: boolean;
}

/** How far behind the input a grain can be. */
export function cloudReachSeconds(settings: LiveCloudSettings): number {
  const { grainSize, semitones, pitchScatter, spray, freeze } = settings;
  const span = Math.min(grainSize * semitonesToRatio(semitones + pitchScatter), MAX_SPAN_SECONDS);
  return grainSize + span + Math.max(spray, freeze ? FROZEN_SPRAY_SECONDS : 0);
}

/** Scatters grains of a live input. */
export class LiveCloud extends Cloud<LiveCloudSettings> {
  readonly recorder: GrainRecorder;
  readonly #catcher: FreezeCatcher;
  readonly #aligner: GrainAligner;
  readonly #maxSearchFrames: number;
  /** Recording goes on to here after a freeze, for the grains that are still following the input. */
  #lastNeededFrame = 0;

  constructor(options: CloudOptions, settings: LiveCloudSettings) {
    const { sampleRate, channelCount } = options;
    const recorder = new GrainRecorder(sampleRate, channelCount, KEPT_SECONDS);
    super(recorder.source, options, settings);
    this.recorder = recorder;
    this.#catcher = new FreezeCatcher(recorder, sampleRate);
    const search = (this.#maxSearchFrames = Math.ceil(ALIGNMENT_SECONDS * sampleRate));
    this.#aligner = new GrainAligner(sampleRate, channelCount, 2 * search, 2 * search);
  }

  get isFrozen(): boolean {
    return this.#catcher.isHolding;
  }

  /** The end of the audio that new grains are drawn from. */
  get newestFrame(): number {
    return this.isFrozen ? this.#catcher.endFrame : this.recorder.headFrame;
  }

  override reset(): void {
    super.reset();
    this.recorder.reset();
    this.#catcher.release();
    this.#lastNeededFrame = 0;
  }

  protected begin(_now: number, startsCell: boolean): void {
    if (!startsCell) return;
    const { recorder, settings } = this;
    recorder.endCell();
    const fastest = semitonesToRatio(settings.semitones + settings.pitchScatter);
    if (settings.freeze) this.#catcher.seek(Math.ceil(this.lengthFramesAt(fastest) * fastest));
    else this.#catcher.release();
    recorder.setRecording(!this.isFrozen || recorder.headFrame < this.#lastNeededFrame);
  }

  protected override take(channels: readonly Float32Array[], start: number, frames: number): void {
    this.recorder.write(channels, start, frames);
  }

  protected placeGrain(): number {
    const { rate, lengthFrames, spanFrames, spray } = this.grain;
    // A forward grain may end in audio that will have arrived by then.
    const arriving = this.isFrozen || rate < 0 ? 0 : Math.min(spanFrames, lengthFrames);
    const endFrame =
      this.newestFrame + arriving - SINC_REACH_FRAMES - Math.floor(this.#sprayFrames() * spray);
    this.#lastNeededFrame = Math.max(this.#lastNeededFrame, endFrame + SINC_REACH_FRAMES);
    const startFrame = rate < 0 ? endFrame : endFrame - spanFrames;
    return this.isFrozen ? this.#align(startFrame, rate) : startFrame;
  }

  /** How far back the end of a grain may lie. */
  #sprayFrames(): number {
    const spray = this.settings.spray * this.sampleRate;
    if (!this.isFrozen) return spray;
    const { spanFrames } = this.grain;
    const { soundFrames, steadyFrames } = this.#catcher;
    const steady = Math.min(steadyFrames - spanFrames, FROZEN_SPRAY_SECONDS * this.sampleRate);
    return Math.max(0, steady, Math.min(spray, soundFrames - spanFrames));
  }

  /** Moves a frozen grain back until it is in phase with the latest that plays in its direction. */
  #align(startFrame: number, rate: number): number {
    const { grains, activeCount } = this.mixer;
    // Dense grains get a shorter search, which bounds the work in each second.
    const search = Math.min(this.#maxSearchFrames, this.slotFrames);
    for (let index = activeCount - 1; index >= 0; index--) {
      if (grains[index].rate !== rate) continue;
      const { source } = this.recorder;
      const lead = rate < 0 ? 2 * search : 0;
      return this.#aligner.alignIn(
        source,
        grains[index].position,
        startFrame - search - 1,
        search,
        2 * search,
        lead,
      );
    }
    return startFrame;
  }
}
