// What ffprobe says of a file.
import { FILE_LIMITS } from '../limits.ts';
import { collect, inputArguments } from './program.ts';

/** At this score or less, FFmpeg has only guessed from the name. */
const GUESS_SCORE = 1;

type ProbedTags = Readonly<Record<string, string>>;

export interface ProbedStream {
  readonly index: number;
  readonly codec_type?: string;
  readonly codec_name?: string;
  readonly sample_fmt?: string;
  readonly sample_rate?: string;
  readonly channels?: number;
  readonly channel_layout?: string;
  readonly bits_per_sample?: number;
  readonly bits_per_raw_sample?: string;
  readonly initial_padding?: number;
  readonly time_base?: string;
  readonly start_time?: string;
  readonly duration?: string;
  readonly duration_ts?: number;
  readonly disposition?: { readonly default?: number; readonly attached_pic?: number };
  readonly tags?: ProbedTags;
}

export interface Probe {
  readonly format: {
    readonly format_name: string;
    readonly probe_score: number;
    readonly duration?: string;
    readonly tags?: ProbedTags;
  };
  readonly streams: readonly ProbedStream[];
  readonly chapters: readonly { readonly start_time: string; readonly tags?: ProbedTags }[];
}

async function ask<Answer>(
  path: string,
  args: readonly string[],
  signal?: AbortSignal,
): Promise<Answer | string> {
  const { hasSucceeded, complaint, bytes } = await collect(
    'ffprobe',
    ['-of', 'json', ...args, ...inputArguments(path)],
    FILE_LIMITS.tagBytes,
    signal,
  );
  return hasSucceeded ? (JSON.parse(bytes.toString()) as Answer) : complaint;
}

/** Gives the reason, if the file cannot be read. */
export async function probe(path: string, signal?: AbortSignal): Promise<Probe | string> {
  const answer = await ask<Probe>(path, ['-show_format', '-show_streams', '-show_chapters'], signal);
  return typeof answer === 'string' || answer.format.probe_score > GUESS_SCORE
    ? answer
    : 'it does not recognise the content';
}

/** The time of the first sample that comes out of the decoder, which a stream's stated start is not always. */
export async function firstSampleSeconds(
  path: string,
  { index }: ProbedStream,
  signal?: AbortSignal,
): Promise<number | undefined> {
  const args = [
    '-select_streams',
    `${index}`,
    '-read_intervals',
    '%+#64',
    '-show_entries',
    'frame=best_effort_timestamp_time',
  ];
  const answer = await ask<{ frames?: { best_effort_timestamp_time?: string }[] }>(path, args, signal);
  const time = typeof answer === 'string' ? undefined : answer.frames?.[0]?.best_effort_timestamp_time;
  return time === undefined ? undefined : Number(time);
}

export const isCover = ({ disposition }: ProbedStream): boolean => disposition?.attached_pic === 1;

/** The moving picture, if there is one. */
export const pictureStreamOf = ({ streams }: Probe): ProbedStream | undefined =>
  streams.find((stream) => stream.codec_type === 'video' && !isCover(stream));
