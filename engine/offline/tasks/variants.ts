// Sessions cut down to what one task has to hear, so that nothing else is prepared or can fail.
import { defaultSession, defaultStrip, defaultTrack } from '../../session/defaults.ts';
import { stripsOf } from '../../session/queries.ts';
import { MASTER_ID, type Session, type Strip } from '../../session/types.ts';

/** Only these clips, on tracks with no settings. */
export function withOnlyClips(session: Session, ids: readonly string[]): Session {
  const wanted = new Set(ids);
  const tracks = session.tracks.flatMap(({ id, name, clips }) => {
    const kept = clips.filter((clip) => wanted.has(clip.id));
    return kept.length === 0 ? [] : [{ ...defaultTrack(id, name), clips: kept }];
  });
  return { ...defaultSession(session.sampleRate), tracks };
}

/** These tracks go straight to a plain master. Other strips stay only if they may key an effect. */
export function withOnlyTracks(session: Session, ids: readonly string[]): Session {
  const chosen = new Set(ids);
  const hasKeys = stripsOf(session).some(
    ({ id, effects }) => chosen.has(id) && effects.some(({ sidechain }) => sidechain !== null),
  );
  const rerouted = <Kind extends Strip>(strip: Kind): Kind => {
    const output = chosen.has(strip.id) ? MASTER_ID : strip.output === MASTER_ID ? null : strip.output;
    return {
      ...strip,
      output,
      solo: false,
      sends: hasKeys ? strip.sends.filter(({ to }) => to !== MASTER_ID) : [],
    };
  };
  return {
    ...session,
    tracks: session.tracks.filter(({ id }) => hasKeys || chosen.has(id)).map(rerouted),
    buses: hasKeys ? session.buses.map(rerouted) : [],
    vcas: session.vcas.map((vca) => ({ ...vca, solo: false })),
    master: { ...defaultStrip(MASTER_ID, session.master.name), channels: session.master.channels },
  };
}
