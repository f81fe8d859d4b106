import type { AudioStream } from '../devices/types.ts';
import { Player } from './player.ts';
import type { DeviceJob, Report, ToDevice } from './protocol.ts';
import { Recorder } from './recorder.ts';
import { FULL_VOLUME, channelsSpanned, routesOf, safeGain, volumeGain } from './routing.ts';

/** What every file must have ready before the start, unless two blocks are more. */
const HEAD_START_SECONDS = 0.25;

/** A sound server would mix a stereo input down to give one channel, so a side that is used has two at least. */
export function channelsWanted({ players, recordedChannels }: DeviceJob): {
  inputChannels: number;
  outputChannels: number;
} {
  return {
    inputChannels: recordedChannels && Math.max(2, recordedChannels),
    outputChannels: players.length && Math.max(2, channelsSpanned(players)),
  };
}

/** The transport and the mixer. It runs on the device's thread, and never waits for a file. */
export class Deck {
  readonly players: readonly Player[];
  readonly recorder: Recorder;
  readonly recordedChannels: number;
  masterVolume = FULL_VOLUME;
  /** The next frame to play. */
  frame: number;
  state: 'stopped' | 'starting' | 'rolling' = 'stopped';
  readonly #job: DeviceJob;
  readonly #report: Report;
  readonly #headStartFrames: number;
  #startFrame: number;
  #cue = 0;

  constructor(job: DeviceJob, stream: Omit<AudioStream, 'start' | 'close'>, report: Report) {
    const { inputChannels, outputChannels } = stream.format;
    const wanted = channelsWanted(job);
    const busChannels = Math.min(outputChannels, wanted.outputChannels);
    // Mono alone goes to both speakers.
    const isMono = channelsSpanned(job.players) === 1;
    this.players = job.players.map((spec, player) => {
      const routes = routesOf({ ...spec, joins: spec.joins || isMono }, busChannels, 'play');
      const onChunkPlayed = (): void => report({ type: 'played', cue: this.#cue, player });
      return new Player(spec, routes, outputChannels, report, onChunkPlayed);
    });
    this.recordedChannels = Math.min(inputChannels, wanted.inputChannels);
    const delayFrames = job.players.length && stream.roundTripFrames + stream.minLeadFrames;
    this.recorder = new Recorder(inputChannels, this.recordedChannels, delayFrames, report);
    this.#job = job;
    this.#report = report;
    this.#headStartFrames = Math.max(HEAD_START_SECONDS * job.sampleRate, 2 * stream.maxFrames);
    this.frame = this.#startFrame = job.startFrame;
    report({ type: 'cue', cue: this.#cue, frame: this.frame });
  }

  get hasPlayedAll(): boolean {
    return this.players.every((player) => player.hasEnded);
  }

  receive(audio: Extract<ToDevice, { type: 'audio' }>): void {
    if (audio.cue === this.#cue) this.players[audio.player].push(audio);
  }

  start(): void {
    if (this.state === 'stopped') this.state = 'starting';
  }

  pause(): void {
    if (this.state === 'rolling') this.recorder.follow(null);
    this.state = 'stopped';
  }

  /** Also goes back to where the latest `locate` went. */
  stop(): void {
    this.pause();
    this.locate(this.#startFrame);
  }

  locate(frame: number): void {
    this.#startFrame = frame;
    if (frame === this.frame) return;
    const wasStopped = this.state === 'stopped';
    this.pause();
    this.frame = frame;
    for (const player of this.players) player.clear();
    this.#report({ type: 'cue', cue: ++this.#cue, frame });
    if (!wasStopped) this.start();
  }

  process(input: Float32Array, output: Float32Array, frames: number): void {
    if (this.state === 'starting' && this.players.every((player) => player.canPlay(this.#headStartFrames))) {
      this.state = 'rolling';
      this.recorder.follow(this.frame);
    }
    this.recorder.take(input, frames);
    output.fill(0);
    if (this.state !== 'rolling') return;
    const gain = volumeGain(this.masterVolume) * (this.#job.avoidsClipping ? safeGain(this.players) : 1);
    for (const player of this.players) player.play(output, frames, gain);
    this.frame += frames;
  }
}
