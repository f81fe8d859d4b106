import type { ParamValues } from '../effects/parameters.ts';
import { tempoMapOf } from '../tempo/tempo-map.ts';
import { Clock } from '../graph/clock.ts';
import { AutomationCurve } from '../graph/curves.ts';
import { isModulated } from '../graph/lanes.ts';
import type { EffectPlan, Plan } from '../graph/plan-types.ts';
import { CacheEntry, digestOf } from './cache.ts';
import { stampOf } from './folders.ts';
import { ANSWER_SECONDS, PluginInstance, type Launch } from './instance.ts';
import type { Replies } from './protocol.ts';

/** How long a silence ends a tail. An echo may leave a long gap, and listening costs as much as rendering. */
const QUIET_SECONDS = { usual: 2, echo: 10 };
const ECHOING = /delay|echo|loop/i;

/** The values that the tail rings with: those that automation has reached at the end. */
function valuesAt({ params, automation }: EffectPlan, sampleRate: number, frame: number): ParamValues {
  const moved = Object.entries(automation).flatMap(([id, lane]) => {
    const points = isModulated(lane) ? lane.base : lane;
    return points ? [[id, new AutomationCurve(points, new Clock(sampleRate), null).valueAt(frame)]] : [];
  });
  return { ...params, ...(Object.fromEntries(moved) as ParamValues) };
}

type Probed = Replies['probe'];

const underWay = new Map<string, Promise<Probed>>();

async function measure(launch: Launch, values: ParamValues, bpm: number): Promise<Probed> {
  const { name, category } = launch.description;
  const quietSeconds = QUIET_SECONDS[ECHOING.test(`${name} ${category}`) ? 'echo' : 'usual'];
  const instance = new PluginInstance(launch);
  try {
    await instance.open(values);
    return await instance.host.ask('probe', [bpm, quietSeconds], ANSWER_SECONDS);
  } finally {
    await instance.end();
  }
}

/**
 * Measures a plug-in's latency and tail in a process of its own, so that the one that renders is untouched. The same
 * settings are measured only once.
 */
export function probePlugin(
  launch: Launch,
  effect: EffectPlan,
  plan: Plan,
  endFrame: number,
): Promise<Probed> {
  const { unit, description, settings, sampleRate } = launch;
  const values = valuesAt(effect, sampleRate, endFrame);
  const bpm = tempoMapOf(plan).slowestBpmFrom(endFrame);
  // A mono plug-in's copies are alike, so one will do.
  const channelCount = Math.min(launch.channelCount, Math.max(1, description.outputs));
  const files = Object.values(settings.files ?? {}).map(stampOf);
  const key = digestOf(
    JSON.stringify([unit, description.id, settings, files, sampleRate, channelCount, values, bpm]),
  );
  // Settings share a few hundred entries, so that the cache does not grow without end.
  const entry = new CacheEntry<{ key: string; probed: Probed }>(unit, `probe ${key.slice(0, 2)}`);
  const known = entry.read();
  if (known?.key === key) return Promise.resolve(known.probed);
  const probing =
    underWay.get(key) ??
    measure({ ...launch, channelCount }, values, bpm)
      .then((probed) => (entry.write({ key, probed }), probed))
      .finally(() => underWay.delete(key));
  underWay.set(key, probing);
  return probing;
}
