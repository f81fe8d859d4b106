// The plug-ins of a plan.
import { INSTRUMENT_ID } from '../effects/definition.ts';
import { everyEffect, mapEffects } from '../effects/nesting.ts';
import { pluginName } from '../effects/plugin/known.ts';
import { FORMAT_NAMES, type PluginRef } from '../effects/plugin/types.ts';
import type { EffectPlan, Plan } from '../graph/plan-types.ts';

export interface Place {
  readonly strip: string;
  readonly effect: EffectPlan;
  readonly plugin: PluginRef;
  /** Such as `The plug-in ZamTube on "Bass"`. */
  readonly title: string;
}

export const titleOf = (plugin: PluginRef, owner: string | undefined): string =>
  `The plug-in ${pluginName(plugin)}${owner === undefined ? '' : ` on "${owner}"`}`;

export function placesIn({ strips }: Plan): Place[] {
  return strips.flatMap(({ id, effects }) =>
    everyEffect(effects).flatMap((effect) => {
      const { plugin, owner } = effect;
      return plugin ? { strip: id, effect, plugin, title: titleOf(plugin, owner) } : [];
    }),
  );
}

/** A plug-in that is not running: a wire, with nothing to send to another thread. */
export const asWire = (effect: EffectPlan): EffectPlan => ({
  ...effect,
  plugin: undefined,
  params: {},
  automation: {},
});

export function withPlugins(plan: Plan, change: (effect: EffectPlan, strip: string) => EffectPlan): Plan {
  const strips = plan.strips.map((strip) => {
    const effects = mapEffects(strip.effects, (effect: EffectPlan) =>
      effect.plugin ? change(effect, strip.id) : effect,
    );
    return effects === strip.effects ? strip : { ...strip, effects };
  });
  return { ...plan, strips };
}

export function missingText({
  plugin,
  title,
  effect,
}: Pick<Place, 'plugin' | 'title'> & { effect: { id: string } }): string {
  const outcome =
    effect.id === INSTRUMENT_ID ? 'its notes are silent' : 'the audio passes through it unchanged';
  return `${title} is not installed (${FORMAT_NAMES[plugin.format]} ${plugin.id}), so ${outcome}.`;
}
