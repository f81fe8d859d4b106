// Plug-ins in a DAWproject, as another program would get and give them.
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { exportDawproject, importProject } from '../../../engine/exchange/index.ts';
import { exportSession } from '../../../engine/offline/export/export-session.ts';
import { loadSession } from '../../../engine/store/load.ts';
import { installPlugins, testPlugin, testState, useInThisProcess } from '../../rig/plugins.ts';
import { makeProject, trackOf } from '../../rig/projects.ts';
import { maxDifference, noise, peak } from '../../rig/signals.ts';
import { ffmpegRead, scratchFolder } from '../../rig/tools.ts';
import { readZip, writeZip } from '../../rig/zip.ts';

afterAll(useInThisProcess(installPlugins('ZamComp.vst3').env));

const COMPRESSOR = {
  id: 'comp',
  type: 'plugin',
  plugin: { format: 'vst3', id: '2046504473616C63504D435A00000000' },
  params: { Threshold: -20 },
};
const automation = [
  {
    param: 'effects.comp.Makeup',
    points: [
      { at: 0, value: 0 },
      { at: 9600, value: 6 },
    ],
  },
];
const absent = {
  id: 'absent',
  type: 'plugin',
  plugin: { format: 'lv2', id: 'urn:absent', state: 'AAAA' },
  params: { drive: 2 },
};
const { folder } = makeProject(
  {
    tracks: [
      trackOf('A', 'a.wav', { effects: [testPlugin('latency', { 1: 0.5 }), COMPRESSOR, absent], automation }),
    ],
  },
  { 'a.wav': [noise(9600), noise(9600)] },
);

async function heard(session) {
  const path = join(scratchFolder(), 'mix.wav');
  await exportSession(session, { path, formats: [{ container: 'wav', encoding: 'f32' }] });
  return ffmpegRead(path, 2)[0];
}

/** Without Wavedesk's own copy of the session, and with `change` made to the XML. */
async function asAnothersProject(entries, change) {
  const kept = Object.entries(entries).filter(([name]) => !name.startsWith('wavedesk/'));
  const path = join(scratchFolder(), 'theirs.dawproject');
  await writeZip(path, {
    ...Object.fromEntries(kept),
    'project.xml': change(String(entries['project.xml'])),
  });
  const imported = join(scratchFolder(), 'song');
  return { imported, ...(await importProject(path, imported)) };
}

test('the states hold the values, and another program that keeps only states and scaled lanes gives the same sound', async () => {
  const path = join(scratchFolder(), 'song.dawproject');
  const { report } = await exportDawproject(folder, path);
  expect(report).toEqual([expect.stringMatching(/LV2 plug-ins.*urn:absent on A/)]);
  const entries = await readZip(path);
  const xml = String(entries['project.xml']);
  expect(xml).toMatch(/<ClapPlugin [^>]*deviceID="latency"/);
  expect(xml).toMatch(/<Vst3Plugin [^>]*deviceID="20465044-7361-6C63-504D-435A00000000"/);
  expect(entries['plugins/plugin-1.clap-preset']).toEqual(
    Buffer.concat([Buffer.from('clap\0\0\0\x07latency'), Buffer.from(testState({ gain: 0.5 }), 'base64')]),
  );
  expect(entries['plugins/plugin-2.vstpreset'].toString('latin1', 0, 40)).toBe(
    `VST3\x01\0\0\0${COMPRESSOR.plugin.id}`,
  );

  const ours = await heard(folder);
  expect(peak(ours)).toBeGreaterThan(0.1);
  const scaled = (text) =>
    text
      .replace(/<(Real|Bool)Parameter (?![^>]*name="(Makeup|drive)")[^>]*\/>/g, '')
      .replace(/(name="Makeup"[^>]*) unit="decibel" min="0" max="30"/, '$1 unit="normalized" min="0" max="1"')
      .replace('<Points unit="decibel"', '<Points unit="normalized"')
      .replace('value="6" interpolation', 'value="0.2" interpolation');
  expect(scaled(xml)).not.toContain('decibel');
  for (const change of [(text) => text, scaled]) {
    const { imported } = await asAnothersProject(entries, change);
    expect(maxDifference(await heard(imported), ours)).toBeLessThan(1e-6);
    expect(loadSession(imported).session.tracks[0].effects[2]).toMatchObject(absent);
  }
});

test('an instrument goes as a device too, with its automation', async () => {
  const noteClips = [{ beat: 0, beats: 1, notes: [{ beat: 0, beats: 1, key: 64, velocity: 100 }] }];
  const instrument = { type: 'plugin', plugin: { format: 'clap', id: 'notes' } };
  const lane = {
    param: 'instrument.1',
    points: [
      { at: 0, value: 1 },
      { at: 24_000, value: 0 },
    ],
  };
  const song = makeProject({ tracks: [{ name: 'Keys', instrument, noteClips, automation: [lane] }] }).folder;
  const path = join(scratchFolder(), 'song.dawproject');
  expect((await exportDawproject(song, path)).report).toEqual([]);
  const { imported, report } = await asAnothersProject(readZip(path), (text) => text);
  const [ours, theirs] = await Promise.all([song, imported].map(heard));
  expect([report, peak(ours.subarray(12_000, 13_000))]).toEqual([[], expect.closeTo(0.25, 1)]);
  expect(maxDifference(ours, theirs)).toBeLessThan(1e-6);
});
