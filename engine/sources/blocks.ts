// Audio on its way from a file or a mix to a file or a meter, a block at a time.
import { Resampler, type ResamplerOptions } from '../dsp/resample/resampler.ts';
import { clamp } from '../dsp/units.ts';
import type { AudioReader, SampleArray } from '../formats/types.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { checkpoint, throwIfCancelled, type JobControl } from './job-control.ts';

export interface BlockSink {
  /** The channels lie in kernel memory. They belong to the caller, and must not be changed. */
  write(channels: readonly Float32Array[], frames: number): void;
  /** No more blocks follow. */
  end?(): void;
}

/** Long enough to make calls cheap, and short enough to stay in the processor's cache. */
export function blockFramesFor(channelCount: number): number {
  return clamp(Math.floor(2 ** 16 / channelCount), 256, 16_384);
}

export function allocateBlock(channelCount: number): Float32Array[] {
  return allocateChannels(channelCount, blockFramesFor(channelCount));
}

/** Frees the kernel memory that `work` allocates in the scope, however the work ends. */
export async function withMemoryScope<Result>(
  work: (scope: MemoryScope) => Promise<Result>,
): Promise<Result> {
  const scope = new MemoryScope();
  try {
    return await work(scope);
  } finally {
    scope.release();
  }
}

/** Hands each block to all of the sinks. */
export function toAll(sinks: readonly BlockSink[]): BlockSink {
  if (sinks.length === 1) return sinks[0];
  return {
    write: (channels, frames) => sinks.forEach((sink) => sink.write(channels, frames)),
    end: () => sinks.forEach((sink) => sink.end?.()),
  };
}

/** Puts a rate converter in front of a sink, unless the rates are equal. */
export function resampling(options: ResamplerOptions, next: BlockSink): BlockSink {
  if (options.fromRate === options.toRate) return next;
  const resampler = new Resampler(options);
  const output = allocateBlock(options.channelCount);
  const drain = (): void => {
    for (let count; (count = resampler.read(output)) > 0;) next.write(output, count);
  };
  return {
    write(channels, frames) {
      for (let done = 0; done < frames; drain()) done += resampler.write(channels, frames - done, done);
    },
    end() {
      resampler.end();
      drain();
      next.end?.();
    },
  };
}

/** Reads a file to its end through `block`, and returns its length. */
export async function pour<Samples extends SampleArray>(
  reader: AudioReader,
  block: readonly Samples[],
  sink: { write(channels: readonly Samples[], frames: number): void; end?(): void },
  control: JobControl,
): Promise<number> {
  // Closing ends a read that is waiting on a silent pipe.
  const interrupt = (): void => reader.close();
  if (reader.info.frames === null) control.signal?.addEventListener('abort', interrupt);
  try {
    let total = 0;
    for (let count = block[0].length; count === block[0].length;) {
      await checkpoint(
        control,
        total / Math.max(total, reader.info.frames || reader.info.estimatedFrames || Infinity),
      );
      count = await reader.read(block, count);
      if (count > 0) sink.write(block, count);
      total += count;
    }
    sink.end?.();
    return total;
  } finally {
    control.signal?.removeEventListener('abort', interrupt);
    throwIfCancelled(control);
  }
}
