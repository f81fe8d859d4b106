import { usualMask } from '../dsp/speakers.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateChannels, allocateFloat32, unscoped } from '../kernels/memory.ts';
import { sourceFrameAt } from '../session/clips.ts';
import { fadeAt } from '../session/fades.ts';
import { panGain } from './pan-law.ts';
import type { ClipPlan, FeedPlan, PlayableSource } from './plan-types.ts';

export interface SourceReader {
  /** Writes to each of the source's channels from `targetStart`. Returns fewer than `frames` only at the end. */
  readAt(fileFrame: number, channels: readonly Float32Array[], targetStart: number, frames: number): number;
}

/** Called for every read, so it should keep files open. */
export type OpenSource = (source: PlayableSource) => SourceReader;

const CHUNK_FRAMES = 8192;

/** Shared by all the players on a thread. */
const scratchByChannelCount: Float32Array[][] = [];
let envelope: Float32Array | undefined;

function scratchFor(channelCount: number): Float32Array[] {
  return (scratchByChannelCount[channelCount] ??= unscoped(() =>
    allocateChannels(channelCount, CHUNK_FRAMES),
  ));
}

function isFading(clip: ClipPlan, clipFrame: number, frames: number): boolean {
  return clipFrame < clip.fadeIn || clipFrame + frames > clip.length - clip.fadeOut;
}

function fillEnvelope(clip: ClipPlan, clipFrame: number, frames: number): Float32Array {
  const gains = (envelope ??= unscoped(() => allocateFloat32(CHUNK_FRAMES)));
  for (let index = 0; index < frames; index++) gains[index] = fadeAt(clip, clipFrame + index);
  return gains;
}

/** Mixes a track's clips from their files, with their gains and fades. It keeps no position, so it reads anywhere. */
export class ClipPlayer {
  readonly #clips: readonly ClipPlan[];
  /** For each clip, the latest end of it and of all before it. This never falls, so it can be searched. */
  readonly #reach: Float64Array;
  readonly #channelCount: number;
  readonly #speakerMask: number | undefined;
  readonly #openSource: OpenSource;

  constructor(feed: FeedPlan, openSource: OpenSource) {
    this.#clips = feed.clips.filter(({ gain, length }) => gain !== 0 && length > 0);
    let reach = 0;
    this.#reach = Float64Array.from(
      this.#clips,
      ({ start, length }) => (reach = Math.max(reach, start + length)),
    );
    this.#channelCount = feed.channelCount;
    this.#speakerMask = feed.speakerMask;
    this.#openSource = openSource;
  }

  /** Overwrites `channels`, which lie in kernel memory. Returns false if no clip lies in these frames. */
  read(channels: readonly Float32Array[], frame: number, frames: number): boolean {
    const clips = this.#clips;
    const end = frame + frames;
    const first = this.#firstClipAfter(frame);
    const isAlone = first < clips.length && (first + 1 === clips.length || clips[first + 1].start >= end);
    if (isAlone && this.#readPlainly(clips[first], channels, frame, frames)) return true;

    for (let index = 0; index < this.#channelCount; index++)
      kernels().clear(channels[index].byteOffset, frames);
    let isSounding = false;
    for (let index = first; index < clips.length && clips[index].start < end; index++) {
      const clip = clips[index];
      const clipEnd = Math.min(end, clip.start + clip.length);
      for (let at = Math.max(frame, clip.start); at < clipEnd; isSounding = true) {
        at += this.#mix(clip, at - clip.start, channels, at - frame, Math.min(CHUNK_FRAMES, clipEnd - at));
      }
    }
    return isSounding;
  }

  #firstClipAfter(frame: number): number {
    let low = 0;
    let high = this.#reach.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#reach[middle] <= frame) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The common case of one untouched clip that covers all the frames: it is decoded straight into place. */
  #readPlainly(clip: ClipPlan, channels: readonly Float32Array[], frame: number, frames: number): boolean {
    const clipFrame = frame - clip.start;
    const isPlain =
      clip.gain === 1 &&
      clip.channel === null &&
      clip.loop === null &&
      clip.source.channelCount === channels.length;
    if (!isPlain || isFading(clip, clipFrame, frames)) return false;
    return this.#openSource(clip.source).readAt(clip.offset + clipFrame, channels, 0, frames) === frames;
  }

  #mendSeam(
    { source, loop }: ClipPlan,
    sourceFrame: number,
    decoded: readonly Float32Array[],
    frames: number,
  ): void {
    const { seam } = source;
    if (!seam || loop?.start !== 0 || loop.end !== source.frames) return;
    const half = seam.frames / 2;
    if (sourceFrame < half)
      this.#openSource(seam).readAt(sourceFrame, decoded, 0, Math.min(frames, half - sourceFrame));
    const before = Math.max(0, source.frames - half - sourceFrame);
    if (before < frames)
      this.#openSource(seam).readAt(
        sourceFrame + before - source.frames + 2 * half,
        decoded,
        before,
        frames - before,
      );
  }

  /** Adds up to `frames` of a clip, stopping at the end of its loop. Returns how many frames it dealt with. */
  #mix(
    clip: ClipPlan,
    clipFrame: number,
    channels: readonly Float32Array[],
    start: number,
    frames: number,
  ): number {
    const sourceFrame = sourceFrameAt(clip, clipFrame);
    if (clip.loop) frames = Math.min(frames, clip.loop.end - sourceFrame);
    const decoded = scratchFor(clip.source.channelCount);
    if (sourceFrame >= clip.source.frames || (clip.channel ?? 0) >= decoded.length) return frames;

    const count = this.#openSource(clip.source).readAt(sourceFrame, decoded, 0, frames);
    this.#mendSeam(clip, sourceFrame, decoded, count);
    const fades = isFading(clip, clipFrame, count) ? fillEnvelope(clip, clipFrame, count) : null;
    const sourceCount = clip.channel === null ? decoded.length : 1;
    const mask = this.#speakerMask;
    const sourceMask =
      mask === undefined || sourceCount === this.#channelCount ? mask : usualMask(sourceCount);
    for (let source = 0; source < sourceCount; source++) {
      const address = decoded[clip.channel ?? source].byteOffset;
      if (fades) kernels().multiply(address, address, fades.byteOffset, count);
      for (let target = 0; target < this.#channelCount; target++) {
        const gain =
          clip.gain * panGain(source, sourceCount, target, this.#channelCount, 0, 0, 1, sourceMask, mask);
        if (gain !== 0) kernels().addScaled(channels[target].byteOffset + start * 4, address, count, gain);
      }
    }
    return frames;
  }
}
