// The driver behind `AudioStream`. Each frame of output names itself, so the input says what became of it.
import { spawn } from 'node:child_process';
import { getPriority, setPriority } from 'node:os';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { openAudioStream } from '../../engine/devices/audio.ts';
import { raisePriority } from '../../engine/threads/priority.ts';
import { startBareCallback } from '../rig/native.ts';
import { amplitudeAt } from '../rig/signals.ts';
import { standInCard } from '../rig/stand-in.ts';
import { ON_WALL_TIME, startJackLoopback, startVirtualCard, waitUntil } from '../rig/virtual-card.ts';

const RATE = 48_000;
const NAMES = 2 ** 20;
/** Long, so that a busy machine makes no output late. */
const LEAD_FRAMES = 1.9 * RATE;

// This thread stands in for the audio worker.
raisePriority();

afterAll(() => {
  vi.unstubAllEnvs();
  setPriority(Math.max(0, getPriority()));
});

async function run(card, { isSilent = false, ...request } = {}) {
  vi.unstubAllEnvs();
  for (const [name, value] of Object.entries(card.env)) vi.stubEnv(name, value);
  const shape = { sampleRate: RATE, blockFrames: 256, inputChannels: 2, outputChannels: 2 };
  const stream = await openAudioStream({ output: card.device, input: null, ...shape, ...request });
  const output = new Float32Array(2 * LEAD_FRAMES);
  const heard = new Float32Array(NAMES);
  const seen = { stream, heard, frame: 0, gaps: [], lateFrames: 0, problems: [], skips: 0 };
  let written = 0.75 * RATE;
  function reach(frame, frames) {
    if (frame !== seen.frame) seen.skips++;
    seen.frame = frame + frames;
    const count = Math.min(LEAD_FRAMES, seen.frame + LEAD_FRAMES - written);
    for (let index = 0; index < count; index++) output[2 * index] = (written + index) / NAMES;
    if (!isSilent) stream.write(written, output, count);
    written += count;
  }
  stream.start({
    advance(frame, input, frames) {
      const stride = stream.format.inputChannels;
      for (let index = 0; stride > 0 && index < frames; index++) heard[frame + index] = input[index * stride];
      reach(frame, frames);
    },
    gap(frame, frames) {
      seen.gaps.push({ frame, frames });
      reach(frame, frames);
    },
    late: (frames) => (seen.lateFrames += frames),
    inputChanged: () => seen.problems.push(stream.format.inputProblem),
    lost: () => seen.problems.push('lost'),
  });
  reach(0, 0);
  const delayAt = (seconds) => seconds * RATE - heard[seconds * RATE] * NAMES;
  return Object.assign(seen, {
    delayAt,
    /** How far the round trip is from what the stream reports. */
    errorAt: (seconds) => Math.abs(delayAt(seconds) - stream.roundTripFrames),
    until: (seconds) => waitUntil(() => seen.frame > seconds * RATE, `${seconds} s of the stream`),
    async end(seconds) {
      await seen.until(seconds).finally(() => stream.close());
      expect(seen.skips).toBe(0);
    },
    delaysIn: (from, to) => [
      ...new Set(heard.subarray(from * RATE, to * RATE).map((name, at) => from * RATE + at - name * NAMES)),
    ],
  });
}

/** The largest step from one sample to the next, beside the ramp's own, in frames. */
const roughness = (heard, from, to) =>
  heard
    .subarray(from * RATE, to * RATE)
    .reduce(
      (most, name, at, all) => (at ? Math.max(most, Math.abs((name - all[at - 1]) * NAMES - 1)) : 0),
      0,
    );

describe('with two clocks', ON_WALL_TIME, () => {
  it.each([{ outputRate: 44_100, inputRate: 96_000 }, { inputRate: 16_000 }])(
    'converts %o, in time, and takes a flag at the start for no fault',
    async (scene) => {
      const seen = await run(standInCard(scene));
      await seen.end(2);
      expect([seen.gaps, seen.lateFrames, seen.stream.roundTripFrames]).toEqual([[], 0, 4800]);
      expect(seen.errorAt(1.5)).toBeLessThan(24);
      expect(roughness(seen.heard, 1, 2)).toBeLessThan(0.2);
    },
  );

  it.concurrent.each([1000, -1000])(
    'follows a drift of %i parts in a million without a step',
    async (driftPpm) => {
      const seen = await run(standInCard({ driftPpm }));
      await seen.end(5.1);
      // Left alone it would be 250 frames out by now.
      expect(seen.errorAt(5)).toBeLessThan(130);
      expect(seen.gaps).toEqual([]);
      expect(roughness(seen.heard, 1, 5)).toBeLessThan(0.2);
    },
  );
});

