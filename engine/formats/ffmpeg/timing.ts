// FFmpeg gives what the decoder gives. This cuts that to what was recorded, and lines it up with the picture.
import { changesRate } from './adts.ts';
import { firstSampleSeconds, pictureStreamOf, type Probe, type ProbedStream } from './probe.ts';

const AAC_DELAY_FRAMES = 1024;
const OPUS_DELAY_SECONDS = 0.0065;
/** A sound track that starts later than this is taken to run on another clock. */
const LONGEST_LEAD_SECONDS = 3600;

export interface Timing {
  /** Silence to put in front, or frames to drop if it is negative. */
  readonly leadFrames: number;
  /** The length without the encoder's padding, where the container states it. */
  readonly statedFrames?: number;
  /** A jump in the timestamps of this much is lost audio. Less is the jitter of a recorder's clock. Null: they are false. */
  readonly gapSeconds: number | null;
}

const tagOf = (tags: ProbedStream['tags'], name: string): string =>
  Object.entries(tags ?? {}).find(([key]) => key.toLowerCase() === name)?.[1] ?? '';

/** Before version 6, FFmpeg left the delay of its AAC encoder out of a Matroska file's header. */
const hasUnstatedDelay = (
  container: string,
  { codec_name, initial_padding, start_time, tags }: ProbedStream,
): boolean =>
  container === 'matroska' &&
  codec_name === 'aac' &&
  !initial_padding &&
  Number(start_time) === 0 &&
  /^Lavc5\S+ aac$/.test(tagOf(tags, 'encoder'));

function statedFramesOf(
  { format }: Probe,
  { duration, duration_ts: ticks, time_base, sample_rate }: ProbedStream,
): number | undefined {
  const gapless = parseInt(tagOf(format.tags, 'itunsmpb').trim().split(/\s+/)[3], 16);
  const frames =
    time_base === `1/${sample_rate}` ? ticks : Math.round(Number(duration) * Number(sample_rate));
  return gapless || frames || undefined;
}

export async function timingOf(
  path: string,
  probed: Probe,
  stream: ProbedStream,
  signal?: AbortSignal,
): Promise<Timing> {
  const [container] = probed.format.format_name.split(',');
  const sampleRate = Number(stream.sample_rate);
  const delayFrames = hasUnstatedDelay(container, stream) ? AAC_DELAY_FRAMES : 0;
  const picture = pictureStreamOf(probed);
  const soundSeconds = picture && (await firstSampleSeconds(path, stream, signal));
  const leadSeconds = (soundSeconds ?? NaN) - Number(picture?.start_time);
  const isMp4 = container === 'mov';
  // Matroska and FLV count in milliseconds, so that a start within one of the picture's is the picture's.
  const slackSeconds = isMp4 ? 0 : 0.0011;
  // Before version 6, FFmpeg started the picture late by the delay of Opus, although it stated that.
  const pictureDelaySeconds =
    container === 'matroska' && stream.codec_name === 'opus' ? OPUS_DELAY_SECONDS : delayFrames / sampleRate;
  const isOffset =
    [0, pictureDelaySeconds].every((delay) => Math.abs(leadSeconds + delay) > slackSeconds) &&
    Math.abs(leadSeconds) < LONGEST_LEAD_SECONDS;
  const leadFrames = isOffset ? Math.round(leadSeconds * sampleRate) : -delayFrames;
  const ownFrames = isMp4 ? statedFramesOf(probed, stream) : undefined;
  // The stated length counts from the stream's stated start, which may lie before or after its first sample.
  const startFrames =
    picture && isOffset
      ? Math.round((Number(stream.start_time) - Number(picture.start_time)) * sampleRate)
      : 0;
  const hasExactClock = isMp4 || ['aac', 'ac3', 'eac3', 'dts', 'mpegts', 'wv'].includes(container);
  return {
    leadFrames,
    statedFrames: ownFrames && ownFrames + (startFrames || 0),
    gapSeconds: container === 'aac' && changesRate(path) ? null : hasExactClock ? 0.015 : 0.08,
  };
}
