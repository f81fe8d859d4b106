import { clamp } from '../units.ts';
import { Cloud, type CloudOptions, type CloudSettings } from './cloud.ts';
import type { GrainSource } from './grain-source.ts';

/** Places run from 0 at the sound's start to 1 at its end. */
export interface FileCloudSettings extends CloudSettings {
  /** Where the head is at frame 0. */
  readonly position: number;
  /** Frames of the sound that the head passes in each frame. At 0 it stands still. */
  readonly scan: number;
  readonly loop: boolean;
  readonly loopStart: number;
  readonly loopEnd: number;
}

/**
 * Scatters grains around a head that scans a sound. Any number of clouds can share one source. The timeline is
 * whatever count `process` is given, such as the frames since a note began; no grain starts before its 0.
 */
export class FileCloud extends Cloud<FileCloudSettings> {
  /** While this is set, grains play out and none starts. */
  isPaused = false;
  readonly soundFrames: number;
  /** The head had gone `#anchorTravel` by `#anchorFrame`, and has moved at `#speed` since. NaN is yet to be read. */
  #speed = NaN;
  #anchorFrame = 0;
  #anchorTravel = 0;

  /** `source` holds `soundFrames` at the output's rate, and does not wrap. */
  constructor(source: GrainSource, soundFrames: number, options: CloudOptions, settings: FileCloudSettings) {
    super(source, options, settings);
    this.soundFrames = soundFrames;
  }

  override reset(): void {
    super.reset();
    this.locate(0, null);
  }

  /** The head has gone `travelFrames` by `frame`. Null means that it has always had its present speed. */
  locate(frame: number, travelFrames: number | null): void {
    this.#speed = NaN;
    this.#anchorFrame = travelFrames === null ? 0 : frame;
    this.#anchorTravel = travelFrames ?? 0;
    this.replan();
  }

  /** The frame of the sound that the head is on. Without a loop, it leaves the sound at either end. */
  headAt(frame: number): number {
    const { position, loop, loopStart, loopEnd } = this.settings;
    const travel = this.#travelAt(frame);
    const head = position * this.soundFrames + travel;
    const first = Math.min(loopStart, loopEnd) * this.soundFrames;
    const frames = Math.abs(loopEnd - loopStart) * this.soundFrames;
    const hasPassed = travel > 0 ? head >= first + frames : travel < 0 && head < first;
    if (!loop || !hasPassed) return head;
    return frames < 1 ? first : head - Math.floor((head - first) / frames) * frames;
  }

  protected begin(now: number): void {
    if (this.settings.scan === this.#speed) return;
    if (!Number.isNaN(this.#speed)) {
      this.#anchorTravel = this.#travelAt(now);
      this.#anchorFrame = now;
    }
    this.#speed = this.settings.scan;
  }

  protected placeGrain(now: number): number {
    const head = this.headAt(now);
    if (this.isPaused || now < 0 || head < 0 || head > this.soundFrames) return NaN;
    const { loop, scan } = this.settings;
    const { rate, spanFrames, spray } = this.grain;
    // A head that stays in the sound keeps whole grains in it. One that is leaving plays it to its last frame.
    const last = loop || scan === 0 ? Math.max(0, this.soundFrames - spanFrames) : this.soundFrames;
    const behind = Math.min(head, last) - spray * this.settings.spray * this.sampleRate;
    // Spray that would reach before the start is mirrored, so that it does not heap grains on one frame.
    const first = Math.round(clamp(Math.abs(behind), 0, last));
    return rate < 0 ? first + spanFrames : first;
  }

  #travelAt(frame: number): number {
    const speed = Number.isNaN(this.#speed) ? this.settings.scan : this.#speed;
    return this.#anchorTravel + (frame - this.#anchorFrame) * speed;
  }
}
