// The app's host on the virtual card, whose input is its output: a take that is in time equals the backing.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startHost, until, watchWorkers } from '../rig/host.ts';
import { faultIn, noiseProject } from '../rig/live.ts';
import { ffmpegRead } from '../rig/tools.ts';
import { ON_WALL_TIME, startJackLoopback, startVirtualCard } from '../rig/virtual-card.ts';

const BLOCK_FRAMES = 256;
/** What was rendered ahead for a device that went away is not played, so sound is back this long after it. */
const RESUMING_FRAMES = 24_000;

let card;
beforeAll(async () => (card = await startJackLoopback({ periodFrames: BLOCK_FRAMES })));
afterAll(() => card.stop());

async function startPulse() {
  const pulse = await startVirtualCard();
  onTestFinished(() => pulse.stop());
  return pulse;
}

async function openStudio(json = {}, on = card) {
  const { folder, backing } = noiseProject(30, { tracks: [{ name: 'Mic', armed: true }], ...json });
  const view = await startHost([folder], undefined, { card: on, blockFrames: BLOCK_FRAMES });
  await until(() => view.state.device.state).toBe('running');
  return Object.assign(view, {
    folder,
    backing,
    mic: (index = 1) => view.session.tracks[index],
    untilFrame: (frame) => until(() => view.playheadFrame).toBeGreaterThan(frame),
    /** What is wrong with a clip, from the timeline frame `from`. */
    faultOf({ file, start, offset, length }, from = start, channelCount = 2, side = 0) {
      const [take] = ffmpegRead(join(folder, file), channelCount);
      expect(start + length).toBeGreaterThan(from);
      return faultIn(take.subarray(offset + from - start, offset + length), backing[side], from);
    },
  });
}

