// The benchmarks' audio and sessions, made in a scratch folder.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../rig/tools.ts';

export const SAMPLE_RATE = 48_000;
export const folder = scratchFolder();

/** A high-pass, a bell, two shelves and a compressor. */
export const STRIP = [
  { type: 'filter', params: { mode: 'highpass', frequency: 80, q: 0.7071 } },
  { type: 'filter', params: { mode: 'bell', frequency: 1000, q: 1, gainDb: 3 } },
  { type: 'filter', params: { mode: 'lowshelf', frequency: 200, q: 0.7071, gainDb: -2 } },
  { type: 'filter', params: { mode: 'highshelf', frequency: 8000, q: 0.7071, gainDb: 2 } },
  { type: 'compressor', params: { thresholdDb: -40, ratio: 4, attack: 0.01, release: 0.1, kneeDb: 6 } },
];

const sox = (line) => execFileSync('sox', ['-V1', '-R', '-D', ...line.split(' ')], { cwd: folder });

/** Stereo pink noise that swells twice a second, so that a compressor has work. It peaks near -24 dBFS. */
export function makeMusic(name, seconds, format = `-r ${SAMPLE_RATE} -b 24`) {
  const loopSeconds = Math.min(seconds, 10);
  const repeats = `repeat ${Math.ceil(seconds / loopSeconds) - 1} trim 0 ${seconds}`;
  sox(
    `-c 2 ${format} -n -c 2 ${format} ${name} synth ${loopSeconds} pinknoise pinknoise tremolo 2 80 gain -24 ${repeats}`,
  );
  return name;
}

/** Files that all differ: each starts somewhere else in the same noise. */
export function makeTracks(count, seconds) {
  const source = makeMusic('source.wav', seconds + count);
  return Array.from({ length: count }, (_, index) => {
    sox(`${source} track-${index}.wav trim ${index * 0.9} ${seconds}`);
    return `track-${index}.wav`;
  });
}

/** A room of decaying noise, whose gain is near 1. */
export function makeResponse(name, seconds) {
  const format = `-r ${SAMPLE_RATE} -c 2 -e float -b 32`;
  sox(
    `${format} -n ${format} ${name} synth ${seconds} whitenoise whitenoise fade l 0 ${seconds} ${seconds} gain -30`,
  );
  return name;
}

export function writeSession(name, tracks) {
  const named = tracks.map((track, index) => ({ name: `Track ${index + 1}`, ...track }));
  writeFileSync(join(folder, name), JSON.stringify({ version: 1, sampleRate: SAMPLE_RATE, tracks: named }));
  return name;
}
