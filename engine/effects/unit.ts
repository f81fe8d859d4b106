import { BlockDelay } from '../dsp/block-delay.ts';
import { CONTROL_FRAMES, MAX_BLOCK_FRAMES, Ramp, framesToNextControl } from '../dsp/ramp.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateChannels } from '../kernels/memory.ts';
import type { Control, Curve } from './control.ts';
import type { Block, EffectContext, EffectDefinition, Processor, TailContext } from './definition.ts';
import { LiveParams } from './live-params.ts';
import { NoteEvents } from './note-events.ts';
import type { ParamValues } from './parameters.ts';
import { QuietCounter, firstSound } from './silence.ts';

const BYPASS_FADE_SECONDS = 0.01;
const MAX_CHANNELS = 8;
/** Longer than the quiet around a zero crossing of the lowest ringing. */
const LEAST_QUIET_SECONDS = 0.1;

export function createBlock(channels: readonly Float32Array[]): Block {
  return {
    channels,
    frames: 0,
    isSilent: false,
    timelineFrame: 0,
    tempoBpm: 120,
    tempo: undefined,
    heldFrame: null,
    sidechain: null,
    notes: null,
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

/** Gives a block the tempo of its last control point. Returns whether that holds to its end. */
function settleTempo(block: Block): boolean {
  const { tempo, timelineFrame } = block;
  if (!tempo || tempo.isSteady) return true;
  const controlFrame = timelineFrame + framesToNextControl(timelineFrame) - CONTROL_FRAMES;
  block.tempoBpm = tempo.bpmAt(controlFrame);
  return tempo.steadyUntil(controlFrame) >= timelineFrame + block.frames;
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
 *
 * In a long silence it idles. It stops at a control point and starts again at the first sample that is not 0, so
 * idling never depends on how audio is cut into blocks.
 */
export class EffectUnit {
  readonly latencyFrames: number;
  readonly #definition: EffectDefinition;
  readonly #tailContext: TailContext & { tempoBpm: number };
  readonly #processor: Processor;
  readonly #params: LiveParams;
  readonly #dryWet: Control | null;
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
  #isIdle = false;
  /** Sounding, wholly wet and with nothing moving, so that a block needs none of the checks. */
  #isPlain = false;
  /** Idle, and with nothing moving. */
  #isParked = false;
  readonly #quiet = new QuietCounter();
  /** How much quiet makes it idle, or 0 if that has to be worked out again. */
  #patienceFrames = 0;
  #nextFrame = 0;
  readonly #slice: Block;
  readonly #sliceSidechains: Float32Array[][];

  constructor(
    definition: EffectDefinition,
    values: ParamValues,
    context: EffectContext,
    prepared: readonly Float32Array[] = [],
  ) {
    const { channelCount, sampleRate } = context;
    this.#definition = definition;
    this.#tailContext = { sampleRate, channelCount, prepared, tempoBpm: 120 };
    this.#params = new LiveParams(definition.params, values, sampleRate);
    this.#processor = definition.create(values, context, prepared);
    this.latencyFrames = this.#processor.latencyFrames ?? 0;
    const dryWetName = Object.entries(definition.params).find(
      ([, spec]) => spec.kind === 'number' && spec.isDryWet,
    )?.[0];
    this.#dryWet = dryWetName === undefined ? null : this.#params.controlOf(dryWetName);
    this.#dry = allocateChannels(channelCount, MAX_BLOCK_FRAMES);
    this.#dryDelay = this.latencyFrames > 0 ? new BlockDelay(channelCount, this.latencyFrames) : null;
    this.#fadeStep = CONTROL_FRAMES / (BYPASS_FADE_SECONDS * sampleRate);
    this.#slice = createBlock(allocateChannels(channelCount, CONTROL_FRAMES));
    if (definition.family === 'Instrument') this.#slice.notes = new NoteEvents();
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
    this.#isPlain = this.#isParked = false;
  }

  /** Forgets all audio, and jumps to the settings at `timelineFrame`. */
  reset(timelineFrame: number): void {
    this.#start(timelineFrame);
    this.#isIdle = this.#definition.memorySeconds?.(this.#params.values) !== Infinity;
  }

  /** The block's samples must be finite, and they are afterwards. */
  process(block: Block): void {
    const { channels, frames, timelineFrame } = block;
    if (this.#isParked && block.isSilent && block.sidechain === null && block.probedStage < 0) return;
    const isTempoStill = !this.#definition.followsTempo || settleTempo(block);
    if (!this.#isPlain || !isTempoStill || timelineFrame !== this.#nextFrame || channels[0][frames - 1] === 0)
      return this.#processWithChecks(block, isTempoStill);
    this.#nextFrame = timelineFrame + frames;
    this.#processor.process(block);
    if (scrub(channels, frames)) this.#processor.reset();
  }

  #processWithChecks(block: Block, isTempoStill: boolean): void {
    const { frames, timelineFrame } = block;
    if (this.#isIdle) return this.#processSlices(block, this.#idle(block, 0));
    if (timelineFrame !== this.#nextFrame) this.#processor.locate?.(timelineFrame, this.#params);
    this.#nextFrame = timelineFrame + frames;
    block.isSilent = false;
    const isFading = this.#isBypassed ? !this.#isAsleep : this.#presence < 1;
    const isSteady = !isFading && isTempoStill && this.#params.areStill(timelineFrame, frames);
    if (isSteady && !this.#mayIdleWithin(frames, block)) this.#render(block);
    else this.#processSlices(block, 0);
    const isWet = this.#dryDelay === null && this.#wetGain.restsAt(1) && this.#dryGain.restsAt(0);
    this.#isPlain = isSteady && isWet && this.#params.areFixed && this.#quiet.frames === 0;
  }

  #start(timelineFrame: number): void {
    this.#params.settle(timelineFrame);
    this.#update();
    this.#processor.reset();
    this.#processor.locate?.(timelineFrame, this.#params);
    this.#dryDelay?.reset();
    this.#presence = this.#isBypassed ? 0 : 1;
    this.#isAsleep = this.#isBypassed;
    this.#isIdle = this.#isPlain = this.#isParked = false;
    this.#warmUpFrames = this.#quiet.frames = 0;
    this.#nextFrame = timelineFrame;
    this.#aimBlend();
    this.#wetGain.settle();
    this.#dryGain.settle();
  }

  #update(): void {
    this.#processor.update(this.#params.values);
    this.#patienceFrames = 0;
  }

  #mayIdleWithin(frames: number, block: Block): boolean {
    const quietFrames = this.#quiet.frames + frames;
    if (quietFrames <= MAX_BLOCK_FRAMES) return false;
    const context = this.#tailContext;
    const tempoBpm = block.tempo?.slowestBpm ?? block.tempoBpm;
    if (this.#patienceFrames === 0 || tempoBpm !== context.tempoBpm) {
      const { values } = this.#params;
      context.tempoBpm = tempoBpm;
      const tailSeconds = this.#definition.tailSeconds?.(values, context) ?? 0;
      const seconds = LEAST_QUIET_SECONDS + tailSeconds + (this.#definition.memorySeconds?.(values) ?? 0);
      // A linear-phase filter rings for as long after its latency as before it.
      this.#patienceFrames = Math.ceil(seconds * context.sampleRate) + 2 * this.latencyFrames;
    }
    return quietFrames >= this.#patienceFrames;
  }

  /** Passes over silence from `start`. Returns the frame of the block at which it has started again, or the end. */
  #idle(block: Block, start: number): number {
    const { frames, timelineFrame } = block;
    const end = firstSound(block, start);
    for (let index = 0; block.probedStage >= 0 && index < block.stageOutput.length; index++)
      kernels().clear(block.stageOutput[index].byteOffset + start * 4, end - start);
    if (end < frames) {
      this.#start(timelineFrame + end);
      this.#nextFrame = timelineFrame + frames;
      block.isSilent = false;
      return end;
    }
    if (start === 0) block.isSilent = true;
    // An editor's display still follows the controls.
    if (this.display && !this.#params.areStill(timelineFrame, frames)) {
      this.#params.settle(timelineFrame + frames);
      this.#update();
    }
    this.#isIdle = true;
    this.#isParked = !this.display || this.#params.areFixed;
    return end;
  }

  /** Processes the rest of a block in pieces that end at control points. */
  #processSlices(block: Block, firstFrame: number): void {
    const { frames, timelineFrame } = block;
    if (firstFrame === frames) return;
    const slice = this.#slice;
    slice.tempoBpm = block.tempoBpm;
    slice.tempo = block.tempo;
    slice.heldFrame = block.heldFrame;
    slice.probedStage = block.probedStage;
    slice.sidechain = block.sidechain && (this.#sliceSidechains[block.sidechain.length - 1] ?? null);
    for (let start = firstFrame; start < frames; start += slice.frames) {
      if (framesToNextControl(timelineFrame + start) === CONTROL_FRAMES && this.#mayIdleWithin(0, block))
        start = this.#idle(block, start);
      if (start === frames) return;
      slice.timelineFrame = timelineFrame + start;
      const untilControl = framesToNextControl(slice.timelineFrame);
      if (untilControl === CONTROL_FRAMES) this.#step(slice.timelineFrame);
      slice.frames = Math.min(untilControl, frames - start);
      if (this.#definition.followsTempo) settleTempo(slice);
      copyChannels(slice.channels, 0, block.channels, start, slice.frames);
      if (slice.sidechain && block.sidechain)
        copyChannels(slice.sidechain, 0, block.sidechain, start, slice.frames);
      slice.notes?.takePart(block.notes, start, slice.frames);
      this.#render(slice);
      copyChannels(block.channels, start, slice.channels, 0, slice.frames);
      if (slice.probedStage >= 0) copyChannels(block.stageOutput, start, slice.stageOutput, 0, slice.frames);
    }
  }

  #step(frame: number): void {
    if (this.#params.step(frame)) this.#update();
    if (this.#isBypassed) {
      this.#isAsleep = this.#presence === 0;
      this.#presence = Math.max(0, this.#presence - this.#fadeStep);
    } else if (this.#isAsleep) {
      this.#isAsleep = false;
      this.#processor.reset();
      this.#processor.locate?.(frame, this.#params);
      this.#warmUpFrames = this.latencyFrames;
    } else if (this.#warmUpFrames > 0) {
      this.#warmUpFrames -= CONTROL_FRAMES;
    } else {
      this.#presence = Math.min(1, this.#presence + this.#fadeStep);
    }
    this.#aimBlend();
  }

  #aimBlend(): void {
    const mix = this.#dryWet === null ? 1 : this.#dryWet.value;
    this.#wetGain.moveTo(mix * this.#presence);
    this.#dryGain.moveTo(1 - mix * this.#presence);
  }

  #render(block: Block): void {
    const { channels, frames } = block;
    this.#dryDelay?.write(channels, frames);
    this.#quiet.takeInput(block);
    if (this.#isAsleep) {
      this.#dryDelay?.read(channels, this.latencyFrames);
      return this.#quiet.takeOutput(block);
    }

    const needsDry = !this.#dryGain.restsAt(0);
    if (needsDry && this.#dryDelay) this.#dryDelay.read(this.#dry, this.latencyFrames);
    else if (needsDry) copyChannels(this.#dry, 0, channels, 0, frames);

    this.#processor.process(block);
    if (scrub(channels, frames)) this.#processor.reset();
    this.#quiet.takeOutput(block);

    this.#wetGain.applyTo(channels, frames);
    if (!needsDry) return;
    for (let index = 0; index < channels.length; index++) {
      this.#dryGain.add(channels[index].byteOffset, this.#dry[index].byteOffset, frames);
    }
    this.#dryGain.advance(frames);
  }
}
