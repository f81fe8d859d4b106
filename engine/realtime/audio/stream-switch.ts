import { connectStream } from '../../devices/audio.ts';
import { dummyStream } from '../../devices/dummy.ts';
import type { AudioStream } from '../../devices/types.ts';
import { describeError } from '../../errors.ts';
import type { ConnectRequest, StreamCommand, StreamReport } from '../protocol.ts';
import type { Conductor } from './conductor.ts';

/** A silence this much longer than two blocks was a stall, and its input now comes in a burst. */
const STALL_MS = 150;
/** That burst is over within this part of the stall's time. */
const BURST_SHARE = 1 / 50;

/** Sees that the conductor always has a stream. The dummy keeps time until a device runs. */
export class StreamSwitch {
  readonly #conductor: Conductor;
  readonly #sampleRate: number;
  readonly #report: (report: StreamReport) => void;
  #request: ConnectRequest | null = null;
  #stream: AudioStream | null = null;

  constructor(conductor: Conductor, sampleRate: number, report: (report: StreamReport) => void) {
    this.#conductor = conductor;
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
    if (isFirst) this.#conductor.catchUp();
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
    const conductor = this.#conductor;
    const announce = (type: 'connected' | 'changed'): void => {
      const { format, roundTripFrames } = stream;
      this.#report({ type, serial: request.serial, format, roundTripFrames });
    };
    const stallMs = STALL_MS + (2000 * stream.maxFrames) / this.#sampleRate;
    /** Of the latest block, and of the end of a burst. In an array, where V8 does not box them. */
    const timesMs = Float64Array.of(Infinity, 0);
    this.#stream?.close();
    this.#stream = stream;
    conductor.attach(stream);
    if (isAnswer) announce('connected');
    stream.start({
      advance: (frame, input, frames) => {
        const nowMs = performance.now();
        if (nowMs - timesMs[0] > stallMs) timesMs[1] = nowMs + BURST_SHARE * (nowMs - timesMs[0]);
        timesMs[0] = nowMs;
        if (nowMs < timesMs[1]) conductor.take(frame, input, frames);
        else conductor.advance(frame, input, frames);
      },
      gap: (frame, frames) => conductor.gap(frame, frames),
      late: () => conductor.late(),
      inputChanged: () => {
        conductor.followFormat();
        announce('changed');
      },
      lost: () => {
        this.#report({ type: 'lost', streamFrame: conductor.streamFrame });
        this.#use(dummyStream({ ...request, sampleRate: this.#sampleRate }), request, false);
        conductor.catchUp();
      },
    });
  }
}
