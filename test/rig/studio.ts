// The whole app but its window, in a process of its own, on the virtual card.
import { connectTo, startServer } from './server.ts';
import { homeEnvironment, scratchFolder } from './tools.ts';
import { waitUntil } from './virtual-card.ts';

/** `frame` is the latest meter frame. */
export async function startStudio(card, folder, blockFrames, extraEnv = {}) {
  const { PULSE_SERVER, JACK_DEFAULT_SERVER, XDG_RUNTIME_DIR } = card.env;
  const { XDG_DATA_HOME } = homeEnvironment(scratchFolder());
  const env = { PULSE_SERVER, JACK_DEFAULT_SERVER, XDG_RUNTIME_DIR, XDG_DATA_HOME, ...extraEnv };
  const studio = await startServer(folder, {
    settings: { device: { output: card.device, blockFrames } },
    env,
  });
  studio.request = await connectTo(
    studio.url,
    (event) => event.type === 'frame' && (studio.frame = event.frame),
  );
  studio.view = () => studio.request('connect');
  await waitUntil(async () => (await studio.view()).state.device.state === 'running', 'the device');
  return studio;
}
