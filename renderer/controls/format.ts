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

const PERCENT = 0.01;

/** What may follow a typed number, and what it multiplies the number by. */
const SUFFIXES: Readonly<Record<Unit, Readonly<Record<string, number>>>> = {
  '': {},
  dB: { db: 1 },
  Hz: { hz: 1, k: 1000, khz: 1000 },
  s: { s: 1, ms: 0.001 },
  st: { st: 1, ct: PERCENT, cents: PERCENT },
  ratio: { ':1': 1 },
  fraction: { '': PERCENT, '%': PERCENT },
  bits: { bit: 1, bits: 1 },
  cm: { cm: 1, mm: 0.1 },
  degrees: { '°': 1, deg: 1 },
  '/s': { '/s': 1 },
};

/** Reads what a person types, such as `2.5k`, `30 ms` or `-inf`. Null if it is no value in this unit. */
export function parseValue(text: string, unit: Unit): number | null {
  const plain = text.toLowerCase().replaceAll(MINUS, '-').replace(',', '.').replace(/\s/g, '');
  if (unit === 'dB' && /^-(inf|∞)(db)?$/.test(plain)) return SILENT_DB;
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+))(.*)$/.exec(plain);
  if (!match) return null;
  const factors: Record<string, number> = { '': 1, ...SUFFIXES[unit] };
  if (!Object.hasOwn(factors, match[2])) return null;
  return Number((Number(match[1]) * factors[match[2]]).toPrecision(12));
}

export function formatPan(pan: number): string {
  const percent = Math.round(Math.abs(pan) * 100);
  return percent === 0 ? 'C' : `${pan < 0 ? 'L' : 'R'} ${percent}`;
}

/** Takes `C`, `L 30`, `30R`, `L` for hard left, or a percentage with a sign. */
export function parsePan(text: string): number | null {
  const plain = text.trim().toLowerCase();
  if (plain === 'c') return 0;
  const side = /^[lr]|[lr]$/.exec(plain)?.[0];
  if (!side) return parseValue(plain, 'fraction');
  const amount = parseValue(plain.replace(side, '') || '100', 'fraction');
  return amount !== null && side === 'l' ? -amount : amount;
}
