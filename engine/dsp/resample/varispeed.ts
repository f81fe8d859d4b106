import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { readPadded, type SeekableAudio } from '../listening/held-audio.ts';
import { SINC_FILTERS, TABLE_PHASES } from './filter.ts';
import { ChannelBlock } from './input-window.ts';
import { MAX_SPEED, type SpeedCurve } from './speed-curve.ts';

const BATCH_FRAMES = 1024;
/** Below this speed the level falls with it, as a tape's does, so that a stop ends in silence and not on a held sample. */
const FADING_SPEED = 1 / 16;

const { best: FILTER } = SINC_FILTERS;
const reachAt = (speed: number): number => 2 * Math.ceil((FILTER.taps * Math.max(1, speed)) / 4);

/** A sound played along a speed curve. Each frame comes from the curve's formula, so it can be read anywhere. */
export function varispeed(sound: SeekableAudio, curve: SpeedCurve): SeekableAudio {
  const { channelCount, sampleRate } = sound;
  const capacity = MAX_SPEED * BATCH_FRAMES + 2 * reachAt(MAX_SPEED) + 4;
  const input = new ChannelBlock(channelCount, capacity);
  const output = new ChannelBlock(channelCount, BATCH_FRAMES);
  const places = allocateFloat64(4 * BATCH_FRAMES);
  const weights = allocateFloat64(2 * reachAt(MAX_SPEED));
  const gains = new Float64Array(BATCH_FRAMES);

  function resample(startFrame: number, frames: number): void {
    const first = Math.floor(curve.positionAt(startFrame)) - reachAt(MAX_SPEED) - 1;
    for (let index = 0; index < frames; index++) {
      const position = curve.positionAt(startFrame + index) - first;
      const speed = Math.min(MAX_SPEED, curve.speedAt(startFrame + index));
      places[4 * index] = Math.floor(position);
      places[4 * index + 1] = position - Math.floor(position);
      places[4 * index + 2] = 1 / Math.max(1, speed);
      places[4 * index + 3] = reachAt(speed);
      gains[index] = Math.min(1, speed / FADING_SPEED);
    }
    readPadded(sound, input.channels, first, places[4 * frames - 4] + reachAt(MAX_SPEED) + 2);
    kernels().resampleSinc(
      output.samples.byteOffset,
      BATCH_FRAMES,
      input.samples.byteOffset,
      capacity,
      channelCount,
      places.byteOffset,
      frames,
      FILTER.table.byteOffset,
      FILTER.taps,
      TABLE_PHASES,
      weights.byteOffset,
    );
    for (const channel of output.channels)
      for (let index = 0; index < frames; index++) channel[index] *= gains[index];
  }

  return {
    sampleRate,
    channelCount,
    inputFrames: Math.round(curve.frameAt(sound.inputFrames)),
    read(channels, startFrame, frames) {
      for (let done = 0, count; done < frames; done += count) {
        const plainFrames = Math.ceil(curve.startFrame) - (startFrame + done);
        count = Math.min(BATCH_FRAMES, frames - done, plainFrames > 0 ? plainFrames : Infinity);
        if (plainFrames > 0) readPadded(sound, output.channels, startFrame + done, count);
        else resample(startFrame + done, count);
        output.copyTo(channels, done, 0, count);
      }
    },
  };
}
