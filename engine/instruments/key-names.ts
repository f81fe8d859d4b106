import type { ParamValues } from '../effects/parameters.ts';
import { isPad, rangesOf, zoneName, type Zone } from './sampler/zones.ts';
import { DRUM_NAMES } from './soundfont/general-midi.ts';

/** What each key of a kit plays, for the rows of a piano roll. It is empty for an instrument that plays pitches. */
export function keyNamesOf(instrument: {
  readonly type: string;
  readonly params: ParamValues;
  readonly zones?: readonly Zone[];
}): ReadonlyMap<number, string> {
  const { type, params, zones = [] } = instrument;
  if (type === 'soundfont' && params.drums) return DRUM_NAMES;
  // Of the layers on one key, the first gives the name.
  const pads = zones.every(isPad) ? [...zones].reverse() : [];
  return new Map(pads.map((zone) => [rangesOf(zone).lowKey, zoneName(zone)]));
}
