// The header and the audio of any file that FFmpeg reads.
import { mkdtempSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeError } from '../../errors.ts';
import { silence } from '../codecs/silence.ts';
import {
  CUT_OFF,
  type CodedPayload,
  type ForeignFormatError,
  type Header,
  type Parse,
  type Shape,
} from '../containers/header.ts';
import { piecesOf } from '../io/source.ts';
import type { SampleArray } from '../types.ts';
import { probe, type ProbedStream } from './probe.ts';
import { readProbedMetadata, speakerMaskOf } from './probed-metadata.ts';
import { NeedsFfmpegError, hasFfmpeg, inputArguments, start, type Running } from './program.ts';
import { timingOf, type Timing } from './timing.ts';

/** More than this after the stated end is no encoder's padding, but audio that the header left out. */
const MOST_PADDING_FRAMES = 8192;
const LOSSLESS_CODEC = /^(pcm_[su]\d|alac|flac|wavpack|tta|tak|ape|shorten|mlp|truehd|wmalossless|mp4als)/;
const CONTAINER_NAMES: Readonly<Record<string, string>> = { mov: 'mp4', wv: 'wavpack' };

type Blocks = AsyncGenerator<readonly SampleArray[]>;

/** The width of the integers that a lossless codec holds. */
function bitsOf({
  codec_name = '',
  sample_fmt = '',
  bits_per_raw_sample,
  bits_per_sample,
}: ProbedStream): number | undefined {
  const stored = Number(/^[su](\d+)/.exec(sample_fmt)?.[1]);
  return LOSSLESS_CODEC.test(codec_name) && stored
    ? Math.min(32, Number(bits_per_raw_sample) || bits_per_sample || stored)
    : undefined;
}

async function* deinterleaved({ output }: Running, channelCount: number, isWide: boolean): Blocks {
  const Samples = isWide ? Float64Array : Float32Array;
  const frameBytes = channelCount * Samples.BYTES_PER_ELEMENT;
  let rest: Buffer = Buffer.alloc(0);
  for await (const piece of output) {
    const bytes = Buffer.concat([rest, piece as Buffer]);
    const frames = Math.floor(bytes.length / frameBytes);
    rest = bytes.subarray(frames * frameBytes);
    // A copy, since the piece need not be aligned.
    const samples = new Samples(new Uint8Array(bytes.subarray(0, frames * frameBytes)).buffer);
    yield Array.from({ length: channelCount }, (_, index) => {
      const channel = new Samples(frames);
      for (let frame = 0; frame < frames; frame++) channel[frame] = samples[frame * channelCount + index];
      return channel;
    });
  }
}

async function* inTime(
  parse: Parse,
  blocks: Blocks,
  { channelCount }: Shape,
  { leadFrames, statedFrames = Infinity }: Timing,
): Blocks {
  const padding: SampleArray[][] = [];
  let position = leadFrames;
  yield* silence(channelCount, leadFrames);
  for await (const block of blocks) {
    const part = (from: number, to: number): SampleArray[] =>
      block.map((channel) => channel.subarray(Math.max(0, from - position), Math.max(0, to - position)));
    yield part(0, statedFrames);
    const end = position + block[0].length;
    if (end > statedFrames) padding.push(part(statedFrames, end));
    if (end > statedFrames + MOST_PADDING_FRAMES) yield* padding.splice(0);
    position = end;
  }
  if (statedFrames !== Infinity && position < statedFrames - MOST_PADDING_FRAMES) parse.warn(CUT_OFF);
}

