import { CONTROL_FRAMES, Ramp, framesToNextControl } from '../dsp/ramp.ts';
import { ControlBank, type Clock } from './curves.ts';

/** Gains from every input channel to every output channel, which follow their controls on the control grid. */
export abstract class GainMatrix {
  readonly inputCount: number;
  readonly outputCount: number;
  protected readonly controls: ControlBank;
  /** By output, then by input. */
  protected readonly ramps: Ramp[];

  constructor(inputCount: number, outputCount: number, clock: Clock) {
    this.inputCount = inputCount;
    this.outputCount = outputCount;
    this.controls = new ControlBank(clock);
    this.ramps = Array.from({ length: inputCount * outputCount }, () => new Ramp());
  }

  /** Points each ramp at the gain that the controls now give. */
  protected abstract aim(): void;

  settle(frame: number): void {
    this.controls.settle(frame);
    this.aim();
    for (let index = 0; index < this.ramps.length; index++) this.ramps[index].settle();
  }

  /** Adds the sources to the targets. Null sources are silence: only time passes. */
  add(
    targets: readonly Float32Array[],
    sources: readonly Float32Array[] | null,
    frame: number,
    frames: number,
  ): void {
    if (this.controls.areStill(frame, frames)) return this.#addStretch(targets, sources, 0, frames);
    for (let start = 0; start < frames;) {
      const untilControl = framesToNextControl(frame + start);
      if (untilControl === CONTROL_FRAMES && this.controls.step(frame + start)) this.aim();
      const count = Math.min(untilControl, frames - start);
      this.#addStretch(targets, sources, start, count);
      start += count;
    }
  }

  #addStretch(
    targets: readonly Float32Array[],
    sources: readonly Float32Array[] | null,
    start: number,
    frames: number,
  ): void {
    for (let output = 0, index = 0; output < this.outputCount; output++) {
      for (let input = 0; input < this.inputCount; input++, index++) {
        const ramp = this.ramps[index];
        if (sources)
          ramp.add(targets[output].byteOffset + start * 4, sources[input].byteOffset + start * 4, frames);
        ramp.advance(frames);
      }
    }
  }
}
