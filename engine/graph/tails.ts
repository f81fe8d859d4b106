import { definitionOf } from '../effects/registry.ts';
import { tempoMapOf } from '../tempo/tempo-map.ts';
import { Clock } from './clock.ts';
import { AutomationCurve } from './curves.ts';
import { isModulated, type PointLane } from './lanes.ts';
import { keysOfScore } from './notes/score.ts';
import type { EffectPlan, Plan, PreparedEffects } from './plan-types.ts';

function effectTailFrames(
  plan: Plan,
  effect: EffectPlan,
  prepared: PreparedEffects,
  keys?: ReadonlySet<number>,
): number {
  const definition = definitionOf(effect);
  if (effect.bypass) return 0;
  if (effect.branches)
    return Math.max(...effect.branches.map(({ effects }) => chainTailFrames(plan, effects, prepared)));
  if (!definition.tailSeconds) return 0;
  const { sampleRate } = plan;
  const context = {
    sampleRate,
    tempoBpm: tempoMapOf(plan).slowestBpmFrom(plan.endFrame),
    channelCount: effect.channelCount,
    prepared: prepared.get(effect.shape) ?? [],
    keys,
  };
  const { tailSeconds } = definition;
  const endOf = (lane: PointLane): number =>
    new AutomationCurve(lane, new Clock(sampleRate), null).valueAt(plan.endFrame);
  // The tail rings with the values that automation has reached at the end.
  let values = { ...effect.params };
  for (const [name, lane] of Object.entries(effect.automation)) {
    if (!isModulated(lane))
      values[name] = definition.params[name].kind === 'toggle' ? endOf(lane) >= 0.5 : endOf(lane);
  }
  // Modulators go on moving, so each of their targets counts at the end of its range that rings longer.
  for (const [name, lane] of Object.entries(effect.automation)) {
    if (!isModulated(lane)) continue;
    const [low, high] = [lane.lowest, lane.highest].map((value) => ({ ...values, [name]: value }));
    values = tailSeconds(low, context) > tailSeconds(high, context) ? low : high;
  }
  return Math.ceil(tailSeconds(values, context) * sampleRate);
}

const chainTailFrames = (
  plan: Plan,
  effects: readonly EffectPlan[],
  prepared: PreparedEffects,
  keys?: ReadonlySet<number>,
): number => effects.reduce((frames, effect) => frames + effectTailFrames(plan, effect, prepared, keys), 0);

/** How long the plan's outputs ring on after `endFrame`. A tail that has died away by then adds nothing. */
export function planTailFrames(plan: Plan, prepared: PreparedEffects, endFrame = plan.endFrame): number {
  const ends = new Map<string, number>();
  for (const { trackId, clips, marginFrames } of plan.feeds) {
    const heard = clips.filter(({ start }) => start < endFrame);
    ends.set(
      trackId,
      heard.reduce(
        (end, { start, length }) => Math.max(end, Math.min(endFrame, start + length - marginFrames)),
        -Infinity,
      ),
    );
  }
  let lastFrame = endFrame;
  for (const strip of plan.strips) {
    const notes = strip.score?.span;
    const notesEnd = notes && notes.start < endFrame ? Math.min(endFrame, notes.end) : -Infinity;
    const inputEnd = strip.inputs.reduce(
      (end, { from }) => Math.max(end, ends.get(from) ?? end),
      Math.max(notesEnd, ends.get(strip.id) ?? -Infinity),
    );
    const keys = strip.score && keysOfScore(strip.score);
    const end = inputEnd + chainTailFrames({ ...plan, endFrame }, strip.effects, prepared, keys);
    ends.set(strip.id, end);
    if (strip.isOutput) lastFrame = Math.max(lastFrame, end);
  }
  return lastFrame - endFrame;
}