async function describe(
  parse: Parse,
  path: string,
  refusal: ForeignFormatError,
  signal?: AbortSignal,
): Promise<Header & { payload: CodedPayload }> {
  const probed = await probe(path, signal);
  const failure = (reason: string): Error =>
    refusal.kind === undefined
      ? refusal
      : parse.refusal(`${refusal.kind}, which FFmpeg cannot read here: ${reason}`);
  if (typeof probed === 'string') throw failure(probed);
  const sounds = probed.streams.filter(({ codec_type }) => codec_type === 'audio');
  const stream = sounds.find(({ disposition }) => disposition?.default) ?? sounds.at(0);
  if (stream === undefined) throw refusal.kind === undefined ? refusal : parse.refusal('it has no sound');
  if (!stream.codec_name || !stream.channels)
    throw failure('its sound is in an unknown codec, or is damaged');
  const [container] = probed.format.format_name.split(',');
  parse.log(`read by FFmpeg: stream ${stream.index} of ${container} holds ${stream.codec_name}`);
  if (sounds.length > 1)
    parse.warn(
      `It has ${sounds.length} sound tracks, and only number ${sounds.indexOf(stream) + 1} was read.`,
    );
  const shape = parse.shape(Number(stream.sample_rate), stream.channels);
  const timing = await timingOf(path, probed, stream, signal);
  const bits = bitsOf(stream);
  const isWide = (bits ?? 0) > 24 || /^dbl/.test(stream.sample_fmt ?? '');
  // A gap is filled with silence. The rate and the channels are stated, since a stream may change them on the way.
  const isNamed =
    /^[\w.]+(\([\w-]+\))?$/.test(stream.channel_layout ?? '') && stream.channel_layout !== 'unknown';
  const filters = [
    `aresample=async=${timing.gapSeconds === null ? 0 : `1:min_hard_comp=${timing.gapSeconds}`}${isWide ? ':internal_sample_fmt=dblp' : ''}`,
    `aformat=channel_layouts=${isNamed ? stream.channel_layout : `${shape.channelCount}C`}`,
  ];
  const args = [
    ...['-nostdin', ...inputArguments(path), '-map', `0:${stream.index}`],
    ...['-af', filters.join(), '-ar', `${shape.sampleRate}`, '-f', isWide ? 'f64le' : 'f32le', 'pipe:1'],
  ];
  let running: Running | undefined;
  return {
    container: CONTAINER_NAMES[container] ?? container,
    ...shape,
    needsFfmpeg: true,
    speakerMask: speakerMaskOf(stream),
    readMetadata: () => readProbedMetadata(path, probed, shape.sampleRate, signal),
    payload: {
      encoding: bits ? `s${bits}` : stream.codec_name.replace(/^pcm_(f\d\d)[lb]e$/, '$1'),
      bits,
      frames: null,
      estimatedFrames:
        Math.round(Number(stream.duration ?? probed.format.duration) * shape.sampleRate) || undefined,
      async *decode() {
        running = start('ffmpeg', args);
        yield* inTime(parse, deinterleaved(running, shape.channelCount, isWide), shape, timing);
        const { hasSucceeded, complaint } = await running.outcome;
        if (!hasSucceeded) throw parse.refusal(`FFmpeg could not decode it: ${complaint}`);
        if (complaint) parse.warn(`Part of the audio is damaged or missing. FFmpeg says: ${complaint}.`);
      },
      release: () => running?.stop(),
    },
  };
}

/** `path` is null if the bytes have no name, as on a pipe. FFmpeg has to seek, so they are then copied to a file. */
export async function readWithFfmpeg(
  parse: Parse,
  path: string | null,
  refusal: ForeignFormatError,
  signal?: AbortSignal,
): Promise<Header> {
  if (!hasFfmpeg())
    throw refusal.kind === undefined
      ? refusal
      : new NeedsFfmpegError(`${parse.name}: ${refusal.kind}, which`);
  if (path !== null) return describe(parse, path, refusal, signal);
  // An endless stream of bare samples would fill the disk before FFmpeg could refuse it.
  if (refusal.kind === undefined) throw refusal;
  const folder = mkdtempSync(join(tmpdir(), 'wavedesk-input-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  try {
    const copy = join(folder, 'input');
    await writeFile(copy, piecesOf(parse.source, 0, parse.source.size, 2 ** 18)).catch((cause: unknown) => {
      throw parse.refusal(`it cannot be copied into ${tmpdir()}: ${describeError(cause)}`);
    });
    const header = await describe(parse, copy, refusal, signal);
    const { payload } = header;
    return { ...header, payload: { ...payload, release: () => (payload.release?.(), remove()) } };
  } catch (error) {
    remove();
    throw error;
  }
}
