// Projects as other programs write them, and as nobody should.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listing } from '../../../test/rig/projects.ts';
import { sine } from '../../../test/rig/signals.ts';
import { scratchFolder, soxWrite } from '../../../test/rig/tools.ts';
import { writeZip } from '../../../test/rig/zip.ts';
import { automationValueAt } from '../../session/automation.ts';
import { playedControls, playedNotes } from '../../session/notes/played.ts';
import { loadSession } from '../../store/load.ts';
import { importProject } from '../import.ts';

const tonePath = join(scratchFolder(), 'tone.wav');
soxWrite(tonePath, [sine(440, 4800)]);
const TONE = readFileSync(tonePath);

const audio = (more = '', file = 'path="audio/a.wav"') =>
  `<Audio channels="1" sampleRate="48000" duration="4" ${more}><File ${file}/></Audio>`;
const warps = (pairs, more?) =>
  `<Warps timeUnit="beats" contentTimeUnit="seconds">${audio(more)}${pairs.map(([time, content]) => `<Warp time="${time}" contentTime="${content}"/>`).join('')}</Warps>`;
const track = (id, inner = '', more = '', tracks = '') =>
  `<Track id="t${id}" name="${id}"><Channel id="${id}" ${more}>${inner}</Channel>${tracks}</Track>`;
const xmlOf = ({ structure = track('a'), lanes = '', clips = '', more = '' }) => `<?xml version="1.0"?>
<Project version="1.0"><Application name="Other" version="1"/><Transport><Tempo unit="bpm" value="120"/></Transport>
<Structure>${structure}${track('main', '', 'role="master"')}</Structure>
<Arrangement><Lanes timeUnit="beats"><Lanes track="ta"><Clips>${clips}</Clips>${lanes}</Lanes></Lanes>${more}</Arrangement></Project>`;
const zipOf = (entries, method?) => writeZip(join(scratchFolder(), 'song.dawproject'), entries, method);

async function open(path) {
  const folder = join(dirname(path), 'out', 'song');
  const { report } = await importProject(path, folder);
  return { ...loadSession(folder).session, folder, report: report.join('\n') };
}
const read = (parts) => open(zipOf({ 'project.xml': xmlOf(parts), 'audio/a.wav': TONE }));
const clipsOf = async (clips, more?) => (await read({ clips, more })).tracks[0].clips;

describe('notes', () => {
  const note = (time, key, more = '') => `<Note time="${time}" duration="0.333333" key="${key}" ${more}/>`;
  const heard = ({ noteClips }) => playedNotes(noteClips).map(({ start, note }) => [start, note.key]);

  test('keep their loop, also from before the start of their clip, and channel 10 is drums', async () => {
    const notes = `<Notes>${note(-1, 36, 'channel="9" vel="0.5"')}${note(0.666667, 38, 'channel="9"')}</Notes>`;
    const { tracks, report } = await read({
      clips: `<Clip name="Beat" time="4" duration="5" playStart="-1" loopStart="0" loopEnd="2">${notes}</Clip>`,
    });
    expect(heard(tracks[0])).toEqual([
      [4, 36],
      [17 / 3, 38],
      [23 / 3, 38],
    ]);
    expect(tracks[0].noteClips).toMatchObject([
      { name: 'Beat', notes: [{ velocity: 64, beats: 1 / 3 }, {}] },
    ]);
    expect(report).toBe("Notes are played by General MIDI's drums: a.");
  });

  test("within clips within loops, and in seconds, get their track's controls", async () => {
    const inner = `<Clips><Clip time="1" duration="1" contentTimeUnit="seconds"><Notes>${note(0.25, 60)}</Notes></Clip></Clips>`;
    const points = '<RealPoint time="0" value="0" interpolation="linear"/><RealPoint time="4" value="1"/>';
    const { tracks } = await read({
      clips: `<Clip time="0" duration="4" loopStart="0" loopEnd="2">${inner}</Clip>`,
      lanes: `<Points unit="normalized"><Target expression="channelController" controller="1"/>${points}</Points>`,
    });
    expect(heard(tracks[0])).toEqual([
      [1.5, 60],
      [3.5, 60],
    ]);
    expect(playedControls(tracks[0].noteClips).find(({ beat }) => beat >= 3).value).toBe(95);
  });
});

