import { describeError } from '../../engine/errors.ts';
import { host } from '../host/host.svelte.ts';

const AHEAD_SECONDS = 1;
const POLL_MS = 100;

/** Plays a file from the chooser on the system's own output, so that the engine and the session are left alone. */
export class Audition {
  /** The file that is playing. */
  path = $state<string | null>(null);
  problem = $state('');
  #context: AudioContext | undefined;
  #runCount = 0;

  async play(path: string): Promise<void> {
    this.stop();
    const run = this.#runCount;
    const isCurrent = (): boolean => run === this.#runCount;
    const untilLeft = async (seconds: number, end: number): Promise<void> => {
      while (isCurrent() && this.#context && end - this.#context.currentTime > seconds)
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    };
    this.path = path;
    try {
      await host.request('audition', { path });
      let end = 0;
      while (isCurrent()) {
        const piece = await host.request('auditionMore', {});
        if (piece === null || !isCurrent()) break;
        end = this.#schedule(piece.channels, piece.sampleRate, end);
        await untilLeft(AHEAD_SECONDS, end);
      }
      if (isCurrent() && end === 0) this.problem = 'That file is silent throughout.';
      await untilLeft(0, end);
    } catch (error) {
      if (isCurrent()) this.problem = describeError(error);
    }
    if (isCurrent()) this.#end();
  }

  stop(): void {
    this.problem = '';
    this.#end();
  }

  #end(): void {
    this.#runCount++;
    void this.#context?.close();
    this.#context = undefined;
    if (this.path !== null) void host.send('audition', { path: null });
    this.path = null;
  }

  /** Returns when the piece will end. At the file's own rate, and on whole frames, the pieces join without a click. */
  #schedule(channels: readonly Float32Array[], sampleRate: number, earliest: number): number {
    const context = (this.#context ??= new AudioContext({ sampleRate }));
    const buffer = context.createBuffer(channels.length, channels[0].length, sampleRate);
    channels.forEach((samples, index) => buffer.getChannelData(index).set(samples));
    const source = new AudioBufferSourceNode(context, { buffer });
    const start = Math.round(Math.max(earliest, context.currentTime + 0.05) * sampleRate) / sampleRate;
    source.connect(context.destination);
    source.start(start);
    return start + buffer.duration;
  }
}
