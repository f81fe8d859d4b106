import { connectStream } from '../../devices/audio.ts';
import { dummyStream } from '../../devices/dummy.ts';
import type { AudioStream } from '../../devices/types.ts';
import { describeError } from '../../errors.ts';
import type { ConnectRequest, StreamCommand, StreamReport } from '../protocol.ts';
import type { BlockRenderer } from './block-renderer.ts';

/** Sees that the renderer always has a stream. The dummy keeps time until a device runs. */
export class StreamSwitch {
  readonly #renderer: BlockRenderer;
  readonly #sampleRate: number;
  readonly #report: (report: StreamReport) => void;
  #request: ConnectRequest | null = null;
  #stream: AudioStream | null = null;

  constructor(renderer: BlockRenderer, sampleRate: number, report: (report: StreamReport) => void) {
    this.#renderer = renderer;
    this.#sampleRate = sampleRate;
    this.#report = report;
  }

  obey(command: StreamCommand): void {
    if (command.type === 'connect') void this.#connect(command);
    else this.#stream?.setInput(command.channelCount);
  }

  async #connect(request: ConnectRequest): Promise<void> {
    const { serial, address } = request;
    const isFirst = this.#request === null;
    const wanted = { ...request, sampleRate: this.#sampleRate };
    this.#request = request;
    this.#use(dummyStream(wanted), request, address === null);
    if (isFirst) this.#renderer.catchUp();
    if (address === null) return;
    try {
      const device = await connectStream(address, wanted);
      if (this.#request === request) this.#use(device, request, true);
      else device.close();
    } catch (error) {
      this.#report({ type: 'refused', serial, problem: describeError(error) });
    }
  }

  #use(stream: AudioStream, request: ConnectRequest, isAnswer: boolean): void {
    const renderer = this.#renderer;
    const { maxFrames, minLeadFrames: leadFrames } = stream;
    const output = new Float32Array(maxFrames * stream.format.outputChannels);
    const attach = (type: 'connected' | 'changed' | null): void => {
      const connected = { format: stream.format, roundTripFrames: stream.roundTripFrames + leadFrames };
      renderer.attach({ ...connected, maxFrames });
      if (type) this.#report({ type, serial: request.serial, ...connected });
    };
    this.#stream?.close();
    this.#stream = stream;
    attach(isAnswer ? 'connected' : null);
    stream.start({
      advance: (frame, input, frames) => {
        renderer.process(input, output, frames);
        stream.write(frame + leadFrames, output, frames);
      },
      gap: (_, frames) => renderer.dropout(frames),
      late: () => renderer.dropout(0),
      inputChanged: () => attach('changed'),
      lost: () => {
        this.#report({ type: 'lost', streamFrame: renderer.streamFrame });
        this.#use(dummyStream({ ...request, sampleRate: this.#sampleRate }), request, false);
        renderer.catchUp();
      },
    });
  }
}