describe('clips', () => {
  test('within clips are cut to the outer one, which gives its name and fades', async () => {
    const inner = [0, 4].map(
      (time) =>
        `<Clip time="${time}" duration="4" playStart="2">${warps([
          [0, 0],
          [8, 4],
        ])}</Clip>`,
    );
    const clips = await clipsOf(
      `<Clip name="Riff" time="8" duration="5" playStart="1" fadeTimeUnit="beats" fadeInTime="1" fadeOutTime="0.5"><Clips>${inner.join('')}</Clips></Clip>`,
    );
    expect(clips).toMatchObject([
      { name: 'Riff', start: 192000, length: 72000, offset: 72000, fadeIn: 24000, fadeOut: 0, stretch: 1 },
      { name: 'Riff', start: 264000, length: 48000, offset: 48000, fadeIn: 0, fadeOut: 12000, stretch: 1 },
    ]);
  });

  test('follow their warps, as warp markers or as a speed curve', async () => {
    const pairs = [
      [0, 0],
      [1, 0.25],
      [2, 0.5],
      [4, 2.5],
    ];
    expect(await clipsOf(`<Clip time="0" duration="4">${warps(pairs)}</Clip>`)).toMatchObject([
      {
        start: 0,
        length: 96000,
        offset: 0,
        stretch: 1,
        warp: [
          { source: 24000, at: 48000 },
          { source: 120000, at: 96000 },
        ],
      },
    ]);
    const [{ speedCurve }] = await clipsOf(
      `<Clip time="0" duration="4">${warps(pairs, 'algorithm="repitch"')}</Clip>`,
    );
    expect(speedCurve.map(({ at, speed }) => [at / 48000, speed])).toEqual([
      [0, 0.5],
      [1, 0.5],
      [1, 2],
      [2, 2],
    ]);
    const repitched = await clipsOf(
      `<Clip time="0" duration="2">${warps(pairs.slice(0, 2), 'algorithm="repitch"')}</Clip>`,
    );
    expect(repitched).toMatchObject([{ speed: 0.5, stretch: 1 }]);
  });

  test('loop as one clip where they can, and are written out where they cannot', async () => {
    const looped = (content) =>
      clipsOf(`<Clip time="0" duration="5" playStart="1" loopStart="0" loopEnd="2">${content}</Clip>`);
    expect(
      await looped(
        warps([
          [0, 0],
          [8, 4],
        ]),
      ),
    ).toMatchObject([{ length: 120000, offset: 24000, loop: { start: 0, end: 48000 } }]);
    const hits = await looped(
      `<Clips><Clip time="0" duration="0.5" contentTimeUnit="seconds">${audio()}</Clip></Clips>`,
    );
    expect(hits.map(({ start, length }) => [start, length])).toEqual([
      [24000, 12000],
      [72000, 12000],
    ]);
  });

  test('may refer to the content of another, start early to crossfade, and be off', async () => {
    const clips =
      await clipsOf(`<Clip time="0" duration="2" contentTimeUnit="seconds">${audio('id="x"')}</Clip>
      <Clip time="2" duration="2" contentTimeUnit="seconds" playStart="1" fadeTimeUnit="seconds" fadeInTime="-0.25" enable="false" reference="x"/>`);
    expect(clips[1]).toMatchObject({ start: 36000, offset: 36000, length: 60000, fadeIn: 12000, mute: true });
  });

  test('are placed by the changes of tempo', async () => {
    const points =
      '<RealPoint time="0" value="120"/><RealPoint time="4" value="60" interpolation="linear"/><RealPoint time="8" value="120"/>';
    const more = `<Markers><Marker time="8" name="After the ramp"/></Markers><TempoAutomation><Target/>${points}</TempoAutomation>`;
    const { tracks, markers, tempo } = await read({
      clips: `<Clip time="4" duration="1" contentTimeUnit="seconds">${audio()}</Clip>`,
      more,
    });
    expect(tracks[0].clips[0].start).toBe(96000);
    // The integral of 60 / (60 + 15 b) over four beats.
    expect(markers[0].at).toBe(Math.round(48000 * (2 + 4 * Math.LN2)));
    expect(tempo.changes).toEqual([
      { beat: 4, bpm: 60 },
      { beat: 8, bpm: 120, ramp: true },
    ]);
  });
});

