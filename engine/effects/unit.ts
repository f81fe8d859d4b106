import { BlockDelay } from '../dsp/block-delay.ts';
import { CONTROL_FRAMES, MAX_BLOCK_FRAMES, Ramp, framesToNextControl } from '../dsp/ramp.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateChannels } from '../kernels/memory.ts';
import type { Curve } from './control.ts';
import type { Block, EffectContext, EffectDefinition, Processor } from './definition.ts';
import { LiveParams } from './live-params.ts';
import type { ParamValues } from './parameters.ts';

const BYPASS_FADE_SECONDS = 0.01;
const MAX_CHANNELS = 8;

export function createBlock(channels: readonly Float32Array[]): Block {
  return {
    channels,
    frames: 0,
    timelineFrame: 0,
    tempoBpm: 120,
    sidechain: null,
    probedStage: -1,
    stageOutput: [],
  };
}

function copyChannels(
  targets: readonly Float32Array[],
  targetStart: number,
  sources: readonly Float32Array[],
  sourceStart: number,
  frames: number,
): void {
  for (let index = 0; index < sources.length; index++) {
    kernels().copy(
      targets[index].byteOffset + targetStart * 4,
      sources[index].byteOffset + sourceStart * 4,
      frames,
    );
  }
}

/** Zeroes NaN and infinite samples. Returns whether there were any. */
export function scrub(channels: readonly Float32Array[], frames: number): boolean {
  let count = 0;
  for (let index = 0; index < channels.length; index++) {
    count += kernels().zeroNonFinite(channels[index].byteOffset, frames);
  }
  return count > 0;
}

/**
 * A processor with everything that all effects share: moving parameters, a dry/wet blend that stays in
 * phase, bypass without a click, and recovery from NaN. Bypass keeps the latency, so nothing else shifts.
 */
export class EffectUnit {
  readonly latencyFrames: number;
  readonly #processor: Processor;
  readonly #params: LiveParams;
  readonly #dryWetName: string | undefined;
  readonly #wetGain = new Ramp(1);
  readonly #dryGain = new Ramp(0);
  readonly #dry: Float32Array[];
  readonly #dryDelay: BlockDelay | null;
  readonly #fadeStep: number;
  /** From 0 when bypassed to 1 when on. */
  #presence = 1;
  #isBypassed = false;
  #isAsleep = false;
  /** Frames until a processor that has just woken has filled its latency. */
  #warmUpFrames = 0;
  readonly #slice: Block;
  readonly #sliceSidechains: Float32Array[][];

