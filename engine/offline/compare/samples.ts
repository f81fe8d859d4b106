// Where two files' samples differ. They are read side by side, so memory does not grow with their length.
import { gainToDb } from '../../dsp/units.ts';
import type { AudioReader } from '../../formats/types.ts';
import type { FrameRange } from '../../session/types.ts';
import type { BlockSink } from '../../sources/blocks.ts';
import { checkpoint, type JobControl } from '../../sources/job-control.ts';

/** Differences that lie closer than this are one range. A wave's own zero crossings always do. */
const JOINED_SECONDS = 0.1;
/** A range is a change of level if that leaves less than this share of the difference's energy unexplained. */
const UNEXPLAINED = 0.05;

export interface Difference extends FrameRange {
  /** The largest difference of a sample. */
  readonly peakDb: number;
  /** Null unless the second is the first at another level. */
  readonly gainDb: number | null;
}

class Run {
  readonly start: number;
  end = 0;
  peak = 0;
  /** Of the first times itself, of the first times the difference, and of the difference times itself. */
  own = 0;
  shared = 0;
  residue = 0;

  constructor(start: number) {
    this.start = start;
  }

  get difference(): Difference {
    const { start, end, own, shared, residue } = this;
    const gain = 1 + shared / own;
    const isLevel = gain > 1e-3 && residue - shared ** 2 / own < UNEXPLAINED * residue;
    return { start, end, peakDb: gainToDb(this.peak), gainDb: isLevel ? gainToDb(gain) : null };
  }
}

export interface SampleOptions {
  /** A smaller difference does not count. */
  readonly floor: number;
  /** Each holds as many channels as the wider file. What a file lacks, in channels or in length, is silence. */
  readonly blocks: readonly [Float32Array[], Float32Array[]];
  /** Is given the second less the first. */
  readonly sink?: BlockSink;
}

export async function differencesOf(
  readers: readonly [AudioReader, AudioReader],
  { floor, blocks, sink }: SampleOptions,
  control: JobControl,
): Promise<{ differences: Difference[]; frames: [number, number] }> {
  const [first, second] = blocks;
  const blockFrames = first[0].length;
  const joinedFrames = JOINED_SECONDS * readers[0].info.sampleRate;
  const expected = Math.max(...readers.map(({ info }) => info.frames ?? info.estimatedFrames ?? Infinity));
  const runs: Run[] = [];
  const frames: [number, number] = [0, 0];
  for (let done = 0, count = blockFrames; count === blockFrames; done += count) {
    await checkpoint(control, Math.min(1, done / expected));
    for (const [index, reader] of readers.entries()) {
      const own = blocks[index].slice(0, reader.info.channelCount);
      const read = frames[index] < done ? 0 : await reader.read(own, blockFrames);
      for (const channel of blocks[index]) channel.fill(0, own.includes(channel) ? read : 0);
      frames[index] += read;
    }
    count = Math.max(...frames) - done;
    let run = runs.at(-1);
    for (let frame = 0; frame < count; frame++) {
      for (let channel = 0; channel < first.length; channel++) {
        const sample = first[channel][frame];
        const difference = second[channel][frame] - sample;
        second[channel][frame] = difference;
        if (Math.abs(difference) <= floor) continue;
        if (!run || done + frame - run.end > joinedFrames) runs.push((run = new Run(done + frame)));
        run.end = done + frame + 1;
        run.peak = Math.max(run.peak, Math.abs(difference));
        run.own += sample * sample;
        run.shared += sample * difference;
        run.residue += difference * difference;
      }
    }
    if (count > 0) sink?.write(second, count);
  }
  return { differences: runs.map(({ difference }) => difference), frames };
}
