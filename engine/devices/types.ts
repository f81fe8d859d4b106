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
  /** The input that is open, or that would be. `inputChannels` is 0 while it is closed. */
  readonly input: AudioDevice | null;
  readonly output: AudioDevice | null;
  readonly inputChannels: number;
  readonly outputChannels: number;
  /** The device's own rate and block size. */
  readonly sampleRate: number;
  readonly blockFrames: number;
  /** Why an input that is wanted is closed or silent, and what to do. */
  readonly inputProblem: string | null;
}

/** One input channel that the driver itself adds to one output channel. */
export interface MonitorRoute {
  readonly input: number;
  readonly output: number;
  readonly gain: number;
}

/**
 * Is called on the thread that opened the stream. A stream counts frames from 0 at the rate that was asked for, lost
 * ones too. Input and output share the count: those of one callback have the same number.
 */
export interface StreamHandler {
  /**
   * The device has reached `frame + frames`. It is called for every frame in order, with or without an input, and in a
   * burst after a stall. `input` has `format.inputChannels`, is interleaved, and is valid only during the call.
   */
  advance(frame: number, input: Float32Array, frames: number): void;
  /** In place of `advance`: the device lost these frames. What follows is in time. With 0, the sound broke up here but no input is missing. */
  gap(frame: number, frames: number): void;
  /** This many frames of output came after their time, and were dropped. */
  late(frames: number): void;
  /** The input has opened, closed or failed, and `format` and the latencies say so. */
  inputChanged(): void;
  /** The output device or its sound server has gone. Nothing more is called. */
  lost(): void;
}

export interface AudioStream {
  readonly format: StreamFormat;
  /** From the frame at which output is written to the frame at which a loopback cable returns it, as PortAudio reports it. */
  readonly roundTripFrames: number;
  /** The part of that which lies on the way out. */
  readonly outputLatencyFrames: number;
  /** Output written during `advance` is in time if it starts this far after that call's `frame`. It can change with the input. */
  readonly minLeadFrames: number;
  /** The most frames that one call of `advance` has. */
  readonly maxFrames: number;
  start(handler: StreamHandler): void;
  /**
   * Queues interleaved output, of any length, up to two seconds ahead. `frame` never lies before the end of the last write,
   * and frames that nobody writes are silent. It allocates nothing.
   */
  write(frame: number, output: Float32Array, frames: number): void;
  /** Opens the input with at least this many channels, or closes it with 0. The output is not disturbed, and `inputChanged` answers. On JACK it stays open. */
  setInput(channelCount: number): void;
  /** Replaces the dry monitoring, with a short fade. */
  setMonitor(routes: readonly MonitorRoute[]): void;
  /** Stops at once. */
  close(): void;
}
