import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import { scrub } from '../effects/unit.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { Aligner } from './aligner.ts';
import { Chain } from './chain.ts';
import { clearChannels, remix, type Channels } from './channels.ts';
import type { Clock } from './clock.ts';
import { LevelMeter } from './level-meter.ts';
import { Modulation } from './modulation/modulation.ts';
import { Performer, type NoteFeed } from './notes/performer.ts';
import { Panner } from './panner.ts';
import type { PreparedEffects, StripPlan } from './plan-types.ts';
import type { Probe } from './probe.ts';
import { LISTENED_CHANNELS, type SignalKind, type SignalSource } from './signal.ts';
import { Summer } from './summer.ts';

/** Where tracks get their audio. It is asked once for each track in each block, by the frames of the clock's course. */
export interface TrackFeed extends NoteFeed {
  /** Overwrites `channels` with the clips' samples, which are finite. It may return false if they are all zeros. */
  read(trackId: string, channels: Channels, frame: number, frames: number): boolean;
  /** Adds the track's monitored input, which no delay compensation holds back. Returns false if there is none. */
  addInput?(trackId: string, channels: Channels, frame: number, frames: number): boolean;
  /** Is shown each block of each strip after its effects. Null is silence. */
  takeProcessed?(stripId: string, channels: Channels | null, frames: number, latencyFrames: number): void;
  /** The longest block that it can give at `frame`, which is 0 while it waits. Absent means any. */
  framesReady?(trackId: string, frame: number): number;
}

/** A panner with buffers of its own. */
class PannedSignal {
  readonly panner: Panner;
  readonly channels: Channels;
  readonly #memory = new MemoryScope();
  /** A new panner learns where the timeline is from its first block. */
  #isPlaced = false;
  /** How many frames of the buffers are known to be zeros. */
  #zeroFrames = 0;

  constructor(plan: StripPlan, clock: Clock) {
    this.panner = new Panner(plan.chainChannelCount, plan.outputChannelCount, clock);
    this.channels = this.#memory.run(() => allocateChannels(plan.outputChannelCount, MAX_BLOCK_FRAMES));
  }

  fits(plan: StripPlan): boolean {
    return (
      this.panner.inputCount === plan.chainChannelCount && this.panner.outputCount === plan.outputChannelCount
    );
  }

