// A client asks for what it would like, and reads back what it has got.
import { LATE_POLICIES, type LatePolicy } from '../aucat/types.ts';
import { lookaheadFrames } from '../devices/live-resampler.ts';
import { parseEncoding, type SampleFormat } from '../formats/samples/format.ts';
import { SERVER_LIMITS } from './limits.ts';
import { ClientError, type WireParameters } from './requests.ts';
import type { DeviceSpec, SubDeviceSpec } from './types.ts';

/** Frames are the client's own. */
export interface StreamParameters {
  readonly format: SampleFormat;
  readonly sampleRate: number;
  readonly playedChannels: number;
  readonly recordedChannels: number;
  /** The nearest to one block of the device. */
  readonly blockFrames: number;
  /** How far it may write ahead of the mix. */
  readonly bufferFrames: number;
  readonly latePolicy: LatePolicy;
}

const within = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));

function formatFor(wishes: WireParameters, usual: SampleFormat): SampleFormat {
  const {
    bits = usual.bits,
    isSigned = usual.kind === 'signed',
    isLittleEndian = !usual.isBigEndian,
  } = wishes;
  const fittingBytes = bits <= 8 ? 1 : bits <= 16 ? 2 : 4;
  const bytes = wishes.bits === undefined ? usual.bytes : (wishes.bytes ?? fittingBytes);
  if (bits < 1 || bits > 8 * bytes || bytes > 4)
    throw new ClientError(`a sample cannot have ${bits} bits in ${bytes} bytes`);
  const isMsbAligned = Boolean(wishes.isMsbAligned ?? usual.isMsbAligned) || bits === 8 * bytes;
  return { kind: isSigned ? 'signed' : 'unsigned', bits, bytes, isBigEndian: !isLittleEndian, isMsbAligned };
}

function latePolicyFor(wishes: WireParameters, { latePolicy, followsMidi }: SubDeviceSpec): LatePolicy {
  const wanted = wishes.latePolicy === undefined ? latePolicy : LATE_POLICIES.at(wishes.latePolicy);
  if (wanted === undefined) throw new ClientError(`there is no policy ${wishes.latePolicy}`);
  // One that slipped would no longer be in time with the others.
  return followsMidi && wanted === 'ignore' ? 'sync' : wanted;
}

function sampleRateFor(wanted: number, channelCount: number, device: DeviceSpec): number {
  const { minSampleRate, maxSampleRate, convertedSamples } = SERVER_LIMITS;
  const sampleRate = within(wanted, minSampleRate, maxSampleRate);
  return channelCount * Math.max(sampleRate, device.sampleRate) > convertedSamples
    ? device.sampleRate
    : sampleRate;
}

export function negotiate(
  wishes: WireParameters,
  {
    subDevice,
    plays,
    records,
  }: { readonly subDevice: SubDeviceSpec; readonly plays: boolean; readonly records: boolean },
  device: DeviceSpec,
): StreamParameters {
  const { channels, bufferSeconds, bufferBytes } = SERVER_LIMITS;
  const format = formatFor(wishes, parseEncoding(subDevice.encoding));
  const playedChannels = within(wishes.playedChannels ?? subDevice.played.channelCount, 1, channels);
  const recordedChannels = within(wishes.recordedChannels ?? subDevice.recorded.channelCount, 1, channels);
  const channelCount = Math.max(plays ? playedChannels : 0, records ? recordedChannels : 0);
  const sampleRate = sampleRateFor(wishes.sampleRate ?? subDevice.sampleRate, channelCount, device);
  const ratio = sampleRate / device.sampleRate;
  const blockFrames = Math.max(1, Math.round(device.blockFrames * ratio));
  // A converter looks ahead, and its blocks are not quite the client's.
  const leastFrames =
    ratio === 1 ? 2 * blockFrames : 3 * blockFrames + lookaheadFrames(sampleRate, device.sampleRate);
  const mostFrames = Math.min(bufferSeconds * sampleRate, bufferBytes / (format.bytes * playedChannels));
  const wantedFrames = within(
    wishes.bufferFrames ?? Math.round(device.bufferFrames * ratio),
    leastFrames,
    mostFrames,
  );
  return {
    format,
    sampleRate,
    playedChannels,
    recordedChannels,
    blockFrames,
    bufferFrames: blockFrames * Math.ceil(wantedFrames / blockFrames),
    latePolicy: latePolicyFor(wishes, subDevice),
  };
}

/** `transitFrames`, of the device, lie between the mix and the moment at which the client hears of it. */
export function wireParametersOf(
  { format, latePolicy, ...sizes }: StreamParameters,
  transitFrames: number,
  device: DeviceSpec,
): Required<WireParameters> {
  const { sampleRate, blockFrames, bufferFrames } = sizes;
  const heldFrames =
    sampleRate === device.sampleRate
      ? 0
      : device.blockFrames + lookaheadFrames(device.sampleRate, sampleRate);
  const transitBlocks = Math.ceil(
    ((transitFrames + heldFrames) * sampleRate) / device.sampleRate / blockFrames,
  );
  return {
    ...sizes,
    totalFrames: bufferFrames + transitBlocks * blockFrames,
    latePolicy: LATE_POLICIES.indexOf(latePolicy),
    bits: format.bits,
    bytes: format.bytes,
    isSigned: Number(format.kind === 'signed'),
    isLittleEndian: Number(!format.isBigEndian),
    isMsbAligned: Number(format.isMsbAligned),
  };
}
