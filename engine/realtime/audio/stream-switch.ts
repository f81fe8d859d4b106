import { connectStream } from '../../devices/connection.ts';
import { dummyStream } from '../../devices/dummy.ts';
import type { AudioStream } from '../../devices/types.ts';
import { describeError } from '../../errors.ts';
import type { ConnectRequest, StreamReport } from '../protocol.ts';
import type { BlockRenderer } from './block-renderer.ts';

/** Sees that the renderer always has a stream. The dummy keeps time until a device gives its first block. */
export class StreamSwitch {
  readonly #renderer: BlockRenderer;
  readonly #sampleRate: number;
  readonly #report: (report: StreamReport) => void;
  #request: ConnectRequest | null = null;
  #dummy: AudioStream | null = null;
  #device: AudioStream | null = null;

  constructor(renderer: BlockRenderer, sampleRate: number, report: (report: StreamReport) => void) {
    this.#renderer = renderer;
    this.#sampleRate = sampleRate;
    this.#report = report;
  }

  async connect(request: ConnectRequest): Promise<void> {
    const { serial, address } = request;
    const isFirst = this.#request === null;
    this.#request = request;
    const dummy = this.#fallBack(request);
    if (isFirst) this.#renderer.catchUp();
    if (address === null) return this.#reportConnected(serial, dummy);
    try {
      const device = await connectStream(address, this.#sampleRate);
      if (this.#request === request) this.#start(device, request);
      else device.close();
    } catch (error) {
      this.#report({ type: 'refused', serial, problem: describeError(error) });
    }
  }

  #fallBack(request: ConnectRequest): AudioStream {
    const renderer = this.#renderer;
    const dummy = dummyStream({ ...request, sampleRate: this.#sampleRate });
    this.#device?.close();
    this.#dummy?.close();
    this.#device = null;
    this.#dummy = dummy;
    renderer.attach(dummy);
    dummy.start({
      process: (input, output, frames) => renderer.process(input, output, frames),
      dropout: (lostFrames) => renderer.dropout(lostFrames),
      lost: () => undefined,
    });
    return dummy;
  }

  #start(device: AudioStream, request: ConnectRequest): void {
    const renderer = this.#renderer;
    const { serial } = request;
    this.#device = device;
    device.start({
      process: (input, output, frames) => {
        if (this.#dummy) {
          this.#dummy.close();
          this.#dummy = null;
          renderer.attach(device);
          this.#reportConnected(serial, device);
        }
        renderer.process(input, output, frames);
      },
      dropout: (lostFrames) => {
        if (this.#dummy === null) renderer.dropout(lostFrames);
      },
      lost: () => {
        if (this.#dummy)
          return this.#report({ type: 'refused', serial, problem: 'The device does not run.' });
        this.#report({ type: 'lost', streamFrame: renderer.streamFrame });
        this.#fallBack(request);
        renderer.catchUp();
      },
    });
  }

  #reportConnected(serial: number, { format, roundTripFrames }: AudioStream): void {
    this.#report({ type: 'connected', serial, format, roundTripFrames });
  }
}
