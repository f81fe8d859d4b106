// Whole files through our own readers and writers, and the outside tools that make and judge them.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createAudioWriter } from '../../engine/formats/create.ts';
import { openAudio } from '../../engine/formats/open.ts';
import { maxDifference, sine } from './signals.ts';
import { scratchFolder } from './tools.ts';

const folder = scratchFolder();
let count = 0;

export const newPath = (extension = 'bin') => join(folder, `${count++}.${extension}`);

export function fileOf(...parts) {
  const path = newPath();
  writeFileSync(
    path,
    Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part))),
  );
  return path;
}

/** A different tone in each channel. */
export const tones = (channelCount, frames = 5001) =>
  Array.from({ length: channelCount }, (_, index) => sine(310 + 170 * index, frames, { amplitude: 0.6 }));

export async function readAll(path, options = {}, ArrayType = Float32Array) {
  const reader = await openAudio(path, options);
  try {
    const blocks = [];
    let frames = 0;
    for (let read = 1; read > 0; frames += read) {
      const block = Array.from({ length: reader.info.channelCount }, () => new ArrayType(3001));
      read = await reader.read(block, 3001);
      blocks.push([frames, block.map((channel) => channel.subarray(0, read))]);
    }
    const channels = Array.from({ length: reader.info.channelCount }, () => new ArrayType(frames));
    for (const [start, block] of blocks)
      block.forEach((channel, index) => channels[index].set(channel, start));
    return { info: reader.info, warnings: reader.warnings, channels, frames };
  } finally {
    reader.close();
  }
}

export async function writeAll(extension, channels, options = {}) {
  const path = newPath(extension);
  const writer = await createAudioWriter(path, {
    sampleRate: 48000,
    channelCount: channels.length,
    ...options,
  });
  writer.write(channels, channels[0].length);
  writer.finish();
  return path;
}

/** Runs a command line in which IN and OUT stand for the two files, and returns OUT. */
export function convertWith(commandLine, input, extension) {
  const output = newPath(extension);
  const [command, ...args] = commandLine.split(' ').map((word) => ({ IN: input, OUT: output })[word] ?? word);
  execFileSync(command, args, { stdio: 'pipe' });
  return output;
}

/** What a tool prints to standard error, and its output. */
export function run(command, ...args) {
  const { stdout, stderr, status } = spawnSync(command, args, { maxBuffer: 2 ** 28 });
  return { stdout, complaints: `${stderr}${status === 0 ? '' : `status ${status}`}` };
}

export function worstDifference(first, second) {
  if (first.length !== second.length)
    throw new Error(`Channel counts differ: ${first.length} and ${second.length}`);
  return Math.max(...first.map((channel, index) => maxDifference(channel, second[index])));
}
