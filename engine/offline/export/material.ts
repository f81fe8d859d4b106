import type { WritableContainer } from '../../formats/catalogue.ts';
import type { AudioMetadata } from '../../formats/types.ts';
import type { BlockSink } from '../../sources/blocks.ts';
import type { ExportFormat, JobControl } from '../types.ts';

/** A format with every choice made. */
export interface FileFormat extends ExportFormat {
  readonly container: WritableContainer;
  readonly encoding: string;
  readonly sampleRate: number;
}

export interface OutputFile {
  readonly path: string;
  readonly format: FileFormat;
}

/** The mix, or one stem. */
export interface Signal {
  readonly channelCount: number;
  readonly files: readonly OutputFile[];
}

/** One stretch of audio to deliver: a mix, a range, a region or a file. It is the same each time that it plays. */
export interface Material {
  /** The region's name, or ''. */
  readonly name: string;
  readonly sampleRate: number;
  /** In frames at `sampleRate`. */
  readonly metadata: AudioMetadata;
  /** The first is the mix, which sets the level of all. */
  readonly signals: readonly Signal[];
  /** `connect` is told the length, where that is known, and gives sinks for as many signals as are wanted. Returns warnings. */
  play(
    control: JobControl,
    connect: (frames: number | null) => Promise<readonly BlockSink[]>,
  ): Promise<readonly string[]>;
}

/** The same markers, loops and time for another sample rate. */
export function rescaleMetadata(metadata: AudioMetadata, ratio: number): AudioMetadata {
  const { tags, markers, loops, timeReferenceFrames, speakerMask } = metadata;
  const scale = (frames: number): number => Math.round(frames * ratio);
  return {
    tags,
    speakerMask,
    markers: markers.map(({ name, frame, lengthFrames }) => ({
      name,
      frame: scale(frame),
      lengthFrames: scale(frame + lengthFrames) - scale(frame),
    })),
    loops: loops.map((loop) => ({
      ...loop,
      startFrame: scale(loop.startFrame),
      endFrame: scale(loop.endFrame),
    })),
    ...(timeReferenceFrames !== undefined && { timeReferenceFrames: scale(timeReferenceFrames) }),
  };
}
