import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../test/rig/signals.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { parseSession } from '../parse.ts';
import { sessionToJson } from '../serialise.ts';
import { excerptOf } from '../timed/excerpt.ts';
import { applyEdit } from './apply.ts';

const BEAT = 24_000;
const strip = (name, timebase) => ({
  name,
  timebase,
  clips: [{ file: 'a.wav', start: 8 * BEAT, length: BEAT }],
  automation: [{ param: 'gainDb', points: [{ at: 6 * BEAT, value: -6 }] }],
});
const song = (more = {}) =>
  parseSession({
    version: 1,
    tracks: [strip('Time', 'time'), strip('Beats', 'beats')],
    markers: [{ at: 8 * BEAT }],
    ...more,
  });
const placesOf = ({ tracks, markers }) => [
  ...tracks.flatMap(({ clips, automation }) => [clips[0].start, automation[0].points[0].at]),
  markers[0].at,
];
const sectionOf = (session, start, end) =>
  excerptOf(session, { start, end, tracks: ['Time', 'Beats'], withAutomation: true });

describe('a change of tempo', () => {
  const halving = { type: 'setTempoChange', change: { beat: 4, bpm: 60 } };

  it('moves what keeps to beats, and nothing else', () => {
    const beats = (session) => placesOf(applyEdit(session, halving)).map((frame) => frame / BEAT);
    expect(beats(song())).toEqual([8, 6, 12, 8, 8]);
    expect(beats(song({ master: { timebase: 'beats' } }))).toEqual([8, 6, 12, 8, 12]);
  });

  it('leaves no trace when it is taken back after many others', () => {
    let session = song();
    for (let bpm = 61.3; bpm < 190; bpm += 7.7)
      session = applyEdit(session, { type: 'setTempoChange', change: { beat: 7, bpm, ramp: true } });
    expect(applyEdit(session, { type: 'removeTempoChange', beat: 7 })).toEqual(song());
  });

  it.each([
    [{ beat: 4 }, 'tempo.changes[0] must be a change with a bpm, a beatsPerBar or a beatUnit'],
    [{ beat: 4, beatsPerBar: 3, ramp: true }, 'a bpm for its ramp to reach'],
    [{ beat: -1, bpm: 90 }, 'tempo.changes[0].beat must be a number from 0'],
  ])('is refused as %j', (change, message) => {
    expect(() => song({ tempo: { changes: [change] } })).toThrow(message);
  });
});

describe('the tempo map', () => {
  const changes = [
    { beat: 4, bpm: 90, ramp: true },
    { beat: 8, bpm: 140, beatsPerBar: 3 },
    { beat: 14, bpm: 70, ramp: true },
  ];

  it('goes with the audio through any ripple or paste, even within a ramp', () => {
    const random = seededRandom(5);
    const frame = () => Math.floor(random() * 400_000);
    for (let trial = 0; trial < 150; trial++) {
      const before = song({ tempo: { changes } });
      const [start, at, frames, ripple] = [frame(), frame(), 1 + (frame() >> 1), trial % 3 === 0];
      const [edit, frameBefore] =
        trial % 3 === 2
          ? [
              { type: 'removeRanges', ranges: [{ start, end: start + frames }], ripple: true },
              (now) => (now < start ? now : now + frames),
            ]
          : [
              { type: 'paste', excerpt: sectionOf(before, start, start + frames), at, ripple },
              (now) => (now < at ? now : now < at + frames ? now - at + start : ripple ? now - frames : now),
            ];
      const after = parseSession(sessionToJson(applyEdit(before, edit)));
      for (let now = 77; now < 600_000; now += 4999)
        expect(tempoMapOf(after).bpmAt(now)).toBeCloseTo(tempoMapOf(before).bpmAt(frameBefore(now)), 2);
    }
  });

  it('takes up the later metre on a bar line after a cut', () => {
    const before = song({ tempo: { changes: [{ beat: 8, beatsPerBar: 3 }] } });
    const cut = { type: 'removeRanges', ranges: [{ start: 4 * BEAT, end: 10 * BEAT }], ripple: true };
    expect(applyEdit(before, cut).tempo.changes).toEqual([{ beat: 5, beatsPerBar: 3, beatUnit: 4 }]);
  });

  it('keeps its beats at another rate', () => {
    const before = song({ tempo: { changes } });
    expect(applyEdit(before, { type: 'setSampleRate', sampleRate: 44_100 }).tempo).toEqual(before.tempo);
  });

  it('stays steady when a section comes from another steady tempo, whose beats then take it', () => {
    const excerpt = sectionOf(song(), 4 * BEAT, 12 * BEAT);
    const slow = parseSession({ version: 1, tempo: { bpm: 60 } });
    const { tempo, tracks } = applyEdit(slow, { type: 'paste', excerpt, at: 0 });
    expect([tempo, tracks.map(({ clips }) => clips[0].start / BEAT)]).toEqual([slow.tempo, [4, 8]]);
  });
});