describe.concurrent('with two devices', ON_WALL_TIME, () => {
  it.each(['inputLosesAt', 'outputLosesAt'])(
    'marks a loss with no flag (%s), and is in time after',
    async (when) => {
      const seen = await run(standInCard({ [when]: 1.5 }));
      await seen.end(3.1);
      expect(seen.gaps.length).toBeGreaterThan(0);
      expect(seen.gaps.filter(({ frame }) => frame < RATE || frame > 2 * RATE)).toEqual([]);
      // The input is whole when only the output broke up.
      expect(seen.gaps.some(({ frames }) => frames > 0)).toBe(when === 'inputLosesAt');
      expect(seen.errorAt(3)).toBeLessThan(24);
    },
  );

  it('opens the input only while it is wanted, with the same round trip, and never touches the output', async () => {
    const card = standInCard();
    const seen = await run(card, { inputChannels: 0 });
    expect(card.events()).toEqual(['open output']);
    for (const [turn, channelCount] of [2, 0, 2].entries()) {
      seen.stream.setInput(channelCount);
      await waitUntil(() => seen.problems.length > turn, 'the answer');
      expect(seen.stream.format.inputChannels).toBe(Math.min(1, channelCount));
      const seconds = Math.ceil(seen.frame / RATE + 0.3);
      await seen.until(seconds + 0.01);
      if (channelCount > 0) expect(seen.errorAt(seconds)).toBeLessThan(24);
    }
    expect(card.events()).toEqual(['open output', 'open input', 'close input', 'open input']);
    await seen.end(3);
    const played = await card.played();
    expect(roughness(played.subarray(played.findIndex(Boolean)), 0, 2)).toBe(0);
  });

  it.each([
    [{ inputBusyFor: 99 }, /"Microphone "USB"" will not open \(Device unavailable\)\. Check that/],
    [{ inputEndsAt: 0.6 }, /has stopped\. Check that/],
  ])('plays on when the input fails (%o), and says what to do', async (scene, message) => {
    const card = standInCard(scene);
    const seen = await run(card);
    await seen.end(3);
    expect(seen.stream.format).toMatchObject({
      inputChannels: 0,
      inputProblem: expect.stringMatching(message),
    });
    const played = await card.played();
    expect(roughness(played.subarray(played.findIndex(Boolean)), 0, 2)).toBe(0);
  });

  it('warns of an input of pure zeros, until it has a sound', async () => {
    const seen = await run(standInCard(), { isSilent: true });
    await waitUntil(() => seen.problems.length > 0, 'the warning');
    seen.stream.write(seen.frame + RATE / 2, new Float32Array(200).fill(0.1), 100);
    await waitUntil(() => seen.problems.length > 1, 'its end');
    await seen.end(0);
    expect(seen.problems).toEqual([expect.stringContaining('microphone permission'), null]);
  });

  it('monitors across rates and drift by itself, and fades in', async () => {
    const card = standInCard({ inputRate: 44_100, driftPpm: 200, toneHz: 1000 });
    const seen = await run(card, { isSilent: true });
    seen.stream.setMonitor([{ input: 0, output: 0, gain: 0.5 }]);
    await seen.end(2);
    const played = await card.played();
    const start = played.findIndex(Boolean);
    expect(Math.max(...played.subarray(start, start + 48).map(Math.abs))).toBeLessThan(0.125);
    // A callback that the machine holds up is silence to the monitor, so most stretches are judged, not all.
    const levels = Array.from({ length: 15 }, (_, tenth) =>
      amplitudeAt(played.subarray(start + 4800 * (tenth + 1), start + 4800 * (tenth + 2)), 1000),
    );
    expect(levels.sort()[7]).toBeCloseTo(0.25, 2);
  });
});

describe('on JACK', () => {
  async function startJack(options) {
    const jack = await startJackLoopback(options);
    onTestFinished(() => jack.stop());
    return jack;
  }

  it("holds 64 frames beside two busy processes, as Wavedesk, within a block of a bare callback's round trip", async () => {
    const jack = await startJack({ periodFrames: 64 });
    const bare = await startBareCallback(jack, 64);
    const seen = await run(jack);
    const busy = [0, 1].map(() => spawn('sh', ['-c', 'while :; do :; done']));
    for (const { pid } of busy) setPriority(pid, Math.max(0, getPriority(pid)));
    onTestFinished(() => busy.forEach((child) => child.kill('SIGKILL')));
    expect(jack.tool('jack_lsp').stdout).toContain('Wavedesk:out_0');
    await seen.end(3);
    const floor = await bare.stop();
    expect([seen.delaysIn(1, 3).slice(0, 3), seen.gaps, seen.lateFrames]).toEqual([[64], [], 0]);
    expect(64 + seen.stream.minLeadFrames).toBeLessThanOrEqual(floor.roundTripFrames + 64);
  });

  it('loses no input while this thread stands still for longer than the output lasts', async () => {
    const seen = await run(await startJack({ periodFrames: 2048, channelCount: 8 }), { isSilent: true });
    await seen.until(0.1);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);
    await seen.end(2.7);
    expect([seen.gaps, seen.problems.includes('lost')]).toEqual([[], false]);
  });

  it('monitors within the cycle', async () => {
    const seen = await run(await startJack({ periodFrames: 128 }), { isSilent: true });
    seen.stream.setMonitor([{ input: 0, output: 0, gain: 0.5 }]);
    seen.stream.write(RATE / 2, Float32Array.of(1, 0), 1);
    await seen.end(0.6);
    expect([1, 2, 3].map((turn) => seen.heard[RATE / 2 + 128 * turn])).toEqual([1, 0.5, 0.25]);
  });
});

describe('on PulseAudio', ON_WALL_TIME, () => {
  it('is called Wavedesk, and has no input stream until one is wanted', async () => {
    const card = await startVirtualCard({ isPlain: true });
    onTestFinished(() => card.stop());
    const seen = await run(card, { blockFrames: 2048, inputChannels: 0 });
    expect(card.list('sink-inputs')).toContain('application.name = "Wavedesk"');
    expect(card.list('source-outputs')).toBe('');
    seen.stream.setInput(2);
    await waitUntil(() => seen.problems.length > 0, 'the input');
    expect(card.list('source-outputs')).toContain('application.name = "Wavedesk"');
    await seen.end(0);
  });
});
