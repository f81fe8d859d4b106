import type { Unit } from '../../engine/effects/parameters.ts';
import { SILENT_DB } from '../../engine/session/params.ts';

const MINUS = '−';

/** Fixed decimals, with a true minus sign and no negative zero. */
export function formatFixed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) > 0 ? MINUS + digits : digits;
}

function signed(value: number, decimals: number): string {
  const text = formatFixed(value, decimals);
  return Number(text) > 0 ? `+${text}` : text;
}

/** Three significant digits, without trailing zeros. */
function brief(value: number): string {
  const rounded = Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3));
  return String(Number(rounded.toFixed(6))).replace('-', MINUS);
}

/** A level without its unit. */
export function formatDb(db: number | null): string {
  return db === null || db <= SILENT_DB ? `${MINUS}∞` : signed(db, 1);
}

export function formatValue(value: number, unit: Unit): string {
  switch (unit) {
    case 'dB':
      return `${formatDb(value)} dB`;
    case 'Hz':
      return Math.abs(value) >= 999.5 ? `${brief(value / 1000)} kHz` : `${brief(value)} Hz`;
    case 's':
      return Math.abs(value) < 0.9995 ? `${brief(value * 1000)} ms` : `${brief(value)} s`;
    case 'st':
      return `${signed(value, Number.isInteger(value) ? 0 : 2)} st`;
    case 'ratio':
      return `${brief(value)}:1`;
    case 'fraction':
      return `${brief(value * 100)}%`;
    case 'degrees':
      return `${brief(value)}°`;
    case '/s':
      return `${brief(value)}/s`;
    case '':
      return brief(value);
    default:
      return `${brief(value)} ${unit}`;
  }
}

export function formatPan(pan: number): string {
  const percent = Math.round(Math.abs(pan) * 100);
  return percent === 0 ? 'C' : `${pan < 0 ? 'L' : 'R'} ${percent}`;
}
