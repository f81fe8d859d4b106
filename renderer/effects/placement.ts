import type { ParamValues } from '../../engine/effects/parameters.ts';
import { stripsOf } from '../../engine/session/queries.ts';
import type { Session, Strip } from '../../engine/session/types.ts';

const ECHOING_TYPES = ['reverb', 'convolver', 'delay'];
const INSERTED_REVERB_MIX = 0.25;

/** A bus that no strip has for its output: all that it gets is also heard dry, by another path. */
function isSendReturn(session: Session, strip: Strip): boolean {
  const isBus = session.buses.some(({ id }) => id === strip.id);
  return isBus && !stripsOf(session).some(({ output }) => output === strip.id);
}

/** A factory preset with the blend that its place calls for: echoes alone on a send's bus, and under the sound elsewhere. */
export function suitedTo(session: Session, strip: Strip, type: string, params: ParamValues): ParamValues {
  if (ECHOING_TYPES.includes(type) && isSendReturn(session, strip)) return { ...params, mix: 1 };
  return type === 'reverb' ? { mix: INSERTED_REVERB_MIX, ...params } : params;
}
