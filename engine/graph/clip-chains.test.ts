import { expect, test } from 'vitest';
import { MemoryDesk, mix, trackOf } from '../../test/rig/sessions.ts';
import { maxDifference, noise } from '../../test/rig/signals.ts';
import { applyEdit } from '../session/edits/apply.ts';
import { labelOf } from '../session/edits/registry.ts';
import { parseSession } from '../session/parse.ts';
import { sessionToJson } from '../session/serialise.ts';
import { planTailFrames } from './tails.ts';

const FILES = { a: [noise(6000), noise(6000, { seed: 2 })], b: [noise(3000, { seed: 3 })] };
const CHAIN = [
  { type: 'compressor', params: { thresholdDb: -30 } },
  { type: 'limiter' },
  { type: 'delay', params: { time: 0.02 } },
];
const heard = (session) => mix(sessionToJson(session), FILES, 12_000);
const session = parseSession({
  version: 1,
  tracks: [
    {
      name: 'A',
      clips: [
        { file: 'a', length: 6000, effects: CHAIN },
        { file: 'b', start: 7000, length: 3000 },
      ],
    },
  ],
});

test("a clip's effects sound as on a track of its own, tail and all, and leave its neighbours alone", () => {
  const apart = {
    tracks: [trackOf('A', 'a', { effects: CHAIN }), { name: 'B', clips: [{ file: 'b', start: 7000 }] }],
  };
  expect(maxDifference(heard(session)[0], mix(apart, FILES, 12_000)[0])).toBeLessThan(1e-7);
  const [own, plain] = [sessionToJson(session), apart].map((json) => new MemoryDesk(json, FILES));
  expect(planTailFrames(own.plan, own.prepared)).toBe(planTailFrames(plain.plan, plain.prepared));
});

test('a split changes no sample, even in a compressor, and the pieces can then be changed apart', () => {
  const split = applyEdit(session, { type: 'splitClips', clips: ['c1'], at: 2500 });
  expect(heard(split)).toEqual(heard(session));
  const edit = { type: 'setParam', strip: 'clip:c1', param: 'effects.delay.mix', value: 0.9 };
  expect(labelOf(split, edit)).toBe('Change Delay: Mix of a');
  const [first, second] = applyEdit(split, edit).tracks[0].clips;
  expect(first.effects[2].params.mix).toBe(0.9);
  expect(second.effects).toEqual(session.tracks[0].clips[0].effects);
});

test('an effect moves between a clip and its track', () => {
  const moved = applyEdit(session, {
    type: 'moveEffect',
    strip: 'clip:c1',
    effect: 'delay',
    toStrip: 'A',
    index: 0,
  });
  expect(moved.tracks[0].effects.map(({ type }) => type)).toEqual(['delay']);
  expect(moved.tracks[0].clips[0].effects).toHaveLength(2);
  expect(moved.buses).toEqual([]);
});

test('what a clip cannot hold is refused', () => {
  const on = { strip: 'clip:c1' };
  const lane = { type: 'setAutomation', ...on, param: 'effects.delay.mix', points: [] };
  expect(() => applyEdit(session, lane)).toThrow('take no automation');
  const keyed = { type: 'setEffect', ...on, effect: 'compressor', sidechain: 'A' };
  expect(() => applyEdit(session, keyed)).toThrow('take no sidechain');
});

test('a frozen bus plays its rendering, but not while a solo changes what feeds it', () => {
  const json = (solo) => ({
    tracks: [trackOf('A', 'a', { output: 'Bus', solo }), trackOf('B', 'a', { output: 'Bus' })],
    buses: [{ name: 'Bus', frozen: 'rendering' }],
  });
  const rendering = [noise(6000, { seed: 8 }), noise(6000, { seed: 9 })];
  expect(mix(json(false), { ...FILES, rendering }, 6000)).toEqual(rendering);
  expect(mix(json(true), { ...FILES, rendering }, 6000)).toEqual(FILES.a);
  const frozen = parseSession({ version: 1, ...json(false) });
  const levelOf = (strip) => applyEdit(frozen, { type: 'setParam', strip, param: 'gainDb', value: -3 });
  expect(['A', 'Bus'].map((strip) => levelOf(strip).buses[0].frozen)).toEqual([null, 'rendering']);
});
