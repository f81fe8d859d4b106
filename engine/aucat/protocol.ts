// Between the thread that reads and writes the files, and the one that serves the device and MIDI.
import type { FileSpec, LiveSettings } from './types.ts';

/** Audio passes in chunks of this size, but for the last. */
export const CHUNK_FRAMES = 4096;

export type RecordedSource = 'input' | 'mix';

export interface DeviceJob extends LiveSettings {
  readonly sampleRate: number;
  readonly players: readonly FileSpec[];
  /** How many channels the outputs take of the device's input, and of the mix. */
  readonly recordedChannels: number;
  readonly monitoredChannels: number;
  readonly avoidsClipping: boolean;
}

/** Each jump in position starts a new `cue`, and audio that was read for an older one is thrown away. */
export type ToDevice =
  | { readonly type: 'begin' | 'finish' }
  | {
      readonly type: 'audio';
      readonly cue: number;
      readonly player: number;
      readonly channels: readonly Float32Array[];
      readonly frames: number;
    };

export type FromDevice =
  | { readonly type: 'opened'; readonly channelCounts: Readonly<Record<RecordedSource, number>> }
  | { readonly type: 'cue'; readonly cue: number; readonly frame: number }
  | { readonly type: 'played'; readonly cue: number; readonly player: number }
  | { readonly type: 'record-from'; readonly source: RecordedSource; readonly frame: number }
  | {
      readonly type: 'recorded';
      readonly source: RecordedSource;
      readonly samples: Float32Array;
      readonly frames: number;
    }
  | { readonly type: 'warn' | 'log' | 'failed'; readonly text: string };

export type Report = (message: FromDevice) => void;
