// Listening to one clip, before its gain and its fades.
import { AttackFinder, riseFor } from '../dsp/listening/attack-finder.ts';
import { FetchedAudio, type SeekableAudio } from '../dsp/listening/held-audio.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { sourceFrameAt } from '../session/clips.ts';
import type { FrameRange } from '../session/types.ts';
import { allocateBlock, withMemoryScope, type BlockSink } from './blocks.ts';
import { checkpoint, type JobControl } from './job-control.ts';
import type { ReaderPool } from './reader-pool.ts';
import type { ClipCut } from './types.ts';

/** A cut this far before an attack leaves all of it on the later side. */
export const LEAD_SECONDS = 0.001;
/** Wherever a clip starts, the sound rises from nothing. */
const EDGE_SECONDS = 0.02;

/** The frames of a clip, from its start. It is silent where its source has nothing. */
export function audioOfClip(
  clip: ClipCut,
  source: PlayableSource,
  sampleRate: number,
  pool: ReaderPool,
): SeekableAudio {
  const { channel, loop } = clip;
  const block = allocateChannels(source.channelCount, 8192);
  const heard = channel === null ? block : [block[channel] ?? new Float32Array(block[0].length)];
  return {
    sampleRate,
    channelCount: heard.length,
    inputFrames: clip.length,
    read(channels, startFrame, frames) {
      for (let done = 0, wanted; done < frames; done += wanted) {
        const from = sourceFrameAt(clip, startFrame + done);
        wanted = Math.min(block[0].length, frames - done, (loop?.end ?? Infinity) - from);
        const count = pool.open(source).readAt(from, block, 0, wanted);
        for (const [index, samples] of heard.entries()) {
          channels[index].set(samples.subarray(0, count), done);
          channels[index].fill(0, done + count, done + wanted);
        }
      }
    },
  };
}

/** Hands all of a sound to a sink, a block at a time. */
export function playInto(sink: BlockSink, sound: SeekableAudio, control: JobControl): Promise<void> {
  return withMemoryScope(async (scope) => {
    const block = scope.run(() => allocateBlock(sound.channelCount));
    for (let done = 0; done < sound.inputFrames; done += block[0].length) {
      await checkpoint(control, done / sound.inputFrames);
      const frames = Math.min(block[0].length, sound.inputFrames - done);
      sound.read(block, done, frames);
      sink.write(block, frames);
    }
    sink.end?.();
  });
}

/** The frames within a range at which to cut before each attack. `sensitivity` runs from 0 to 1. */
export function transientsIn(
  sound: SeekableAudio,
  range: FrameRange,
  sensitivity: number,
  control: JobControl,
): Promise<number[]> {
  const { sampleRate, inputFrames } = sound;
  const [lead, edge] = [LEAD_SECONDS, EDGE_SECONDS].map((seconds) => Math.round(seconds * sampleRate));
  const [start, end] = [Math.max(range.start, edge), Math.min(range.end, inputFrames - edge)];
  return withMemoryScope(async (scope) => {
    const finder = scope.run(
      () => new AttackFinder(new FetchedAudio(sound, 16_384), sampleRate, riseFor(sensitivity)),
    );
    const found: number[] = [];
    finder.restart(start);
    for (let cell = 0; finder.searchedFrame < end + lead; cell++) {
      if (cell % 256 === 0)
        await checkpoint(control, Math.max(0, (finder.searchedFrame - start) / (end + lead - start) || 0));
      if (finder.step()) found.push(finder.attackFrame - lead);
    }
    return found.filter((frame) => frame >= start && frame < end);
  });
}
