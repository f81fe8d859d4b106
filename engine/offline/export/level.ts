// Finds the level that brings a mix to a loudness target under a true-peak ceiling.
import { partOf } from '../../sources/job-control.ts';
import type { ExportSettings, JobControl } from '../types.ts';
import type { Level } from './levelling.ts';

/** Room under the ceiling for rounding and dither. */
export const MARGIN_DB = 0.01;
const TOLERANCE_LU = 0.05;
const MAX_PASSES = 6;
const FORECAST_PRECISION_DB = 0.001;
/** More than this would wreck the sound, so the target is missed instead. */
const MAX_LIMITING_DB = 12;
/** Below this, the meter's fixed gate at -70 LUFS may count other blocks after a gain than before it. */
const GATE_REACH_LUFS = -50;

/** A mix that has been heard to its end. */
export interface MeasuredMix {
  /** The region's or clip's name, or ''. */
  readonly name: string;
  readonly integratedLufs: number;
  /** The highest at any rate that it is delivered at, since conversion moves the peaks. */
  readonly truePeakDb: number;
  /** Plays it at a level, to measure it. */
  loudnessAt(level: Level, control: JobControl): Promise<number>;
  /** An estimate of that, at almost no cost. */
  forecastAt(level: Level): number;
}

export interface Finding {
  readonly level: Level;
  /** Of the mix at that level. */
  readonly truePeakDb: number;
  /** Whether the ceiling kept it short of the loudness target. */
  readonly isShort: boolean;
  readonly warnings: readonly string[];
}

/** The gain that is forecast to give a loudness, by bisection. */
function forecastGainDb(mix: MeasuredMix, level: Level, maxGainDb: number, lufs: number): number {
  let [low, high] = [Math.min(level.gainDb, maxGainDb) - MAX_LIMITING_DB, maxGainDb];
  while (high - low > FORECAST_PRECISION_DB) {
    const gainDb = (low + high) / 2;
    if (mix.forecastAt({ ...level, gainDb }) < lufs) low = gainDb;
    else high = gainDb;
  }
  return high;
}

/** Closes in on the target, for a loudness that does not follow the gain exactly. Each measurement corrects the forecast. */
async function approach(
  mix: MeasuredMix,
  first: Level,
  maxGainDb: number,
  targetLufs: number,
  control: JobControl,
): Promise<{ level: Level; lufs: number }> {
  let [level, lufs, errorLu] = [first, NaN, 0];
  for (let pass = 0; pass < MAX_PASSES && !(Math.abs(targetLufs - lufs) <= TOLERANCE_LU); pass++) {
    const gainDb = forecastGainDb(mix, first, maxGainDb, targetLufs - errorLu);
    if (pass > 0 && (gainDb === level.gainDb || !Number.isFinite(errorLu))) break;
    level = { ...first, gainDb };
    // Nobody can tell how many it will take, so each gets half of the progress that is left.
    lufs = await mix.loudnessAt(level, partOf(control, 1 - 2 ** -pass, 1 - 2 ** -(pass + 1)));
    errorLu = lufs - mix.forecastAt(level);
  }
  return { level, lufs };
}

/** The ceiling always holds. The warnings say so if that costs loudness. */
export async function findLevel(
  mix: MeasuredMix,
  settings: ExportSettings,
  control: JobControl,
): Promise<Finding> {
  const { loudnessLufs: targetLufs, truePeakDb: ceilingDb = 0, limit = false } = settings;
  const { integratedLufs, truePeakDb } = mix;
  const headroomDb = ceilingDb - MARGIN_DB - truePeakDb;
  const findingOf = (level: Level, warnings: string[], isShort = false): Finding => ({
    level,
    truePeakDb: Math.min(truePeakDb + level.gainDb, level.ceilingDb ?? Infinity),
    isShort,
    warnings,
  });
  const subject = mix.name === '' ? 'The audio' : `"${mix.name}"`;
  if (targetLufs === undefined || integratedLufs === -Infinity) {
    const unmeasured = `${subject} is too short or too quiet to have a loudness, so it was not brought to ${targetLufs} LUFS.`;
    return findingOf({ gainDb: Math.min(0, headroomDb) }, targetLufs === undefined ? [] : [unmeasured]);
  }

  const wantedDb = targetLufs - integratedLufs;
  const gainDb = Math.min(wantedDb, headroomDb);
  let result = { level: { gainDb } as Level, lufs: integratedLufs + gainDb };
  if (limit && wantedDb > headroomDb + TOLERANCE_LU) {
    const limited = { gainDb: wantedDb, ceilingDb: ceilingDb - MARGIN_DB };
    result = await approach(mix, limited, headroomDb + MAX_LIMITING_DB, targetLufs, control);
  } else if (Math.min(integratedLufs, targetLufs) < GATE_REACH_LUFS) {
    result = await approach(mix, result.level, headroomDb, targetLufs, control);
  }

  const { level, lufs } = result;
  const isShort = targetLufs - lufs > 2 * TOLERANCE_LU;
  const warnings: string[] = [];
  if (level.ceilingDb !== undefined)
    warnings.push(`${subject} was limited by up to ${(level.gainDb - headroomDb).toFixed(1)} dB.`);
  if (isShort) {
    const advice = limit ? '' : ' A limiter can close the gap.';
    warnings.push(
      `${subject} cannot reach the loudness target of ${targetLufs} LUFS under a true-peak ceiling of ${ceilingDb} dBTP, so it is at ${lufs.toFixed(1)} LUFS.${advice}`,
    );
  }
  return findingOf(level, warnings, isShort);
}