describe('recording', () => {
  it('keeps the checks waiting until the take has ended', async () => {
    const studio = await openStudio();
    await studio.ask('record');
    await until(() => studio.state.transport.state).toBe('recording');
    await studio.ask('edit', { edit: { type: 'setChecks', checks: [{ type: 'tags' }] } });
    await studio.untilFrame(studio.playheadFrame + 72_000);
    expect(studio.state.checks).toMatchObject({ isCurrent: false, results: [] });
    await studio.ask('stop');
    await expect.poll(() => studio.state.checks.results[0]?.failures.length, { timeout: 25_000 }).toBe(2);
  });

  it('is refused during a review, and is in time after one', async () => {
    const studio = await openStudio();
    await studio.ask('review', { speed: 2 });
    await studio.ask('play');
    await studio.untilFrame(40_000);
    await expect(studio.ask('record')).rejects.toThrow('Play is at 2×');
    await studio.ask('stop');
    await studio.ask('record');
    await until(() => studio.notices).toEqual(['The speed is back at 1×, for recording.']);
    await expect(studio.ask('review', { speed: 2 })).rejects.toThrow('normal speed');
    await studio.untilFrame(studio.state.transport.frame + 20_000);
    await studio.ask('stop');
    await until(() => studio.mic().clips.length).toBe(1);
    expect(studio.faultOf(studio.mic().clips[0])).toBeNull();
  });

  it('takes several tracks at once after a count-in, within the punch range', async () => {
    const studio = await openStudio({
      tracks: [0, 1].map((input) => ({ name: 'Mic', id: `mic${input}`, armed: true, inputs: [input] })),
      tempo: { bpm: 480 },
      metronome: { countInBars: 1 },
      punch: { enabled: true, start: 20_001, end: 30_002 },
    });
    await studio.ask('locate', { frame: 12_345 });
    await studio.ask('record');
    expect(studio.state.transport.state).toBe('count-in');
    await studio.untilFrame(50_000);
    expect(studio.state.transport).toMatchObject({
      state: 'recording',
      recordingSecondsLeft: expect.any(Number),
    });
    await studio.ask('stop');
    for (const side of [0, 1]) {
      const { clips } = studio.mic(1 + side);
      expect(clips).toMatchObject([{ file: `audio/Mic ${1 + side}.wav`, start: 20_001, length: 10_001 }]);
      expect(studio.faultOf(clips[0], 20_001, 1, side)).toBeNull();
    }
    expect(studio.state.history.labels).toEqual([expect.stringMatching(/^Record · /)]);
  });

  it('takes notes along with audio, and a key sounds within a few blocks of the frame that it is put on', async () => {
    const instrument = { type: 'synth', params: { release: 0.005 } };
    const studio = await openStudio({
      tracks: [
        { name: 'Mic', armed: true },
        { name: 'Keys', armed: true, instrument },
      ],
    });
    await studio.ask('edit', {
      edit: { type: 'setStrip', strip: studio.mic(0).id, changes: { mute: true } },
    });
    await studio.ask('record');
    for (let count = 0; count < 4; count++) {
      await studio.untilFrame(studio.playheadFrame + 9000);
      await studio.ask('playNotes', { messages: [[0x90, 60, 100]] });
      await studio.untilFrame(studio.playheadFrame + 5000);
      await studio.ask('playNotes', { messages: [[0x80, 60, 0]] });
    }
    await studio.ask('stop');
    const [{ file, start }] = studio.mic().clips;
    const [take] = ffmpegRead(join(studio.folder, file), 2);
    const delays = studio
      .mic(2)
      .noteClips[0].notes.map(({ beat }) =>
        take.subarray(Math.round(24_000 * beat) - start).findIndex((sample) => sample !== 0),
      );
    expect(delays.filter((frames) => frames > 0)).toHaveLength(4);
    // The least, since this thread may be held up between reading the clock and passing the key on.
    expect(Math.min(...delays)).toBeLessThan(5 * BLOCK_FRAMES);
  });

  it('puts each turn of a loop in a lane, after a punch-in during play', async () => {
    const studio = await openStudio({ loop: { enabled: true, start: 10_007, end: 31_000 } });
    await studio.ask('play');
    await studio.untilFrame(15_000);
    await studio.ask('record');
    const isFirstOfPass = ({ firstBin, peaks }) => firstBin === 0 && peaks.length > 0;
    await until(() => studio.growth.filter(isFirstOfPass).length).toBeGreaterThan(3);
    await studio.ask('punchOut');
    expect(studio.state.transport.state).toBe('playing');
    const { takes } = studio.mic();
    expect(takes.slice(1, 3)).toMatchObject(Array(2).fill({ start: 10_007, length: 20_993 }));
    expect(studio.faultOf(takes[1]) ?? studio.faultOf(takes[2])).toBeNull();
  });

  it('captures after the fact, at the place where it was played', async () => {
    const studio = await openStudio();
    await studio.ask('locate', { frame: 100_003 });
    await studio.ask('play');
    await studio.untilFrame(140_000);
    await studio.ask('stop');
    await studio.ask('captureRecent');
    const [clip] = studio.mic().clips;
    expect([clip.start, studio.faultOf(clip)]).toEqual([100_003, null]);
  });

  it('does not capture a take again, unless it has been undone', async () => {
    const studio = await openStudio();
    await studio.ask('record');
    await studio.untilFrame(20_000);
    await studio.ask('stop');
    await studio.ask('captureRecent');
    expect(studio.state.history.labels).toEqual([expect.stringMatching(/^Record · /)]);
    expect(studio.notices.at(-1)).toMatch(/nothing to capture/);
    await studio.ask('undo');
    await studio.ask('captureRecent');
    expect(studio.faultOf({ ...studio.mic().clips[0], length: 15_000 })).toBeNull();
  });

  it('takes in a track that is armed on the way, in time and in the same undo step', async () => {
    const studio = await openStudio({
      tracks: [
        { name: 'Mic', armed: true, inputs: [0] },
        { name: 'Late', inputs: [1] },
        { name: 'Nowhere', inputs: [7] },
      ],
    });
    await studio.ask('record');
    await studio.untilFrame(20_000);
    for (const track of ['Late', 'Nowhere'])
      await studio.ask('edit', { edit: { type: 'setStrip', strip: track, changes: { armed: true } } });
    await studio.untilFrame(60_000);
    await studio.ask('stop');
    const [clip] = studio.mic(2).clips;
    expect(clip.start).toBeGreaterThan(5000);
    expect(studio.faultOf(clip, clip.start + 4096, 1, 1)).toBeNull();
    expect(studio.state.history.labels.filter((label) => label.startsWith('Record'))).toHaveLength(1);
    expect(studio.notices).toEqual([expect.stringMatching(/"Nowhere" is not being recorded.*input 8/)]);
  });

  it('keeps a take that ends before the punch range in a lane, and refuses one that starts after it', async () => {
    const studio = await openStudio({ punch: { enabled: true, start: 480_000, end: 490_000 } });
    await studio.ask('record');
    await studio.untilFrame(15_000);
    await studio.ask('stop');
    expect(studio.mic()).toMatchObject({ clips: [], takes: [{ start: 0 }] });
    expect(studio.notices.at(-1)).toMatch(/never reached the punch range/);
    await studio.ask('locate', { frame: 490_000 });
    await expect(studio.ask('record')).rejects.toThrow('past the punch range');
  });

  it('refuses a change of rate in a batch, and keeps the take in place through one made by hand', async () => {
    const studio = await openStudio();
    await studio.ask('locate', { frame: 480_000 });
    await studio.ask('record');
    await studio.untilFrame(500_000);
    const edit = { type: 'batch', label: 'Rate', edits: [{ type: 'setSampleRate', sampleRate: 96_000 }] };
    await expect(studio.ask('edit', { edit })).rejects.toThrow('Stop recording');
    const file = join(studio.folder, 'session.json');
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), sampleRate: 96_000 }));
    await until(() => studio.mic().clips).toHaveLength(1);
    const [{ file: take, start, length }] = studio.mic().clips;
    expect([start, length]).toEqual([960_000, 2 * ffmpegRead(join(studio.folder, take), 2)[0].length]);
    expect(studio.notices.join()).toMatch(/sample rate was changed/);
  });

  it('carries on when the sound server ends and comes back, with the gap marked and the rest in time', async () => {
    const studio = await openStudio();
    await studio.ask('record');
    await studio.untilFrame(30_000);
    await card.stop();
    await until(() => studio.state.device.state).toBe('lost');
    expect(studio.session.markers[0].name).toBe('Device lost');
    await card.start();
    await until(() => studio.state.device.state).toBe('running');
    const backAt = studio.session.markers.find(({ name }) => name === 'Device back').at + RESUMING_FRAMES;
    await studio.untilFrame(backAt + 30_000);
    await studio.ask('stop');
    const [clip, ...others] = studio.mic().clips;
    expect([clip.start, others, studio.faultOf(clip, backAt)]).toEqual([0, [], null]);
    expect(studio.faultOf({ ...clip, length: 10_000 })).toBeNull();
  });

  it('survives the crash of each worker', async () => {
    const latestWorkers = watchWorkers();
    const studio = await openStudio();
    const { audio, disk, recorder } = latestWorkers();
    await studio.ask('record');
    await studio.untilFrame(30_000);
    await Promise.all([audio.terminate(), disk.terminate()]);
    expect(studio.state.device.state).toBe('restarting');
    await studio.ask('exportAudio', {
      options: { path: join(studio.folder, 'mix.wav'), span: { start: 0, end: 99 } },
    });
    await until(() => studio.state.device.state).toBe('running');
    await sleep(100);
    const backAt = studio.playheadFrame + RESUMING_FRAMES;
    await studio.untilFrame(backAt + 30_000);
    await recorder.terminate();
    await until(() => studio.state.transport.state).toBe('stopped');
    const [clip, ...others] = studio.mic().clips;
    expect([clip.start, others, studio.faultOf(clip, backAt)]).toEqual([0, [], null]);
    expect(studio.notices.at(-1)).toMatch(/Recording stopped.*is kept/);
  });
});

describe('the device, on PulseAudio', ON_WALL_TIME, () => {
  it('changes its block size and rate while the app is open', async () => {
    const studio = await openStudio({}, await startPulse());
    await studio.ask('changeSettings', {
      device: { ...studio.state.settings.device, blockFrames: 1024, manualOffsetFrames: 7 },
    });
    expect(studio.state.device).toMatchObject({ state: 'running', blockFrames: 1024 });
    expect(studio.state.device.roundTripFrames % 1024).toBe(7);
    await studio.ask('openSession', { path: noiseProject(1, { sampleRate: 44_100 }).folder });
    await until(() => studio.state.device).toMatchObject({ state: 'running', sampleRate: 44_100 });
    await studio.ask('play');
    await studio.untilFrame(5000);
  });

  it('is taken up when it appears after the start', async () => {
    const pulse = await startPulse();
    await pulse.stop();
    const view = await startHost([], undefined, { card: pulse, blockFrames: 1024 });
    await until(() => view.state.device).toMatchObject({ state: 'dummy', problem: expect.any(String) });
    await pulse.start();
    await until(() => view.state.device).toMatchObject({ state: 'running', name: 'pulse', problem: null });
  });
});
