import {
  MIDI_CHANNELS,
  VOLUME_CONTROLLER,
  controllerMessage,
  masterVolumeMessage,
  type MidiCommand,
} from '../devices/midi/messages.ts';
import type { MidiMessage } from '../devices/midi/parser.ts';
import { TimecodeSender } from '../devices/midi/timecode.ts';

/** Of the master volume's 14 bits, the top seven are a volume like any other. */
const MASTER_SHIFT = 7;

/** Files on a device, or a server's clients. */
export interface Controlled {
  /** Where it stands while it is not rolling. */
  readonly frame: number;
  /** By MIDI channel, from 0. */
  readonly volumes: readonly number[];
  readonly masterVolume: number;
  /** Null is the master. */
  setVolume(place: number | null, volume: number): void;
  start(): void;
  pause(): void;
  /** Also goes back to where the latest `locate` went. */
  stop(): void;
  locate(frame: number): void;
}

export interface RemoteOptions {
  readonly sampleRate: number;
  /** Whether MMC is obeyed. */
  readonly followsMidi: boolean;
  send(message: MidiMessage): void;
  log(text: string): void;
}

/** Null for a place past the last channel. */
export function volumeMessage(place: number | null, volume: number): MidiMessage | null {
  if (place === null) return masterVolumeMessage(volume << MASTER_SHIFT);
  return place < MIDI_CHANNELS ? controllerMessage(place + 1, VOLUME_CONTROLLER, volume) : null;
}

/** Lets MIDI move volumes and the transport, and sends time code back. */
export class Remote {
  readonly #controlled: Controlled;
  readonly #options: RemoteOptions;
  readonly #timecode: TimecodeSender;
  /** The latest block that was played, or null while nothing is. */
  #block: { readonly startFrame: number; readonly frames: number; readonly atMs: number } | null = null;

  constructor(controlled: Controlled, options: RemoteOptions) {
    this.#controlled = controlled;
    this.#options = options;
    this.#timecode = new TimecodeSender(options.send);
  }

  /** Call it after each block while rolling, with the frame that is heard as the block begins. */
  blockPlayed(startFrame: number, frames: number): void {
    this.#block = { startFrame, frames, atMs: performance.now() };
    this.#timecode.follow(() => this.#secondsNow());
  }

  /** For motor faders that have just been connected. */
  volumeMessages(): MidiMessage[] {
    const { volumes, masterVolume } = this.#controlled;
    const messages = [
      ...volumes.map((volume, place) => volumeMessage(place, volume)),
      volumeMessage(null, masterVolume),
    ];
    return messages.filter((message) => message !== null);
  }

  tellPosition(): void {
    this.#timecode.locate(this.#secondsNow());
  }

  obey(command: MidiCommand): void {
    const controlled = this.#controlled;
    if (command.type === 'master') controlled.setVolume(null, command.value >> MASTER_SHIFT);
    else if (command.type === 'controller') {
      const { controller, channel, value } = command;
      if (controller === VOLUME_CONTROLLER && channel <= controlled.volumes.length)
        controlled.setVolume(channel - 1, value);
    } else if (this.#options.followsMidi) this.#move(command);
    this.#options.log(`MIDI: ${Object.values(command).join(' ')}`);
  }

  /** Ends the time code, until the next block is played. */
  halt(): void {
    this.#block = null;
    this.#timecode.stop();
  }

  /** A block lasts several quarter frames, so the system's clock spreads them over it. */
  #secondsNow(): number {
    const { sampleRate } = this.#options;
    if (this.#block === null) return this.#controlled.frame / sampleRate;
    const { startFrame, frames, atMs } = this.#block;
    return startFrame / sampleRate + Math.min(frames / sampleRate, (performance.now() - atMs) / 1000);
  }

  #move(command: MidiCommand): void {
    const controlled = this.#controlled;
    if (command.type === 'play' || command.type === 'record') return controlled.start();
    if (command.type === 'locate') controlled.locate(Math.round(command.seconds * this.#options.sampleRate));
    else if (command.type === 'stop') controlled.stop();
    else if (command.type === 'pause') controlled.pause();
    else return;
    this.halt();
    this.tellPosition();
  }
}
