// How a fader's travel, from 0 to 1, stands for a level. Faders on screen, meters and MIDI faders share it.
import { clamp } from '../dsp/units.ts';
import { SILENT_DB } from './params.ts';

export const FADER_TOP_DB = 6;
export const FADER_FLOOR_DB = -80;
const DB_PER_DECADE_OF_TRAVEL = 70;
const FLOOR_TRAVEL = 10 ** ((FADER_FLOOR_DB - FADER_TOP_DB) / DB_PER_DECADE_OF_TRAVEL);

export function levelPosition(levelDb: number): number {
  const travel = 10 ** ((levelDb - FADER_TOP_DB) / DB_PER_DECADE_OF_TRAVEL);
  return clamp((travel - FLOOR_TRAVEL) / (1 - FLOOR_TRAVEL), 0, 1);
}

/** To a tenth of a decibel. The bottom of the travel is silence. */
export function levelAtPosition(position: number): number {
  if (position <= 0) return SILENT_DB;
  const travel = FLOOR_TRAVEL + Math.min(position, 1) * (1 - FLOOR_TRAVEL);
  return Math.round(10 * (FADER_TOP_DB + DB_PER_DECADE_OF_TRAVEL * Math.log10(travel))) / 10 + 0;
}
