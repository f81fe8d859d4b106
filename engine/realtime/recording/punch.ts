import { WavedeskError } from '../../errors.ts';
import type { Session } from '../../session/types.ts';
import { rangeIfOn } from '../live-settings.ts';

/** For a take that begins at `frame`. A loop may still bring it back to the range. */
export function refuseMissedPunch(session: Session, frame: number): void {
  const [punch, loop] = [rangeIfOn(session.punch), rangeIfOn(session.loop)];
  if (punch && frame >= punch.end && !(loop && frame < loop.end && loop.start < punch.end)) {
    throw new WavedeskError(
      'The playhead is past the punch range, so nothing would be recorded. Move it back, or turn punch off.',
    );
  }
}
