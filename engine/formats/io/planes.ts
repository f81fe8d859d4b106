import { readBytes, type ByteSource } from './source.ts';

/** Channels that are stored one after another. */
export interface Planes {
  readonly start: number;
  readonly planeFrames: number;
  readonly channelCount: number;
  readonly sampleBytes: number;
}

/** Presents the planes as interleaved frames. Reads start and end at whole frames. */
export function interleavedSource(
  source: ByteSource,
  { start, planeFrames, channelCount, sampleBytes }: Planes,
  frames = planeFrames,
): ByteSource {
  const frameBytes = channelCount * sampleBytes;
  return {
    size: frames * frameBytes,
    readInto(target, position, length) {
      for (let channel = 0; channel < channelCount; channel++) {
        const plane = readBytes(
          source,
          start + channel * planeFrames * sampleBytes + position / channelCount,
          length / channelCount,
        );
        for (let at = 0; at < plane.length; at++)
          target[Math.floor(at / sampleBytes) * frameBytes + channel * sampleBytes + (at % sampleBytes)] =
            plane[at];
      }
      return length;
    },
    close: () => source.close(),
  };
}
