import { DUMMY_DEVICE } from './catalogue.ts';
import type { AudioStream, StreamHandler, StreamRequest } from './types.ts';

const TICK_MS = 10;
/** After a longer pause, such as a laptop's sleep, the time is skipped instead of rendered. */
const MAX_CATCH_UP_SECONDS = 1;

/** A stream that keeps real time with no device: its input is silent, and its output goes nowhere. */
export function dummyStream(request: Omit<StreamRequest, 'input' | 'output'>): AudioStream {
  const { sampleRate, blockFrames, inputChannels, outputChannels } = request;
  const devices = { input: DUMMY_DEVICE, output: DUMMY_DEVICE, inputProblem: null };
  let input = new Float32Array(blockFrames * inputChannels);
  let handler: StreamHandler | null = null;
  let timer: NodeJS.Timeout | undefined;

  const stream = {
    format: { ...devices, sampleRate, blockFrames, inputChannels, outputChannels },
    roundTripFrames: 0,
    outputLatencyFrames: 0,
    minLeadFrames: 0,
    maxFrames: blockFrames,

    start(given: StreamHandler): void {
      const startMs = performance.now();
      let frame = 0;
      handler = given;
      timer = setInterval(() => {
        const dueFrame = Math.floor(((performance.now() - startMs) * sampleRate) / 1000);
        if (dueFrame - frame > MAX_CATCH_UP_SECONDS * sampleRate) {
          given.gap(frame, dueFrame - frame);
          frame = dueFrame;
        }
        for (; handler && frame + blockFrames <= dueFrame; frame += blockFrames)
          given.advance(frame, input, blockFrames);
      }, TICK_MS);
    },

    setInput(channelCount: number): void {
      input = new Float32Array(blockFrames * channelCount);
      stream.format = { ...stream.format, inputChannels: channelCount };
      handler?.inputChanged();
    },

    write: (): void => undefined,
    setMonitor: (): void => undefined,

    close(): void {
      clearInterval(timer);
      handler = null;
    },
  };
  return stream;
}
