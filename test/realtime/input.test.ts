// The input as the app and the command line use it, on a microphone that is a device of its own.
import { expect, it, onTestFinished } from 'vitest';
import { setMicrophoneRequest } from '../../engine/devices/permission.ts';
import { startHost, until } from '../rig/host.ts';
import { noiseProject, runCommand } from '../rig/live.ts';
import { standInCard } from '../rig/stand-in.ts';
import { homeEnvironment, scratchFolder } from '../rig/tools.ts';
import { ON_WALL_TIME } from '../rig/virtual-card.ts';

async function openStudio(card) {
  const { folder } = noiseProject(1, { tracks: [{ name: 'Mic' }] });
  const studio = await startHost([folder], undefined, { card, blockFrames: 1024 });
  await until(() => studio.state.device.state).toBe('running');
  const arm = (armed) => studio.ask('edit', { edit: { type: 'setStrip', strip: 'Mic', changes: { armed } } });
  return Object.assign(studio, { arm });
}

it(
  'opens after the permission is asked, only while armed or calibrating, and keeps its calibration',
  ON_WALL_TIME,
  async () => {
    const card = standInCard();
    const openWhenAsked = [];
    setMicrophoneRequest(async () => openWhenAsked.push(card.events().at(-1)));
    onTestFinished(() => setMicrophoneRequest(async () => undefined));
    const studio = await openStudio(card);
    expect([card.events(), openWhenAsked]).toEqual([['open output'], []]);

    const { latencyFrames } = await studio.ask('calibrate');
    expect(Math.abs(latencyFrames - 4800)).toBeLessThan(48);
    await until(() => card.events().at(-1)).toBe('close input');
    await studio.arm(true);
    await until(() => card.events().at(-1)).toBe('open input');
    await studio.ask('record');
    await studio.ask('stop');
    expect(studio.state.device).toMatchObject({ isCalibrated: true, roundTripFrames: latencyFrames });
    await studio.arm(false);
    await until(() => card.events().length).toBe(5);
    expect(card.events()).toEqual(['open output', 'open input', 'close input', 'open input', 'close input']);
    expect(openWhenAsked).toEqual(['open output', 'close input']);
  },
);

it(
  'that is busy is named, and taken up when it is free, with the output left alone',
  ON_WALL_TIME,
  async () => {
    const card = standInCard({ inputBusyFor: 3 });
    const studio = await openStudio(card);
    await studio.arm(true);
    await expect(studio.ask('record')).rejects.toThrow(/will not open.*no other program holds it/);
    expect(studio.state.device).toMatchObject({ state: 'running', inputChannels: 0 });
    await until(() => studio.state.device).toMatchObject({ inputChannels: 1, problem: null });
    expect(card.events()).toEqual(['open output', 'open input']);
  },
);

it('that gives only zeros makes record name the microphone permission', ON_WALL_TIME, async () => {
  const { folder } = noiseProject(0);
  const env = { ...standInCard().env, ...homeEnvironment(scratchFolder()) };
  const { status, stderr } = await runCommand(['record', folder, '--track', 'Mic', '--seconds', 3.2], env);
  expect([status, stderr]).toEqual([0, expect.stringContaining('microphone permission')]);
});
