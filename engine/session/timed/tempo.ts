// How the tempo map follows operations on time. One that never changes is left alone by all but a paste of one that does.
import { withChanges } from '../../tempo/changes.ts';
import { strung } from '../../tempo/splice.ts';
import { TempoMap } from '../../tempo/tempo-map.ts';
import type { Tempo } from '../types.ts';
import { inBeats } from './beats.ts';
import { betweenGaps } from './kind.ts';

/** Whether a section brings its own tempo when it is pasted, rather than take the one that it finds. */
export const bringsTempo = (copied: Tempo, found: Tempo): boolean =>
  (copied.changes ?? found.changes) !== undefined;

const around = (tempo: Tempo, start: number, inner: Tempo, beats: number, resume: number): Tempo =>
  strung([
    { tempo, start: 0, end: start },
    { tempo: inner, start: 0, end: beats },
    { tempo, start: resume, end: Infinity },
  ]);

export const TEMPO = inBeats<Tempo, unknown>({
  close: (tempo, gaps) =>
    tempo.changes ? strung(betweenGaps(gaps).map((kept) => ({ ...kept, tempo }))) : tempo,
  /** The tempo holds through the gap. */
  open(tempo, { start, beats }, { session }) {
    if (!tempo.changes) return tempo;
    const map = new TempoMap(tempo, session.sampleRate);
    const held = withChanges({ ...map.metreAt(start), bpm: map.bpmAtBeat(start) }, []);
    return around(tempo, start, held, beats, start);
  },
  copy: (tempo, range) => strung([{ ...range, tempo }]),
  paste: (tempo, copied, { start, end, beats, bringsTempo }) =>
    bringsTempo ? around(tempo, start, copied, beats, end) : tempo,
});
