import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { cancellingAt, listing, makeProject } from '../../../test/rig/projects.ts';
import { maxDifference, noise, sine } from '../../../test/rig/signals.ts';
import { scratchFolder, soxRead } from '../../../test/rig/tools.ts';
import { readZip, writeZip } from '../../../test/rig/zip.ts';
import { EFFECTS } from '../../effects/registry.ts';
import { exportSession } from '../../offline/export/export-session.ts';
import { speedCurveOf, tapeAtPlayed } from '../../session/bends/maps.ts';
import { loadSession } from '../../store/load.ts';
import { exportDawproject, importProject } from '../index.ts';

const AUDIO = {
  'tone.wav': [sine(440, 24000)],
  'noise.wav': [noise(24000, { amplitude: 0.2 }), noise(24000, { seed: 2, amplitude: 0.2 })],
};
const line = (param, ...pairs) => ({
  param,
  points: pairs.map(([at, value, curve]) => ({ at, value, curve })),
});

/** All of this has a place in the standard elements. */
const STANDARD = {
  tempo: { bpm: 97.5, beatsPerBar: 6, beatUnit: 8 },
  tags: { title: 'A <b> & "c"', date: '2024' },
  tracks: [
    {
      name: 'Lead <&> "é" 🎸',
      gainDb: -3,
      pan: -0.4,
      output: 'Group',
      folder: 'Group',
      clips: [
        {
          file: 'audio/tone.wav',
          start: 1001,
          offset: 333,
          length: 9000,
          gainDb: -4,
          fadeIn: 500,
          fadeOut: 777,
        },
        { file: 'audio/tone.wav', start: 12000, length: 3000, mute: true },
        { file: 'audio/tone.wav', start: 16000, length: 6000, speed: 1.5 },
      ],
      effects: [
        { type: 'filter', params: { mode: 'highpass', frequency: 300 } },
        { type: 'distortion', params: { shape: 'tanh', driveDb: 9, oversampling: 2 } },
        { type: 'gate', params: { rangeDb: 30 }, bypass: true },
      ],
      sends: [{ to: 'Room', gainDb: -9, preFader: true }],
      automation: [
        line('pan', [0, -1], [20000, 1]),
        line('effects.filter.frequency', [0, 100], [20000, 900]),
      ],
    },
    {
      name: 'Noise',
      folder: 'Band',
      clips: [
        { file: 'audio/noise.wav', offset: 100, length: 9000, loop: { start: 500, end: 2500 } },
        { file: 'audio/noise.wav', start: 10000, offset: 700, length: 4000, reverse: true },
        { file: 'audio/noise.wav', start: 15000, length: 4000, channel: 1 },
      ],
      effects: [
        { type: 'eq', params: { band3GainDb: 5, band1On: true } },
        { type: 'compressor', params: { thresholdDb: -30, makeupDb: 2 } },
      ],
      automation: [line('mute', [0, 0], [7000, 1], [8000, 0])],
    },
  ],
  buses: [
    { name: 'Group', gainDb: 2, folder: 'Band' },
    { name: 'Room', effects: [{ type: 'delay' }] },
  ],
  vcas: [{ name: 'Band' }],
  master: { gainDb: -1, effects: [{ type: 'limiter' }] },
  markers: [{ name: 'Verse', at: 4800 }],
};

/** Much of this has none. */
const RICH = {
  ...STANDARD,
  tags: { ...STANDARD.tags, mood: 'grey' },
  tracks: [
    {
      name: 'Voice',
      width: 0.5,
      invert: true,
      vca: 'All',
      clips: [
        { file: 'audio/noise.wav', length: 9000, fadeIn: 900, fadeInShape: 's-curve', crossfade: true },
        {
          file: 'audio/noise.wav',
          start: 8000,
          offset: 50,
          length: 9000,
          fadeOut: 400,
          fadeOutShape: 'slow',
          reverse: true,
        },
      ],
      takes: [{ file: 'audio/tone.wav' }],
      effects: [{ type: 'compressor', params: { kneeDb: 12 }, sidechain: 'Key' }, { type: 'reverb' }],
      sends: [{ to: 'Room', gainDb: -144 }],
      automation: [
        line('gainDb', [0, -40, 3], [9000, 0]),
        line('width', [0, 0], [9000, 2]),
        line('effects.reverb.mix', [0, 0], [9000, 1]),
      ],
    },
    { name: 'Key', output: null, clips: [{ file: 'audio/tone.wav', speed: 1.25, stretch: 1.5 }] },
    { name: 'Ice', frozen: 'audio/noise.wav', clips: [{ file: 'audio/tone.wav', length: 100 }] },
  ],
  vcas: [
    { name: 'All', gainDb: -2 },
    { name: 'Band', folded: true },
  ],
  markers: [{ name: 'Chorus', at: 100, length: 5000 }],
};

