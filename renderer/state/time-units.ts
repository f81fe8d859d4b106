import { framesPerBeat } from '../../engine/session/time.ts';
import type { Session } from '../../engine/session/types.ts';

export const TIME_UNITS = ['time', 'beats', 'samples'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];
export type Timing = Pick<Session, 'sampleRate' | 'tempo'>;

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

export function formatPosition(frame: number, unit: TimeUnit, timing: Timing): string {
  if (unit === 'time') return formatSeconds(frame / timing.sampleRate);
  if (unit === 'samples') return Math.round(frame).toLocaleString('en-US');
  const ticks = Math.round((frame / framesPerBeat(timing)) * TICKS_PER_BEAT);
  const beats = Math.floor(ticks / TICKS_PER_BEAT);
  const { beatsPerBar } = timing.tempo;
  return `${Math.floor(beats / beatsPerBar) + 1}.${(beats % beatsPerBar) + 1}.${padded(ticks % TICKS_PER_BEAT, 3)}`;
}

/** Reads what `formatPosition` writes, and shorter forms such as `90` seconds or bar `17`. Null for anything else. */
export function parsePosition(typed: string, unit: TimeUnit, timing: Timing): number | null {
  const text = typed.trim();
  if (unit === 'samples') return /^\d[\d, ]*$/.test(text) ? Number(text.replace(/\D/g, '')) : null;
  if (unit === 'time') {
    if (!/^(\d+:){0,2}(\d+[.,]?\d*|[.,]\d+)$/.test(text)) return null;
    const parts = text.replace(',', '.').split(':');
    return Math.round(parts.reduce((sum, part) => sum * 60 + Number(part), 0) * timing.sampleRate);
  }
  if (!/^\d+([.|: ]\d+){0,2}$/.test(text)) return null;
  const [bar, beat = 1, tick = 0] = text.split(/\D/).map(Number);
  if (bar < 1 || beat < 1) return null;
  const beats = (bar - 1) * timing.tempo.beatsPerBar + beat - 1 + tick / TICKS_PER_BEAT;
  return Math.round(beats * framesPerBeat(timing));
}

/** Rounded down, to as much as is worth knowing: `40 s`, `25 min`, `3 h 20 min`, `59 h`. */
export function roughTime(seconds: number): string {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  if (hours > 0) return hours < 10 ? `${hours} h ${minutes} min` : `${hours} h`;
  return minutes >= 2 ? `${minutes} min` : `${Math.floor(seconds)} s`;
}