  render(source: Channels | null, frame: number, frames: number): void {
    if (!this.#isPlaced) this.reset(frame);
    if (frames > this.#zeroFrames) clearChannels(this.channels, frames);
    this.#zeroFrames = source ? 0 : Math.max(frames, this.#zeroFrames);
    this.panner.add(this.channels, source, frame, frames);
  }

  reset(frame: number): void {
    this.panner.settle(frame);
    this.#isPlaced = true;
  }

  release(): void {
    this.#memory.release();
  }
}

/** One track, bus or master while it runs: its input, its effects and its fader. */
export class StripNode implements SignalSource {
  readonly id: string;
  readonly chain: Chain;
  readonly modulation: Modulation;
  readonly meter = new LevelMeter();
  plan: StripPlan;
  latencyFrames = 0;
  isSilent = true;
  /** They see the strip's input before the effects change it. */
  inputProbes: readonly Probe[] = [];

  readonly #memory = new MemoryScope();
  readonly #clock: Clock;
  readonly #feed: TrackFeed;
  readonly #feedAligner: Aligner;
  readonly #summer: Summer;
  #inputLatencyFrames = 0;
  #afterFader: PannedSignal;
  /** Made when a pre-fader send first asks for it. */
  #beforeFader: PannedSignal | null = null;
  #listened: Channels | null = null;
  #performer: Performer | null = null;

  constructor(plan: StripPlan, feed: TrackFeed, clock: Clock) {
    const channelCount = plan.inputChannelCount;
    const buffers = this.#memory.run(() => allocateChannels(Math.max(2, channelCount), MAX_BLOCK_FRAMES));
    this.id = plan.id;
    this.plan = plan;
    this.chain = new Chain(buffers, channelCount, clock);
    this.modulation = new Modulation(clock);
    this.#clock = clock;
    this.#feed = feed;
    this.#feedAligner = new Aligner(channelCount);
    this.#summer = new Summer(channelCount, clock);
    this.#afterFader = new PannedSignal(plan, clock);
  }

  signal(kind: SignalKind): Channels {
    if (kind === 'key') return this.chain.output;
    if (kind === 'listened')
      return (this.#listened ??= this.#memory.run(() =>
        allocateChannels(LISTENED_CHANNELS, MAX_BLOCK_FRAMES),
      ));
    if (kind !== 'pre-fader') return this.#afterFader.channels;
    if (this.#beforeFader === null) {
      this.#beforeFader = new PannedSignal(this.plan, this.#clock);
      this.#beforeFader.panner.set(this.plan, false);
    }
    return this.#beforeFader.channels;
  }

  /** Takes new settings, and links up with its suppliers, which must have been set first. */
  set(plan: StripPlan, prepared: PreparedEffects, sourceOf: (id: string) => SignalSource): void {
    this.plan = plan;
    this.modulation.set(plan.modulators, sourceOf);
    this.#summer.set(plan.inputs, sourceOf);
    this.chain.set(plan.effects, plan.chainChannelCount, prepared, sourceOf);
    this.#performer = plan.score
      ? (this.#performer ?? new Performer(this.id, plan.score, this.#feed, this.#clock))
      : null;
    if (plan.score) this.#performer?.set(plan.score, this.chain.slots);
    if (!this.#afterFader.fits(plan)) {
      this.#afterFader.release();
      this.#beforeFader?.release();
      this.#afterFader = new PannedSignal(plan, this.#clock);
      this.#beforeFader = null;
    }
    this.#setPanners();
  }

  /** Takes a plan that differs from its own in values alone, and shares with it the parts that are the same. */
  adjust(plan: StripPlan): void {
    const { inputs, effects } = this.plan;
    this.plan = plan;
    if (plan.inputs !== inputs) this.#summer.adjust(plan.inputs, inputs);
    else if (plan.effects !== effects) this.chain.adjust(plan.effects);
    else this.#setPanners();
  }

  /**
   * Delays whatever would reach it early, and returns each latency that its audio has on the way through.
   * Its suppliers must have been aligned first.
   */
  align(clipDelayFrames: number): number[] {
    const { feedLatencyFrames = 0 } = this.plan;
    const arrivalFrames = Math.max(
      feedLatencyFrames,
      this.plan.hasFeed ? clipDelayFrames : 0,
      this.#summer.latencyFrames,
    );
    const followedFrames = this.modulation.neededDelayFrames;
    const inputLatencyFrames = Math.max(arrivalFrames, followedFrames, this.chain.neededDelayFrames);
    this.#inputLatencyFrames = inputLatencyFrames;
    if (this.plan.hasFeed) this.#feedAligner.setDelay(inputLatencyFrames - feedLatencyFrames);
    this.#summer.alignTo(inputLatencyFrames);
    this.latencyFrames = this.chain.alignTo(inputLatencyFrames);
    this.modulation.alignTo(this.chain.sourceLatencyFrames(this.latencyFrames), this.latencyFrames);
    return [
      followedFrames,
      inputLatencyFrames,
      ...this.chain.everySlot.map((slot) => slot.arrivalFrames),
      this.latencyFrames,
    ];
  }

  render(frame: number, frames: number): void {
    const { input } = this.chain;
    const { modulation } = this;
    this.#clock.modulators = modulation.byKey;
    modulation.advance('first', input, frame, frames);
    if (!this.plan.hasFeed) clearChannels(input, frames);
    const hasFeed = this.plan.hasFeed && this.#readFeed(frame, frames);
    const hasSum =
      this.#summer.isInUse &&
      this.#summer.addTo(input, this.#clock.seek(frame, this.#inputLatencyFrames), frames);
    const hasInput = hasFeed || hasSum;
    // A sum of finite samples can still overflow.
    if (hasSum) scrub(input, frames);
    for (let index = 0; index < this.inputProbes.length; index++) this.inputProbes[index].take(input, frames);
    const notes = this.#performer?.play(frame, this.#inputLatencyFrames, frames);
    this.isSilent = !this.chain.process(hasInput, frame, frames, notes, modulation);
    modulation.advance('output', this.chain.output, frame, frames);

    const source = this.isSilent ? null : this.chain.output;
    this.#feed.takeProcessed?.(this.id, source, frames, this.latencyFrames);
    const timelineFrame = this.#clock.seek(frame, this.latencyFrames);
    this.#afterFader.render(source, timelineFrame, frames);
    this.#beforeFader?.render(source, timelineFrame, frames);
  }

  reset(frame: number): void {
    this.#clock.modulators = this.modulation.byKey;
    this.modulation.reset();
    this.#feedAligner.reset();
    this.#summer.reset(this.#clock.seek(frame, this.#inputLatencyFrames));
    this.chain.reset(frame);
    this.#performer?.reset();
    const timelineFrame = this.#clock.seek(frame, this.latencyFrames);
    this.#afterFader.reset(timelineFrame);
    this.#beforeFader?.reset(timelineFrame);
  }

  release(): void {
    const parts = [
      this.#feedAligner,
      this.#summer,
      this.chain,
      this.modulation,
      this.#afterFader,
      this.#beforeFader,
      this.#memory,
    ];
    for (const part of parts) part?.release();
  }

  #setPanners(): void {
    this.#afterFader.panner.set(this.plan, true);
    this.#beforeFader?.panner.set(this.plan, false);
  }

  #readFeed(frame: number, frames: number): boolean {
    const { input } = this.chain;
    const hasClips = this.#feed.read(this.id, input, frame, frames);
    const isDelayed = !this.#feedAligner.isWire;
    if (isDelayed) remix(input, this.#feedAligner.process(input, frames), frames);
    return (this.#feed.addInput?.(this.id, input, frame, frames) ?? false) || hasClips || isDelayed;
  }
}
