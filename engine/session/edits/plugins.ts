import { mapEffects } from '../../effects/nesting.ts';
import { pluginName } from '../../effects/plugin/known.ts';
import { PLUGIN_BLOCKS } from '../../effects/plugin/types.ts';
import { WavedeskError } from '../../errors.ts';
import { findSlot, findStrip, isTrack, stripById } from '../queries.ts';
import { id, name, paramValues, pluginSettings } from '../schema.ts';
import { pluginsOf } from '../plugins.ts';
import { makePluginRef } from '../effect-slots.ts';
import type { EffectSlot } from '../types.ts';
import { fields } from '../validation.ts';
import { defineEdit } from './define.ts';

export const pluginEdits = {
  /**
   * For an effect or an instrument. An empty `state` is none, and a `state` takes the old one's files away. With
   * `preset`, the name that the history shows, `params` replace all of the old ones.
   */
  setPlugin: defineEdit({
    fields: fields({ strip: id, effect: id }, { ...pluginSettings, params: paramValues, preset: name }),
    label(edit, session) {
      const plugin = findSlot(findStrip(session, edit.strip), edit.effect)?.plugin;
      const title = plugin ? pluginName(plugin) : 'plug-in';
      if (edit.preset !== undefined) return `Load ${title} preset ${edit.preset}`;
      return edit.blockFrames === undefined ? `Change ${title}` : `Change the block of ${title}`;
    },
    apply(draft, edit, base) {
      const strip = stripById(base, edit.strip);
      const slot = findSlot(strip, edit.effect);
      if (!slot?.plugin) throw new WavedeskError(`${strip.name} has no plug-in "${edit.effect}".`);
      const { blockFrames = slot.plugin.blockFrames, state = slot.plugin.state } = edit;
      const files = edit.files ?? (edit.state === undefined ? slot.plugin.files : undefined);
      const made: EffectSlot = {
        ...slot,
        params: { ...(edit.preset === undefined && slot.params), ...edit.params },
        plugin: makePluginRef({ ...slot.plugin, blockFrames, state, files }),
      };
      const target = stripById(draft, strip.id);
      if (isTrack(strip) && isTrack(target) && strip.instrument === slot) target.instrument = made;
      else target.effects = mapEffects(strip.effects, (other: EffectSlot) => (other === slot ? made : other));
    },
    example(draw) {
      const { strip, slot } = draw.pick(pluginsOf(draw.session));
      const change = draw.pick([
        { blockFrames: draw.pick(PLUGIN_BLOCKS) },
        { state: draw.pick(['', 'c3RhdGU=']) },
      ]);
      return { strip: strip.id, effect: slot.id, ...change };
    },
  }),
};
