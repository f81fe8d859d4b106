import { levelToGain } from '../session/params.ts';
import { Aligner } from './aligner.ts';
import type { Channels } from './channels.ts';
import type { Clock } from './clock.ts';
import { AS_AMPLITUDE } from './curves.ts';
import { GainMatrix } from './gain-matrix.ts';
import { constant } from './lanes.ts';
import { Placement } from './pan-law.ts';
import type { InputPlan } from './plan-types.ts';
import type { SignalSource } from './signal.ts';

const [LEVEL, OPENNESS] = Array(2).keys();
const placement = new Placement();

/** One signal on its way into a bus: lined up with the others, at its send level, and cut by solo. */
export class Connection extends GainMatrix {
  readonly source: SignalSource;
  readonly kind: InputPlan['kind'];
  readonly #aligner: Aligner;
  #latest: Channels | null = null;

  constructor(source: SignalSource, input: InputPlan, outputCount: number, clock: Clock) {
    super(source.signal(input.kind).length, outputCount, clock);
    this.source = source;
    this.kind = input.kind;
    this.#aligner = new Aligner(this.inputCount);
    // It starts closed, so that a path made during play fades in.
    this.set({ ...input, isOpen: false });
  }

  set(input: InputPlan): void {
    this.setSpeakers(input.fromSpeakerMask, input.toSpeakerMask);
    this.controls.set(LEVEL, input.gainDb, AS_AMPLITUDE);
    this.controls.set(OPENNESS, constant(Number(input.isOpen)));
  }

  /** Delays the signal so that it arrives `latencyFrames` late. */
  alignTo(latencyFrames: number): void {
    this.#aligner.setDelay(latencyFrames - this.source.latencyFrames);
  }

  /** Returns false if it added nothing. */
  sumInto(targets: Channels, frame: number, frames: number): boolean {
    const isSilent = this.source.isSilent && this.#aligner.isWire;
    this.#latest = isSilent ? null : this.#aligner.process(this.source.signal(this.kind), frames);
    this.add(targets, this.#latest, frame, frames);
    return !isSilent;
  }

  /** What it added to one output channel at one frame of the latest block. */
  contribution(output: number, index: number): number {
    const first = output * this.inputCount;
    return (
      this.#latest?.reduce((sum, channel, input) => sum + channel[index] * this.gainNow(first + input), 0) ??
      0
    );
  }

  reset(frame: number): void {
    this.settle(frame);
    this.#aligner.reset();
    this.#latest = null;
  }

  release(): void {
    this.#aligner.release();
  }

  protected aim(): void {
    placement.gain = levelToGain(this.controls.value(LEVEL)) * this.controls.value(OPENNESS);
    this.place(placement);
  }
}