describe('the mixer', () => {
  test('has buses for groups and effects, and no route in a circle', async () => {
    const send = (to, value) =>
      `<Sends><Send destination="${to}" type="pre"><Volume unit="linear" value="${value}"/></Send></Sends>`;
    const inner = track(
      'b',
      `<Pan unit="normalized" value="0.25"/>${send('fx', 0.5)}<Volume unit="decibel" value="-inf"/>`,
      'destination="a"',
    );
    const { tracks, buses, report } = await read({
      structure:
        track('a', send('fx', 0), 'role="master" destination="main"', inner) +
        track('fx', send('fx', 1), 'role="effect"'),
      clips: `<Clip time="0" duration="1">${audio()}</Clip>`,
    });
    expect(buses).toMatchObject([
      { name: 'a', output: 'master', sends: [] },
      { name: 'fx', sends: [] },
    ]);
    expect(tracks).toMatchObject([
      { name: 'a clips', output: 'a', clips: [{ length: 24000 }] },
      {
        name: 'b',
        output: 'a',
        pan: -0.5,
        gainDb: -144,
        sends: [{ to: 'fx', gainDb: expect.closeTo(-6.02), preFader: true }],
      },
    ]);
    expect(report).toBe('A route that leads back to its own start was left out: fx.');
  });

  test("takes the format's equaliser and compressor, and names the devices that it cannot", async () => {
    const devices = `<Devices><Equalizer deviceName="EQ+"><Band type="bell"><Freq unit="semitones" value="81"/><Gain unit="decibel" value="4"/></Band>
      <OutputGain unit="decibel" value="-2"/></Equalizer><Compressor deviceName="Comp"><Ratio unit="percent" value="75"/><Attack unit="seconds" value="9"/></Compressor>
      <Vst3Plugin deviceName="Shimmer" deviceRole="audioFX"/></Devices>`;
    const { tracks, report } = await read({
      structure: track('a', devices),
      clips: '<Clip time="0" duration="1"><Notes><Note/></Notes></Clip>',
    });
    expect(tracks[0].effects).toMatchObject([
      {
        type: 'eq',
        params: { band1On: true, band1Mode: 'bell', band1Frequency: 880, band1GainDb: 4, band2On: false },
      },
      { type: 'gain', params: { gainDb: -2 } },
      { type: 'compressor', params: { ratio: 4, attack: 1 } },
    ]);
    for (const words of [
      'Shimmer on a',
      'Attack was brought within',
      'A note without a key or a time was left out: a',
    ])
      expect(report).toContain(words);
  });

  test('follows a volume that is straight in amplitude, and holds a point that says nothing', async () => {
    const points =
      '<RealPoint time="0" value="0" interpolation="linear"/><RealPoint time="2" value="1"/><RealPoint time="4" value="0.5"/>';
    const { tracks } = await read({
      structure: track('a', '<Volume id="v" unit="linear" value="1"/>'),
      lanes: `<Points><Target parameter="v"/>${points}</Points>`,
    });
    const levelAt = (frame) => automationValueAt(tracks[0].automation[0].points, frame);
    for (const frame of [2000, 11111, 24000, 40000])
      expect(Math.abs(levelAt(frame) - 20 * Math.log10(frame / 48000))).toBeLessThan(0.06);
    expect([levelAt(95999), levelAt(96000)]).toEqual([0, expect.closeTo(-6.02)]);
  });
});

