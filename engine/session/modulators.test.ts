import { describe, expect, test } from 'vitest';
import { applyEdit } from './edits/apply.ts';
import { parseSession } from './parse.ts';
import { sessionToJson } from './serialise.ts';

const moving = (id, type, ...params) => ({ id, type, targets: params.map((param) => ({ param, depth: 1 })) });
const sessionOf = (track) =>
  parseSession({
    version: 1,
    tracks: [
      { name: 'A', effects: [{ type: 'filter' }], ...track },
      { name: 'B', effects: [{ type: 'filter' }], modulators: [{ id: 'a', type: 'macro' }] },
    ],
  });
const wiring = ({ modulators }) =>
  Object.fromEntries(modulators.map(({ id, targets }) => [id, targets.map(({ param }) => param)]));
const CUTOFF = 'effects.filter.frequency';
const wired = (more) =>
  sessionOf({
    modulators: [
      moving('a', 'lfo', CUTOFF),
      moving('b', 'macro', 'modulators.a.rate', 'pan'),
      moving('c', 'random', 'width'),
    ],
    automation: [{ param: 'modulators.a.amount', points: [{ at: 0, value: 0.5 }] }],
    ...more,
  });

describe('a file', () => {
  test('keeps its modulators', () => {
    expect(parseSession(sessionToJson(wired()))).toEqual(wired());
  });

  test('opens without a plug-in that is modulated and varied', () => {
    const effects = [{ id: 'p', type: 'plugin', plugin: { format: 'lv2', id: 'urn:absent' } }];
    const variedRanges = [{ param: 'effects.p.drive', min: 1, max: 5 }];
    const [track] = sessionOf({
      effects,
      variedRanges,
      modulators: [moving('a', 'lfo', 'effects.p.drive')],
    }).tracks;
    expect([wiring(track), track.variedRanges]).toEqual([{ a: ['effects.p.drive'] }, variedRanges]);
  });

  test('may give values with their units', () => {
    const { modulators, automation } = sessionOf({
      modulators: [
        {
          type: 'LFO',
          params: { rate: '2 Hz', shape: 'Square' },
          targets: [
            { param: 'gainDb', depth: '6 dB' },
            { param: CUTOFF, depth: '-2 octaves' },
            { param: 'width', depth: '25%' },
          ],
        },
      ],
      automation: [{ param: 'modulators[0].amount', points: [{ at: 0, value: '50%' }] }],
    }).tracks[0];
    expect(modulators[0]).toMatchObject({ type: 'lfo', params: { rate: 2, shape: 'square' } });
    expect(modulators[0].targets.map(({ depth }) => depth)).toEqual([6, -2, 0.25]);
    expect(automation).toMatchObject([{ param: 'modulators.lfo.amount', points: [{ value: 0.5 }] }]);
  });

  test.each([
    [[{ type: 'wobble' }], /tracks\[0\].modulators\[0\].type must be one of lfo, follower/],
    [[{ type: 'lfo', params: { rate: 1e6 } }], /modulators\[0\].params.rate must be a number from/],
    [
      [moving('a', 'lfo', 'mute')],
      /modulators\[0\].targets\[0\].param must be one of gainDb, pan.*not "mute"/,
    ],
    [[moving('a', 'lfo', 'pan', 'pan')], /targets\[1\].param must be unique/],
    [[{ type: 'lfo', sidechain: 'B' }], /sidechain is not allowed/],
    [[{ type: 'follower', sidechain: 'C' }], /modulators\[0\].sidechain must be the id of a track or bus/],
    [[{ type: 'follower', sidechain: 'master' }], /makes a loop: A → Master → A/],
    [
      [moving('a', 'lfo', 'modulators.b.value'), moving('b', 'macro', 'modulators.a.rate')],
      /cannot move itself.*LFO → Macro → LFO/,
    ],
  ])('is refused with the place of its mistake: %j', (modulators, message) => {
    expect(() => sessionOf({ modulators })).toThrow(message);
  });
});

describe('an edit', () => {
  const move = { type: 'moveEffect', strip: 'A', effect: 'filter', index: 1 };

  test('that would make a loop is refused', () => {
    const edit = { type: 'setModulation', strip: 'A', modulator: 'a', param: 'modulators.b.value', depth: 1 };
    expect(() => applyEdit(wired(), edit)).toThrow(/cannot move itself/);
  });

  test('that removes a parameter removes what moved it', () => {
    const without = (edit) => applyEdit(wired(), { strip: 'A', ...edit }).tracks[0];
    expect(wiring(without({ type: 'removeEffect', effect: 'filter' })).a).toEqual([]);
    const track = without({ type: 'removeModulator', modulator: 'a' });
    expect([wiring(track), track.automation]).toEqual([{ b: ['pan'], c: ['width'] }, []]);
  });

  test('that copies an effect within its strip shares the modulators', () => {
    const { tracks } = applyEdit(wired(), { ...move, toStrip: 'A', copy: true });
    expect(wiring(tracks[0]).a).toEqual([CUTOFF, 'effects.filter-2.frequency']);
  });

  test('that moves an effect takes along all that moves it', () => {
    const { tracks } = applyEdit(wired(), { ...move, toStrip: 'B' });
    expect(wiring(tracks[0])).toEqual({ b: ['pan'], c: ['width'] });
    expect(wiring(tracks[1])).toEqual({
      a: [],
      'a-2': ['effects.filter-2.frequency'],
      b: ['modulators.a-2.rate'],
    });
    expect(tracks.map(({ automation }) => automation.map(({ param }) => param))).toEqual([
      [],
      ['modulators.a-2.amount'],
    ]);
  });

  test('that loads a chain replaces the modulators of the old one', () => {
    const edit = {
      type: 'setChain',
      strip: 'A',
      effects: [{ id: 'x', type: 'gain' }],
      modulators: [moving('c', 'lfo', 'effects.x.gainDb')],
    };
    expect(wiring(applyEdit(wired(), edit).tracks[0])).toEqual({
      b: ['pan'],
      c: ['width'],
      'c-2': ['effects.x.gainDb'],
    });
  });

  test('that removes a followed track switches the follower off', () => {
    const session = sessionOf({ modulators: [{ ...moving('f', 'follower', 'gainDb'), sidechain: 'B' }] });
    const [follower] = applyEdit(session, { type: 'removeStrips', strips: ['B'] }).tracks[0].modulators;
    expect(follower).toMatchObject({ sidechain: null, bypass: true });
  });

  test.each([
    [{ type: 'setParam', param: 'modulators.b.value', value: 1 }, true],
    [{ type: 'removeAutomation', param: 'modulators.a.amount' }, true],
    [{ type: 'setModulation', modulator: 'c', param: CUTOFF, depth: 1 }, true],
    [{ type: 'setModulation', modulator: 'a', param: 'gainDb', depth: 1 }, false],
    [{ type: 'setParam', param: 'modulators.c.rate', value: 9 }, false],
    [{ type: 'setModulator', modulator: 'a', name: 'Wah' }, false],
    [{ type: 'addModulator', modulator: { ...moving('f', 'follower', 'gainDb'), sidechain: 'B' } }, false],
  ])('unfreezes a track only if it changes the rendering: %j', (edit, thaws) => {
    const { frozen } = applyEdit(wired({ frozen: 'audio/a.wav' }), { strip: 'A', ...edit }).tracks[0];
    expect(frozen === null).toBe(thaws);
  });
});
