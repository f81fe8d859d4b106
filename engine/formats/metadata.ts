// What a file says besides its samples, on its way from one file to another.
import { WavedeskError } from '../errors.ts';
import { FILE_LIMITS } from './limits.ts';
import { fittingMask } from './speakers.ts';
import { tagsFrom } from './tags/names.ts';
import type { AudioMetadata } from './types.ts';

/** Tags that state how loud the audio is. */
const LEVEL_TAG =
  /^(replaygain_|r128_|mp3gain_|itunnorm$|loudness_(value|range)$|max_(true_peak_level|momentary_loudness|short_term_loudness)$)/;
const LEVEL_FRAMES = ['RVA2', 'RVAD', 'RGAD'];

/** Joins what the parts of one file say. Where they disagree, a later one counts. */
export function mergeMetadata(...parts: readonly Partial<AudioMetadata>[]): AudioMetadata {
  const latest = <Key extends keyof AudioMetadata>(key: Key): AudioMetadata[Key] | undefined =>
    parts
      .map((part) => part[key])
      .findLast((value) => (Array.isArray(value) ? value.length > 0 : value !== undefined));
  const pictures = parts.flatMap((part) => part.pictures ?? []);
  const extras = parts.flatMap((part) => part.extras ?? []);
  const [timeReferenceFrames, sampler] = [latest('timeReferenceFrames'), latest('sampler')];
  return {
    tags: Object.fromEntries(parts.flatMap(({ tags = {} }) => Object.entries(tags))),
    markers: latest('markers') ?? [],
    loops: latest('loops') ?? [],
    ...(timeReferenceFrames !== undefined && { timeReferenceFrames }),
    ...(sampler && { sampler }),
    ...(pictures.length > 0 && { pictures }),
    ...(extras.length > 0 && { extras }),
  };
}

/** Positions become whole frames, and what lies before the start is dropped. */
export function tidyMetadata(metadata: Partial<AudioMetadata>, channelCount: number): AudioMetadata {
  const { tags = {}, markers = [], loops = [], timeReferenceFrames } = metadata;
  const isPosition = (frame: number): boolean => frame >= 0 && frame < 2 ** 48;
  if (markers.length + loops.length > FILE_LIMITS.markers)
    throw new WavedeskError(`A file takes at most ${FILE_LIMITS.markers} markers and loops.`);
  return {
    ...metadata,
    tags: tagsFrom(Object.entries(tags)),
    markers: markers
      .filter(({ frame }) => isPosition(frame))
      .map((marker) => ({
        ...marker,
        frame: Math.round(marker.frame),
        lengthFrames: Math.round(marker.lengthFrames),
      })),
    loops: loops
      .map((loop) => ({
        ...loop,
        startFrame: Math.round(loop.startFrame),
        endFrame: Math.round(loop.endFrame),
      }))
      .filter(
        ({ startFrame, endFrame }) => isPosition(startFrame) && isPosition(endFrame) && endFrame > startFrame,
      ),
    timeReferenceFrames:
      timeReferenceFrames === undefined ? undefined : Math.max(0, Math.round(timeReferenceFrames)),
    speakerMask: fittingMask(metadata.speakerMask, channelCount),
  };
}

/** The same markers, loops and time for another sample rate. */
export function rescaleMetadata(metadata: AudioMetadata, ratio: number): AudioMetadata {
  const { markers, loops, timeReferenceFrames } = metadata;
  const scale = (frames: number): number => Math.round(frames * ratio);
  return {
    ...metadata,
    markers: markers.map((marker) => ({
      ...marker,
      frame: scale(marker.frame),
      lengthFrames: scale(marker.frame + marker.lengthFrames) - scale(marker.frame),
    })),
    // A loop's length decides its seam, so that is what is rounded, and not each end by itself.
    loops: loops.map((loop) => {
      const [endFrame, length] = [scale(loop.endFrame), scale(loop.endFrame - loop.startFrame)];
      return { ...loop, startFrame: endFrame - length, endFrame };
    }),
    ...(timeReferenceFrames !== undefined && { timeReferenceFrames: scale(timeReferenceFrames) }),
  };
}

/** Without ReplayGain and its like, which would make a player undo a change of level, or double it. */
export function withLevelChanged(metadata: AudioMetadata): AudioMetadata {
  return {
    ...metadata,
    tags: Object.fromEntries(Object.entries(metadata.tags).filter(([name]) => !LEVEL_TAG.test(name))),
    extras: metadata.extras?.filter(({ id }) => !LEVEL_FRAMES.includes(id)),
  };
}
