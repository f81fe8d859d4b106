import { Ramp } from '../dsp/ramp.ts';
import type { Channels } from './channels.ts';
import { Connection } from './connection.ts';
import { CROSSFADE_FRAMES } from './crossfader.ts';
import type { Clock } from './clock.ts';
import type { InputPlan } from './plan-types.ts';
import type { SignalSource } from './signal.ts';

/** Sums a bus's inputs, always in the plan's order. */
export class Summer {
  readonly #clock: Clock;
  #connections: Connection[] = [];
  /** For each channel, the step that removed inputs would have left, fading away. */
  readonly #remnants: Ramp[];
  #latestFrames = 0;
  #isFading = false;

  constructor(channelCount: number, clock: Clock) {
    this.#clock = clock;
    this.#remnants = Array.from({ length: channelCount }, () => new Ramp());
  }

  /** The latency of the slowest input. */
  get latencyFrames(): number {
    return this.#connections.reduce((slowest, { source }) => Math.max(slowest, source.latencyFrames), 0);
  }

  /** False once it has no input, and nothing is left of one. */
  get isInUse(): boolean {
    return this.#connections.length > 0 || this.#isFading;
  }

  set(inputs: readonly InputPlan[], sourceOf: (id: string) => SignalSource): void {
    const keyOf = (kind: string, id: string): string => `${kind} ${id}`;
    const old = new Map(
      this.#connections.map((connection) => [keyOf(connection.kind, connection.source.id), connection]),
    );
    this.#connections = inputs.map((input) => {
      const source = sourceOf(input.from);
      const key = keyOf(input.kind, input.from);
      let connection = old.get(key);
      if (connection?.source === source && connection.inputCount === source.signal(input.kind).length)
        old.delete(key);
      else connection = new Connection(source, input, this.#remnants.length, this.#clock);
      connection.set(input);
      return connection;
    });
    for (const connection of old.values()) this.#retire(connection);
  }

  /** Takes new levels for the same inputs. */
  adjust(inputs: readonly InputPlan[], before: readonly InputPlan[]): void {
    for (const [index, input] of inputs.entries())
      if (input !== before[index]) this.#connections[index].set(input);
  }

  alignTo(latencyFrames: number): void {
    for (const connection of this.#connections) connection.alignTo(latencyFrames);
  }

  /** Returns false if it added nothing. */
  addTo(targets: Channels, frame: number, frames: number): boolean {
    let isSounding = false;
    for (let index = 0; index < this.#connections.length; index++) {
      isSounding = this.#connections[index].sumInto(targets, frame, frames) || isSounding;
    }
    this.#isFading = false;
    for (let channel = 0; channel < targets.length; channel++) {
      const remnant = this.#remnants[channel];
      this.#isFading ||= remnant.isMoving;
      for (let index = 0; index < frames && remnant.isMoving; index++)
        targets[channel][index] += remnant.next();
    }
    this.#latestFrames = frames;
    return isSounding || this.#isFading;
  }

  reset(frame: number): void {
    for (let index = 0; index < this.#connections.length; index++) this.#connections[index].reset(frame);
    for (let index = 0; index < this.#remnants.length; index++) this.#remnants[index].settle();
  }

  release(): void {
    for (const connection of this.#connections) connection.release();
  }

  #retire(connection: Connection): void {
    for (const [channel, remnant] of this.#remnants.entries()) {
      remnant.moveTo(remnant.value + connection.contribution(channel, this.#latestFrames - 1));
      remnant.settle();
      remnant.moveTo(0, CROSSFADE_FRAMES);
    }
    this.#isFading = true;
    connection.release();
  }
}
