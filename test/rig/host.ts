// A host in this process, with settings of its own and the dummy device, and a window's view of it.
import { applyPatches, enablePatches } from 'immer';
import { expect, onTestFinished, vi } from 'vitest';
import { Host } from '../../main/host/host.ts';
import { loadSettings, saveSettings } from '../../main/host/settings.ts';
import { homeEnvironment, scratchFolder } from './tools.ts';

enablePatches();

export const until = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });

/** With a `card`, it uses that and not the dummy. */
export async function startHost(paths = [], home = scratchFolder(), { card, ...device } = {}) {
  for (const [name, value] of Object.entries({ ...card?.env, ...homeEnvironment(home) }))
    vi.stubEnv(name, value);
  const { device: output = 'dummy', manualOffsetFrames = 0 } = card ?? {};
  saveSettings({ device: { ...loadSettings().device, output, manualOffsetFrames, ...device } });
  const host = new Host();
  onTestFinished(() => host.close().finally(() => vi.unstubAllEnvs()));
  await host.start(paths);

  async function ask(method, params = {}) {
    const answer = await host.request(method, params);
    if ('error' in answer) throw new Error(answer.error);
    return answer.result;
  }
  const { state, session } = await ask('connect');
  const view = { host, home, ask, state, session, notices: [], growth: [], playheadFrame: 0 };
  host.subscribe((event) => {
    if (event.type === 'state') view.state = { ...view.state, ...event.changes };
    if (event.type === 'session') view.session = event.session;
    if (event.type === 'patches') view.session = applyPatches(view.session, event.patches);
    if (event.type === 'frame') view.playheadFrame = event.frame.playheadFrame;
    if (event.type === 'frame') view.growth.push(...event.frame.takes);
    if (event.type === 'notice') view.notices.push(event.text);
  });
  return view;
}

/** Gives a function that returns the workers of the latest engine, which has one track armed and little to render. */
export function watchWorkers() {
  const workers = [];
  const note = (worker) => workers.push(worker);
  process.on('worker', note);
  onTestFinished(() => process.off('worker', note));
  return () => {
    const [audio, disk, ahead, recorder] = workers.filter(({ threadId }) => threadId > 0).slice(-4);
    return { audio, disk, ahead, recorder };
  };
}
