export { listAudioDevices } from '../devices/audio.ts';
export {
  openCallbackStream,
  type CallbackBlock,
  type CallbackStream,
  type CallbackStreamOptions,
} from '../devices/callback-stream.ts';
export { watchAudioDevices, type DeviceEvent, type WatchOptions } from '../devices/watch.ts';
export type { DeviceOptions } from './engine-job.ts';
export { playSession } from './play.ts';
export { measureRoundTrip, recordSession, type RecordOptions, type RecordResult } from './record.ts';
export type { AudioDevice } from './types.ts';
