import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../test/rig/tools.ts';
import { parseSession } from '../session/parse.ts';
import { loadSession } from './load.ts';
import { parseSessionText } from './session-file.ts';
import { SessionStore } from './store.ts';

const read = (text) => parseSessionText(text, 'session.json');

function folderWith(text, files = []) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'audio'));
  for (const name of files)
    writeFileSync(Buffer.concat([Buffer.from(`${folder}/audio/`), Buffer.from(name)]), 'sound');
  writeFileSync(join(folder, 'session.json'), text);
  return folder;
}

test('values with units, comments and last commas mean what their plain forms mean', () => {
  const typed = read(`// My song
    {"tracks": [{ /* lead */ "name": 1999, "gainDb": "−6,5 dB", "pan": "L 30", "width": "50%", "mute": "Yes",
      "automation": [{"param": "effects[0].frequency", "points": [{"at": "1:30", "value": "2 kHz"},]},
        {"param": "mute", "points": [{"at": "500ms", "value": true}]}, {"param": "gainDb", "points": [{"at": "96000", "value": "-inf"}]}],
      "clips": [{"file": "http://a/*b*/.wav", "start": "1m30s", "fadeIn": "10 ms", "fadeInShape": "Equal power", "speed": "150%"},],
      "effects": [{"type": "Filter", "params": {"mode": "High-pass", "frequency": "1.2k"}}, {"type": "distortion", "params": {"oversampling": "4", "mix": "35%"}}],
    },],\u00a0"sampleRate": "44.1k", "tempo": {"bpm": "90 bpm"}, "tags": {"date": 2024}, "version": "1", "master": {"gainDb": "-inf"},}`);
  const track = {
    name: '1999',
    gainDb: -6.5,
    pan: -0.3,
    width: 0.5,
    mute: true,
    automation: [
      { param: 'effects.filter.frequency', points: [{ at: 90 * 44100, value: 2000 }] },
      { param: 'mute', points: [{ at: 22050, value: 1 }] },
      { param: 'gainDb', points: [{ at: 96000, value: -144 }] },
    ],
    clips: [
      { file: 'http://a/*b*/.wav', start: 90 * 44100, fadeIn: 441, fadeInShape: 'equal-power', speed: 1.5 },
    ],
    effects: [
      { type: 'filter', params: { mode: 'highpass', frequency: 1200 } },
      { type: 'distortion', params: { oversampling: 4, mix: 0.35 } },
    ],
  };
  expect(typed).toEqual(
    parseSession({
      version: 1,
      sampleRate: 44100,
      master: { gainDb: -144 },
      tempo: { bpm: 90 },
      tags: { date: '2024' },
      tracks: [track],
    }),
  );
});

test.each([
  ['"name": "a" "pan": 0', 'line 3, column 13: a comma is missing'],
  ["'name': 'a'", 'line 3, column 1: a name or a text needs straight double quotes'],
  ['"name": “a”', 'line 3, column 9'],
  ['"name": "a', 'line 3, column 9: the text lacks its closing quote'],
  ['"name": "audio\\lead"', 'line 3, column 9: a back-slash must be doubled'],
  ['"gainDb": -6,5', /line 3.*decimal comma needs double quotes/],
  ['"gainDb": -6 dB', /line 3.*unit/],
  ['"name": "a", "gainDb": "60 dB"', /tracks\[0\].gainDb: "60 dB" is out of range.*See line 3, column 24/],
  ['"name": "a", "gainDb": "6 Hz"', /tracks\[0\].gainDb must be a number.*See line 3/],
  ['"name": "a", "clips": [{}]', /clips\[0\].file is missing.*See line 3, column 24/],
  [`"name": ${'['.repeat(200_000)}`, 'nested too deeply'],
])('a mistake gives its place (%#)', (line, message) => {
  expect(() => read(`{"version": 1,\n"tracks": [{\n${line}\n}]}`)).toThrow(message);
});

test('comments are kept in a copy before a save drops them, and only then', () => {
  const text = '{"version": 1, "tags": {"url": "http://a"}} // mine';
  const folder = folderWith(text);
  SessionStore.open(folder).close();
  expect(readFileSync(join(folder, 'session.json'), 'utf8')).toBe(text);
  const store = SessionStore.open(folder);
  for (const name of ['a', 'b']) {
    store.apply({ type: 'addTrack', name });
    store.save();
  }
  store.close();
  const copies = readdirSync(join(folder, 'history')).filter((name) => name.startsWith('commented'));
  expect(copies.map((name) => readFileSync(join(folder, 'history', name), 'utf8'))).toEqual([text]);
  expect(store.warnings).toEqual([expect.stringContaining(copies[0])]);
});

describe.runIf(process.platform === 'linux')('a path from another system', () => {
  const FILES = [
    'lead.wav',
    'take.wav',
    'Be\u0301be\u0301.wav',
    'two.wav',
    'Two.wav',
    Buffer.from('caf\xe9.wav', 'latin1'),
  ];
  const sessionOf = (file) =>
    folderWith(JSON.stringify({ version: 1, tracks: [{ name: 'a', clips: [{ file }] }] }), FILES);

  test.each([
    ['audio\\lead.wav', 'audio/lead.wav'],
    ['audio\take.wav', 'audio/take.wav'],
    ['.\\Audio\\LEAD.WAV', 'audio/lead.wav'],
    ['audio/B\u00e9b\u00e9.wav', 'audio/Be\u0301be\u0301.wav'],
    ['C:\\Users\\me\\song\\audio\\lead.wav', 'audio/lead.wav'],
    ['audio/TWO.wav', 'audio/TWO.wav'],
  ])('%j is %j', (typed, found) => {
    const { session, warnings } = loadSession(sessionOf(typed));
    expect(session.tracks[0].clips[0].file).toBe(found);
    expect(warnings).toHaveLength(typed === found ? 0 : 1);
  });

  test('a name that is not UTF-8 is read, and opening for editing gives it one that is', () => {
    const folder = sessionOf('audio/café.wav');
    expect(readFileSync(loadSession(folder).session.tracks[0].clips[0].file, 'utf8')).toBe('sound');
    SessionStore.open(folder).close();
    expect(readFileSync(join(folder, 'audio/café.wav'), 'utf8')).toBe('sound');
    expect(loadSession(folder).warnings).toEqual([]);
  });
});
