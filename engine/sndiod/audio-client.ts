import { FULL_VOLUME } from '../aucat/routing.ts';
import { encodingName } from '../formats/samples/format.ts';
import type { Device } from './device.ts';
import type { Mixer } from './mixer.ts';
import { negotiate, wireParametersOf, type StreamParameters } from './parameters.ts';
import type { Client, Peer } from './peer.ts';
import { parametersReply, reply } from './replies.ts';
import { outOfTurn, type Hello, type Request, type WireParameters } from './requests.ts';
import { Run, type RunOwner } from './run.ts';
import type { SubDeviceSpec } from './types.ts';
import type { Mover } from './volumes.ts';

export interface Seat {
  readonly device: Device;
  readonly subDevice: SubDeviceSpec;
  readonly mixer: Mixer;
  /** Lets go of the device. */
  release(): void;
  /** Its status has changed. */
  onChange(): void;
  log(text: string): void;
}

/** A program that plays or records. It agrees on parameters, and may then start and stop any number of times. */
export class AudioClient implements Client, RunOwner {
  readonly peer: Peer;
  readonly subDevice: SubDeviceSpec;
  readonly plays: boolean;
  readonly records: boolean;
  run: Run | null = null;
  totalFrames = 0;
  readonly #seat: Seat;
  readonly #knob: number;
  #wishes: WireParameters = {};
  #parameters: StreamParameters;
  #lateCount = 0;
  /** What the client takes its volume to be. */
  #knownVolume = FULL_VOLUME;

  constructor(peer: Peer, hello: Hello, seat: Seat) {
    const { device, subDevice } = seat;
    this.peer = peer;
    this.subDevice = subDevice;
    this.plays = hello.sends;
    this.records = hello.receives;
    this.#seat = seat;
    this.#parameters = negotiate({}, this, device.spec);
    this.#knob = device.volumes.claim(hello.program);
    device.volumes.on('moved', this.#onVolume);
    device.transport.clients.add(this);
  }

  get status(): Client['status'] {
    const { plays, records, volume } = this;
    const { sampleRate, format } = this.#parameters;
    const { name } = this.#seat.device.volumes.knobs[this.#knob];
    const stream = {
      plays,
      records,
      sampleRate,
      encoding: encodingName(format),
      volume,
      lateCount: this.#lateCount,
    };
    return { name, port: `snd/${this.subDevice.name}`, stream };
  }

  get volume(): number {
    return this.#seat.device.volumes.volumeAt(this.#knob);
  }

  setVolume(volume: number, mover: Mover): void {
    this.#seat.device.volumes.set(this.#knob, volume, mover);
  }

  obey(request: Request): void {
    if (request.type === 'volume') this.setVolume(request.volume, 'client');
    else if (this.run === null) this.#obeyAtRest(request);
    else if (this.run.isDraining) throw outOfTurn(request);
    else if (request.type === 'data' && this.plays) {
      this.run.receive(request.bytes);
      this.#seat.mixer.wake();
    } else if (request.type !== 'stop') throw outOfTurn(request);
    else if (!(request.drains && this.run.drain())) this.onEnd();
  }

  onLate(): void {
    this.#lateCount++;
    this.#seat.log(`${this.status.name} did not keep up`);
    this.#seat.onChange();
  }

  onEnd(): void {
    this.#endRun();
    this.peer.send(reply('stop'));
  }

  close(): void {
    const { volumes, transport } = this.#seat.device;
    this.#endRun();
    volumes.off('moved', this.#onVolume).release(this.#knob);
    transport.clients.delete(this);
    this.#seat.release();
  }

  #obeyAtRest(request: Request): void {
    const { device, mixer } = this.#seat;
    if (request.type === 'setParameters') {
      // The size of a sample goes with its bits, and is not kept for other ones.
      const { bytes, ...kept } = this.#wishes;
      this.#wishes = { ...kept, ...(request.wishes.bits === undefined && { bytes }), ...request.wishes };
      this.#parameters = negotiate(this.#wishes, this, device.spec);
      this.#seat.onChange();
    } else if (request.type === 'getParameters') {
      const told = wireParametersOf(this.#parameters, mixer.transitFramesFor(this), device.spec);
      this.totalFrames = told.totalFrames;
      this.peer.send(parametersReply(told));
    } else if (request.type === 'start') {
      this.run = new Run(this, this.#parameters, device.spec);
      mixer.runs.add(this.run);
      this.#tellVolume();
      this.#seat.log(
        `${this.status.name} starts: ${this.status.stream?.encoding}, ${this.#parameters.sampleRate} Hz`,
      );
    } else throw outOfTurn(request);
  }

  #endRun(): void {
    if (this.run === null) return;
    this.#seat.mixer.runs.delete(this.run);
    this.run.release();
    this.run = null;
  }

  /** Between runs a client reads nothing but answers. */
  #tellVolume(): void {
    if (this.run && this.#knownVolume !== this.volume)
      this.peer.send(reply('volume', (this.#knownVolume = this.volume)));
  }

  readonly #onVolume = (place: number | null, mover: Mover): void => {
    if (place !== this.#knob) return;
    if (mover === 'client') this.#knownVolume = this.volume;
    this.#tellVolume();
    this.#seat.onChange();
  };
}