  constructor(
    definition: EffectDefinition,
    values: ParamValues,
    context: EffectContext,
    prepared: readonly Float32Array[] = [],
  ) {
    const { channelCount, sampleRate } = context;
    this.#params = new LiveParams(definition.params, values, sampleRate);
    this.#processor = definition.create(values, context, prepared);
    this.latencyFrames = this.#processor.latencyFrames ?? 0;
    this.#dryWetName = Object.entries(definition.params).find(
      ([, spec]) => spec.kind === 'number' && spec.isDryWet,
    )?.[0];
    this.#dry = allocateChannels(channelCount, MAX_BLOCK_FRAMES);
    this.#dryDelay = this.latencyFrames > 0 ? new BlockDelay(channelCount, this.latencyFrames) : null;
    this.#fadeStep = CONTROL_FRAMES / (BYPASS_FADE_SECONDS * sampleRate);
    this.#slice = createBlock(allocateChannels(channelCount, CONTROL_FRAMES));
    if (definition.stages) this.#slice.stageOutput = allocateChannels(channelCount, CONTROL_FRAMES);
    const keys = allocateChannels(definition.takesSidechain ? MAX_CHANNELS : 0, CONTROL_FRAMES);
    this.#sliceSidechains = keys.map((_, index) => keys.slice(0, index + 1));
    this.reset(0);
  }

  get display(): Float32Array | undefined {
    return this.#processor.display;
  }

  /** Live parameters glide to these values, or follow their curves. Structural ones are ignored. */
  set(values: ParamValues, isBypassed: boolean, curves?: ReadonlyMap<string, Curve>): void {
    this.#params.set(values, curves);
    this.#isBypassed = isBypassed;
  }

  /** Forgets all audio, and jumps to the settings at `timelineFrame`. */
  reset(timelineFrame: number): void {
    this.#params.settle(timelineFrame);
    this.#processor.update(this.#params.values);
    this.#processor.reset();
    this.#dryDelay?.reset();
    this.#presence = this.#isBypassed ? 0 : 1;
    this.#isAsleep = this.#isBypassed;
    this.#warmUpFrames = 0;
    this.#aimBlend();
    this.#wetGain.settle();
    this.#dryGain.settle();
  }

  /** The block's samples must be finite, and they are afterwards. */
  process(block: Block): void {
    const { frames, timelineFrame } = block;
    const isFading = this.#isBypassed ? !this.#isAsleep : this.#presence < 1;
    if (!isFading && this.#params.areStill(timelineFrame, frames)) return this.#render(block);

    const slice = this.#slice;
    slice.tempoBpm = block.tempoBpm;
    slice.probedStage = block.probedStage;
    slice.sidechain = block.sidechain && (this.#sliceSidechains[block.sidechain.length - 1] ?? null);
    for (let start = 0; start < frames; start += slice.frames) {
      slice.timelineFrame = timelineFrame + start;
      const untilControl = framesToNextControl(slice.timelineFrame);
      if (untilControl === CONTROL_FRAMES) this.#step(slice.timelineFrame);
      slice.frames = Math.min(untilControl, frames - start);
      copyChannels(slice.channels, 0, block.channels, start, slice.frames);
      if (slice.sidechain && block.sidechain)
        copyChannels(slice.sidechain, 0, block.sidechain, start, slice.frames);
      this.#render(slice);
      copyChannels(block.channels, start, slice.channels, 0, slice.frames);
      if (slice.probedStage >= 0) copyChannels(block.stageOutput, start, slice.stageOutput, 0, slice.frames);
    }
  }

  #step(frame: number): void {
    if (this.#params.step(frame)) this.#processor.update(this.#params.values);
    if (this.#isBypassed) {
      this.#isAsleep = this.#presence === 0;
      this.#presence = Math.max(0, this.#presence - this.#fadeStep);
    } else if (this.#isAsleep) {
      this.#isAsleep = false;
      this.#processor.reset();
      this.#warmUpFrames = this.latencyFrames;
    } else if (this.#warmUpFrames > 0) {
      this.#warmUpFrames -= CONTROL_FRAMES;
    } else {
      this.#presence = Math.min(1, this.#presence + this.#fadeStep);
    }
    this.#aimBlend();
  }

  #aimBlend(): void {
    const mix = this.#dryWetName === undefined ? 1 : (this.#params.values[this.#dryWetName] as number);
    this.#wetGain.moveTo(mix * this.#presence);
    this.#dryGain.moveTo(1 - mix * this.#presence);
  }

  #render(block: Block): void {
    const { channels, frames } = block;
    this.#dryDelay?.write(channels, frames);
    if (this.#isAsleep) return this.#dryDelay?.read(channels, this.latencyFrames);

    const needsDry = !this.#dryGain.restsAt(0);
    if (needsDry && this.#dryDelay) this.#dryDelay.read(this.#dry, this.latencyFrames);
    else if (needsDry) copyChannels(this.#dry, 0, channels, 0, frames);

    this.#processor.process(block);
    if (scrub(channels, frames)) this.#processor.reset();

    this.#wetGain.applyTo(channels, frames);
    if (!needsDry) return;
    for (let index = 0; index < channels.length; index++) {
      this.#dryGain.add(channels[index].byteOffset, this.#dry[index].byteOffset, frames);
    }
    this.#dryGain.advance(frames);
  }
}
