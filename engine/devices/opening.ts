// Opening one of the driver's two streams: with which channels, at which rate, and with what latency.
import { WavedeskError } from '../errors.ts';
import { remixesChannels, type IndexedDevice } from './catalogue.ts';
import type { Connection, Running } from './connection.ts';
import { MAX_CHANNELS, type Latencies, type StreamNumber } from './link.ts';
import type { StreamRequest } from './types.ts';

/** How long this process may stand still and lose no input, as far as the limit on memory allows. */
const BACKLOG_SECONDS = 20;
const MAX_BACKLOG_BYTES = 256 * 2 ** 20;
const BACKLOG_BYTES_PER_BLOCK = 64;
/** A sound server's input may be opened again with more channels, and keeps its first backlog. */
const SERVER_BACKLOG_CHANNELS = 8;
const WASAPI_PERIOD_SECONDS = 0.01;
const JITTER_SECONDS = 0.002;

export interface DevicePair {
  readonly input: IndexedDevice | null;
  readonly output: IndexedDevice | null;
}

export interface OpenStream extends DevicePair, Readonly<Latencies> {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly sampleRate: number;
  readonly blockFrames: number;
  /** The most that the device gives or takes in callbacks that follow one another at once. */
  readonly burstFrames: number;
}

/** Hardware opens with all its channels. A sound server would remix the extra ones, so it gets just enough. */
export function channelsFor(
  device: IndexedDevice | null,
  side: 'inputChannels' | 'outputChannels',
  wanted: number,
): number {
  if (device === null) return 0;
  return Math.min(device[side], MAX_CHANNELS, remixesChannels(device) ? wanted : Infinity);
}

function burstFramesOf({ hostApi }: IndexedDevice, blockFrames: number, sampleRate: number): number {
  if (hostApi === 'JACK' || hostApi === 'CoreAudio') return blockFrames;
  const periodBlocks =
    hostApi === 'WASAPI' ? Math.ceil((WASAPI_PERIOD_SECONDS * sampleRate) / blockFrames) : 1;
  return (periodBlocks + 1) * blockFrames;
}

/**
 * What PortAudio states for a server counts only its own buffers, and on JACK leaves out a period each way. The
 * time stamps of a callback have the server's figures. A server's own estimate wavers, so it is rounded to blocks.
 */
function latenciesOf(
  device: IndexedDevice,
  { stated, stamped, blockFrames }: Running,
  rate: number,
): Latencies {
  if (device.hostApi !== 'JACK' && device.hostApi !== 'PulseAudio') return stated;
  const stepSeconds = (device.hostApi === 'JACK' ? 1 : blockFrames) / rate;
  const round = (seconds: number): number => Math.max(0, stepSeconds * Math.round(seconds / stepSeconds));
  return {
    inputLatencySeconds: round(stamped.inputLatencySeconds),
    outputLatencySeconds: round(stamped.outputLatencySeconds),
  };
}

/** At the rate asked for if the device can, else at its own. */
export async function openStream(
  connection: Connection,
  stream: StreamNumber,
  { input, output }: DevicePair,
  request: StreamRequest,
): Promise<OpenStream> {
  const devices = [...new Set([output, input])].filter((device) => device !== null);
  const names = devices.map(({ name }) => `"${name}"`).join(' with ');
  const inputChannels = channelsFor(input, 'inputChannels', request.inputChannels);
  const outputChannels = channelsFor(output, 'outputChannels', request.outputChannels);
  const backlogChannels = Math.max(
    inputChannels,
    channelsFor(input, 'inputChannels', SERVER_BACKLOG_CHANNELS),
  );
  const frameBytes = 4 * backlogChannels + BACKLOG_BYTES_PER_BLOCK / Math.min(32, request.blockFrames);
  const rates = [request.sampleRate, ...devices.map((device) => device.defaultSampleRate), 48_000, 44_100];
  let problem = '';
  for (const sampleRate of new Set(rates)) {
    const { blockFrames } = request;
    const shape = { inputChannels, outputChannels, sampleRate };
    const outcome = await connection.open({
      ...shape,
      stream,
      inputDevice: input?.index ?? -1,
      outputDevice: output?.index ?? -1,
      blockFrames,
      backlogBytes: Math.min(MAX_BACKLOG_BYTES, BACKLOG_SECONDS * sampleRate * frameBytes),
      slackSeconds: JITTER_SECONDS + (devices[0].hostApi === 'WASAPI' ? 2 * WASAPI_PERIOD_SECONDS : 0),
    });
    if (outcome === null) throw new WavedeskError(`${names} does not run.`);
    if ('problem' in outcome) {
      // The device's own rate is the one that should have worked.
      if (sampleRate === devices[0].defaultSampleRate) ({ problem } = outcome);
      continue;
    }
    const { inputLatencySeconds, outputLatencySeconds } = latenciesOf(devices[0], outcome, sampleRate);
    const burstFrames = burstFramesOf(devices[0], outcome.blockFrames, sampleRate);
    const timing = { inputLatencySeconds, outputLatencySeconds, burstFrames };
    return { input, output, ...shape, ...timing, blockFrames: outcome.blockFrames };
  }
  throw new WavedeskError(`${names} will not open (${problem}).`);
}
