import { DUMMY_DEVICE } from './catalogue.ts';
import type { AudioStream, StreamHandler, StreamRequest } from './types.ts';

const TICK_MS = 10;
/** After a longer pause, such as a laptop's sleep, the time is skipped instead of rendered. */
const MAX_CATCH_UP_SECONDS = 1;

/** A stream that keeps real time with no device: its input is silent, and its output goes nowhere. */
export function dummyStream(request: Omit<StreamRequest, 'input' | 'output'>): AudioStream {
  const { sampleRate, blockFrames, inputChannels, outputChannels } = request;
  const input = new Float32Array(blockFrames * inputChannels);
  const output = new Float32Array(blockFrames * outputChannels);
  let timer: NodeJS.Timeout | undefined;

  function start(handler: StreamHandler): void {
    const startMs = performance.now();
    let doneFrames = 0;
    timer = setInterval(() => {
      const dueFrames = Math.floor(((performance.now() - startMs) * sampleRate) / 1000);
      if (dueFrames - doneFrames > MAX_CATCH_UP_SECONDS * sampleRate) {
        handler.dropout(dueFrames - doneFrames);
        doneFrames = dueFrames;
      }
      for (; timer && doneFrames + blockFrames <= dueFrames; doneFrames += blockFrames)
        handler.process(input, output, blockFrames);
    }, TICK_MS);
  }

  function close(): void {
    clearInterval(timer);
    timer = undefined;
  }

  const devices = { input: DUMMY_DEVICE, output: DUMMY_DEVICE, inputProblem: null };
  const format = { ...devices, sampleRate, blockFrames, inputChannels, outputChannels };
  return { format, roundTripFrames: 0, maxFrames: blockFrames, start, close };
}
