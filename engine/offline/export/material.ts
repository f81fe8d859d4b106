import { statSync } from 'node:fs';
import type { WritableContainer } from '../../formats/catalogue.ts';
import type { AudioMetadata } from '../../formats/types.ts';
import { toAll, type BlockSink } from '../../sources/blocks.ts';
import { resamplingLoop } from '../../sources/loop-seam.ts';
import type { ExportFormat, ExportSettings, JobControl } from '../types.ts';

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
  /** Absent: as the material's metadata has it. */
  readonly speakerMask?: number;
  readonly files: readonly OutputFile[];
}

/** One stretch of audio to deliver: a mix, a range, a region, a clip or a file. It is played once. */
export interface Material {
  /** The region's or clip's name, or ''. */
  readonly name: string;
  readonly sampleRate: number;
  /** In frames at `sampleRate`. */
  readonly metadata: AudioMetadata;
  /** The first is the mix, which sets the level of all. */
  readonly signals: readonly Signal[];
  /** `connect` is told the length, where that is known, and gives a sink for each signal. Returns warnings. */
  play(
    control: JobControl,
    connect: (frames: number | null) => Promise<readonly BlockSink[]>,
  ): Promise<readonly string[]>;
}

/** Standard output, a pipe or a device. */
export function isStream(path: string): boolean {
  const status = path === '-' ? null : statSync(path, { throwIfNoEntry: false });
  return status === null || (status !== undefined && !status.isFile() && !status.isDirectory());
}

/** The rates that a signal is needed at. The mix sets the level, so it is needed at those of all, in the files' order. */
export function ratesOf({ signals }: Pick<Material, 'signals'>, signal: number): number[] {
  const files = signal === 0 ? signals.flatMap((each) => each.files) : signals[signal].files;
  return [...new Set(files.map(({ format }) => format.sampleRate))];
}

/** Converts a signal once for each of its rates. It allocates kernel memory. */
export function atRates(
  material: Material,
  signal: number,
  { quality }: ExportSettings,
  sinkAt: (sampleRate: number) => BlockSink,
): BlockSink {
  const { channelCount } = material.signals[signal];
  const fromRate = material.sampleRate;
  return toAll(
    ratesOf(material, signal).map((toRate) =>
      resamplingLoop(
        { channelCount, fromRate, toRate, quality },
        material.metadata.loops.at(0),
        sinkAt(toRate),
      ),
    ),
  );
}
