import { compilePlan } from '../../graph/plan.ts';
import type { Plan, PlayableSource } from '../../graph/plan-types.ts';
import { defaultClip, defaultSession, defaultTrack } from '../../session/defaults.ts';
import { plainSource } from '../../session/files.ts';
import { LIMITS } from '../../session/schema.ts';
import { USUAL_LAYOUT, type Session, type SourceLookup } from '../../session/types.ts';

/** No session can hold this id, since it is longer than ids may be. */
export const REFERENCE_ID = `${'\0'.repeat(300)}reference`;

/** Adds the reference track as an output that goes nowhere, so it is lined up with the master. */
export function withReference(
  plan: Plan,
  session: Session,
  lookup: SourceLookup<PlayableSource>,
  { repeats = true } = {},
): Plan {
  const { reference, sampleRate } = session;
  const frames = reference && lookup(plainSource(reference.file))?.frames;
  if (!reference || !frames) return plan;
  const offset = ((Math.round(reference.offsetSeconds * sampleRate) % frames) + frames) % frames;
  const clip = {
    ...defaultClip('', reference.file),
    offset,
    ...(repeats && { length: LIMITS.frame, loop: { start: 0, end: frames } }),
  };
  const track = { ...defaultTrack(REFERENCE_ID, ''), layout: USUAL_LAYOUT, clips: [clip] };
  const { feeds, strips } = compilePlan({ ...defaultSession(sampleRate), tracks: [track] }, lookup);
  return {
    ...plan,
    feeds: [...plan.feeds, ...feeds],
    strips: [{ ...strips[0], meterIndex: -1, isOutput: true }, ...plan.strips],
  };
}
