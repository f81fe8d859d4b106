// The volume and the pan of selected tracks move together, and keep their differences.
import { clamp } from '../../engine/dsp/units.ts';
import { FADER_FLOOR_DB, FADER_TOP_DB } from '../../engine/session/fader-law.ts';
import { SILENT_DB } from '../../engine/session/params.ts';

/** Where a control that stood at `own` goes, while the one in the hand goes from `from` to `to`. */
type Following = (own: number, from: number, to: number) => number;

const followLevel: Following = (own, from, to) => {
  if (to === from) return own;
  if (to <= SILENT_DB || (own <= SILENT_DB && from > SILENT_DB)) return SILENT_DB;
  const [start, lead] = [own, from].map((db) => (from <= SILENT_DB ? Math.max(db, FADER_FLOOR_DB) : db));
  return clamp(Number((start + to - lead).toFixed(6)), SILENT_DB, Math.max(own, FADER_TOP_DB));
};

export const GANGED_PARAMS: Readonly<Partial<Record<string, Following>>> = {
  gainDb: followLevel,
  pan: (own, from, to) => clamp(Number((own + to - from).toFixed(6)), -1, 1),
};
