import { CONTROL_FRAMES, framesToNextControl } from '../dsp/ramp.ts';
import { NO_SPEAKERS } from '../dsp/speakers.ts';
import { kernels } from '../kernels/instance.ts';
import type { Channels } from './channels.ts';
import type { Clock } from './clock.ts';
import { ControlBank } from './curves.ts';
import { fillPanGains, type Placement } from './pan-law.ts';

/** Gains from every input channel to every output channel, which follow their controls on the control grid. */
export abstract class GainMatrix {
  readonly inputCount: number;
  readonly outputCount: number;
  protected readonly controls: ControlBank;
  /** By output, then by input. While they ramp, these are where they will arrive. */
  protected readonly gains: Float32Array;
  readonly #origins: Float32Array;
  /** How far the gains are along their ramp, which lasts from one control point to the next. */
  #elapsedFrames = CONTROL_FRAMES;
  #inputMask = NO_SPEAKERS;
  #outputMask = NO_SPEAKERS;
  #hasNewSpeakers = false;

  constructor(inputCount: number, outputCount: number, clock: Clock) {
    this.inputCount = inputCount;
    this.outputCount = outputCount;
    this.controls = new ControlBank(clock);
    this.gains = new Float32Array(inputCount * outputCount);
    this.#origins = new Float32Array(inputCount * outputCount);
  }

  /** Sets each of `gains` to what the controls now give. */
  protected abstract aim(): void;

  protected setSpeakers(inputMask = NO_SPEAKERS, outputMask = NO_SPEAKERS): void {
    this.#hasNewSpeakers ||= inputMask !== this.#inputMask || outputMask !== this.#outputMask;
    this.#inputMask = inputMask;
    this.#outputMask = outputMask;
  }

  protected place(placement: Readonly<Placement>): void {
    fillPanGains(this.gains, this.inputCount, placement, this.#inputMask, this.#outputMask);
    this.#hasNewSpeakers = false;
  }

  settle(frame: number): void {
    this.controls.settle(frame);
    this.aim();
    this.#elapsedFrames = CONTROL_FRAMES;
  }

  /** Adds the sources to the targets. Null sources are silence: only time passes. */
  add(targets: Channels, sources: Channels | null, frame: number, frames: number): void {
    if (this.#hasNewSpeakers) this.#startRamp();
    if (this.controls.areStill(frame, frames)) return this.#addStretch(targets, sources, 0, frames);
    for (let start = 0; start < frames;) {
      const untilControl = framesToNextControl(frame + start);
      if (untilControl === CONTROL_FRAMES && this.controls.step(frame + start)) this.#startRamp();
      const count = Math.min(untilControl, frames - start);
      this.#addStretch(targets, sources, start, count);
      start += count;
    }
  }

  /** One of the gains, part of the way along its ramp. */
  protected gainNow(index: number): number {
    const partLeft = 1 - this.#elapsedFrames / CONTROL_FRAMES;
    return this.gains[index] + (this.#origins[index] - this.gains[index]) * partLeft;
  }

  #startRamp(): void {
    for (let index = 0; index < this.gains.length; index++) this.#origins[index] = this.gainNow(index);
    this.aim();
    this.#elapsedFrames = 0;
  }

  #addStretch(targets: Channels, sources: Channels | null, start: number, frames: number): void {
    const elapsed = this.#elapsedFrames;
    const moving = Math.min(frames, CONTROL_FRAMES - elapsed);
    this.#elapsedFrames += moving;
    for (let output = 0, index = 0; sources && output < this.outputCount; output++) {
      for (let input = 0; input < this.inputCount; input++, index++) {
        const gain = this.gains[index];
        const origin = moving > 0 ? this.#origins[index] : gain;
        if (gain === 0 && origin === 0) continue;
        const target = targets[output].byteOffset + start * 4;
        const source = sources[input].byteOffset + start * 4;
        if (moving > 0)
          kernels().addRamp(target, source, moving, origin, (gain - origin) / CONTROL_FRAMES, elapsed);
        if (moving < frames)
          kernels().addScaled(target + moving * 4, source + moving * 4, frames - moving, gain);
      }
    }
  }
}
