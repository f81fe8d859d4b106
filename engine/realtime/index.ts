export { listAudioDevices } from '../devices/audio.ts';
export type { DeviceOptions } from './engine-job.ts';
export { playSession } from './play.ts';
export { measureRoundTrip, recordSession, type RecordOptions, type RecordResult } from './record.ts';
export type { AudioDevice } from './types.ts';
