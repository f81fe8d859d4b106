/** What a file may claim. Past one of these it is refused at once, so that no header decides an allocation. */
export const FILE_LIMITS = {
  channels: 1024,
  sampleRate: 6_144_000,
  /** Chunks, blocks or header packets besides the audio. */
  chunks: 100_000,
  /** All the tags and markers that are read into memory. Chunks that we skip may have any size. */
  tagBytes: 64 * 2 ** 20,
  /** How far into a file its first MPEG packet is looked for. */
  junkBytes: 32 * 2 ** 20,
  markers: 65_535,
  /** The compressed variables of a MATLAB file, which are unpacked in memory. */
  inflatedBytes: 512 * 2 ** 20,
  /** What a .bz2 file or an archive may unpack to. */
  unpackedBytes: 256 * 2 ** 30,
} as const;

/** Says what is wrong with a channel count or a rate, if anything is. */
export function faultInShape(sampleRate: number, channelCount: number): string | undefined {
  if (!Number.isInteger(channelCount) || channelCount < 1 || channelCount > FILE_LIMITS.channels)
    return `${channelCount} channels is outside the limit of 1 to ${FILE_LIMITS.channels}`;
  if (!Number.isInteger(sampleRate) || sampleRate < 1 || sampleRate > FILE_LIMITS.sampleRate)
    return `a sample rate of ${sampleRate} Hz is outside the limit of 1 to ${FILE_LIMITS.sampleRate}`;
  return undefined;
}
