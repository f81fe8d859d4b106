import * as z from 'zod/mini';
import { pluginName } from '../../engine/effects/plugin/known.ts';
import { PLUGIN_FORMATS } from '../../engine/effects/plugin/types.ts';
import { forgetWhereabouts } from '../../engine/plugins/locate.ts';
import { id, paramName } from '../../engine/session/schema.ts';
import { fields, flag, listOf, oneOf, textUpTo } from '../../engine/session/validation.ts';
import type { Desk } from './desk.ts';
import type { Handlers } from './handler.ts';
import type { PluginRequests } from './plugin-api.ts';

const effectRef = { strip: id, effect: id };
const plugin = fields({ format: oneOf(PLUGIN_FORMATS), id: textUpTo(1000, 1) });

export const PLUGIN_SCHEMAS = {
  scanPlugins: fields({}, { anew: flag }),
  restartPlugin: fields(effectRef),
  showPluginEditor: fields({ ...effectRef, isOpen: flag }),
  loadPluginPreset: fields({ ...effectRef, preset: textUpTo(4096, 1) }),
  pluginTexts: fields({
    plugin,
    values: listOf(fields({ param: paramName, value: z.number('a number') }), 1000),
  }),
  pluginValue: fields({ plugin, param: paramName, text: textUpTo(200) }),
};

export function pluginHandlers({ plugins }: Desk): Handlers<keyof PluginRequests> {
  return {
    scanPlugins: ({ anew = false }) => plugins.scan(anew),
    restartPlugin(ref) {
      forgetWhereabouts();
      plugins.at(ref).restart();
    },
    showPluginEditor({ isOpen, ...ref }) {
      const running = plugins.at(ref);
      const { plugin, effect } = running.place;
      return running.showEditor(isOpen ? `${pluginName(plugin)} on ${effect.owner}`.slice(0, 200) : null);
    },
    loadPluginPreset: ({ preset, ...ref }) => plugins.loadPreset(ref, preset),
    pluginTexts: async ({ plugin, values }) => (await plugins.live.anyOf(plugin)?.textsOf(values)) ?? null,
    pluginValue: async ({ plugin, param, text }) => ({
      value: (await plugins.live.anyOf(plugin)?.valueOf(param, text)) ?? null,
    }),
  };
}
