import type { ParamValues } from '../effects/parameters.ts';
import { tempoMapOf } from '../tempo/tempo-map.ts';
import { Clock } from '../graph/clock.ts';
import { AutomationCurve } from '../graph/curves.ts';
import { isModulated } from '../graph/lanes.ts';
import type { EffectPlan, Plan } from '../graph/plan-types.ts';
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

/** Measures a plug-in's latency and tail in a process of its own, so that the one that renders is untouched. */
export async function probePlugin(
  launch: Launch,
  effect: EffectPlan,
  plan: Plan,
  endFrame: number,
): Promise<Replies['probe']> {
  const { name, category } = launch.description;
  const quietSeconds = QUIET_SECONDS[ECHOING.test(`${name} ${category}`) ? 'echo' : 'usual'];
  // A mono plug-in's copies are alike, so one will do.
  const instance = new PluginInstance({
    ...launch,
    channelCount: Math.min(launch.channelCount, Math.max(1, launch.description.outputs)),
  });
  try {
    await instance.open(valuesAt(effect, plan.sampleRate, endFrame));
    return await instance.host.ask(
      'probe',
      [tempoMapOf(plan).slowestBpmFrom(endFrame), quietSeconds],
      ANSWER_SECONDS,
    );
  } finally {
    await instance.end();
  }
}
