import { interleave } from '../devices/interleave.ts';
import type { AudioStream } from '../devices/types.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { Player } from './player.ts';
import { CHUNK_FRAMES, type DeviceJob, type Report, type ToDevice } from './protocol.ts';
import { Recorder } from './recorder.ts';
import type { Controlled } from './remote.ts';
import { FULL_VOLUME, atLeastStereo, channelsSpanned, routesOf, safeGain, volumeGain } from './routing.ts';

/** What every file must have ready before the start, unless two blocks are more. */
const HEAD_START_SECONDS = 0.25;

export function channelsWanted({ players, recordedChannels, monitoredChannels }: DeviceJob): {
  inputChannels: number;
  outputChannels: number;
} {
  return {
    inputChannels: atLeastStereo(recordedChannels),
    outputChannels: atLeastStereo(Math.max(monitoredChannels, channelsSpanned(players))),
  };
}

/** Mixes the files a buffer ahead of the device, and has the input recorded as they come round. It never waits for a file. */
export class Deck implements Controlled {
  readonly players: readonly Player[];
  readonly recorder: Recorder;
  readonly monitor: Recorder;
  masterVolume = FULL_VOLUME;
  /** The next frame to mix. */
  frame: number;
  state: 'stopped' | 'starting' | 'rolling' = 'stopped';
  readonly #job: DeviceJob;
  readonly #report: Report;
  readonly #stream: AudioStream;
  readonly #bus: readonly Float32Array[];
  readonly #output: Float32Array;
  readonly #headStartFrames: number;
  readonly #leadFrames: number;
  readonly #roundTripFrames: number;
  /** The stream's frame at which `frame` will be played. */
  #streamFrame: number;
  #rolledFrom = 0;
  #startFrame: number;
  #cue = 0;

  constructor(job: DeviceJob, stream: AudioStream, report: Report) {
    const { inputChannels, outputChannels } = stream.format;
    const wanted = channelsWanted(job);
    const busChannels = Math.min(outputChannels, wanted.outputChannels);
    // Mono alone goes to both speakers.
    const isMono = channelsSpanned(job.players) === 1;
    this.players = job.players.map((spec, player) => {
      const routes = routesOf({ ...spec, joins: spec.joins || isMono }, busChannels, 'play');
      const onChunkPlayed = (): void => report({ type: 'played', cue: this.#cue, player });
      return new Player(spec, routes, report, onChunkPlayed);
    });
    this.recorder = new Recorder(
      'input',
      inputChannels,
      Math.min(inputChannels, wanted.inputChannels),
      report,
    );
    this.monitor = new Recorder('mix', outputChannels, job.monitoredChannels && busChannels, report);
    this.#stream = stream;
    this.#bus = allocateChannels(outputChannels, CHUNK_FRAMES);
    this.#output = new Float32Array(outputChannels * CHUNK_FRAMES);
    // The buffer that was asked for is two blocks, whatever block the device has chosen.
    this.#streamFrame = this.#leadFrames =
      job.players.length && Math.max(stream.minLeadFrames, 2 * job.blockFrames);
    this.#roundTripFrames = job.players.length && stream.roundTripFrames;
    this.#job = job;
    this.#report = report;
    this.#headStartFrames = Math.max(HEAD_START_SECONDS * job.sampleRate, 2 * stream.maxFrames);
    this.frame = this.#startFrame = job.startFrame;
    report({ type: 'cue', cue: this.#cue, frame: this.frame });
  }

  get volumes(): readonly number[] {
    return this.players.map(({ volume }) => volume);
  }

  get hasPlayedAll(): boolean {
    return this.players.every((player) => player.hasEnded);
  }

  /** The frame that is heard as the latest block, of `frames`, begins. Null until the start has been heard. */
  heardFrame(frames: number): number | null {
    const frame = this.frame - frames - this.#leadFrames - this.#stream.outputLatencyFrames;
    return frame < this.#rolledFrom ? null : frame;
  }

  receive(audio: Extract<ToDevice, { type: 'audio' }>): void {
    if (audio.cue === this.#cue) this.players[audio.player].push(audio);
  }

  setVolume(place: number | null, volume: number): void {
    if (place === null) this.masterVolume = volume;
    else this.players[place].volume = volume;
  }

  start(): void {
    if (this.state === 'stopped') this.state = 'starting';
  }

  pause(): void {
    if (this.state === 'rolling') this.recorder.follow(this.#streamFrame + this.#roundTripFrames, null);
    this.state = 'stopped';
  }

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

  /** The device has run these frames, and without `input` has lost them. */
  advance(streamFrame: number, input: Float32Array | null, frames: number): void {
    if (this.state === 'starting' && this.players.every((player) => player.canPlay(this.#headStartFrames))) {
      this.state = 'rolling';
      this.#rolledFrom = this.frame;
      this.recorder.follow(this.#streamFrame + this.#roundTripFrames, this.frame);
      this.monitor.follow(this.#streamFrame, this.frame);
    }
    this.recorder.take(streamFrame, input, frames);
    const endFrame = streamFrame + frames + this.#leadFrames;
    while (this.state === 'rolling' && this.#streamFrame < endFrame)
      this.#mix(Math.min(CHUNK_FRAMES, endFrame - this.#streamFrame));
    this.#streamFrame = endFrame;
  }

  #mix(frames: number): void {
    const gain = volumeGain(this.masterVolume) * (this.#job.avoidsClipping ? safeGain(this.players) : 1);
    for (const channel of this.#bus) channel.fill(0, 0, frames);
    for (const player of this.players) player.play(this.#bus, frames, gain);
    interleave(this.#output, this.#bus, 0, frames);
    this.#stream.write(this.#streamFrame, this.#output, frames);
    this.monitor.take(this.#streamFrame, this.#output, frames);
    this.#streamFrame += frames;
    this.frame += frames;
  }
}
