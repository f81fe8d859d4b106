// Sessions cut down to what one task has to hear, so that nothing else is prepared or can fail.
import { defaultSession, defaultStrip, defaultTrack } from '../../session/defaults.ts';
import { keepingFades } from '../../session/fades.ts';
import { isFolder } from '../../session/folders.ts';
import { stripsOf } from '../../session/queries.ts';
import { destinationsOf, reachable, withSuppliers } from '../../session/routing.ts';
import { thawChanged } from '../../session/sound.ts';
import { MASTER_ID, type Fader, type Session, type Strip } from '../../session/types.ts';

/** Only these clips, with the fades that they are heard with, on tracks with no effects or levels. */
export function withOnlyClips(session: Session, ids: readonly string[]): Session {
  const wanted = new Set(ids);
  const tracks = session.tracks
    .filter(({ clips }) => clips.some(({ id }) => wanted.has(id)))
    .map(({ id, name, channels, layout, clips }) => ({
      ...defaultTrack(id, name),
      channels,
      layout,
      clips: keepingFades(clips, (all) => all.filter((clip) => wanted.has(clip.id))),
    }));
  return { ...defaultSession(session.sampleRate), tempo: session.tempo, tracks };
}

const plainMaster = ({ master }: Session): Strip => ({
  ...defaultStrip(MASTER_ID, master.name),
  channels: master.channels,
  layout: master.layout,
});

/** One strip and what feeds or keys it, with nothing soloed. */
export function withOnlySuppliers(session: Session, stripId: string): Session {
  const needed = withSuppliers(session, [stripId]);
  const unsoloed = <Kind extends Fader>(fader: Kind): Kind => ({ ...fader, solo: false });
  return {
    ...session,
    tracks: session.tracks.filter(({ id }) => needed.has(id)).map(unsoloed),
    buses: session.buses.flatMap((bus) => {
      if (needed.has(bus.id)) return unsoloed(bus);
      // A folder still mutes what it holds.
      return isFolder(session, bus.id)
        ? { ...unsoloed(bus), effects: [], sends: [], output: null, frozen: null }
        : [];
    }),
    vcas: session.vcas.map(unsoloed),
    master: needed.has(MASTER_ID) ? unsoloed(session.master) : plainMaster(session),
  };
}

/** These tracks, or buses with all that feeds them, go through their buses and sends to a plain master. Other strips stay only to key an effect. */
export function withOnlyTracks(session: Session, ids: readonly string[]): Session {
  const heard = reachable(
    [...ids, MASTER_ID],
    new Map(stripsOf(session).map((strip) => [strip.id, destinationsOf(strip)])),
  );
  const feeding = withSuppliers(
    session,
    session.buses.flatMap(({ id }) => (ids.includes(id) ? id : [])),
  );
  const isCut = (to: string): boolean => heard.has(to) && !feeding.has(to);
  const rerouted = <Kind extends Strip>(strip: Kind): Kind => {
    if (ids.includes(strip.id) && destinationsOf(strip).length === 0) return { ...strip, output: MASTER_ID };
    if (heard.has(strip.id)) return strip;
    const output = strip.output !== null && isCut(strip.output) ? null : strip.output;
    return { ...strip, output, sends: strip.sends.filter(({ to }) => !isCut(to)) };
  };
  const master = plainMaster(session);
  const variant = {
    ...session,
    tracks: session.tracks.map(rerouted),
    buses: session.buses.map(rerouted),
    master,
  };
  return withOnlySuppliers(thawChanged(session, variant), MASTER_ID);
}
