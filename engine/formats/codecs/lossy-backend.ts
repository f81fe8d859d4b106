import { WavedeskError } from '../../errors.ts';
import { WRITABLE_CONTAINERS, bitratesFor } from '../catalogue.ts';
import type { Shape } from '../containers/header.ts';
import type { WriterBackend } from '../writer.ts';

export interface LossyOptions extends Shape {
  readonly bitrateKbps?: number;
  readonly expectedFrames?: number;
}

export interface BlockEncoder extends Pick<WriterBackend, 'dispose' | 'warnings'> {
  readonly blockFrames: number;
  readonly gain?: number;
  /** Takes interleaved samples, of which `frames` count and the rest are zeros. Only the last block is short. */
  encode(block: Float32Array, frames: number): void;
  finish(totalFrames: number): void;
}

/** For a codec that takes any bit rate within a range. */
export function chooseBitrate(
  container: 'aac' | 'opus',
  { sampleRate, channelCount, bitrateKbps }: LossyOptions,
): number {
  const { choices, usual } = bitratesFor(container, sampleRate, channelCount);
  const [lowest, highest] = [choices[0], choices[choices.length - 1]];
  if (bitrateKbps === undefined || (bitrateKbps >= lowest && bitrateKbps <= highest))
    return bitrateKbps ?? usual;
  const shape = `${channelCount} ${channelCount === 1 ? 'channel' : 'channels'} at ${sampleRate} Hz`;
  throw new WavedeskError(
    `${WRITABLE_CONTAINERS[container].label} with ${shape} takes ${lowest} to ${highest} kbit/s, not ${bitrateKbps}.`,
  );
}

/** An encoder's output depends on how its input is cut, so it always gets the same cuts. */
export function lossyBackend(encoder: BlockEncoder, channelCount: number): WriterBackend {
  const { blockFrames, gain = 1, dispose, warnings } = encoder;
  const block = new Float32Array(blockFrames * channelCount);
  let held = 0;
  const backend = {
    framesWritten: 0,
    warnings,
    dispose,
    append(bytes: Uint8Array, frames: number): void {
      const samples = new Float32Array(bytes.buffer, bytes.byteOffset, frames * channelCount);
      for (let index = 0; index < samples.length; index++) {
        // Far above full scale, an encoder's arithmetic overflows.
        block[held++] = Math.max(-4, Math.min(4, gain * samples[index]));
        if (held < block.length) continue;
        encoder.encode(block, blockFrames);
        held = 0;
      }
      backend.framesWritten += frames;
    },
    finish(): void {
      if (held > 0) encoder.encode(block.fill(0, held), held / channelCount);
      encoder.finish(backend.framesWritten);
    },
  };
  return backend;
}

interface ChannelEncoder {
  encode(channels: readonly Float32Array[]): Uint8Array;
  finalize(): Uint8Array;
}

/** For an encoder that takes channels and gives a stream. The bytes given to `write` are valid only during that call. */
export function channelBackend(
  encoder: ChannelEncoder,
  channelCount: number,
  write: (bytes: Uint8Array) => void,
  {
    afterFinish,
    ...settings
  }: Pick<BlockEncoder, 'gain' | 'warnings'> & { afterFinish(frames: number): void },
): WriterBackend {
  const blockFrames = 4608;
  const channels = Array.from({ length: channelCount }, () => new Float32Array(blockFrames));
  const encode = (block: Float32Array, frames: number): void => {
    channels.forEach((channel, index) => {
      for (let frame = 0; frame < frames; frame++) channel[frame] = block[frame * channelCount + index];
    });
    write(encoder.encode(channels.map((channel) => channel.subarray(0, frames))));
  };
  const finish = (frames: number): void => {
    write(encoder.finalize());
    afterFinish(frames);
  };
  return lossyBackend({ ...settings, blockFrames, encode, finish }, channelCount);
}
