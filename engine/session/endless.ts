import { everyEffect } from '../effects/nesting.ts';
import { definitionOf } from '../effects/registry.ts';
import { activePoints, effectParam } from './params.ts';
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

/** The effects of a strip that go on sounding for ever after `endFrame`, which no rendering could hold. */
export function endlessEffectsOf(strip: Strip, endFrame: number): EffectSlot[] {
  return everyEffect(strip.effects).filter(
    (slot) =>
      !slot.bypass && definitionOf(slot).isEndless?.(slot.params) && !hasFadedOut(strip, slot, endFrame),
  );
}
