import { TruePeakLimiter } from '../../dsp/loudness/limiter.ts';
import type { LoudnessMeter } from '../../dsp/loudness/meter.ts';
import { dbToGain } from '../../dsp/units.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateBlock, type BlockSink } from '../../sources/blocks.ts';
import type { Shape } from './spool.ts';

export interface Level {
  readonly gainDb: number;
  /** Present if a limiter follows the gain. */
  readonly ceilingDb?: number;
}

/** Puts a level in front of a sink. A limiter's delay is taken out. */
export function levelling({ gainDb, ceilingDb }: Level, shape: Shape, next: BlockSink): BlockSink {
  if (gainDb === 0 && ceilingDb === undefined) return next;
  const limiter = ceilingDb === undefined ? null : new TruePeakLimiter({ ...shape, ceilingDb });
  const block = allocateBlock(shape.channelCount);
  let earlyFrames = limiter?.latencyFrames ?? 0;
  const pass = (
    frames: number,
    fill: (target: Float32Array, channel: number, start: number, count: number) => void,
  ): void => {
    for (let start = 0, count; start < frames; start += count) {
      count = Math.min(block[0].length, frames - start, earlyFrames || Infinity);
      for (const [channel, target] of block.entries()) fill(target, channel, start, count);
      limiter?.process(block, count);
      if (earlyFrames > 0) earlyFrames -= count;
      else next.write(block, count);
    }
  };
  return {
    write: (channels, frames) =>
      pass(frames, (target, channel, start, count) =>
        kernels().scale(target.byteOffset, channels[channel].byteOffset + 4 * start, count, dbToGain(gainDb)),
      ),
    end() {
      pass(limiter?.latencyFrames ?? 0, (target) => target.fill(0));
      next.end?.();
    },
  };
}

export function metering(meter: LoudnessMeter): BlockSink {
  return { write: (channels, frames) => meter.process(channels, frames), end: () => meter.finish() };
}
