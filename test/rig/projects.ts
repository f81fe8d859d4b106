// Sessions on disk, with their audio written by SoX.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSession } from '../../engine/session/parse.ts';
import { scratchFolder, soxWrite } from './tools.ts';

/** `audio` maps file names to channels, or to `{ channels, sampleRate, format }`. */
export function makeProject(json, audio = {}) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'audio'));
  for (const [name, content] of Object.entries(audio)) {
    const { channels, ...options } = Array.isArray(content) ? { channels: content } : content;
    soxWrite(join(folder, 'audio', name), channels, options);
  }
  writeFileSync(join(folder, 'session.json'), JSON.stringify({ version: 1, ...json }));
  return { folder, session: parseSession({ version: 1, ...json }) };
}

export const trackOf = (name, file, settings = {}, clip = {}) => ({
  name,
  clips: [{ file: `audio/${file}`, ...clip }],
  ...settings,
});

/** Everything under a folder, hidden files too. */
export const listing = (folder) => readdirSync(folder, { recursive: true }).sort();

export function sumOf(signals) {
  const sum = new Float64Array(Math.max(...signals.map(({ length }) => length)));
  for (const signal of signals) signal.forEach((sample, frame) => (sum[frame] += sample));
  return sum;
}

/** FFmpeg's reading of a file by BS.1770, to three decimals. */
export function ffmpegLoudness(path) {
  const filter = 'ebur128=peak=true:metadata=1,ametadata=print:file=-';
  const text = execFileSync('ffmpeg', ['-v', 'error', '-i', path, '-af', filter, '-f', 'null', '-'], {
    encoding: 'utf8',
  });
  const last = (key) => Number([...text.matchAll(new RegExp(`r128\\.${key}=(\\S+)`, 'g'))].at(-1)[1]);
  return { integratedLufs: last('I'), truePeakDb: 20 * Math.log10(last('true_peak')) };
}

export function ffprobe(path) {
  const args = ['-v', 'error', '-show_format', '-show_streams', '-show_chapters', '-of', 'json', path];
  return JSON.parse(execFileSync('ffprobe', args, { encoding: 'utf8' }));
}

/** A control that cancels its job once the progress passes `fraction`. */
export function cancellingAt(fraction) {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: (progress) => progress > fraction && controller.abort() };
}
