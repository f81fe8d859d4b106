import type { WriterBackend } from '../writer.ts';

interface LossyEncoder {
  encode(channels: readonly Float32Array[]): Uint8Array;
  finalize(): Uint8Array;
}

/** Feeds interleaved floats to an encoder that takes channels. The bytes given to `write` are valid only during that call. */
export function lossyBackend(
  encoder: LossyEncoder,
  channelCount: number,
  write: (bytes: Uint8Array) => void,
  { gain = 1, afterFinish }: { gain?: number; afterFinish?: (frames: number) => void } = {},
): WriterBackend {
  // The encoders' output depends on how their input is cut, so they always get the same cuts.
  const channels = Array.from({ length: channelCount }, () => new Float32Array(4608));
  let held = 0;
  const backend = {
    framesWritten: 0,
    append(bytes: Uint8Array, frames: number): void {
      const samples = new Float32Array(bytes.buffer, bytes.byteOffset, frames * channelCount);
      for (let frame = 0; frame < frames; frame++) {
        // Far above full scale, an encoder's arithmetic overflows.
        for (let index = 0; index < channelCount; index++)
          channels[index][held] = Math.max(-4, Math.min(4, gain * samples[frame * channelCount + index]));
        if (++held < channels[0].length) continue;
        write(encoder.encode(channels));
        held = 0;
      }
      backend.framesWritten += frames;
    },
    finish(): void {
      if (held > 0) write(encoder.encode(channels.map((channel) => channel.subarray(0, held))));
      write(encoder.finalize());
      afterFinish?.(backend.framesWritten);
    },
  };
  return backend;
}
