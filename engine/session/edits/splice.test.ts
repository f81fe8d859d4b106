import { expect, test } from 'vitest';
import { parseSession } from '../parse.ts';
import { applyEdit } from './apply.ts';

test('a splice keeps its clip whole: within a fade, and when the clip follows a new tempo', () => {
  const clips = [{ id: 'c', file: 'a.wav', length: 96_000, fadeIn: 30_000, gainDb: -3, bpm: 120 }];
  const splice = { type: 'spliceClips', clips: ['c'], start: 24_000, end: 48_000, file: 'b.wav', offset: 7 };
  const spliced = applyEdit(parseSession({ version: 1, tracks: [{ name: 'T', clips }] }), splice);
  expect(spliced.tracks[0].clips).toMatchObject([
    { id: 'c', file: 'a.wav', length: 24_000 },
    { file: 'b.wav', name: 'a', offset: 7, gainDb: -3, fadeIn: 6000, fadeInBefore: 24_000 },
    { file: 'a.wav', offset: 48_000 },
  ]);
  const slower = applyEdit(spliced, { type: 'setTempo', changes: { bpm: 60 } });
  expect(slower.tracks[0].clips.flatMap(({ start, length }) => [start, start + length])).toEqual([
    0, 48_000, 48_000, 96_000, 96_000, 192_000,
  ]);
});
