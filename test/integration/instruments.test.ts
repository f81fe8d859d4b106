// The sampler's and the SoundFont's files, through the command line.
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { frequencyOf } from '../quality/synthesis.ts';
import { writeAll } from '../rig/audio-files.ts';
import { makeProject } from '../rig/projects.ts';
import { amplitudeAt, maxDifference, peak, sine } from '../rig/signals.ts';
import { fontBytes } from '../rig/soundfonts.ts';
import { scratchFolder, soxRead, wavedesk } from '../rig/tools.ts';

const trackOf = (name, instrument, beat, key, controls = []) => ({
  name,
  instrument,
  noteClips: [{ beat, beats: 1, notes: [{ beat: 0, beats: 1, key, velocity: 127 }], controls }],
});

function render(folder, ...flags) {
  const path = join(scratchFolder(), 'mix.wav');
  const { status, stderr } = wavedesk(['render', folder, '-o', path, '--encoding', 'f32', ...flags]);
  return { stderr, samples: status === 0 ? soxRead(path).channels[0] : null };
}

it('plays a file’s own root and loop, a font and General MIDI, and packs them all', async () => {
  // 441 Hz, said to be A3, with a loop of one cycle that ends where the file does.
  const sampler = {
    rootKey: 57,
    cents: 0,
    gainDb: 0,
    lowKey: 0,
    highKey: 127,
    lowVelocity: 1,
    highVelocity: 127,
  };
  const metadata = { sampler, loops: [{ startFrame: 900, endFrame: 1000 }] };
  const tone = await writeAll('wav', [sine(441, 1000, { sampleRate: 44_100 })], {
    sampleRate: 44_100,
    metadata,
  });
  const packed = await writeAll('flac', [sine(700, 16_000, { sampleRate: 32_000 })], { sampleRate: 32_000 });
  const font = join(scratchFolder(), 'tone.sf2');
  const instruments = [0, 12].map((semitones) => [
    {
      generators: [
        [54, 1],
        [51, semitones],
        [53, 0],
      ],
    },
  ]);
  const presets = [0, 1].map((index) => [{ generators: [[41, index]] }]);
  writeFileSync(font, fontBytes({ sample: sine(480, 8000), instruments, presets }));
  const { folder } = makeProject({
    tracks: [
      trackOf('Loop', { type: 'sampler', file: tone }, 0, 69),
      trackOf(
        'Pad',
        { type: 'sampler', zones: [{ file: 'audio/pad.flac', lowKey: 36, highKey: 36 }] },
        2,
        36,
      ),
      trackOf('Font', { type: 'soundfont', file: font }, 4, 69, [{ beat: 0, type: 'program', value: 1 }]),
      trackOf('Ocarina', { type: 'soundfont', params: { program: 79 } }, 6, 69),
    ],
  });
  copyFileSync(packed, join(folder, 'audio/pad.flac'));

  const { samples, stderr } = render(folder);
  expect(stderr).not.toMatch(/warning/i);
  const heard = (beat) => samples.subarray(beat * 24_000 + 4800, (beat + 1) * 24_000 - 480);
  expect([0, 2, 4].map((beat) => frequencyOf(heard(beat)))).toEqual(
    [882, 700, 960].map((hz) => expect.closeTo(hz, 1)),
  );
  expect(amplitudeAt(heard(6).subarray(0, 2400), 440)).toBeGreaterThan(peak(heard(6)) / 2);

  const archives = ['song.tar.bz2', 'song.dawproject'].map((name) => join(scratchFolder(), name));
  for (const archive of archives) expect(wavedesk(['pack', folder, archive])).toMatchObject({ status: 0 });
  for (const path of [tone, font, folder]) rmSync(path, { recursive: true });
  for (const archive of archives) {
    const unpacked = join(scratchFolder(), 'song');
    expect(wavedesk(['unpack', archive, unpacked])).toMatchObject({ status: 0 });
    expect(maxDifference(render(unpacked, '--block', 50).samples, samples)).toBe(0);
  }
}, 60_000);

it('names the track and the cause when a font or a sample cannot be used', () => {
  const failure = (instrument) => {
    const { folder } = makeProject(
      { tracks: [trackOf('Keys', instrument, 0, 60)] },
      { 'a.wav': [sine(440, 100)] },
    );
    return render(folder).stderr;
  };
  expect(failure({ type: 'soundfont', file: 'audio/a.wav' })).toContain(
    'audio/a.wav on track "Keys": it is not a SoundFont',
  );
  expect(failure({ type: 'sampler', file: 'audio/gone.wav' })).toContain(
    'Cannot use audio/gone.wav on track "Keys"',
  );
});

it('lets a kit ring on for as long as the sounds that are played, and no others', () => {
  const zones = [
    { file: 'audio/short.wav', lowKey: 36, highKey: 36, rootKey: 36, oneShot: true },
    { file: 'audio/long.wav', lowKey: 49, highKey: 49, rootKey: 49, oneShot: true },
  ];
  const files = { 'short.wav': [sine(440, 9600)], 'long.wav': [sine(440, 144_000)] };
  const tailSecondsOf = (instrument, key) => {
    const noteClips = [{ beats: 1, notes: [{ beat: 0, beats: 1, key }] }];
    const { folder } = makeProject({ tracks: [{ name: 'Kit', instrument, noteClips }] }, files);
    const path = join(folder, 'mix.wav');
    expect(wavedesk(['render', folder, '-o', path]).status).toBe(0);
    return soxRead(path).channels[0].length / 48_000 - 0.5;
  };
  expect(tailSecondsOf({ type: 'sampler', zones }, 36)).toBeCloseTo(0.2, 1);
  expect(tailSecondsOf({ type: 'sampler', zones }, 49)).toBeCloseTo(3, 1);
  // The bell tree of General MIDI's kit has a release of 50 s.
  expect(tailSecondsOf({ type: 'soundfont', params: { drums: true } }, 36)).toBeLessThan(2);
});
