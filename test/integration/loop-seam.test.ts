// A loop that is seamless at its own rate is seamless at another.
import { expect, test } from 'vitest';
import { convertFile } from '../../engine/offline/convert.ts';
import { exportSession } from '../../engine/offline/export/export-session.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { newPath, readAll, worstDifference, writeAll } from '../rig/audio-files.ts';
import { scratchFolder } from '../rig/tools.ts';

const cosine = (frames, rate) =>
  Float32Array.from({ length: frames }, (_, frame) => 0.5 * Math.cos((2 * Math.PI * 300 * frame) / rate));
const original = (frames, metadata) =>
  writeAll('wav', [cosine(frames, 44_100), cosine(frames, 44_100)], {
    sampleRate: 44_100,
    encoding: 'f32',
    metadata,
  });

test.each([147, 22_050, 88_200])(
  'a clip that loops all %i frames of a file, from a new cache and from the same',
  async (frames) => {
    const end = (frames * 160) / 147;
    const clips = [{ file: await original(frames), loop: { start: 0, end }, length: 200_000 }];
    const target = {
      session: parseSession({ version: 1, tracks: [{ name: 'A', clips }] }),
      folder: scratchFolder(),
    };
    for (const path of [newPath('wav'), newPath('wav')]) {
      await exportSession(target, { path, threads: 1 });
      expect(
        worstDifference((await readAll(path)).channels, Array(2).fill(cosine(200_000, 48_000))),
      ).toBeLessThan(1e-5);
    }
  },
);

test.each([0, 14_700])(
  "a converted file whose sampler's loop runs from frame %i to its end",
  async (startFrame) => {
    const path = newPath('wav');
    await convertFile(await original(22_050, { loops: [{ startFrame, endFrame: 22_050 }] }), path, {
      sampleRate: 48_000,
    });
    const { channels, info } = await readAll(path);
    const [loop] = info.loops;
    expect([info.frames, loop]).toEqual([24_000, { startFrame: (startFrame * 160) / 147, endFrame: 24_000 }]);
    expect(
      worstDifference(
        [channels[0].subarray(loop.startFrame)],
        [cosine(24_000, 48_000).subarray(loop.startFrame)],
      ),
    ).toBeLessThan(1e-5);
  },
);
