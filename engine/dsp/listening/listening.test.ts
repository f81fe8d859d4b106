import { describe, expect, test } from 'vitest';
import { babble, drumBeat } from '../../../test/rig/performances.ts';
import { noise, sine } from '../../../test/rig/signals.ts';
import { allocateChannels, withScratchMemory } from '../../kernels/memory.ts';
import { FetchedAudio, seekable } from './held-audio.ts';
import { PitchFinder } from './pitch-finder.ts';
import { TempoFinder } from './tempo-finder.ts';

function tempoOf(channels, sampleRate = 48000) {
  return withScratchMemory(() => {
    const finder = new TempoFinder(sampleRate);
    const held = allocateChannels(channels.length, channels[0].length);
    held.forEach((channel, index) => channel.set(channels[index]));
    finder.write(held, channels[0].length);
    return finder.tempoBpm;
  });
}

describe('the tempo', () => {
  test.each([40, 56, 87.3, 133.33, 174, 215])('of a click at %f is its own rate', (bpm) => {
    const clicks = noise(12 * 48000).map(
      (sample, frame) => sample * Math.exp(-(frame % (2_880_000 / bpm)) / 300),
    );
    expect(Math.abs(tempoOf([clicks]) - bpm)).toBeLessThan(0.1);
  });

  test.each([
    [92, 12, 0],
    [128, 4, 0],
    [141.5, 12, 0],
    [104, 20, 12],
  ])('of a drum beat at %f for %i s, %i ms loose, is that of its kick and snare', (bpm, seconds, looseMs) => {
    expect(Math.abs(tempoOf([drumBeat(bpm, seconds, { looseMs }).samples]) - bpm)).toBeLessThan(0.3);
  });

  test('is found at another rate, with the sides in opposite phase', () => {
    const { samples } = drumBeat(120, 8);
    expect(tempoOf([samples, samples.map((sample) => -sample)], 44100)).toBeCloseTo((120 * 44100) / 48000, 1);
  });

  test.each([
    ['nothing', () => new Float32Array(0)],
    ['silence', () => new Float32Array(200_000)],
    ['a low tone', () => sine(55, 500_000)],
    ['noise', () => noise(500_000)],
    ['talk', () => babble(15)],
  ])('of %s is null', (_, make) => expect(tempoOf([make()])).toBeNull());
});

test.each([70, 110, 261.6, 880, 1350])('a pitch of %f Hz is found within 3 cents', (hz) => {
  const tone = sine(hz, 8000).map((sample) => Math.tanh(4 * sample + 0.5) - 0.3);
  const found = new PitchFinder(48000, 1).pitchAt(new FetchedAudio(seekable([tone], 48000), 4096), 4000);
  expect(Math.abs(1200 * Math.log2(found / hz))).toBeLessThan(3);
});
