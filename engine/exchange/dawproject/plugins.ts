// CLAP and VST3 plug-ins as the format names them and keeps their state. It has no element for LV2.
import type { PluginId, PluginRef } from '../../effects/plugin/types.ts';
import type { XmlElement } from '../xml.ts';

const KINDS = {
  clap: { element: 'ClapPlugin', extension: 'clap-preset' },
  vst3: { element: 'Vst3Plugin', extension: 'vstpreset' },
} as const;
const CLAP_MAGIC = 'clap';

/** Undefined for a plug-in that the format does not know. */
export function standardPlugin(
  plugin: PluginRef | undefined,
): { element: string; deviceID: string } | undefined {
  if (!plugin || plugin.format === 'lv2') return undefined;
  const uuid = plugin.id.toUpperCase().replace(/^(.{8})(.{4})(.{4})(.{4})(.{12})$/, '$1-$2-$3-$4-$5');
  return { element: KINDS[plugin.format].element, deviceID: plugin.format === 'vst3' ? uuid : plugin.id };
}

export function pluginOfDevice({ name, attributes: { deviceID = '' } }: XmlElement): PluginId | undefined {
  const format = (['clap', 'vst3'] as const).find((each) => KINDS[each].element === name);
  const id = format === 'vst3' ? deviceID.replace(/[{}-]/g, '').toUpperCase() : deviceID;
  return format && id.length > 0 && id.length <= 1000 ? { format, id } : undefined;
}

/** A VST3 state is a preset file already. A CLAP one follows "clap", the id's length in big-endian, and the id. */
export function stateFileOf({
  format,
  id,
  state,
}: PluginRef): { extension: string; bytes: Buffer } | undefined {
  if (format === 'lv2' || !state) return undefined;
  const head = Buffer.concat([Buffer.from(CLAP_MAGIC), Buffer.alloc(4), Buffer.from(id)]);
  head.writeUInt32BE(head.length - 8, 4);
  const bytes = Buffer.concat([...(format === 'clap' ? [head] : []), Buffer.from(state, 'base64')]);
  return { extension: KINDS[format].extension, bytes };
}

export function stateInFile({ format }: PluginId, bytes: Buffer): string {
  const hasHead = format === 'clap' && bytes.length >= 8 && bytes.toString('latin1', 0, 4) === CLAP_MAGIC;
  return bytes.subarray(hasHead ? 8 + bytes.readUInt32BE(4) : 0).toString('base64');
}
