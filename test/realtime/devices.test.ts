// Watching for devices, and the library's stream with a callback of the caller's.
import { expect, onTestFinished, test } from 'vitest';
import { startProgram } from '../rig/aucat.ts';
import { cliPath, libraryUrl, scratchFolder } from '../rig/tools.ts';
import { startJackLoopback, waitUntil } from '../rig/virtual-card.ts';

function startNode(args, env) {
  const run = Object.assign(startProgram(scratchFolder(), process.execPath, args, env), { lines: [] });
  let text = '';
  run.child.stdout.on('data', (more) => (run.lines = (text += more).split('\n').slice(0, -1)));
  return run;
}

test('a callback hears its own output after the stated round trip, and both it and a watch see the server go', async () => {
  const jack = await startJackLoopback({ periodFrames: 1024 });
  onTestFinished(() => jack.stop());
  const watcher = startNode([cliPath, 'devices', '--watch', '--json'], jack.env);
  const events = () => watcher.lines.map((line) => JSON.parse(line));
  const sees = (type) =>
    waitUntil(
      () => events().some((event) => event.type === type && event.device.id === 'jack:loopback'),
      type,
    );
  const script = `
    import { openCallbackStream } from '${libraryUrl}';
    const options = { output: 'loopback', inputChannels: 2, leadMs: 400 };
    const delays = new Set();
    let heard = 0;
    const stream = await openCallbackStream({
      ...options,
      process({ frame, frames, input, output }) {
        for (let index = 0; index < frames; index++) {
          output[1][index] = (frame + index + 1) / 2 ** 20;
          if (input[1][index] !== 0 && ++heard) delays.add(frame + index + 1 - input[1][index] * 2 ** 20);
        }
        if (heard > 10000) stream.close();
      },
    });
    await stream.closed;
    console.log([...delays].map((delay) => delay - stream.roundTripFrames).join());
    const failure = (more) => openCallbackStream({ ...options, process() {}, ...more }).then(({ closed }) => closed).catch(({ message }) => console.log(message));
    await failure({ outputChannels: 3 });
    await failure({ process() { throw new Error('Mine.'); } });
    await failure({ process: ({ frame }) => frame === 0 && console.log('running') });`;
  const caller = startNode(['--input-type=module', '-e', script], jack.env);
  await waitUntil(() => (caller.lines.length === 4 && events().length > 0) || caller.stderr, 'the streams');
  await jack.stop();
  expect([await caller.status, caller.stderr]).toEqual([0, '']);
  expect(caller.lines).toEqual([
    String(jack.manualOffsetFrames),
    '"loopback" has 2 output channels, not 3.',
    'Mine.',
    'running',
    'The audio device has gone away.',
  ]);

  await sees('removed');
  await jack.start();
  await sees('added');
  expect(events()[0]).toMatchObject({ type: 'listed' });
  expect(await watcher.end()).toBe(0);
});
