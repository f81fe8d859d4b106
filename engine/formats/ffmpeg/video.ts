// Gives a video a new sound track. The picture is copied, packet for packet.
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { CancelledError, WavedeskError, describeError } from '../../errors.ts';
import { VIDEO_EXTENSIONS, bitratesFor } from '../catalogue.ts';
import { Sink } from '../io/sink.ts';
import { openAudio } from '../open.ts';
import { pictureStreamOf, probe, type Probe } from './probe.ts';
import { NeedsFfmpegError, collect, fileUrl, hasFfmpeg, inputArguments } from './program.ts';

type VideoExtension = (typeof VIDEO_EXTENSIONS)[number];

/** The sound is lossless where players take that. */
const MUXERS: Readonly<Record<VideoExtension, { muxer: string; codec: string; lossy?: 'aac' | 'opus' }>> = {
  mp4: { muxer: 'mp4', codec: 'aac', lossy: 'aac' },
  m4v: { muxer: 'mp4', codec: 'aac', lossy: 'aac' },
  mov: { muxer: 'mov', codec: 'pcm_s24le' },
  mkv: { muxer: 'matroska', codec: 'flac' },
  webm: { muxer: 'webm', codec: 'libopus', lossy: 'opus' },
  avi: { muxer: 'avi', codec: 'pcm_s24le' },
};
/** Less than this between the two lengths is nothing that anyone would notice. */
const SLACK_SECONDS = 0.25;

export interface VideoSoundOptions {
  readonly video: string;
  /** An audio file, whose first frame goes with the first picture. */
  readonly sound: string;
  /** Its extension, one of `VIDEO_EXTENSIONS`, picks the container. */
  readonly output: string;
  readonly overwrite?: boolean;
  /** For MP4 and WebM. */
  readonly bitrateKbps?: number;
  readonly signal?: AbortSignal;
}

/** Throws what `replaceVideoSound` would, so that nobody waits for a mix that has nowhere to go. */
export async function checkVideo({
  video,
  output,
  signal,
}: Pick<VideoSoundOptions, 'video' | 'output' | 'signal'>): Promise<Probe> {
  if (!Object.hasOwn(MUXERS, extname(output).slice(1).toLowerCase()))
    throw new WavedeskError(
      `A video's name must end in one of .${VIDEO_EXTENSIONS.join(', .')}, unlike ${output}.`,
    );
  if (!hasFfmpeg()) throw new NeedsFfmpegError('Exporting a video');
  try {
    if (!statSync(video).isFile()) throw new WavedeskError(`${video}: it is not a file`);
  } catch (cause) {
    throw new WavedeskError(`${describeError(cause)}.`, { cause });
  }
  const probed = await probe(video, signal);
  if (signal?.aborted) throw new CancelledError();
  if (typeof probed === 'string') throw new WavedeskError(`${video}: FFmpeg cannot read it: ${probed}.`);
  if (!pictureStreamOf(probed)) throw new WavedeskError(`${video}: it has no picture.`);
  return probed;
}

function warningsAbout(probed: Probe, soundSeconds: number, keepsSubtitles: boolean): string[] {
  const count = (type: string): number =>
    probed.streams.filter(({ codec_type }) => codec_type === type).length;
  const pictureSeconds = Number(pictureStreamOf(probed)?.duration ?? probed.format.duration);
  const difference = soundSeconds - pictureSeconds;
  return [
    Math.abs(difference) > SLACK_SECONDS
      ? `The sound is ${Math.abs(difference).toFixed(2)} s ${difference > 0 ? 'longer' : 'shorter'} than the picture.`
      : [],
    count('audio') > 1 ? `The new sound replaces all ${count('audio')} sound tracks.` : [],
    count('subtitle') > 0 && !keepsSubtitles
      ? 'The subtitles were left out, since the container is another.'
      : [],
  ].flat();
}

/** Writes a copy of a video in which a new sound takes the place of the old. Returns warnings. */
export async function replaceVideoSound(options: VideoSoundOptions): Promise<string[]> {
  const { video, sound, output, overwrite, signal } = options;
  const probed = await checkVideo(options);
  const reader = await openAudio(sound, { metadata: false, signal });
  reader.close();
  const { sampleRate, channelCount, frames } = reader.info;
  const { muxer, codec, lossy } = MUXERS[extname(output).slice(1).toLowerCase() as VideoExtension];
  const { bitrateKbps = lossy && bitratesFor(lossy, sampleRate, channelCount).usual } = options;
  const keepsSubtitles =
    extname(video).toLowerCase() === extname(output).toLowerCase() ||
    probed.format.format_name.startsWith(muxer);
  const sink = new Sink(output, { overwrite });
  try {
    if (sink.temporaryPath === undefined)
      throw new WavedeskError(`A video can only be written to a file, which ${output} is not.`);
    const args = [
      // The picture starts at 0, where the sound does.
      ...['-nostdin', '-y', '-copyts', '-itsoffset', `${-Number(pictureStreamOf(probed)?.start_time ?? 0)}`],
      ...[...inputArguments(video), ...inputArguments(sound), '-map', '0:V', '-map', '1:a:0'],
      ...(keepsSubtitles ? ['-map', '0:s?', '-map', '0:t?'] : []),
      ...['-c', 'copy', '-c:a', codec, ...(lossy ? ['-b:a', `${bitrateKbps}k`] : [])],
      ...(muxer === 'mp4' || muxer === 'mov' ? ['-movflags', '+faststart'] : []),
      ...['-fflags', '+bitexact', '-f', muxer, fileUrl(sink.temporaryPath)],
    ];
    const { hasSucceeded, complaint } = await collect('ffmpeg', args, 0, signal);
    if (signal?.aborted) throw new CancelledError();
    if (!hasSucceeded) throw new WavedeskError(`Cannot write ${output}. FFmpeg says: ${complaint}.`);
    sink.commit();
  } finally {
    sink.discard();
  }
  return warningsAbout(probed, (frames ?? NaN) / sampleRate, keepsSubtitles).map(
    (warning) => `${output}: ${warning}`,
  );
}
