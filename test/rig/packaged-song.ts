// A song that needs all that a package holds beside its code: the General MIDI font and the plug-in host.
import assert from 'node:assert/strict';
import { installPlugins, testPlugin } from './plugins.ts';
import { makeProject } from './projects.ts';
import { amplitudeAt, peak } from './signals.ts';
import { ffmpegRead } from './tools.ts';

export function packagedSong() {
  const track = {
    name: 'Piano',
    instrument: { type: 'soundfont' },
    noteClips: [{ beats: 2, notes: [{ beat: 0, beats: 2, key: 69 }] }],
    effects: [testPlugin('latency')],
  };
  return { folder: makeProject({ tracks: [track] }, {}).folder, env: installPlugins().env };
}

export function expectSongIn(path) {
  const note = ffmpegRead(path, 2)[0].subarray(0, 9600);
  assert(amplitudeAt(note, 440) > Math.max(0.002, peak(note) / 8), `${path} does not hold the piano's A.`);
}