describe('files', () => {
  const clipOf = (file) => `<Clip time="0" duration="1">${audio('', file)}</Clip>`;

  test('are found in a folder of the archive, however their names are spelt', async () => {
    const xml = Buffer.from(`\ufeff${xmlOf({ clips: clipOf('path=".\\Audio\\Bébé.wav"') })}`, 'utf16le');
    const { folder, report } = await open(
      zipOf({ 'Song/project.xml': xml, 'Song/audio/be\u0301be\u0301.wav': TONE }),
    );
    expect(readFileSync(join(folder, 'audio/Bébé.wav')).equals(TONE)).toBe(true);
    expect(report).toBe('');
  });

  test('land only in the folder, and come from outside only if they are audio and said to be there', async () => {
    const files = [
      'path="../../up.wav"',
      'path="../notes.txt" external="true"',
      'path="near.wav" external="true"',
      `path="${tonePath}"`,
    ];
    const path = zipOf({
      'project.xml': xmlOf({ clips: files.map(clipOf).join('') }),
      '../../up.wav': TONE,
      '../stray.txt': 'text',
    });
    writeFileSync(join(dirname(path), 'notes.txt'), 'private');
    writeFileSync(join(dirname(path), 'near.wav'), TONE);
    const { report } = await open(path);
    const made = listing(dirname(path)).filter((name) => name.startsWith('out/') && name.includes('.'));
    expect(made).toEqual(['out/song/audio/near.wav', 'out/song/audio/up.wav', 'out/song/session.json']);
    expect(report).toContain(
      `Audio is missing. Relink it, or put it into the session’s audio folder: ../notes.txt, ${tonePath}.`,
    );
  });
});

describe('what is refused, leaving nothing', () => {
  const project = (xml) => () => zipOf({ 'project.xml': xml });
  const patched = (change) => () => {
    const path = zipOf(
      {
        'project.xml': xmlOf({ clips: `<Clip time="0" duration="1">${audio()}</Clip>` }),
        'audio/a.wav': TONE,
      },
      'ZIP_STORED',
    );
    const bytes = readFileSync(path);
    writeFileSync(path, change(bytes, bytes.indexOf('PK\x01\x02')) ?? bytes);
    return path;
  };
  const twice = (id, target) =>
    `<Clips id="r${id}">${`<Clip time="0" duration="1" reference="r${target}"/>`.repeat(50)}</Clips>`;

  test.each([
    [
      'an entity',
      project('<!DOCTYPE p [<!ENTITY x SYSTEM "notes.txt">]><Project>&x;</Project>'),
      'document type',
    ],
    ['deep nesting', project(`<Project>${'<Lanes>'.repeat(100_000)}`), '100 levels of nesting'],
    ['a clip within itself', project(xmlOf({ lanes: twice(0, 0) })), '100 levels of nesting'],
    [
      'references that multiply',
      project(xmlOf({ lanes: [0, 1, 2, 3, 4, 5].map((id) => twice(id, id + 1)).join('') })),
      'unfolded',
    ],
    [
      'an endless loop',
      project(
        xmlOf({ clips: '<Clip time="0" duration="1e9" loopStart="0" loopEnd="0.001"><Clips/></Clip>' }),
      ),
      'unfolded',
    ],
    ['broken XML', project('<Project>\n<a></b>'), /project.xml is not valid XML \(line 2/],
    [
      'a word for a number',
      project(xmlOf({ clips: '<Clip time="soon"/>' })),
      'The time of a <Clip> must be a number',
    ],
    ['another kind of zip', () => zipOf({ 'a.txt': '' }), 'no project.xml'],
    [
      'XML past the limit',
      patched(
        (bytes, directory) => void [20, 24].forEach((at) => bytes.writeUInt32LE(2 ** 30, directory + at)),
      ),
      '128 MiB',
    ],
    ['a cut-off archive', patched((bytes) => bytes.subarray(0, 3000)), 'damaged or cut off'],
    ['a damaged sample', patched((bytes) => void (bytes[5000] ^= 1)), 'audio/a.wav is damaged'],
  ])('%s', async (_, make, message) => {
    const path = make();
    await expect(open(path)).rejects.toThrow(message);
    expect(listing(dirname(path))).toEqual(['song.dawproject']);
  });
});