async function pack(json) {
  const { folder, session } = makeProject(json, AUDIO);
  const path = join(scratchFolder(), 'song.dawproject');
  const { report } = await exportDawproject(folder, path);
  return { folder, session, path, report, entries: readZip(path) };
}

async function unpack(path) {
  const folder = scratchFolder();
  const { report } = await importProject(path, folder);
  return { folder, report, session: loadSession(folder).session };
}

/** The project after another program has rewritten its XML. */
function changed(entries, change) {
  const xml = entries['project.xml'].toString();
  expect(change(xml)).not.toBe(xml);
  return unpack(
    writeZip(join(scratchFolder(), 'changed.dawproject'), { ...entries, 'project.xml': change(xml) }),
  );
}

function withoutOwnData(entries) {
  const standard = Object.entries(entries).filter(([name]) => !/^(wavedesk|plugins)\//.test(name));
  return unpack(writeZip(join(scratchFolder(), 'bare.dawproject'), Object.fromEntries(standard)));
}

async function sound(folder) {
  const path = join(scratchFolder(), 'mix.wav');
  await exportSession(folder, { path, formats: [{ container: 'wav', encoding: 'f32' }], tails: false });
  return soxRead(path).channels;
}

async function largestDifference(first, second) {
  const [ours, theirs] = [await sound(first), await sound(second)];
  expect(theirs[0].length).toBe(ours[0].length);
  return Math.max(...ours.map((channel, index) => maxDifference(channel, theirs[index])));
}

describe('with only the standard elements', () => {
  test('a mix sounds the same, and keeps its names, tempo, tags and markers', async () => {
    const packed = await pack(STANDARD);
    const { folder, session, report } = await withoutOwnData(packed.entries);
    expect(await largestDifference(packed.folder, folder)).toBeLessThan(1e-6);
    expect(session).toMatchObject({ tempo: STANDARD.tempo, tags: STANDARD.tags, markers: STANDARD.markers });
    expect(session.tracks.map(({ name }) => name)).toEqual(STANDARD.tracks.map(({ name }) => name));
    expect([...session.tracks, ...session.buses].map(({ folder }) => folder)).toEqual([
      'Group',
      'Band',
      'Band',
      null,
    ]);
    expect(report).toEqual([]);
  });

  test('a fade in decibels is followed to 0.05 dB by straight lines in amplitude', async () => {
    const automation = [line('gainDb', [0, -40], [24000, 0])];
    const { entries } = await pack({
      tracks: [{ name: 'a', clips: [{ file: 'audio/tone.wav' }], automation }],
    });
    const points = [...entries['project.xml'].toString().matchAll(/<RealPoint time="(.*?)" value="(.*?)"/g)];
    expect(points.length).toBeLessThan(40);
    for (let index = 1; index < points.length; index++) {
      const [seconds, gain] = [1, 2].map(
        (part) => (Number(points[index - 1][part]) + Number(points[index][part])) / 2,
      );
      expect(Math.abs(20 * Math.log10(gain) - (-40 + 80 * seconds))).toBeLessThan(0.05);
    }
  });

  test('a clip keeps its pace and its pitch', async () => {
    const clips = [
      { file: 'audio/tone.wav', offset: 600, length: 9000, speed: 2, stretch: 3, semitones: -5 },
    ];
    const { session } = await withoutOwnData((await pack({ tracks: [{ name: 'a', clips }] })).entries);
    expect(session.tracks[0].clips).toMatchObject([
      { offset: 600, length: 9000, speed: 1, stretch: 1.5, semitones: 7 },
    ]);
  });

  test('a tempo map comes back whole, and bent clips stay one clip each that keeps its time', async () => {
    const changes = [
      { beat: 0.5, bpm: 90, ramp: true, rampBpm: 80 },
      { beat: 4, beatsPerBar: 7, beatUnit: 8 },
      { beat: 6, bpm: 140, ramp: true },
    ];
    const clips = [
      { bpm: 100, warp: [{ source: 9000, at: 7000 }] },
      {
        speedCurve: [
          { at: 4000, speed: 1 },
          { at: 19_000, speed: 0.2 },
        ],
      },
    ].map((bends) => ({ file: 'audio/tone.wav', offset: 2000, length: 18_000, ...bends }));
    const packed = await pack({ tempo: { changes }, tracks: [{ name: 'a', clips }] });
    const { session } = await withoutOwnData(packed.entries);
    const heardAt = (clip, frame) =>
      speedCurveOf(clip.speedCurve).positionAt(tapeAtPlayed(clip, clip.offset + frame));
    expect(session.tempo).toEqual(packed.session.tempo);
    expect(session.tracks[0].clips).toHaveLength(2);
    for (const [index, clip] of packed.session.tracks[0].clips.entries())
      for (let frame = 0; frame < clip.length; frame += 700)
        expect(Math.abs(heardAt(session.tracks[0].clips[index], frame) - heardAt(clip, frame))).toBeLessThan(
          15,
        );

    const muted = await changed(packed.entries, (xml) => xml.replace('<Clip ', '<Clip enable="false" '));
    const [first, second] = packed.session.tracks[0].clips;
    expect(muted.session.tracks[0].clips).toMatchObject([
      { mute: true, bpm: 100, warp: first.warp },
      { speedCurve: second.speedCurve },
    ]);
  });

  test('every effect keeps every setting of its presets', async () => {
    const tracks = EFFECTS.map(({ type, presets }) => ({
      name: type,
      effects: Object.values(presets).map((params) => ({ type, params })),
    }));
    const packed = await pack({ tracks });
    const { session } = await withoutOwnData(packed.entries);
    expect(session.tracks.map(({ effects }) => effects)).toEqual(
      packed.session.tracks.map(({ effects }) => effects),
    );
  });
});

describe('notes', () => {
  const controls = [
    { beat: 0, type: 'program', value: 5 },
    { beat: 0.5, type: 'controller', number: 64, value: 127 },
    { beat: 1, type: 'bend', value: -8192 },
    { beat: 1.5, type: 'bend', value: 0 },
    { beat: 2, type: 'pressure', value: 3 },
    { beat: 2.5, type: 'key-pressure', number: 60, value: 90 },
  ];
  const notes = [
    { beat: 1 / 3, beats: 0.1234567, key: 60, velocity: 1 },
    { beat: 3000.25, beats: 2, key: 127, velocity: 127 },
  ];
  const noteClips = [
    { name: 'Riff', beat: 2, beats: 9, offset: 0.25, loop: { start: 0, end: 4 }, notes, controls },
    { beat: 20, beats: 4, mute: true },
  ];
  const song = {
    tempo: { bpm: 90, changes: [{ beat: 6, bpm: 140, ramp: true }] },
    tracks: [{ name: 'Keys', instrument: { type: 'synth' }, noteClips, clips: [{ file: 'audio/tone.wav' }] }],
  };

  test('are whole in the standard elements', async () => {
    const { session, entries } = await pack(song);
    const [{ noteClips: ours }] = session.tracks;
    const [track] = (await withoutOwnData(entries)).session.tracks;
    const near = ours[0].notes.map((note) => ({ ...note, beats: expect.closeTo(note.beats, 9) }));
    expect(track.noteClips).toEqual([{ ...ours[0], notes: near }, ours[1]]);
    expect(track.clips).toHaveLength(1);
  });

  test('that another program has moved a little are theirs, on our instrument', async () => {
    const { entries } = await pack(song);
    const { session } = await changed(entries, (xml) =>
      xml.replace('time="3000.25"', 'time="3000.3"').replaceAll('channel="0"', 'channel="9"'),
    );
    expect(session.tracks[0].instrument.type).toBe('synth');
    expect(session.tracks[0].noteClips[0].notes.map(({ beat }) => beat)).toEqual([1 / 3, 3000.3]);
  });
});

describe('with our own data', () => {
  let packed;
  beforeAll(async () => void (packed = await pack(RICH)));

  test('the session comes back whole', async () => {
    const { folder, session, report } = await unpack(packed.path);
    expect(session).toEqual(packed.session);
    expect(report).toEqual([]);
    expect(listing(folder)).toEqual(['audio', 'audio/noise.wav', 'audio/tone.wav', 'session.json']);
    expect(
      readFileSync(join(folder, 'audio/tone.wav')).equals(
        readFileSync(join(packed.folder, 'audio/tone.wav')),
      ),
    ).toBe(true);
  });

  test('a session made in the window has nothing to report that its maker did not choose', async () => {
    const { report } = await pack({
      tracks: [
        { name: 'a', layout: 'usual', editGroup: 'Drums', armed: true, clips: [{ file: 'audio/tone.wav' }] },
      ],
    });
    expect(report).toEqual([]);
  });

  test('the report names what other programs will not get', () => {
    for (const words of [
      'stereo width: Voice',
      'polarity',
      'VCA',
      'take lanes',
      'shapes of fades',
      'sidechains',
      'Knee',
      'Reverb on Voice',
      'Chorus',
      'mood',
      'no output: Key',
    ])
      expect(packed.report.join('\n')).toContain(words);
  });

  test('new ids and six decimals change nothing', async () => {
    const ids = new Map();
    const { session } = await changed(packed.entries, (xml) =>
      xml
        .replace(
          /(?<!deviceID=)"wavedesk\.[^"]*"/g,
          (id) => ids.get(id) ?? ids.set(id, `"id${ids.size}"`).get(id),
        )
        .replace(/"(-?\d+\.\d{7,})"/g, (_, number) => `"${Number(number).toFixed(6)}"`),
    );
    expect(session).toEqual(packed.session);
  });

  test("another program's changes win, and the rest stays ours", async () => {
    const { session } = await changed(packed.entries, (xml) =>
      xml
        .replace('name="Voice"', 'name="Singer"')
        .replace(/(name="Pan".*? value=)"0.5"/, '$1"0.75"')
        .replace(/(name="ratio".*? value=)"4"/, '$1"8"')
        .replace(/(<Clip name="noise" time=)"0.16\d+"/, '$1"1"')
        .replace(/(<Marker name="Chorus" time=)"[^"]*"/, '$1"2"'),
    );
    const [voice] = session.tracks;
    expect(voice).toMatchObject({ name: 'Singer', pan: 0.5, width: 0.5, invert: true, vca: 'All' });
    expect(voice.effects[0]).toMatchObject({ params: { ratio: 8, kneeDb: 12 }, sidechain: 'Key' });
    expect(voice.clips[1]).toMatchObject({
      start: 48000,
      offset: 50,
      file: 'audio/noise.wav',
      reverse: true,
      fadeOutShape: 'slow',
    });
    // The crossfade was written as two fades, and they did not take those away.
    expect([voice.clips[0].fadeOut, voice.clips[1].fadeIn]).toEqual([1000, 1000]);
    expect(voice.automation).toEqual(packed.session.tracks[0].automation);
    expect(session.markers).toMatchObject([{ name: 'Chorus', at: 96000, length: 5000 }]);
  });

  test('what they removed is gone, with all that led to it', async () => {
    const { session, report } = await changed(packed.entries, (xml) =>
      xml
        .replace(/<Track id="wavedesk.track.(Key|Room)".*?<\/Track>/gs, '')
        .replace(/<BuiltinDevice.*?<\/BuiltinDevice>/s, ''),
    );
    expect(session.tracks.map(({ name }) => name)).toEqual(['Voice', 'Ice']);
    expect(session.tracks[0]).toMatchObject({
      sends: [],
      effects: [{ type: 'compressor', sidechain: null }],
    });
    expect(session.tracks[0].automation.map(({ param }) => param)).toEqual(['gainDb', 'width']);
    expect(report.join()).toContain('sidechain');
  });

  test('a frozen track whose clips they changed plays them', async () => {
    const { session, report } = await changed(packed.entries, (xml) =>
      xml.replace(/duration="0.00208\d+"/, 'duration="0.25"'),
    );
    expect(session.tracks[2]).toMatchObject({ frozen: null, clips: [{ length: 12000 }] });
    expect(report).toEqual(['A frozen track was changed, so it plays live again: Ice.']);
  });

  test('data from a newer Wavedesk gives way to the standard elements', async () => {
    const entries = { ...packed.entries, 'wavedesk/session.json': '{"version": 2}' };
    const { session, report } = await unpack(writeZip(join(scratchFolder(), 'newer.dawproject'), entries));
    expect(session.tracks).toHaveLength(3);
    expect(report.join()).toContain('newer Wavedesk');
  });

  test('cancelling leaves nothing, and a file is replaced only when asked', async () => {
    const folder = scratchFolder();
    await expect(
      exportDawproject(packed.folder, join(folder, 'a.dawproject'), cancellingAt(0.5)),
    ).rejects.toThrow('Cancelled');
    await expect(importProject(packed.path, join(folder, 'song'), cancellingAt(0.5))).rejects.toThrow(
      'Cancelled',
    );
    expect(listing(folder)).toEqual([]);
    await expect(exportDawproject(packed.folder, packed.path)).rejects.toThrow('already exists');
    await expect(importProject(packed.path, packed.folder)).rejects.toThrow('already exists');
  });
});
