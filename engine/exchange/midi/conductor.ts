// A session's tempo map and markers as the events of a MIDI file's first track.
import { marksFault } from '../../session/fault-markers.ts';
import type { Session } from '../../session/types.ts';
import { tempoMapOf, type TempoMap } from '../../tempo/tempo-map.ts';
import type { Report } from '../report.ts';
import { metaEvent } from './encode.ts';
import { META_TYPES, type MidiEvent } from './file.ts';

/** The format has no ramps, so one becomes steps, which keep every note this near to its time. */
const RAMP_ERROR_SECONDS = 1e-4;
const CLOCKS_PER_QUARTER = 24;
const THIRTY_SECONDS_PER_QUARTER = 8;

/** From one tick up to another, between which the tempo is steady or one ramp. */
function tempoEvents(map: TempoMap, ticksPerQuarter: number, from: number, to: number): MidiEvent[] {
  const secondsAt = (tick: number): number => map.frameAt(tick / ticksPerQuarter) / map.sampleRate;
  const secondsPerTick = (secondsAt(to) - secondsAt(from)) / (to - from);
  const middle = Math.floor((from + to) / 2);
  if (Math.abs(secondsAt(from) + secondsPerTick * (middle - from) - secondsAt(middle)) > RAMP_ERROR_SECONDS)
    return [
      ...tempoEvents(map, ticksPerQuarter, from, middle),
      ...tempoEvents(map, ticksPerQuarter, middle, to),
    ];
  const microseconds = Math.round(1e6 * secondsPerTick * ticksPerQuarter);
  const bytes = [16, 8, 0].map((shift) => (microseconds >> shift) & 0xff);
  return [metaEvent(from, META_TYPES.tempo, bytes)];
}

export function conductorEvents(session: Session, ticksPerQuarter: number, report: Report): MidiEvent[] {
  const map = tempoMapOf(session);
  const tickOf = (beat: number): number => Math.round(beat * ticksPerQuarter);
  const { title, copyright } = session.tags;
  const stated = (session.tempo.changes ?? []).filter(({ bpm }) => bpm !== undefined);
  const corners = [...new Set([0, ...stated.map(({ beat }) => tickOf(beat))])];
  const markers = session.markers.filter((marker) => !marksFault(marker));
  for (const { name } of markers.filter(({ length }) => length > 0))
    report.add('A region became a marker at its start', name || 'unnamed');
  return [
    ...(copyright ? [metaEvent(0, META_TYPES.copyright, copyright)] : []),
    ...(title ? [metaEvent(0, META_TYPES.trackName, title)] : []),
    ...map.metres.map(({ beat, beatsPerBar, beatUnit, countBeats }) =>
      metaEvent(tickOf(beat), META_TYPES.metre, [
        beatsPerBar,
        Math.log2(beatUnit),
        CLOCKS_PER_QUARTER * countBeats,
        THIRTY_SECONDS_PER_QUARTER,
      ]),
    ),
    ...corners.flatMap((from, index) =>
      tempoEvents(map, ticksPerQuarter, from, corners[index + 1] ?? from + ticksPerQuarter),
    ),
    ...markers.map(({ name, at }) => metaEvent(tickOf(map.beatNear(at)), META_TYPES.marker, name)),
  ];
}
