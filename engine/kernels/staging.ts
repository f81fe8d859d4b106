import { kernels } from './instance.ts';
import { allocateChannels, isInKernelMemory } from './memory.ts';

/** Copies between any two arrays without making a view, so it is fit for the audio thread. */
export function copyFrames(
  target: Float32Array,
  targetStart: number,
  source: Float32Array,
  sourceStart: number,
  frames: number,
): void {
  if (isInKernelMemory(target) && isInKernelMemory(source)) {
    kernels().copy(target.byteOffset + targetStart * 4, source.byteOffset + sourceStart * 4, frames);
    return;
  }
  for (let frame = 0; frame < frames; frame++) target[targetStart + frame] = source[sourceStart + frame];
}

const STAGE_FRAMES = 1024;

/** What a kernel-backed processor does to channels that lie in kernel memory, in place. */
export interface KernelProcessor {
  processInKernelMemory(channels: readonly Float32Array[], frames: number): void;
}

/**
 * Lets a kernel-backed processor take ordinary arrays of any length. The processor is always handed kernel
 * memory and at most 1,024 frames; the engine's own buffers pass straight through.
 */
export class Staging {
  readonly #stage: Float32Array[];

  constructor(channelCount: number) {
    this.#stage = allocateChannels(channelCount, STAGE_FRAMES);
  }

  run(processor: KernelProcessor, channels: readonly Float32Array[], frames: number): void {
    const stage = this.#stage;
    let isDirect = frames <= STAGE_FRAMES;
    for (let index = 0; index < stage.length; index++) isDirect &&= isInKernelMemory(channels[index]);
    if (isDirect) return processor.processInKernelMemory(channels, frames);

    for (let start = 0; start < frames; start += STAGE_FRAMES) {
      const count = Math.min(STAGE_FRAMES, frames - start);
      for (let index = 0; index < stage.length; index++)
        copyFrames(stage[index], 0, channels[index], start, count);
      processor.processInKernelMemory(stage, count);
      for (let index = 0; index < stage.length; index++)
        copyFrames(channels[index], start, stage[index], 0, count);
    }
  }
}
