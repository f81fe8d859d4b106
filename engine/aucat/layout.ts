// From aucat's -h and -e to what our readers and writers take.
import { READABLE_CONTAINERS, containerForPath, type WritableContainer } from '../formats/catalogue.ts';
import type { OpenAudioOptions } from '../formats/open.ts';
import { isInteger, parseEncoding } from '../formats/samples/format.ts';
import type { FileSpec } from './types.ts';

/** Unless told otherwise, sndio stores 17 to 24 bits in four bytes, where the rest of Wavedesk uses three. */
export function rawEncoding(encoding: string): string {
  const [, precision, order = 'le'] = /^([su](?:1[7-9]|2[0-4]))(le|be)?$/.exec(encoding) ?? [];
  return precision ? `${precision}${order}4` : encoding;
}

/** A name that promises a header must have one. Any other file may, and is raw if it has none. */
export function inputLayout(spec: FileSpec): OpenAudioOptions {
  const { path, container, sampleRate, channelCount } = spec;
  const raw = { encoding: rawEncoding(spec.encoding), sampleRate, channelCount };
  if (container !== 'auto') return container === 'raw' ? { raw } : {};
  if (containerForPath(path) === 'raw') return { raw };
  const name = path.toLowerCase();
  const extensions = Object.values(READABLE_CONTAINERS).flatMap((known) => known.extensions);
  return extensions.some((extension) => name.endsWith(`.${extension}`)) ? {} : { rawIfHeaderless: raw };
}

/** A container keeps the precision, and has its own rules for the rest. */
export function outputLayout(spec: FileSpec): { container: WritableContainer; encoding: string } {
  const container = spec.container === 'auto' ? (containerForPath(spec.path) ?? 'raw') : spec.container;
  if (container === 'raw') return { container, encoding: rawEncoding(spec.encoding) };
  const format = parseEncoding(spec.encoding);
  if (!isInteger(format)) return { container, encoding: spec.encoding };
  return { container, encoding: `${container === 'wav' && format.bits <= 8 ? 'u' : 's'}${format.bits}` };
}

export function describeFile(name: string, file: FileSpec, container: string): string {
  const { firstChannel, channelCount, sampleRate, encoding } = file;
  return `${name}: ${container}, ${encoding}, ${sampleRate} Hz, channels ${firstChannel}:${firstChannel + channelCount - 1}`;
}
