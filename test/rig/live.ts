// Wavedesk's commands running beside a test, and ways to judge what they played and recorded.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { makeProject, trackOf } from './projects.ts';
import { noise } from './signals.ts';
import { cliPath } from './tools.ts';
import { waitUntil } from './virtual-card.ts';

/** The longest that the virtual card keeps in step with, since it ticks at least every 50 ms. */
export const SAFE_BLOCK_FRAMES = 2048;

/** `ended` gives the status and the output. `wrapper` is a command that runs it. */
export function startCommand(args, env, wrapper = []) {
  const [command, ...rest] = [...wrapper, process.execPath, cliPath, ...args.map(String)];
  const child = spawn(command, rest, { env: { ...process.env, ...env } });
  const text = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (text[name] += chunk));
  return { child, text, ended: once(child, 'close').then(([status]) => ({ status, ...text })) };
}

export const runCommand = (...args) => startCommand(...args).ended;

/** A session that plays noise. Over a loopback cable, a take that is in time equals it. */
export function noiseProject(seconds, json = {}) {
  // Multiples of 2^-16 pass through SoX unchanged.
  const backing = [1, 2].map((seed) =>
    noise(seconds * 48_000, { seed, amplitude: 0.25 }).map((sample) => Math.round(sample * 65_536) / 65_536),
  );
  const tracks = [trackOf('Backing', 'backing.wav'), ...(json.tracks ?? [])];
  return { backing, ...makeProject({ ...json, tracks }, { 'backing.wav': backing }) };
}

export const sizeOf = (path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/** Waits until a stereo take holds this many seconds. */
export const untilRecorded = (path, seconds) =>
  waitUntil(() => sizeOf(path) > seconds * 48_000 * 8, `${seconds} s in ${path}`);

/** Null if `heard` is `expected` from its frame `start`. Otherwise it says where they part, and by what shift. */
export function faultIn(heard, expected, start = 0) {
  const isWrong = (sample, frame) => sample !== expected[start + frame];
  const first = heard.findIndex(isWrong);
  if (first < 0) return null;
  const last = heard.findLastIndex((sample, frame) => sample !== 0 && isWrong(sample, frame));
  const source = expected.findIndex((_, at) =>
    [0, 1, 2].every((back) => expected[at - back] === heard[last - back]),
  );
  const cause = last < 0 ? 'silent' : source < 0 ? 'other sound' : `${start + last - source} frames late`;
  return `wrong from frame ${first} of ${heard.length}: ${cause}`;
}

/** The stretch of `heard` that should be `expected`, found by its first sound. */
export function alignedWith(heard, expected) {
  const firstSound = (channels) => channels[0].findIndex((sample) => sample !== 0);
  const start = firstSound(heard) - firstSound(expected);
  return heard.map((channel) => channel.subarray(start, start + expected[0].length));
}
