import {
  MIDI_CHANNELS,
  VOLUME_CONTROLLER,
  controllerMessage,
  masterVolumeMessage,
  type MidiCommand,
} from '../devices/midi/messages.ts';
import { MidiInput, MidiOutput } from '../devices/midi/ports.ts';
import { TimecodeSender } from '../devices/midi/timecode.ts';
import { WavedeskError } from '../errors.ts';
import type { Deck } from './deck.ts';
import type { DeviceJob, Report } from './protocol.ts';

/** Of the master volume's 14 bits, the top seven are a volume like any other. */
const MASTER_SHIFT = 7;

/** Lets MIDI drive the deck, and sends its volumes and its time code back. */
export class Remote {
  readonly #deck: Deck;
  readonly #job: DeviceJob;
  readonly #report: Report;
  readonly #input: MidiInput | null;
  readonly #output: MidiOutput | null;
  readonly #timecode = new TimecodeSender((message) => this.#output?.send(message));
  /** The latest block that was played, or null while nothing is. */
  #block: { readonly startFrame: number; readonly frames: number; readonly atMs: number } | null = null;

  constructor(deck: Deck, job: DeviceJob, report: Report) {
    const { midiInput, midiOutput } = job;
    this.#deck = deck;
    this.#job = job;
    this.#report = report;
    const onChange = (): void => this.#portChanged();
    this.#input =
      midiInput === null ? null : new MidiInput(midiInput, (command) => this.#obey(command), { onChange });
    this.#output = midiOutput === null ? null : new MidiOutput(midiOutput, { onChange });
    // A port that only sends is fine as the way in, and is then no way out.
    const problem = this.#input?.problem ?? (midiOutput === midiInput ? null : this.#output?.problem);
    if (problem) {
      this.close();
      throw new WavedeskError(problem);
    }
    this.#greet();
  }

  /** Call after each block. */
  blockPlayed(frames: number): void {
    if (this.#output === null || this.#deck.state !== 'rolling') return;
    const startFrame = this.#deck.heardFrame(frames);
    if (startFrame === null) return;
    this.#block = { startFrame, frames, atMs: performance.now() };
    this.#timecode.follow(() => this.#secondsNow());
  }

  close(): void {
    this.#timecode.stop();
    this.#input?.close();
    this.#output?.close();
  }

  /** A block lasts several quarter frames, so the system's clock spreads them over it. */
  #secondsNow(): number {
    const { sampleRate } = this.#job;
    if (this.#block === null) return this.#deck.frame / sampleRate;
    const { startFrame, frames, atMs } = this.#block;
    return startFrame / sampleRate + Math.min(frames / sampleRate, (performance.now() - atMs) / 1000);
  }

  #portChanged(): void {
    const problem = this.#input?.problem;
    if (problem) this.#report({ type: 'warn', text: problem });
    this.#greet();
  }

  /** Only MIDI changes a volume, so faders need moving only when they are connected. */
  #greet(): void {
    const { players, masterVolume } = this.#deck;
    for (const [index, { volume }] of players.slice(0, MIDI_CHANNELS).entries())
      this.#output?.send(controllerMessage(index + 1, VOLUME_CONTROLLER, volume));
    this.#output?.send(masterVolumeMessage(masterVolume << MASTER_SHIFT));
    this.#timecode.locate(this.#secondsNow());
  }

  #obey(command: MidiCommand): void {
    const deck = this.#deck;
    if (command.type === 'master') deck.masterVolume = command.value >> MASTER_SHIFT;
    else if (command.type === 'controller') {
      const player = deck.players.at(command.channel - 1);
      if (player && command.controller === VOLUME_CONTROLLER) player.volume = command.value;
    } else if (this.#job.followsMidi) this.#move(command);
    this.#report({ type: 'log', text: `MIDI: ${Object.values(command).join(' ')}` });
  }

  #move(command: MidiCommand): void {
    const deck = this.#deck;
    if (command.type === 'play' || command.type === 'record') return deck.start();
    if (command.type === 'locate') deck.locate(Math.round(command.seconds * this.#job.sampleRate));
    else if (command.type === 'stop') deck.stop();
    else if (command.type === 'pause') deck.pause();
    else return;
    this.#block = null;
    this.#timecode.stop();
    this.#timecode.locate(this.#secondsNow());
  }
}
