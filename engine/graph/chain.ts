import { INSTRUMENT_ID, type Block } from '../effects/definition.ts';
import type { NoteEvents } from '../effects/note-events.ts';
import { createBlock } from '../effects/unit.ts';
import { kernels } from '../kernels/instance.ts';
import type { Channels } from './channels.ts';
import type { Clock } from './clock.ts';
import type { Modulation } from './modulation/modulation.ts';
import type { EffectPlan, PreparedEffects } from './plan-types.ts';
import type { SignalSource } from './signal.ts';
import { Slot } from './slot.ts';

/** The positions of a longest run of values that rises, though not necessarily in adjacent places. */
function longestRise(values: readonly number[]): number[] {
  const runs: number[][] = [];
  for (const [index, value] of values.entries()) {
    const candidates = runs.filter((run) => run.length > 0 && values[run[run.length - 1]] < value);
    runs.push(value < 0 ? [] : [...longestOf(candidates), index]);
  }
  return longestOf(runs);
}

const longestOf = (runs: readonly number[][]): number[] =>
  runs.reduce((best, run) => (run.length > best.length ? run : best), []);

/** A strip's effects, in place on its buffers. Effects that an edit leaves in their order keep their state. */
export class Chain {
  #slots: Slot[] = [];
  /** How many of them lie up to and with the instrument. */
  #sourceSlots = 0;
  readonly #buffers: Channels;
  readonly #inputCount: number;
  #outputCount: number;
  readonly #block: Block;
  /** The first buffer, the first two, and so on. */
  readonly #views: Channels[];
  readonly #clock: Clock;

  readonly #makeBranch = (buffers: Channels): Chain => new Chain(buffers, buffers.length, this.#clock);

  /** Mono can widen only if there are two buffers. */
  constructor(buffers: Channels, inputCount: number, clock: Clock) {
    this.#buffers = buffers;
    this.#inputCount = this.#outputCount = inputCount;
    this.#views = Array.from({ length: buffers.length + 1 }, (_, count) => buffers.slice(0, count));
    this.#block = createBlock(buffers);
    this.#clock = clock;
  }

  get input(): Channels {
    return this.#views[this.#inputCount];
  }

  get output(): Channels {
    return this.#views[this.#outputCount];
  }

  get slots(): readonly Slot[] {
    return this.#slots;
  }

  /** Its own slots, and those within its containers. */
  get everySlot(): Slot[] {
    return this.#slots.flatMap((slot) => [
      slot,
      ...(slot.container?.chains ?? []).flatMap(({ everySlot }) => everySlot),
    ]);
  }

  get latencyFrames(): number {
    return this.#slots.reduce((sum, slot) => sum + slot.latencyFrames, 0);
  }

  set(
    effects: readonly EffectPlan[],
    outputCount: number,
    prepared: PreparedEffects,
    sourceOf: (id: string) => SignalSource,
  ): void {
    this.#outputCount = outputCount;
    for (const slot of this.#slots) if (slot.isSpent) slot.release();
    const old = this.#slots.filter((slot) => !slot.isSpent);
    const places = effects.map((effect) =>
      old.findIndex(
        (slot) => slot.stage && slot.id === effect.id && slot.channelCount === effect.channelCount,
      ),
    );
    // An effect that has moved fades out of its old place while a new one fades in.
    const staying = new Set(longestRise(places));
    const slots: Slot[] = [];
    let passed = 0;
    const retireUpTo = (place: number): void => {
      for (; passed < place; passed++) {
        old[passed].retire();
        slots.push(old[passed]);
      }
    };
    for (const [index, effect] of effects.entries()) {
      if (staying.has(index)) retireUpTo(places[index]);
      const slot = staying.has(index) ? old[passed++] : new Slot(effect, this.#clock, this.#makeBranch);
      slot.set(effect, prepared, sourceOf);
      slots.push(slot);
    }
    retireUpTo(old.length);
    this.#slots = slots.sort((first, second) => first.channelCount - second.channelCount);
    this.#sourceSlots = this.#slots.findLastIndex(({ id }) => id === INSTRUMENT_ID) + 1;
  }

  /** Takes new values for the same effects. */
  adjust(effects: readonly EffectPlan[]): void {
    for (const { id, stage } of this.#slots) {
      const plan = effects.find((effect) => effect.id === id);
      if (plan && plan !== stage?.plan) stage?.set(plan);
    }
  }

  /** How late the chain's input must be for every sidechain to arrive in time. */
  get neededDelayFrames(): number {
    let needed = 0;
    let offset = 0;
    for (const slot of this.#slots) {
      needed = Math.max(needed, slot.keyLatencyFrames - offset);
      offset += slot.latencyFrames;
    }
    return needed;
  }

  /** Tells each slot how late its input is, and returns how late the output is. */
  alignTo(inputLatencyFrames: number): number {
    return this.#slots.reduce((arrivalFrames, slot) => {
      slot.alignTo(arrivalFrames);
      return arrivalFrames + slot.latencyFrames;
    }, inputLatencyFrames);
  }

  /** How late the signal is after any instrument, once it has been aligned. */
  sourceLatencyFrames(outputLatencyFrames: number): number {
    return this.#slots.at(this.#sourceSlots)?.arrivalFrames ?? outputLatencyFrames;
  }

  /** Returns false if the output is known to be all zeros. `modulation` hears what goes into the effects. */
  process(
    hasInput: boolean,
    frame: number,
    frames: number,
    notes: NoteEvents | null = null,
    modulation: Modulation | null = null,
  ): boolean {
    const block = this.#block;
    let count = this.#inputCount;
    block.isSilent = !hasInput;
    block.frames = frames;
    for (let index = 0; index < this.#slots.length; index++) {
      const slot = this.#slots[index];
      if (index === this.#sourceSlots) modulation?.advance('input', this.#views[count], frame, frames);
      if (slot.isSpent) continue;
      count = this.#reshape(count, slot.channelCount, frames);
      block.channels = this.#views[count];
      block.timelineFrame = this.#clock.seek(frame, slot.arrivalFrames);
      block.tempo = this.#clock.runningTempo;
      block.heldFrame = this.#clock.heldFrame;
      block.tempoBpm = block.tempo.bpmAt(block.timelineFrame);
      block.notes = notes !== null && slot.id === INSTRUMENT_ID ? notes : null;
      slot.process(block);
    }
    if (this.#sourceSlots === this.#slots.length)
      modulation?.advance('input', this.#views[count], frame, frames);
    this.#reshape(count, this.#outputCount, frames);
    return !block.isSilent;
  }

  reset(frame: number): void {
    for (let index = 0; index < this.#slots.length; index++) this.#slots[index].reset(frame);
  }

  release(): void {
    for (const slot of this.#slots) slot.release();
  }

  /** Between mono and stereo, at the level that mono has when it is panned to the centre. */
  #reshape(count: number, wanted: number, frames: number): number {
    if (count === wanted) return count;
    const left = this.#buffers[0].byteOffset;
    const right = this.#buffers[1].byteOffset;
    if (wanted === 1) kernels().addScaled(left, right, frames, 1);
    kernels().scale(left, left, frames, Math.SQRT1_2);
    if (wanted === 2) kernels().copy(right, left, frames);
    return wanted;
  }
}
