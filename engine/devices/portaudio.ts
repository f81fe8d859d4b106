// Choosing and opening PortAudio's devices. Only the driver process runs this.
import { WavedeskError, describeError } from '../errors.ts';
import { describeDevices, inputBeside, remixesChannels, resolveDevice } from './catalogue.ts';
import type { IndexedDevice } from './catalogue.ts';
import { PRIMED_BLOCKS } from './link.ts';
import type { NativeOptions, NativeStream, Naudiodon } from './naudiodon.ts';
import type { AudioDevice, StreamFormat, StreamRequest } from './types.ts';

export interface OpenedStream {
  readonly format: StreamFormat;
  readonly stream: NativeStream;
  reopen(): NativeStream;
}

const MAX_CHANNELS = 64;
/** Deep, so that PortAudio's callback never waits to hand over input. It adds no delay. */
const INPUT_QUEUE_BLOCKS = 64;

const indexedDevices = (addon: Naudiodon): IndexedDevice[] =>
  describeDevices(addon.getDevices(), addon.getHostAPIs().HostAPIs);

export function listNativeDevices(addon: Naudiodon): AudioDevice[] {
  return indexedDevices(addon).map(({ index, ...device }) => device);
}

/** Hardware opens with all its channels. A sound server would remix the extra ones, so it gets just enough. */
function channelsFor(
  device: IndexedDevice | null,
  side: 'inputChannels' | 'outputChannels',
  wanted: number,
): number {
  return device === null ? 0 : Math.min(device[side], remixesChannels(device) ? wanted : MAX_CHANNELS);
}

function openPair(
  addon: Naudiodon,
  request: StreamRequest,
  input: IndexedDevice | null,
  output: IndexedDevice | null,
): OpenedStream {
  const { blockFrames } = request;
  const inputChannels = channelsFor(input, 'inputChannels', request.inputChannels);
  const outputChannels = channelsFor(output, 'outputChannels', request.outputChannels);
  const ownRates = [output, input].flatMap((device) => device?.defaultSampleRate ?? []);
  let failure: unknown;
  for (const sampleRate of new Set([request.sampleRate, ...ownRates, 48_000, 44_100])) {
    const side = (device: IndexedDevice, channelCount: number, maxQueue: number): NativeOptions => ({
      deviceId: device.index,
      sampleRate,
      channelCount,
      sampleFormat: 1,
      framesPerBuffer: blockFrames,
      maxQueue,
      closeOnError: true,
    });
    const reopen = (): NativeStream =>
      addon.create({
        ...(input && { inOptions: side(input, inputChannels, INPUT_QUEUE_BLOCKS) }),
        ...(output && { outOptions: side(output, outputChannels, PRIMED_BLOCKS) }),
      });
    try {
      const format = { input, output, inputChannels, outputChannels, sampleRate, blockFrames };
      return { format: { ...format, inputProblem: null }, stream: reopen(), reopen };
    } catch (error) {
      failure = error;
    }
  }
  const names = [...new Set([output, input])].flatMap((device) => (device ? `"${device.name}"` : []));
  throw new WavedeskError(`${names.join(' with ')} will not open (${describeError(failure)}).`);
}

/** At the rate asked for if the device can, else at its own. Trouble with the input leaves the output working. */
export function openNativeStream(addon: Naudiodon, request: StreamRequest): OpenedStream {
  const devices = indexedDevices(addon);
  if (request.outputChannels === 0)
    return openPair(addon, request, resolveDevice(devices, request.input, 'input'), null);
  const output = resolveDevice(devices, request.output, 'output');
  if (request.inputChannels === 0) return openPair(addon, request, null, output);
  try {
    const input =
      request.input === null ? inputBeside(devices, output) : resolveDevice(devices, request.input, 'input');
    return openPair(addon, request, input, output);
  } catch (error) {
    const opened = openPair(addon, request, null, output);
    return { ...opened, format: { ...opened.format, inputProblem: describeError(error) } };
  }
}
