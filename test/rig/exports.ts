// A small song for the tests of export.
import { join } from 'node:path';
import { makeProject, trackOf } from './projects.ts';
import { noise, sine } from './signals.ts';
import { ffmpegRead, scratchFolder } from './tools.ts';
import { exportSession } from '../../engine/offline/export/export-session.ts';

export const FLOAT = [{ container: 'wav', encoding: 'f32' }];
/** Of two gains and a sum in 32-bit floats. */
export const FLOAT_ERROR = 2 ** -23;
export const ECHO = { type: 'delay', params: { time: 0.05, feedback: 0.3, mix: 0.5 } };
export const stereo = [noise(40_000, { amplitude: 0.3 }), noise(40_000, { seed: 2, amplitude: 0.3 })];
export const mono = sine(440, 30_000, { amplitude: 0.4 });
export const outputPath = (name = 'mix.wav') => join(scratchFolder(), name);

export function song(json = {}, wide = {}, narrow = {}) {
  const tracks = [
    trackOf('Wide', 'wide.wav', { gainDb: -3, ...wide }),
    trackOf('Narrow', 'narrow.wav', narrow, { start: 15_000, offset: 1000, gainDb: -2 }),
  ];
  return makeProject({ tracks, ...json }, { 'wide.wav': stereo, 'narrow.wav': [mono] });
}

export async function exportFloats(project, options = {}) {
  const path = outputPath();
  const result = await exportSession(project, { path, formats: FLOAT, ...options });
  return { ...result, path, channels: ffmpegRead(result.files[0], 2) };
}
