export {
  ENCODINGS,
  READABLE_CONTAINERS,
  WRITABLE_CONTAINERS,
  bitratesFor,
  type Encoding,
  type WritableContainer,
} from './catalogue.ts';
export { createAudioWriter, type AudioWriterOptions } from './create.ts';
export { replaceVideoSound, type VideoSoundOptions } from './ffmpeg/video.ts';
export { FILE_LIMITS } from './limits.ts';
export { measureAudioFile } from './measure.ts';
export { openAudio, openPcm, type OpenAudioOptions, type OpenPcmOptions } from './open.ts';
export { repairTake } from './repair.ts';
export type {
  AudioInfo,
  AudioMetadata,
  AudioReader,
  AudioWriter,
  CueMarker,
  Extra,
  PcmReader,
  Picture,
  SamplerSettings,
  RawOptions,
  SampleArray,
  SampleLoop,
  Tags,
} from './types.ts';
