// Decodes a file with the window's own codecs, for a machine that has no FFmpeg.
import {
  ADTS,
  AudioSampleSink,
  CustomSource,
  Input,
  MATROSKA,
  MP4,
  MPEG_TS,
  QTFF,
  WEBM,
  type AudioSample,
} from 'mediabunny';

/** A jump in the timestamps of less than this is the jitter of a recorder's clock. */
const GAP_SECONDS = 0.08;
/** A sound track that starts later than this is taken to run on another clock. */
const LONGEST_GAP_SECONDS = 3600;
const SILENT_FRAMES = 8192;
/** What a WAV file of unknown length states. */
const UNKNOWN_SIZE = 0xffffffff;

export interface FileBytes {
  readonly size: number;
  read(start: number, end: number): Promise<Uint8Array>;
}

function floatWavHeader({ sampleRate, numberOfChannels: count }: AudioSample): Uint8Array {
  const header = new Uint8Array(44);
  header.set(new TextEncoder().encode('RIFF....WAVEfmt ....................data'));
  const view = new DataView(header.buffer);
  const words = {
    4: UNKNOWN_SIZE,
    16: 16,
    20: 3 | (count << 16),
    24: sampleRate,
    28: 4 * count * sampleRate,
    32: (4 * count) | (32 << 16),
    40: UNKNOWN_SIZE,
  };
  for (const [at, word] of Object.entries(words)) view.setUint32(Number(at), word, true);
  return header;
}

/** Yields a float WAV file of the sound, in step with the picture. Throws if the window cannot decode it. */
export async function* decodeToWav({ size, read }: FileBytes): AsyncGenerator<Uint8Array> {
  const source = new CustomSource({ getSize: () => size, read, prefetchProfile: 'fileSystem' });
  const input = new Input({ source, formats: [MP4, QTFF, MATROSKA, WEBM, ADTS, MPEG_TS] });
  try {
    const track = await input.getPrimaryAudioTrack();
    if (!track || !(await track.canDecode())) throw new Error('The window has no decoder for it.');
    // What lies before 0 is the encoder's delay.
    const startSeconds = Math.max(
      0,
      await ((await input.getPrimaryVideoTrack()) ?? track).getFirstTimestamp(),
    );
    const endSeconds = await track.computeDuration();
    const isLengthExact = [MP4, QTFF].includes(await input.getFormat());
    let shape: { sampleRate: number; count: number } | undefined;
    let written = 0;
    let next: number | undefined;
    for await (const sample of new AudioSampleSink(track).samples()) {
      const { sampleRate, numberOfChannels: count, numberOfFrames: frames, timestamp } = sample;
      const samples = new Float32Array(frames * count);
      sample.copyTo(samples, { planeIndex: 0, format: 'f32' });
      if (shape === undefined) yield floatWavHeader(sample);
      sample.close();
      shape ??= { sampleRate, count };
      if (shape.sampleRate !== sampleRate || shape.count !== count)
        throw new Error('Its format changes on the way.');
      const stamped = Math.round((timestamp - startSeconds) * sampleRate);
      if (stamped - written > LONGEST_GAP_SECONDS * sampleRate) throw new Error('Its clock jumps.');
      const start: number = next === undefined || stamped - next > GAP_SECONDS * sampleRate ? stamped : next;
      next = start + frames;
      for (; written < start; written += Math.min(SILENT_FRAMES, start - written))
        yield new Uint8Array(4 * count * Math.min(SILENT_FRAMES, start - written));
      const end = isLengthExact ? Math.min(next, Math.round((endSeconds - startSeconds) * sampleRate)) : next;
      if (end <= written) continue;
      yield new Uint8Array(samples.buffer, 4 * count * (written - start), 4 * count * (end - written));
      written = end;
    }
    if (shape === undefined) throw new Error('It has no sound.');
  } finally {
    input.dispose();
  }
}
