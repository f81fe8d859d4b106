// Sound Designer II: bare samples in a Macintosh file, described by three texts in its resource fork.
import { packedFormat } from '../samples/format.ts';
import { audioBytes } from './extent.ts';
import type { Header, Parse } from './header.ts';
import { macBinaryForks, resourceForksOf, stringResource } from './mac-forks.ts';

const RESOURCES = { sampleBytes: 1000, rate: 1001, channels: 1002 };

/** The values of `RESOURCES`, if the fork has them all. */
function fieldsIn(fork: Buffer): number[] | undefined {
  const fields = Object.values(RESOURCES).map((id) => parseFloat(stringResource(fork, id) ?? ''));
  return fields.some(Number.isNaN) ? undefined : fields;
}

function headerOf(parse: Parse, fields: readonly number[], start: number, bytes: number): Header {
  const [sampleBytes, rate, channelCount] = fields;
  if (![1, 2, 3, 4].includes(sampleBytes))
    throw parse.refusal(`it is damaged: Sound Designer II has no samples of ${sampleBytes} bytes`);
  return {
    container: 'sd2',
    ...parse.shape(rate, channelCount),
    payload: { format: packedFormat('signed', sampleBytes, true), start, bytes },
  };
}

export function readWrappedSd2(parse: Parse): Header {
  const { dataStart, dataBytes, resources } = macBinaryForks(parse);
  const fields = fieldsIn(resources);
  if (!fields) throw parse.refusal('it is damaged or cut off: its resource fork states no format');
  return headerOf(parse, fields, dataStart, audioBytes(parse, dataStart, dataBytes));
}

const forkedFields = (path: string): number[] | undefined =>
  resourceForksOf(path).map(fieldsIn).find(Boolean);

export const isForkedSd2 = (path: string): boolean => forkedFields(path) !== undefined;

/** Undefined unless the file has a resource fork that makes it Sound Designer II. */
export function readForkedSd2(parse: Parse): Header | undefined {
  const fields = parse.isPipe ? undefined : forkedFields(parse.name);
  return fields && { ...headerOf(parse, fields, 0, parse.source.size), needsResourceFork: true };
}

export const MISSING_FORK =
  'a Sound Designer II file states its format in its resource fork, which is missing or damaged. Put its "._" file beside it, or read it as raw big-endian samples';
