export interface AudioDevice {
  /** The same after a restart. */
  readonly id: string;
  readonly name: string;
  readonly hostApi: string;
  readonly inputChannels: number;
  readonly outputChannels: number;
  /** Such as `stereo` or `5.1`, for the outputs. */
  readonly layout: string;
  readonly defaultSampleRate: number;
  readonly isDefaultInput: boolean;
  readonly isDefaultOutput: boolean;
}

export interface StreamRequest {
  /** A device's id or name, or null for the best one there is. */
  readonly output: string | null;
  /** Null: the input that goes with the output. */
  readonly input: string | null;
  readonly sampleRate: number;
  readonly blockFrames: number;
  /** How many channels are needed, or 0 for none. The stream may have more or fewer: see its format. */
  readonly inputChannels: number;
  readonly outputChannels: number;
}

export interface StreamFormat {
  readonly input: AudioDevice | null;
  readonly output: AudioDevice | null;
  readonly inputChannels: number;
  readonly outputChannels: number;
  /** The device's own rate and block size. */
  readonly sampleRate: number;
  readonly blockFrames: number;
  /** Why the stream has no input, if one was wanted and is there but would not open. */
  readonly inputProblem: string | null;
}

/** Is called on the thread that opened the stream. Frames are at the rate that was asked for. */
export interface StreamHandler {
  /** Both are interleaved, and valid only during the call. `output` must be overwritten. */
  process(input: Float32Array, output: Float32Array, frames: number): void;
  /**
   * The sound broke up. With 0 only output was lost. Otherwise the stream started again, with its usual round
   * trip, and this many frames went by unheard and unrecorded.
   */
  dropout(lostFrames: number): void;
  /** The device or its sound server has gone. Nothing more is called. */
  lost(): void;
}

export interface AudioStream {
  readonly format: StreamFormat;
  /** An estimate of the time from `output` to the same sample in `input`, over a loopback cable. */
  readonly roundTripFrames: number;
  /** The most frames that one call of `process` has. */
  readonly maxFrames: number;
  start(handler: StreamHandler): void;
  /** Stops at once. To be sure that the end is heard, first play `roundTripFrames` of silence. */
  close(): void;
}
