// How much faster or slower than it is the mix can be listened to, and when it cannot.
import { unprintedInserts } from '../graph/inserts.ts';
import type { Programme } from './types.ts';

export const REVIEW_SPEED_RANGE = { min: 0.5, max: 2 } as const;

/** What takes part in the mix from outside, and so can only run at normal speed, if anything does. */
export function whatNeedsRealTime(programme: Programme | null): string | null {
  const { plan, patches } = programme ?? {};
  if (patches && patches.inputs.size + patches.taps.size > 0) return 'A connection to the audio server';
  return plan && unprintedInserts(plan).length > 0 ? 'A hardware insert' : null;
}
