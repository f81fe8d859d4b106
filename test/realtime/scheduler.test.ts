// Real threads on the JACK loopback, whose input is its output: a take that is in time equals what was played.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadSession } from '../../engine/store/load.ts';
import { startHost, until, watchWorkers } from '../rig/host.ts';
import { faultIn, noiseProject, sizeOf, startCommand, untilRecorded } from '../rig/live.ts';
import { ffmpegRead } from '../rig/tools.ts';
import { startJackLoopback } from '../rig/virtual-card.ts';

describe.each([128, 256])('at %i frames', (blockFrames) => {
  let card;
  beforeAll(async () => (card = await startJackLoopback({ periodFrames: blockFrames })));
  afterAll(() => card.stop());

  /** Records an overdub, and stops the whole process for a while when it is a second long. */
  async function overdubThroughStall(stallMs, seconds) {
    const effects = [{ type: 'reverb' }, { type: 'limiter' }];
    const { folder, backing } = noiseProject(seconds, { tracks: [{ name: 'Idle', effects }] });
    const path = join(folder, 'audio/Mic 1.wav');
    const flags = [
      '--device',
      card.device,
      '--block',
      blockFrames,
      '--latency',
      blockFrames,
      '--seconds',
      seconds,
    ];
    const { child, ended } = startCommand(['record', folder, '--track', 'Mic', ...flags], card.env);
    await untilRecorded(path, 1);
    child.kill('SIGSTOP');
    const stallFrame = Math.floor(sizeOf(path) / 8);
    // A timer could overshoot by as much again.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, stallMs);
    child.kill('SIGCONT');
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
    const { tracks, markers } = loadSession(folder).session;
    expect([tracks.at(-1).clips, markers]).toMatchObject([[{ start: 0, length: seconds * 48_000 }], []]);
    return { take: ffmpegRead(path, 2)[0], played: backing[0], stallFrame };
  }

  it('a stall of 50 ms costs neither playback nor the take a frame', async () => {
    const { take, played } = await overdubThroughStall(50, 2);
    expect(faultIn(take, played)).toBeNull();
  });

  it('after a stall of 2 s the take is whole and in time, and playback has come back in time', async () => {
    const { take, played, stallFrame } = await overdubThroughStall(2000, 4.5);
    const backFrame = stallFrame + 2.75 * 48_000;
    expect(take.every((sample, frame) => sample === 0 || sample === played[frame])).toBe(true);
    expect(faultIn(take.subarray(0, stallFrame), played)).toBeNull();
    expect(faultIn(take.subarray(backFrame), played, backFrame)).toBeNull();
  });

  async function openStudio(tracks) {
    const { folder, backing } = noiseProject(30, {
      tracks: [{ name: 'Mic', armed: true, inputs: [0] }, ...tracks],
    });
    const view = await startHost([folder], undefined, { card, blockFrames });
    await until(() => view.state.device.state).toBe('running');
    const untilFrame = (frame) => until(() => view.playheadFrame).toBeGreaterThan(frame);
    const edit = (edit) => view.ask('edit', { edit });
    const take = (index = 1) => ffmpegRead(join(folder, view.session.tracks[index].clips[0].file), 1)[0];
    return Object.assign(view, { played: backing[0], untilFrame, edit, take });
  }

  it('three long filters that are added during play hold up neither the disk nor a fader', async () => {
    const studio = await openStudio([{ name: 'Other', output: null }]);
    await studio.ask('record');
    await studio.untilFrame(10_000);
    for (const frequency of [500, 1000, 2000])
      await studio.edit({
        type: 'addEffect',
        strip: 'Other',
        effect: { type: 'fir', params: { frequency, taps: 2047 } },
      });
    await studio.edit({ type: 'setParam', strip: 'Backing', param: 'gainDb', value: -144 });
    const editFrame = studio.playheadFrame;
    await studio.untilFrame(editFrame + 110_000);
    await studio.ask('stop');
    const take = studio.take();
    const lastSound = take.findLastIndex((sample) => sample !== 0);
    expect(lastSound).toBeLessThan(editFrame + 24_000);
    expect([faultIn(take.subarray(0, lastSound - 1100), studio.played), studio.notices]).toEqual([null, []]);
  });

  it('a thread of the pool that dies is reported, and its tracks come back in time', async () => {
    const latestWorkers = watchWorkers();
    const studio = await openStudio([]);
    await studio.ask('record');
    await studio.untilFrame(20_000);
    await latestWorkers().ahead.terminate();
    await until(() => studio.notices).toEqual([expect.stringMatching(/rendering thread stopped/)]);
    await sleep(1500);
    const backFrame = studio.playheadFrame;
    await studio.untilFrame(backFrame + 20_000);
    await studio.ask('stop');
    expect(faultIn(studio.take().subarray(backFrame), studio.played, backFrame)).toBeNull();
  });
});
