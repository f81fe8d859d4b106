import { channelsOf } from '../../engine/session/channels.ts';
import { MASTER_ID, type Session, type Strip } from '../../engine/session/types.ts';
import { host } from '../host/host.svelte.ts';

/** Which ways of placing a strip do anything, given its channels and those that it feeds. */
export function placementOf(session: Session, strip: Strip): Record<'width' | 'pan' | 'azimuth', boolean> {
  const { chain, output } = channelsOf(session, strip, host.lookupSource);
  return { width: chain === 2, pan: output === 2, azimuth: output > 2 && strip.id !== MASTER_ID };
}
