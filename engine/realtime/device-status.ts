import { DUMMY_DEVICE } from '../devices/catalogue.ts';
import type { StreamFormat, StreamRequest } from '../devices/types.ts';
import type { Connected } from './protocol.ts';
import type { DeviceSettings, DeviceStatus } from './types.ts';

/** A sound server claims dozens of channels, whatever card is behind it. */
const MOST_UNOPENED_CHANNELS = 8;

const offered = (open: number, claimed = 0): number =>
  Math.max(open, Math.min(claimed, MOST_UNOPENED_CHANNELS));

/** Names all that the round trip depends on. A key without `native` was measured through other buffers. */
export function calibrationKeyOf(format: StreamFormat | undefined, sessionRate: number): string {
  const { output, input, sampleRate, blockFrames } = format ?? {};
  const rates = [...new Set([sampleRate, sessionRate])].join('/');
  return `${input?.id} > ${output?.id}, ${rates} Hz, ${blockFrames} frames, native`;
}

/** An input that is closed only because nothing needs it counts as there. */
function usableInputs({ input, inputChannels, inputProblem }: StreamFormat): number {
  if (inputChannels > 0 || inputProblem !== null) return inputChannels;
  return offered(0, input?.inputChannels);
}

export function describeStatus(
  state: DeviceStatus['state'],
  problem: string | null,
  device: Connected | null,
  request: DeviceSettings & StreamRequest,
): DeviceStatus {
  const { calibrations, manualOffsetFrames } = request;
  const { format, roundTripFrames = 0 } = device ?? {};
  const key = calibrationKeyOf(format, request.sampleRate);
  const isCalibrated = format !== undefined && Object.hasOwn(calibrations, key);
  const { sampleRate, blockFrames, outputChannels } = format ?? request;
  const inputChannels = format
    ? usableInputs(format)
    : Math.max(request.inputChannels, DUMMY_DEVICE.inputChannels);
  return {
    state,
    name: format?.output?.name ?? (state === 'starting' ? '' : DUMMY_DEVICE.name),
    problem,
    sampleRate,
    blockFrames,
    inputChannels,
    outputChannels,
    offeredInputs: offered(inputChannels, format?.input?.inputChannels),
    offeredOutputs: offered(outputChannels, format?.output?.outputChannels),
    roundTripFrames: (isCalibrated ? calibrations[key] : roundTripFrames) + manualOffsetFrames,
    isCalibrated,
  };
}
