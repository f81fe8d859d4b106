import { TempoFinder } from '../dsp/listening/tempo-finder.ts';
import { LoudnessMeter } from '../dsp/loudness/meter.ts';
import { gainToDb } from '../dsp/units.ts';
import { loudnessWeights } from '../formats/speakers.ts';
import type { AudioReader, RawOptions } from '../formats/types.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateFloat32, type MemoryScope } from '../kernels/memory.ts';
import { allocateBlock, pour, withMemoryScope } from '../sources/blocks.ts';
import { openInput, warningsOf } from './input.ts';
import type { JobControl } from './types.ts';

export interface ChannelAnalysis {
  readonly samplePeakDb: number | null;
  readonly truePeakDb: number | null;
  /** A full-scale square wave reads 0. */
  readonly rmsDb: number | null;
  /** The mean, where full scale is 1. */
  readonly dcOffset: number;
}

/** Levels that would be -Infinity are null. */
export interface FileAnalysis {
  readonly sampleRate: number;
  readonly channels: number;
  readonly frames: number;
  readonly integratedLufs: number | null;
  readonly rangeLu: number;
  readonly maxMomentaryLufs: number | null;
  readonly maxShortTermLufs: number | null;
  readonly truePeakDb: number | null;
  readonly samplePeakDb: number | null;
  /** Null when there is no pulse. */
  readonly tempoBpm: number | null;
  readonly perChannel: readonly ChannelAnalysis[];
  readonly warnings: readonly string[];
}

export const finiteOrNull = (level: number): number | null => (Number.isFinite(level) ? level : null);

async function measure(
  reader: AudioReader,
  scope: MemoryScope,
  control: JobControl,
): Promise<Omit<FileAnalysis, 'warnings'>> {
  const { sampleRate, channelCount, speakerMask } = reader.info;
  const weights = loudnessWeights(speakerMask);
  const meter = scope.run(() => new LoudnessMeter({ sampleRate, channelCount, weights }));
  const tempo = scope.run(() => new TempoFinder(sampleRate));
  const block = scope.run(() => allocateBlock(channelCount));
  const ones = scope.run(() => allocateFloat32(block[0].length).fill(1));
  const totals = block.map(() => ({ sum: 0, energy: 0 }));
  const write = (channels: readonly Float32Array[], frames: number): void => {
    meter.process(channels, frames);
    tempo.write(channels, frames);
    for (const [index, { byteOffset }] of channels.entries()) {
      totals[index].sum += kernels().sumOfProducts(byteOffset, ones.byteOffset, frames);
      totals[index].energy += kernels().sumOfProducts(byteOffset, byteOffset, frames);
    }
  };
  const frames = await pour(reader, block, { write, end: () => meter.finish() }, control);
  return {
    sampleRate,
    channels: channelCount,
    frames,
    integratedLufs: finiteOrNull(meter.integratedLufs),
    rangeLu: meter.rangeLu,
    maxMomentaryLufs: finiteOrNull(meter.maxMomentaryLufs),
    maxShortTermLufs: finiteOrNull(meter.maxShortTermLufs),
    truePeakDb: finiteOrNull(meter.truePeakDb),
    samplePeakDb: finiteOrNull(meter.samplePeakDb),
    tempoBpm: tempo.tempoBpm,
    perChannel: totals.map(({ sum, energy }, index) => ({
      samplePeakDb: finiteOrNull(meter.channelSamplePeakDb(index)),
      truePeakDb: finiteOrNull(meter.channelTruePeakDb(index)),
      rmsDb: finiteOrNull(gainToDb(Math.sqrt(energy / frames))),
      dcOffset: sum / (frames || 1),
    })),
  };
}

/** Measures a file's loudness by BS.1770, its peaks and its tempo. `-` is standard input. */
export async function analyzeFile(
  path: string,
  { raw }: { readonly raw?: RawOptions } = {},
  control: JobControl = {},
): Promise<FileAnalysis> {
  const reader = await openInput(path, { raw, metadata: false }, control);
  try {
    const figures = await withMemoryScope((scope) => measure(reader, scope, control));
    control.onProgress?.(1);
    return { ...figures, warnings: warningsOf(path, reader) };
  } finally {
    reader.close();
  }
}
