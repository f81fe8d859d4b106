import type { Block, Processor } from '../../effects/definition.ts';
import {
  ALL_NOTES_OFF,
  ALL_SOUND_OFF,
  BEND,
  CONTROLLER,
  KEY_PRESSURE,
  NOTE_OFF,
  NOTE_ON,
  PRESSURE,
  PROGRAM,
  SUSTAIN,
} from '../../effects/note-events.ts';
import { SOSTENUTO, type Controllers } from './controllers.ts';
import type { Voice } from './voice.ts';

/** Voices beyond the limit, in which those that were stolen fade out. */
const SPARE_VOICES = 8;

/** The figures of an instrument's display: how many voices sound, and then which keys, 16 to a figure. */
export const PLAYING_DISPLAY_LENGTH = 9;

export function isKeySounding(display: ArrayLike<number>, key: number): boolean {
  return ((display[1 + (key >> 4)] >> (key & 15)) & 1) === 1;
}

/** Turns MIDI messages into voices: it holds them with keys and pedals, steals them, and mixes them oldest first. */
export abstract class Polyphony<Values, Kind extends Voice> implements Processor<Values> {
  readonly display = new Float32Array(PLAYING_DISPLAY_LENGTH);
  protected readonly controllers: Controllers;
  /** The first `count` are sounding, in the order in which they began. */
  protected readonly voices: Kind[];
  protected count = 0;
  readonly #limit: number;
  #eventFrame = 0;

  constructor(limit: number, controllers: Controllers, makeVoice: () => Kind) {
    this.#limit = limit;
    this.controllers = controllers;
    this.voices = Array.from({ length: limit + SPARE_VOICES }, makeVoice);
  }

  abstract update(values: Values): void;

  /** Starts a note, by calling `take` for each of its voices. */
  protected abstract press(key: number, velocity: number): void;

  protected changeProgram?(program: number): void;

  reset(): void {
    this.count = 0;
    this.controllers.reset();
    this.display.fill(0);
  }

  process(block: Block): void {
    const { notes, frames } = block;
    let done = 0;
    for (let index = 0; notes && index < notes.count; index++) {
      const offset = Math.min(notes.offset(index), frames);
      if (offset > done) this.#mix(block, done, offset - done);
      done = Math.max(done, offset);
      this.#eventFrame = block.timelineFrame + done;
      this.#handle(notes.status(index) & 0xf0, notes.data1(index), notes.data2(index));
    }
    if (frames > done) this.#mix(block, done, frames - done);
    if (this.count > 0 || this.display[0] > 0) this.#show();
  }

  /** Begins a voice. At the limit, the oldest that nothing holds makes way, or else the oldest of all. */
  protected take(key: number, velocity: number): Kind {
    const { voices } = this;
    let playing = 0;
    let victim: Kind | null = null;
    for (let index = 0; index < this.count; index++) {
      const voice = voices[index];
      if (voice.isCut) continue;
      playing++;
      if (victim === null || (victim.isHeld && !voice.isHeld)) victim = voice;
    }
    if (victim && playing >= this.#limit) victim.isCut = true;
    if (this.count === voices.length) {
      let fading = 0;
      while (!voices[fading].isCut) fading++;
      this.#remove(fading);
    }
    const voice = voices[this.count++];
    voice.begin(key, velocity, this.#eventFrame);
    return voice;
  }

  protected lift(key: number): void {
    for (let index = 0; index < this.count; index++) {
      if (this.voices[index].key === key) this.voices[index].isKeyDown = false;
    }
    this.#letGo();
  }

  protected liftAll(): void {
    for (let index = 0; index < this.count; index++) this.voices[index].isKeyDown = false;
  }

  #handle(kind: number, data1: number, data2: number): void {
    const { controllers } = this;
    if (kind === NOTE_ON && data2 > 0) return this.#strike(data1, data2);
    if (kind === NOTE_ON || kind === NOTE_OFF) return this.lift(data1);
    if (kind === CONTROLLER) return this.#control(data1, data2);
    if (kind === PROGRAM) return this.changeProgram?.(data1);
    if (kind === BEND) controllers.bend = (data2 * 128 + data1) / 8192 - 1;
    else if (kind === PRESSURE) controllers.pressure = data1;
    else if (kind === KEY_PRESSURE) controllers.keyPressures[data1] = data2;
    controllers.edition++;
  }

  /** A key that is struck again lets go of its last note, so one note-off always ends a key. */
  #strike(key: number, velocity: number): void {
    for (let index = 0; index < this.count; index++) {
      const voice = this.voices[index];
      if (voice.key === key) voice.isKeyDown = voice.isHeld = false;
    }
    this.press(key, velocity);
  }

  #control(controller: number, value: number): void {
    const wasCatching = this.controllers.isDown(SOSTENUTO);
    this.controllers.set(controller, value);
    const isCatching = this.controllers.isDown(SOSTENUTO);
    // The messages that change a channel's mode end its notes too.
    if (controller >= ALL_NOTES_OFF || controller === ALL_SOUND_OFF) this.liftAll();
    for (let index = 0; index < this.count; index++) {
      const voice = this.voices[index];
      if (isCatching !== wasCatching) voice.isCaught = isCatching && voice.isKeyDown;
      if (controller === ALL_SOUND_OFF) voice.isCut = true;
    }
    this.#letGo();
  }

  #letGo(): void {
    if (this.controllers.isDown(SUSTAIN)) return;
    for (let index = 0; index < this.count; index++) {
      const voice = this.voices[index];
      voice.isHeld &&= voice.isKeyDown || voice.isCaught;
    }
  }

  /** A mono strip gets the mean of the two sides, and a wider one gets them on its first two channels. */
  #mix({ channels }: Block, start: number, frames: number): void {
    const isMono = channels.length === 1;
    const left = channels[0].byteOffset + 4 * start;
    const right = isMono ? left : channels[1].byteOffset + 4 * start;
    for (let index = 0; index < this.count;) {
      const voice = this.voices[index];
      voice.addTo(left, right, frames, isMono ? 0.5 : 1);
      if (voice.hasEnded) this.#remove(index);
      else index++;
    }
  }

  #remove(index: number): void {
    const { voices } = this;
    const voice = voices[index];
    for (this.count--; index < this.count; index++) voices[index] = voices[index + 1];
    voices[this.count] = voice;
  }

  #show(): void {
    const { display } = this;
    for (let index = 1; index < PLAYING_DISPLAY_LENGTH; index++) display[index] = 0;
    display[0] = this.count;
    for (let index = 0; index < this.count; index++) {
      const { key, isHeld, isCut } = this.voices[index];
      if (isHeld && !isCut) display[1 + (key >> 4)] |= 1 << (key & 15);
    }
  }
}
