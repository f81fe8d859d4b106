// A stretched source is kept as slices, each a file of its own, and only those that its clips play are made.
import type { SourceReader } from '../graph/clip-player.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import type { FrameRange } from '../session/types.ts';

/** About 11 s, and a whole number of the widest bins of a peak file. */
export const SLICE_FRAMES = 2 ** 19;

/** Its `path` only names it. Where it has no slice, it is silent. */
export interface SlicedSource extends PlayableSource {
  /** The path of each slice that has been made, by its place in the source. */
  readonly slices: Readonly<Record<number, string>>;
}

export const isSliced = (source: PlayableSource): source is SlicedSource => 'slices' in source;

/** The files that hold a source's samples. */
export const pathsOf = (source: PlayableSource): string[] =>
  isSliced(source) ? Object.values(source.slices) : [source.path];

/** Spans widened to whole slices, in order, and joined where they meet. */
export function wholeSlicesOf(spans: readonly FrameRange[]): FrameRange[] {
  const joined: FrameRange[] = [];
  for (const span of [...spans].sort((first, second) => first.start - second.start)) {
    const start = span.start - (span.start % SLICE_FRAMES);
    const end = Math.ceil(span.end / SLICE_FRAMES) * SLICE_FRAMES;
    const last = joined.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

/** The slices that any of the spans touches, in order. */
export function slicesWithin(spans: readonly FrameRange[], sourceFrames: number): number[] {
  const indices = new Set<number>();
  for (const { start, end } of spans) {
    for (
      let frame = start;
      frame < Math.min(end, sourceFrames);
      frame += SLICE_FRAMES - (frame % SLICE_FRAMES)
    )
      indices.add(Math.floor(frame / SLICE_FRAMES));
  }
  return [...indices].sort((first, second) => first - second);
}

export const sliceFramesOf = (sourceFrames: number, index: number): number =>
  Math.min(SLICE_FRAMES, sourceFrames - index * SLICE_FRAMES);

/** One slice, as a source of its own. */
export function sliceOf(
  { slices, stamp, channelCount, frames }: SlicedSource,
  index: number,
): PlayableSource {
  return { path: slices[index], stamp, channelCount, frames: sliceFramesOf(frames, index) };
}

/** Reads across slices, each of which `open` opens. */
export function readerOfSlices(
  source: SlicedSource,
  open: (slice: PlayableSource) => SourceReader,
): SourceReader {
  return {
    readAt(fileFrame, channels, targetStart, frames) {
      const total = Math.max(0, Math.min(frames, source.frames - fileFrame));
      for (let done = 0; done < total;) {
        const index = Math.floor((fileFrame + done) / SLICE_FRAMES);
        const within = fileFrame + done - index * SLICE_FRAMES;
        const count = Math.min(total - done, SLICE_FRAMES - within);
        const start = targetStart + done;
        const got =
          index in source.slices ? open(sliceOf(source, index)).readAt(within, channels, start, count) : 0;
        for (const channel of channels) channel.fill(0, start + got, start + count);
        done += count;
      }
      return total;
    },
  };
}
