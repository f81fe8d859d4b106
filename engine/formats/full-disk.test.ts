import { expect, test, vi } from 'vitest';
import { newPath, readAll, run, tones, worstDifference } from '../../test/rig/audio-files.ts';
import { WavedeskError } from '../errors.ts';
import { createAudioWriter } from './create.ts';
import { Sink } from './io/sink.ts';

test.each([5000, 5001, 5002, 5003])(
  'a take on a disk with room for %i bytes keeps its whole frames',
  async (room) => {
    const { writeAt } = Sink.prototype;
    const disk = vi.spyOn(Sink.prototype, 'writeAt').mockImplementation(function (
      position,
      bytes,
      length = bytes.length,
    ) {
      writeAt.call(this, position, bytes, Math.min(length, room - position));
      if (position + length > room) throw new WavedeskError('the disk is full');
    });
    try {
      const path = newPath('wav');
      const writer = await createAudioWriter(path, { sampleRate: 48000, channelCount: 1, inPlace: true });
      expect(() => writer.write(tones(1), 5001)).toThrow('full');
      expect(() => writer.write(tones(1), 1)).toThrow('full');
      writer.finish();
      const { channels, frames, warnings } = await readAll(path);
      expect([frames, warnings, run('sox', path, '-n').complaints]).toEqual([writer.framesWritten, [], '']);
      expect(frames).toBeGreaterThan(1400);
      expect(worstDifference(channels, tones(1, frames))).toBeLessThan(1e-7);
    } finally {
      disk.mockRestore();
    }
  },
);
