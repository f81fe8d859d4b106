// Brings material to a loudness target under a true-peak ceiling.
import { TruePeakLimiter } from '../../dsp/loudness/limiter.ts';
import { LoudnessMeter } from '../../dsp/loudness/meter.ts';
import { dbToGain } from '../../dsp/units.ts';
import { loudnessWeights } from '../../formats/speakers.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateBlock, resampling, toAll, withMemoryScope, type BlockSink } from '../../sources/blocks.ts';
import { partOf } from '../../sources/job-control.ts';
import type { ExportSettings, JobControl } from '../types.ts';
import type { Material } from './material.ts';

/** Room under the ceiling for rounding and dither. */
const MARGIN_DB = 0.01;
const TOLERANCE_LU = 0.05;
const MAX_PASSES = 6;
/** More than this would wreck the sound, so the target is missed instead. */
const MAX_LIMITING_DB = 12;
/** Below this, the meter's fixed gate at -70 LUFS may count other blocks after a gain than before it. */
const GATE_REACH_LUFS = -50;

export interface Level {
  readonly gainDb: number;
  /** Present if a limiter follows the gain. */
  readonly ceilingDb?: number;
}

export interface Finding {
  readonly level: Level;
  /** Of the mix at that level. */
  readonly truePeakDb: number;
  readonly warnings: readonly string[];
}

interface Reading {
  readonly integratedLufs: number;
  readonly truePeakDb: number;
}

interface Shape {
  readonly sampleRate: number;
  readonly channelCount: number;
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

function metering(meter: LoudnessMeter): BlockSink {
  return { write: (channels, frames) => meter.process(channels, frames), end: () => meter.finish() };
}

/** Measures the mix at each rate that it is delivered at, since conversion moves its peaks. */
function measure(
  material: Material,
  { quality }: ExportSettings,
  level: Level,
  control: JobControl,
): Promise<Reading> {
  const [{ channelCount }] = material.signals;
  const weights = loudnessWeights(material.metadata.speakerMask);
  const rates = [
    ...new Set(material.signals.flatMap(({ files }) => files.map(({ format }) => format.sampleRate))),
  ];
  return withMemoryScope(async (scope) => {
    const meters = scope.run(() =>
      rates.map((sampleRate) => new LoudnessMeter({ sampleRate, channelCount, weights })),
    );
    const chains = scope.run(() =>
      rates.map((sampleRate, index) =>
        resampling(
          { channelCount, fromRate: material.sampleRate, toRate: sampleRate, quality },
          levelling(level, { sampleRate, channelCount }, metering(meters[index])),
        ),
      ),
    );
    await material.play(control, () => Promise.resolve([toAll(chains)]));
    return {
      integratedLufs: meters[0].integratedLufs,
      truePeakDb: Math.max(...meters.map(({ truePeakDb }) => truePeakDb)),
    };
  });
}

/** Closes in on the target by measuring again and again, for a level that does not follow the gain exactly. */
async function approach(
  first: Level,
  maxGainDb: number,
  targetLufs: number,
  loudnessAt: (level: Level) => Promise<number>,
): Promise<{ level: Level; lufs: number }> {
  let level = { ...first, gainDb: Math.min(first.gainDb, maxGainDb) };
  let lufs = await loudnessAt(level);
  for (let pass = 1, slope = 1; pass < MAX_PASSES && Math.abs(targetLufs - lufs) > TOLERANCE_LU; pass++) {
    const gainDb = Math.min(maxGainDb, level.gainDb + (targetLufs - lufs) / slope);
    if (gainDb === level.gainDb || !Number.isFinite(lufs)) break;
    const nextLufs = await loudnessAt({ ...level, gainDb });
    slope = Math.max(0.1, (nextLufs - lufs) / (gainDb - level.gainDb));
    [level, lufs] = [{ ...level, gainDb }, nextLufs];
  }
  return { level, lufs };
}

/** The ceiling always holds. The warnings say so if that costs loudness. */
export async function findLevel(
  material: Material,
  settings: ExportSettings,
  control: JobControl,
): Promise<Finding> {
  const { loudnessLufs: targetLufs, truePeakDb: ceilingDb = 0, limit = false } = settings;
  const mayRepeat = limit && targetLufs !== undefined;
  let progress = 0;
  const measureAt = (level: Level): Promise<Reading> => {
    const from = progress;
    progress = mayRepeat ? (1 + progress) / 2 : 1;
    return measure(material, settings, level, partOf(control, from, progress));
  };
  const { integratedLufs, truePeakDb } = await measureAt({ gainDb: 0 });
  const headroomDb = ceilingDb - MARGIN_DB - truePeakDb;
  const findingOf = (level: Level, warnings: string[]): Finding => ({
    level,
    truePeakDb: Math.min(truePeakDb + level.gainDb, level.ceilingDb ?? Infinity),
    warnings,
  });
  const subject = material.name === '' ? 'The audio' : `"${material.name}"`;
  if (targetLufs === undefined || integratedLufs === -Infinity) {
    const unmeasured = `${subject} is too short or too quiet to have a loudness, so it was not brought to ${targetLufs} LUFS.`;
    return findingOf({ gainDb: Math.min(0, headroomDb) }, targetLufs === undefined ? [] : [unmeasured]);
  }

  const wantedDb = targetLufs - integratedLufs;
  const gainDb = Math.min(wantedDb, headroomDb);
  const loudnessAt = async (level: Level): Promise<number> => (await measureAt(level)).integratedLufs;
  let result = { level: { gainDb } as Level, lufs: integratedLufs + gainDb };
  if (limit && wantedDb > headroomDb + TOLERANCE_LU) {
    const limited = { gainDb: wantedDb, ceilingDb: ceilingDb - MARGIN_DB };
    result = await approach(limited, headroomDb + MAX_LIMITING_DB, targetLufs, loudnessAt);
  } else if (Math.min(integratedLufs, targetLufs) < GATE_REACH_LUFS) {
    result = await approach(result.level, headroomDb, targetLufs, loudnessAt);
  }

  const { level, lufs } = result;
  const warnings: string[] = [];
  if (level.ceilingDb !== undefined) {
    const stems =
      material.signals.length > 1 ? ' The stems are not limited, so they do not sum to the mix.' : '';
    warnings.push(`${subject} was limited by up to ${(level.gainDb - headroomDb).toFixed(1)} dB.${stems}`);
  }
  if (targetLufs - lufs > 2 * TOLERANCE_LU) {
    const advice = limit ? '' : ' A limiter can close the gap.';
    warnings.push(
      `${subject} cannot reach the loudness target of ${targetLufs} LUFS under a true-peak ceiling of ${ceilingDb} dBTP, so it is at ${lufs.toFixed(1)} LUFS.${advice}`,
    );
  }
  return findingOf(level, warnings);
}
