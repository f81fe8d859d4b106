/** One channel. Only 64-bit arrays carry s32 and f64 samples bit for bit. */
export type SampleArray = Float32Array | Float64Array;

export type Tags = Readonly<Record<string, string>>;

/** An ID3 frame or a WAV chunk that we do not interpret, and hand on to a file that can hold it. */
export interface Extra {
  readonly kind: 'id3' | 'riff';
  readonly id: string;
  readonly bytes: Uint8Array;
}

export interface Picture {
  /** As ID3 and FLAC number it: 3 is the front cover. */
  readonly type: number;
  readonly mimeType: string;
  readonly description: string;
  readonly bytes: Uint8Array;
}

/** How a sampler is to play the file. Keys and velocities are MIDI's. */
export interface SamplerSettings {
  readonly rootKey: number;
  /** How far the recording lies above its root key. */
  readonly cents: number;
  readonly gainDb: number;
  readonly lowKey: number;
  readonly highKey: number;
  readonly lowVelocity: number;
  readonly highVelocity: number;
}

export interface CueMarker {
  readonly name: string;
  readonly frame: number;
  /** 0 for a point. */
  readonly lengthFrames: number;
  /** A chapter's link or picture. */
  readonly extras?: readonly Extra[];
}

export interface SampleLoop {
  readonly startFrame: number;
  /** The first frame after the loop. */
  readonly endFrame: number;
  /** Absent: forward. */
  readonly direction?: 'alternating' | 'backward';
  /** Absent: without end. */
  readonly playCount?: number;
}

/** What a file says besides its samples. */
export interface AudioMetadata {
  /** Keys are lower case: `title`, `artist`, `album`, `date`, `genre`, `comment`, `copyright`, `track`, `software`. */
  readonly tags: Tags;
  readonly markers: readonly CueMarker[];
  readonly loops: readonly SampleLoop[];
  /** The BWF time reference: where the first sample lies on the timeline, at the file's rate. */
  readonly timeReferenceFrames?: number;
  /** WAV's channel mask, above two channels. 0: meant for no speakers. Absent: the usual ones for the channel count. */
  readonly speakerMask?: number;
  readonly pictures?: readonly Picture[];
  readonly sampler?: SamplerSettings;
  readonly extras?: readonly Extra[];
}

export interface AudioInfo extends AudioMetadata {
  readonly container: string;
  /** The name that `createAudioWriter` takes, or a codec's name such as `mp3`. A FLAC file gives its width, such as `s16`. */
  readonly encoding: string;
  readonly sampleRate: number;
  readonly channelCount: number;
  /** Null when only decoding can tell, as on a pipe. */
  readonly frames: number | null;
  /** Roughly, where `frames` is null and the header gives a hint. */
  readonly estimatedFrames?: number;
  /** Whether it takes FFmpeg to read the file. */
  readonly needsFfmpeg?: boolean;
  /** Whether its format is stated outside its own bytes, so that a plain copy could not be read. */
  readonly needsResourceFork?: boolean;
  /** How the header was read, a line for each step. */
  readonly log: readonly string[];
}

/** Any audio file, from start to end. */
export interface AudioReader {
  readonly info: AudioInfo;
  /** Grows while reading, for instance when the end turns out to be cut off. */
  readonly warnings: readonly string[];
  /** Fills each channel from index 0 with finite samples. Returns fewer than `frames` only at the end. */
  read(channels: readonly SampleArray[], frames: number): Promise<number>;
  close(): void;
}

/** A file whose frames all have one size, read synchronously from anywhere. */
export interface PcmReader {
  readonly info: AudioInfo & { readonly frames: number };
  readonly warnings: readonly string[];
  /** Writes finite samples to each channel from `targetStart`. Returns fewer than `frames` only at the end. */
  readAt(fileFrame: number, channels: readonly SampleArray[], targetStart: number, frames: number): number;
  close(): void;
}

export interface AudioWriter {
  readonly framesWritten: number;
  /** The largest magnitude handed to `write`, for each channel. */
  readonly peaks: readonly number[];
  /** Samples beyond full scale, in an encoding that cannot hold them. */
  readonly clippedSamples: number;
  /** What was asked for that the file cannot hold, such as a picture in AU. */
  readonly warnings: readonly string[];
  /** Whether `seek` and `truncate` work, as they do for an uncompressed file on a disk. */
  readonly canSeek: boolean;
  /** Where the file lies until `finish` names it, so it can be read after `seal`. A pipe or a file written in place has none. */
  readonly draftPath: string | undefined;
  write(channels: readonly SampleArray[], frames: number): void;
  /** The next `write` goes to this frame, over what is there. A gap after the end is filled with silence. */
  seek(frame: number): void;
  /** Makes the file on disk valid as it stands, where the container can be. `sync` also flushes it to the disk. */
  updateHeader(options?: { sync?: boolean }): void;
  /** Keeps the first `frames` frames, and goes on from there. */
  truncate(frames: number): void;
  /** Does all of `finish` that can fail for lack of space, but leaves the naming to it. For files that must appear together. */
  seal(): void;
  /** Completes the file and, unless it is written in place, gives it its name. */
  finish(): void;
  /** Gives up. Unless the file is written in place, nothing is left behind and an older file is untouched. */
  abort(): void;
}

/** What a file with no header holds. */
export interface RawOptions {
  /** One of `ENCODINGS`, which are little-endian, or a layout such as `s16be` or `s24le4lsb`. */
  readonly encoding: string;
  readonly sampleRate: number;
  readonly channelCount: number;
  /** Bytes to skip at the start. */
  readonly offsetBytes?: number;
}
