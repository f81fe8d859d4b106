import { everyEffect } from '../effects/nesting.ts';
import type { ParamValues } from '../effects/parameters.ts';
import { definitionOf } from '../effects/registry.ts';
import { automationValueAt } from './automation.ts';
import { clipStripOf, distinctChains } from './clip-chains.ts';
import { activePoints, effectParam } from './params.ts';
import { isTrack } from './queries.ts';
import type { EffectSlot, Strip } from './types.ts';

/** Whether automation has turned an effect wholly dry by `frame`, for good. */
function hasFadedOut(strip: Strip, slot: EffectSlot, frame: number): boolean {
  return Object.entries(definitionOf(slot).params).some(([name, spec]) => {
    if (spec.kind !== 'number' || !spec.isDryWet) return false;
    const param = effectParam(slot.id, name);
    const last = activePoints(strip, param)?.at(-1);
    const isModulated = strip.modulators.some(({ targets }) =>
      targets.some((target) => target.param === param),
    );
    return last?.value === 0 && last.at <= frame && !isModulated;
  });
}

/** Its settings at `frame`, and at each later point of its lanes. */
function settingsFrom(strip: Strip, slot: EffectSlot, frame: number): ParamValues[] {
  const lanes = Object.entries(definitionOf(slot).params).flatMap(([name, spec]) => {
    const points = activePoints(strip, effectParam(slot.id, name));
    return points ? { name, spec, points } : [];
  });
  const later = lanes.flatMap(({ points }) => points.flatMap(({ at }) => (at > frame ? at : [])));
  return [frame, ...later].map((at) => {
    const values = { ...slot.params };
    for (const { name, spec, points } of lanes) {
      const value = automationValueAt(points, at);
      values[name] = spec.kind === 'toggle' ? value >= 0.5 : value;
    }
    return values;
  });
}

/** The effects of a strip or its clips that sound on by themselves after `endFrame`, which no rendering could hold. */
export function endlessEffectsOf(owner: Strip, endFrame: number): EffectSlot[] {
  const heardClips = isTrack(owner) ? owner.clips.filter(({ mute }) => !mute) : [];
  return [owner, ...distinctChains(heardClips).map(clipStripOf)].flatMap((strip) =>
    everyEffect(strip.effects).filter((slot) => {
      const definition = definitionOf(slot);
      if (slot.bypass || !definition.isEndless || hasFadedOut(strip, slot, endFrame)) return false;
      return settingsFrom(strip, slot, endFrame).some((values) => definition.isEndless?.(values));
    }),
  );
}
