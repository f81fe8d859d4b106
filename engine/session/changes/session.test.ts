import { expect, test } from 'vitest';
import { randomEdit } from '../../../test/rig/random-edits.ts';
import { seededRandom } from '../../../test/rig/signals.ts';
import { WavedeskError } from '../../errors.ts';
import { applyEdit } from '../edits/apply.ts';
import { emptySession, parseSession } from '../parse.ts';
import { changesBetween, withoutChange } from './session.ts';

const at = (seconds) => seconds * 48_000;
const SONG = parseSession({
  version: 1,
  tracks: [
    { name: 'Vocals', clips: [{ file: 'verse.wav', length: at(120) }], effects: [{ type: 'filter' }] },
    {
      name: 'Bass',
      clips: [0, 10, 20].map((start) => ({ file: 'riff.wav', start: at(start), length: at(8) })),
    },
  ],
  buses: [{ name: 'Room' }],
});
const edited = (...edits) => edits.reduce(applyEdit, SONG);
const textsOf = (earlier, later) => changesBetween(earlier, later).map(({ text }) => text);
const ride = (...pairs) => ({
  type: 'setAutomation',
  strip: 'Vocals',
  param: 'gainDb',
  points: pairs.map(([seconds, value]) => ({ at: at(seconds), value })),
});
const cut = (clip, seconds) => ({ type: 'splitClips', clips: [clip], at: at(seconds) });

test.each([
  [[ride([70, 0], [70, 1.5], [84, 1.5], [84, 0])], 'Vocals: +1.5 dB from 1:10 to 1:24'],
  [[ride([70, 0], [77, -6], [84, 0])], 'Vocals: up to −6 dB from 1:10 to 1:24'],
  [
    [cut('c1', 70), cut('c5', 84), { type: 'setClips', clips: ['c5'], changes: { gainDb: 1.5 } }],
    'Vocals: +1.5 dB from 1:10 to 1:24',
  ],
  [[cut('c1', 70)], 'Vocals: split at 1:10'],
  [
    [{ type: 'removeRange', tracks: ['Vocals'], start: at(5), end: at(6.5) }],
    'Vocals: “verse” cut from 0:05 to 0:06.5',
  ],
  [
    [{ type: 'moveClips', clips: ['c3', 'c4'], byFrames: at(-0.5) }],
    'Bass: 2 clips moved 500 ms earlier, to 0:09.5',
  ],
  [[{ type: 'setParam', strip: 'Bass', param: 'pan', value: -0.3 }], 'Bass: Pan C → L 30'],
  [
    [{ type: 'setEffect', strip: 'Vocals', effect: 'filter', params: { frequency: 80 } }],
    'Vocals: Filter Frequency 1000 Hz → 80 Hz',
  ],
  [[{ type: 'addEffect', strip: 'Room', effect: { type: 'reverb' } }], 'Room: Reverb added'],
  [[{ type: 'setSend', strip: 'Vocals', to: 'Room' }], 'Vocals: send to Room added'],
  [[{ type: 'removeStrips', strips: ['Bass'] }], 'Track “Bass” removed'],
  [[{ type: 'setTempo', changes: { bpm: 96 } }], 'Tempo: 120 → 96 bpm'],
])('%#: %j', (edits, text) => {
  const later = edited(...edits);
  const changes = changesBetween(SONG, later);
  expect(changes.map((change) => change.text)).toEqual([text]);
  expect(textsOf(SONG, withoutChange(SONG, later, changes[0]))).toEqual([]);
});

test('each target of a modulator is a change of its own', () => {
  const param = 'effects.filter.frequency';
  const modulator = { type: 'lfo', targets: [{ param, depth: 1 }] };
  const earlier = edited({ type: 'addModulator', strip: 'Vocals', modulator });
  const later = [
    { param, depth: 2.5 },
    { param: 'pan', depth: 0.5 },
  ]
    .map((target) => ({ type: 'setModulation', strip: 'Vocals', modulator: 'lfo', ...target }))
    .reduce(applyEdit, earlier);
  const texts = ['Vocals: LFO on Filter Frequency by 1 oct → 2.5 oct', 'Vocals: LFO on Pan added'];
  expect(textsOf(earlier, later)).toEqual(texts);
  for (const [index, change] of changesBetween(earlier, later).entries())
    expect(textsOf(earlier, withoutChange(earlier, later, change))).toEqual([texts[1 - index]]);
});

test('one of several rides of a fader is taken back alone', () => {
  const later = edited(ride([10, 0], [11, 3], [19, 3], [20, 0], [40, 0], [40, -2]));
  const texts = ['Vocals: +3 dB from 0:10 to 0:20', 'Vocals: −2 dB from 0:40 on'];
  expect(textsOf(SONG, later)).toEqual(texts);
  for (const [index, change] of changesBetween(SONG, later).entries())
    expect(textsOf(SONG, withoutChange(SONG, later, change))).toEqual([texts[1 - index]]);
});

test('a change that needs another is refused, and says so', () => {
  const earlier = edited({ type: 'setSend', strip: 'Vocals', to: 'Room' });
  const later = applyEdit(earlier, { type: 'removeStrips', strips: ['Room'] });
  const [, send] = changesBetween(earlier, later);
  expect(() => withoutChange(earlier, later, send)).toThrow('cannot be taken back alone');
});

function afterRandomEdits(session, random, count) {
  for (let step = 0; step < count; step++) {
    try {
      session = applyEdit(session, JSON.parse(JSON.stringify(randomEdit(session, random))));
    } catch (error) {
      if (!(error instanceof WavedeskError)) throw error;
    }
  }
  return session;
}

test('after any edits, taking back one change after another leaves none', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const random = seededRandom(seed * 7919);
    const earlier = afterRandomEdits(emptySession(), random, 50);
    let later = afterRandomEdits(earlier, random, 6);
    if (later.sampleRate !== earlier.sampleRate) continue;
    for (let round = 0; round < 200; round++) {
      const changes = changesBetween(earlier, later);
      if (changes.length === 0) break;
      const change = changes[Math.floor(random() * changes.length)];
      expect(change.text).not.toMatch(/undefined|NaN|\[object/);
      try {
        later = withoutChange(earlier, later, change);
      } catch (error) {
        expect(error.message).toContain('cannot be taken back alone');
      }
    }
    expect(textsOf(earlier, later), `seed ${seed}`).toEqual([]);
  }
});
