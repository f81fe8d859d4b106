import { clamp } from '../../engine/dsp/units.ts';
import { LIMITS } from '../../engine/session/schema.ts';
import { framesPerBeat } from '../../engine/session/time.ts';
import { tempoMapOf, type MetreSpan, type Timing } from '../../engine/tempo/tempo-map.ts';
import { readValue, type Reading } from '../../engine/values/read.ts';
import type { Notation } from '../controls/notation.ts';

export const TIME_UNITS = ['time', 'beats', 'samples'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];
export type { Timing };

export const UNIT_LABELS: Readonly<Record<TimeUnit, string>> = {
  time: 'Minutes and seconds',
  beats: 'Bars and beats',
  samples: 'Samples',
};

/** What the clock and the ruler show in small print beside a unit. */
export const otherUnit = (unit: TimeUnit): TimeUnit => (unit === 'time' ? 'beats' : 'time');

export const GRID_DIVISIONS = [
  'auto',
  'bar',
  '1/2',
  '1/4',
  '1/8',
  '1/16',
  '1/32',
  '1/6',
  '1/12',
  '1/24',
] as const;
/** The step of a grid in bars and beats: one that follows the zoom, a bar, or a fraction of a whole note. */
export type GridDivision = (typeof GRID_DIVISIONS)[number];

export const TICKS_PER_BEAT = 960;

const padded = (value: number, digits: number): string => String(value).padStart(digits, '0');

