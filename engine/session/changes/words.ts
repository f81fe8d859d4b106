import type { Param, ParamValue } from '../../effects/parameters.ts';
import { writeValue } from '../../values/units.ts';
import { STRIP_PARAMS } from '../params.ts';
import type { FrameRange } from '../types.ts';

/** To the hundredth of a second, without needless zeros. */
export function timeText(frame: number, sampleRate: number): string {
  const hundredths = Math.round((100 * frame) / sampleRate);
  const [minutes, seconds] = [Math.floor(hundredths / 6000), (hundredths % 6000) / 100];
  const clock =
    minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
  return `${clock}:${seconds < 10 ? '0' : ''}${seconds}`;
}

/** With a space before it, or empty for the whole timeline. */
export function rangeText({ start, end }: FrameRange, sampleRate: number): string {
  if (end === Infinity) return start === 0 ? '' : ` from ${timeText(start, sampleRate)} on`;
  const [from, to] = [start, end].map((frame) => timeText(frame, sampleRate));
  return from === to ? ` at ${from}` : ` from ${from} to ${to}`;
}

const rounded = (value: number): number => Number(value.toPrecision(3));

export const signedDb = (db: number): string => (db > 0 ? '+' : '') + writeValue(rounded(db), 'dB');

export const lengthText = (frames: number, sampleRate: number): string =>
  writeValue(rounded(frames / sampleRate), 's');

export function valueText(value: ParamValue | undefined, spec: Param | undefined): string {
  if (spec?.kind === 'choice')
    return spec.options.find((option) => option.value === value)?.label ?? String(value);
  if (spec?.kind === 'toggle') return Number(value) >= 0.5 ? 'on' : 'off';
  if (spec?.kind !== 'number') return plainText(value);
  return writeValue(Number(Number(value).toPrecision(4)), spec === STRIP_PARAMS.pan ? 'pan' : spec.unit);
}

export function plainText(value: unknown): string {
  if (value === null || value === undefined || value === '') return 'none';
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  return typeof value === 'number' ? writeValue(value, '') : `“${String(value)}”`;
}

/** `fadeInShape` is "fade in shape". */
export const spelt = (field: string): string =>
  field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
