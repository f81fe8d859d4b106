// The one list of all that has a place in time. Ripple, copy, paste and a change of rate all go through it.
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { followNewTempo } from '../bends/follow.ts';
import { areEqual } from '../diff.ts';
import { clipIdSequence } from '../parts.ts';
import type { Fader, FrameRange, Session, Strip, Tempo, Track } from '../types.ts';
import { CLIPS, TAKES } from './clips.ts';
import type { Place, Room, Timed } from './kind.ts';
import { LANES } from './lanes.ts';
import { NOTE_CLIPS, NOTE_TAKES } from './note-clips.ts';
import { EXPORT_JOBS, MARKERS, SWITCHED_RANGE } from './ruler.ts';
import { TEMPO } from './tempo.ts';

/** Each field that is a list or an object must say how it follows time, or with null that it has no place in it. */
type Listing<Owner, Holder> = {
  [Field in keyof Owner as NonNullable<Owner[Field]> extends object ? Field : never]-?: Timed<
    Owner[Field],
    Holder
  > | null;
};

/** Buses, VCAs and the master have some of these. */
const OF_TRACK: Listing<Track, Track> = {
  clips: CLIPS,
  takes: TAKES,
  noteClips: NOTE_CLIPS,
  noteTakes: NOTE_TAKES,
  instrument: null,
  noteInput: null,
  noteOutput: null,
  automation: LANES,
  effects: null,
  sends: null,
  modulators: null,
  variedRanges: null,
  variations: null,
  inputs: null,
  deviceOutputs: null,
};

const OF_SESSION: Listing<Omit<Session, 'tracks' | 'buses' | 'vcas' | 'master'>, null> = {
  markers: MARKERS,
  loop: SWITCHED_RANGE,
  punch: SWITCHED_RANGE,
  exports: EXPORT_JOBS,
  tempo: TEMPO,
  metronome: null,
  midi: null,
  tags: null,
  reference: null,
  checks: null,
};

export type TimedField = keyof typeof OF_TRACK | keyof typeof OF_SESSION;

/** Which fields an operation acts on. `fader` is null for those of the session itself. */
export type Reach = (fader: Fader | null, field: TimedField) => boolean;

export const WHOLE_SONG: Reach = () => true;

export function onTracks(ids: Iterable<string>, withAutomation: boolean): Reach {
  const tracks = new Set(ids);
  return (fader, field) =>
    fader !== null && tracks.has(fader.id) && (withAutomation || field !== 'automation');
}

/** The session with each timed value within reach replaced by what `change` makes of it. */
export function changeTimed(
  session: Session,
  reach: Reach,
  change: <Value>(
    timed: Timed<Value, Fader | null>,
    value: Value,
    place: Place<Fader | null>,
    field: TimedField,
  ) => Value,
): Session {
  let ids: (() => string) | undefined;
  const nextClipId = (): string => (ids ??= clipIdSequence(session.tracks))();
  const changed = <Owner extends object>(owner: Owner, listing: object, fader: Fader | null): Owner => {
    let result = owner;
    for (const [field, timed] of Object.entries(listing) as [
      TimedField & keyof Owner,
      Timed<unknown> | null,
    ][]) {
      if (timed && field in owner && reach(fader, field))
        result = {
          ...result,
          [field]: change(timed, owner[field], { session, owner: fader, nextClipId }, field),
        };
    }
    return result;
  };
  const inFader = <Kind extends Fader>(fader: Kind): Kind => changed(fader, OF_TRACK, fader);
  return {
    ...changed(session, OF_SESSION, null),
    tracks: session.tracks.map(inFader),
    buses: session.buses.map(inFader),
    vcas: session.vcas.map(inFader),
    master: inFader(session.master),
  };
}

/** Every position is rescaled, so that nothing moves in time. */
export function atSampleRate(session: Session, sampleRate: number): Session {
  if (sampleRate === session.sampleRate) return session;
  const factor = sampleRate / session.sampleRate;
  return { ...changeTimed(session, WHOLE_SONG, (timed, value) => timed.rescale(value, factor)), sampleRate };
}

/** All that keeps to beats moves to where its beats now are. */
export function atTempo(session: Session, tempo: Tempo): Session {
  if (areEqual(tempo, session.tempo)) return session;
  const [before, after] = [tempoMapOf(session), tempoMapOf({ ...session, tempo })];
  const move = (frame: number): number => Math.round(after.frameAt(before.beatNear(frame)));
  const moved = changeTimed(session, WHOLE_SONG, (timed, value, place) => {
    const { timebase = session.master.timebase } = (place.owner ?? {}) as Partial<Strip>;
    return timed.retempo?.(value, move, { ...place, tempo, keepsBeats: timebase === 'beats' }) ?? value;
  });
  return followNewTempo({ ...moved, tempo }, move);
}

/** Gives a range another number of beats. Paste a tempo into it next, which makes it as long as it was. */
export function recount(session: Session, room: Room): Session {
  return changeTimed(
    session,
    WHOLE_SONG,
    (timed, value, place) => timed.recount?.(value, room, place) ?? value,
  );
}

export function closeGaps(session: Session, reach: Reach, gaps: readonly FrameRange[]): Session {
  return changeTimed(session, reach, (timed, value, place) => timed.close(value, gaps, place));
}

export function openGap(session: Session, reach: Reach, gap: Room): Session {
  return changeTimed(session, reach, (timed, value, place) => timed.open(value, gap, place));
}
