import type { MidiMessage } from '../devices/midi/parser.ts';
import { MidiInput, MidiOutput } from '../devices/midi/ports.ts';
import { WavedeskError } from '../errors.ts';
import type { Deck } from './deck.ts';
import type { DeviceJob, Report } from './protocol.ts';
import { Remote } from './remote.ts';

/** The MIDI ports through which a deck is driven. */
export class DeckPorts {
  readonly #deck: Deck;
  readonly #report: Report;
  readonly #remote: Remote;
  readonly #input: MidiInput | null;
  readonly #output: MidiOutput | null;

  constructor(deck: Deck, { midiInput, midiOutput, sampleRate, followsMidi }: DeviceJob, report: Report) {
    const send = (message: MidiMessage): void => this.#output?.send(message);
    const log = (text: string): void => report({ type: 'log', text });
    const remote = (this.#remote = new Remote(deck, { sampleRate, followsMidi, send, log }));
    this.#deck = deck;
    this.#report = report;
    const onChange = (): void => this.#portChanged();
    this.#input =
      midiInput === null ? null : new MidiInput(midiInput, (command) => remote.obey(command), { onChange });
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
    if (startFrame !== null) this.#remote.blockPlayed(startFrame, frames);
  }

  close(): void {
    this.#remote.halt();
    this.#input?.close();
    this.#output?.close();
  }

  #portChanged(): void {
    const problem = this.#input?.problem;
    if (problem) this.#report({ type: 'warn', text: problem });
    this.#greet();
  }

  /** Only MIDI changes a volume, so faders need moving only when they are connected. */
  #greet(): void {
    for (const message of this.#remote.volumeMessages()) this.#output?.send(message);
    this.#remote.tellPosition();
  }
}