/** `1:05.250`, or `1:01:05.250` from an hour on. */
export function formatSeconds(seconds: number, decimals = 3): string {
  const scale = 10 ** decimals;
  const units = Math.round(seconds * scale);
  const whole = Math.floor(units / scale);
  const minutes = Math.floor(whole / 60);
  const head = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${padded(minutes % 60, 2)}`;
  return `${head}:${padded(whole % 60, 2)}${decimals > 0 ? `.${padded(units % scale, decimals)}` : ''}`;
}

/** How a number of frames is counted in bars, and in the beats of each. */
interface Bars {
  /** What the first bar and beat are called. */
  readonly first: 0 | 1;
  beatAt(frames: number): number;
  framesAt(beat: number): number;
  barAt(beat: number): number;
  beatOfBar(bar: number): number;
  metreAt(beat: number): MetreSpan;
}

function barsOfPositions(timing: Timing): Bars {
  const map = tempoMapOf(timing);
  return {
    first: 1,
    beatAt: (frame) => map.beatAt(frame),
    framesAt: (beat) => map.frameAt(beat),
    barAt: (beat) => map.barAt(beat),
    beatOfBar: (bar) => map.beatOfBar(bar),
    metreAt: (beat) => map.metreAt(beat),
  };
}

/** A length has the beats that it covers, in the metre in which it starts. */
function barsOfLengths(timing: Timing, fromFrame: number): Bars {
  const map = tempoMapOf(timing);
  const fromBeat = map.beatAt(fromFrame);
  const metre = map.metreAt(map.beatNear(fromFrame));
  return {
    first: 0,
    beatAt: (frames) => map.beatAt(fromFrame + frames) - fromBeat,
    framesAt: (beat) => map.frameAt(fromBeat + beat) - fromFrame,
    barAt: (beat) => Math.floor(beat / metre.barBeats),
    beatOfBar: (bar) => bar * metre.barBeats,
    metreAt: () => metre,
  };
}

function formatFrames(frames: number, unit: TimeUnit, { sampleRate }: Timing, bars: Bars): string {
  if (unit === 'time') return formatSeconds(frames / sampleRate);
  if (unit === 'samples') return Math.round(frames).toLocaleString('en-US');
  const beat = bars.beatAt(frames);
  // Half a tick before a bar line rounds to it.
  const bar = bars.barAt(beat + bars.metreAt(beat).countBeats / TICKS_PER_BEAT / 2);
  const start = bars.beatOfBar(bar);
  const ticks = Math.max(0, Math.round(((beat - start) / bars.metreAt(start).countBeats) * TICKS_PER_BEAT));
  return `${bar + bars.first}.${Math.floor(ticks / TICKS_PER_BEAT) + bars.first}.${padded(ticks % TICKS_PER_BEAT, 3)}`;
}

export function formatPosition(frame: number, unit: TimeUnit, timing: Timing): string {
  return formatFrames(frame, unit, timing, barsOfPositions(timing));
}

export interface TimeLimits {
  readonly min?: number;
  readonly max?: number;
  readonly isLength?: boolean;
  /** Where a length starts, on which its beats depend. The default is frame 0. */
  readonly fromFrame?: number;
}

/** A number of frames in a unit of the ruler. Bar `17` and `90` seconds are read too, and in any unit `1:30` or `30 ms`. */
export function timeNotation(unit: TimeUnit, timing: Timing, limits: TimeLimits = {}): Notation {
  const { min = 0, max = LIMITS.frame, isLength = false, fromFrame = 0 } = limits;
  const bars = isLength ? barsOfLengths(timing, fromFrame) : barsOfPositions(timing);
  const { first } = bars;
  const format = (frames: number): string => formatFrames(frames, unit, timing, bars);
  const anyTime = {
    unit: 'frames',
    sampleRate: timing.sampleRate,
    bare: unit === 'samples' ? undefined : ['s'],
  } as const;

  function readFrames(text: string): Reading {
    if (unit !== 'beats' || !/^\d+([.|, ]\d+){0,2}$/.test(text)) return readValue(text, anyTime);
    const [bar, beat = first, tick = 0] = text.split(/\D/).map(Number);
    const start = bars.beatOfBar(bar - first);
    const { countBeats } = bars.metreAt(start);
    // A change of metre may have cut the bar short.
    const beatsPerBar = Math.ceil((bars.beatOfBar(bar - first + 1) - start) / countBeats - 1e-9);
    if (beat < first || beat >= first + beatsPerBar || tick >= TICKS_PER_BEAT) {
      const counts = `Beats count from ${first} to ${first + beatsPerBar - 1}, and ticks from 0 to ${TICKS_PER_BEAT - 1}.`;
      return { kind: 'unreadable', message: `"${text}" is not bars.beats.ticks. ${counts}` };
    }
    const beats = start + (beat - first + tick / TICKS_PER_BEAT) * countBeats;
    return { kind: 'value', value: Math.round(bars.framesAt(beats)), isBare: true };
  }

  function read(typed: string): Reading {
    const text = typed.trim();
    const reading = readFrames(text);
    if (reading.kind === 'unreadable') return reading;
    const meant =
      reading.kind === 'ambiguous'
        ? reading.values
        : [reading.kind === 'value' ? reading.value : reading.nearest];
    // A limit can be typed as it is shown, although that is rounded.
    const fitting = meant.flatMap((frames) => {
      const nearest = clamp(frames, min, max);
      return frames >= min && format(nearest) === format(frames) ? [nearest] : [];
    });
    if (fitting.length === 0) {
      const message = `"${text}" is out of range: it must be from ${format(min)} to ${format(max)}.`;
      return { kind: 'outOfRange', nearest: clamp(meant[0], min, max), message };
    }
    return fitting.length > 1 || reading.kind === 'outOfRange'
      ? reading
      : { kind: 'value', value: fitting[0], isBare: false };
  }

  return { format, read };
}

/** What an arrow key adds to a time that is shown in a unit. */
export function stepFrames(unit: TimeUnit, timing: Timing, frame = 0): number {
  return { time: timing.sampleRate / 100, beats: framesPerBeat(timing, frame) / 4, samples: 1 }[unit];
}

/** Rounded down, to as much as is worth knowing: `40 s`, `25 min`, `3 h 20 min`, `59 h`. */
export function roughTime(seconds: number): string {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  if (hours > 0) return hours < 10 ? `${hours} h ${minutes} min` : `${hours} h`;
  return minutes >= 2 ? `${minutes} min` : `${Math.floor(seconds)} s`;
}
