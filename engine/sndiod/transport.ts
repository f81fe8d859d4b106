import type { Controlled } from '../aucat/remote.ts';
import type { Run } from './run.ts';
import type { SubDeviceSpec } from './types.ts';
import type { Volumes } from './volumes.ts';

/** A start waits this long for a client that is not ready, and then goes without it. */
const PATIENCE_SECONDS = 3;

type State =
  | { readonly name: 'stopped' }
  /** Since a stream frame, which the first block tells. */
  | { readonly name: 'starting'; sinceFrame: number | null }
  | { readonly name: 'rolling'; readonly sinceFrame: number };

export interface TransportClient {
  readonly subDevice: SubDeviceSpec;
  readonly run: Run | null;
}

/** What MIDI controls of a device: its volumes, and the moment at which clients that follow MMC start together. */
export class Transport implements Controlled {
  readonly clients = new Set<TransportClient>();
  /** Where time code stands. */
  frame = 0;
  readonly #volumes: Volumes;
  readonly #patienceFrames: number;
  readonly #warn: (text: string) => void;
  #state: State = { name: 'stopped' };
  #rolledFrom = 0;
  #locatedFrame = 0;

  constructor(volumes: Volumes, sampleRate: number, warn: (text: string) => void) {
    this.#volumes = volumes;
    this.#patienceFrames = PATIENCE_SECONDS * sampleRate;
    this.#warn = warn;
  }

  get volumes(): readonly number[] {
    return this.#volumes.knobs.map(({ volume }) => volume);
  }

  get masterVolume(): number {
    return this.#volumes.master;
  }

  setVolume(place: number | null, volume: number): void {
    this.#volumes.set(place, volume, 'midi');
  }

  start(): void {
    if (this.#state.name === 'stopped') this.#state = { name: 'starting', sinceFrame: null };
  }

  /** Clients that have started go on until they stop by themselves. */
  pause(): void {
    this.#state = { name: 'stopped' };
  }

  stop(): void {
    this.pause();
    this.locate(this.#locatedFrame);
  }

  locate(frame: number): void {
    this.frame = this.#locatedFrame = frame;
    if (this.#state.name === 'rolling') this.#state = { name: 'starting', sinceFrame: null };
  }

  /** Lets in the runs that may start with the block at this stream frame. */
  admit(streamFrame: number): void {
    const isCued = this.#isCued(streamFrame);
    for (const { run, subDevice } of this.clients)
      if (run?.state === 'ready' && (isCued || !subDevice.followsMidi)) run.state = 'running';
    if (!isCued) return;
    this.#state = { name: 'rolling', sinceFrame: streamFrame };
    this.#rolledFrom = this.frame;
  }

  /** Moves time code on to a stream frame that is being heard. Returns false unless it is rolling there. */
  follow(streamFrame: number): boolean {
    if (this.#state.name !== 'rolling' || streamFrame < this.#state.sinceFrame) return false;
    this.frame = this.#rolledFrom + streamFrame - this.#state.sinceFrame;
    return true;
  }

  #isCued(streamFrame: number): boolean {
    const state = this.#state;
    if (state.name !== 'starting') return false;
    state.sinceFrame ??= streamFrame;
    const followers = [...this.clients].filter(({ subDevice }) => subDevice.followsMidi);
    if (followers.every(({ run }) => run?.state === 'ready')) return true;
    if (streamFrame - state.sinceFrame < this.#patienceFrames) return false;
    this.#warn(`MMC has started without the clients that were not ready within ${PATIENCE_SECONDS} s.`);
    return true;
  }
}
