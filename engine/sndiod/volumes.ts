import { EventEmitter } from 'node:events';
import { FULL_VOLUME } from '../aucat/routing.ts';
import { MIDI_CHANNELS } from '../devices/midi/messages.ts';
import { SERVER_LIMITS } from './limits.ts';
import { ClientError } from './requests.ts';

/** A client's volume. Its place in the list is its MIDI channel, and it is kept for the next client of that name. */
export interface Knob {
  readonly program: string;
  /** With a number, which tells several of one program apart. */
  readonly name: string;
  volume: number;
  /** Null while a client has it. */
  freedAt: number | null;
}

/** Whoever moved a volume knows already, and is not told. */
export type Mover = 'midi' | 'client' | 'control';

interface VolumeEvents {
  /** The place of the knob, or null for the master. */
  moved: [place: number | null, mover: Mover];
  /** A knob is new, or has gone to another program. */
  named: [place: number];
}

/** The volumes of one device. */
export class Volumes extends EventEmitter<VolumeEvents> {
  readonly knobs: Knob[] = [];
  master = FULL_VOLUME;
  #releaseCount = 0;

  constructor() {
    super();
    this.setMaxListeners(SERVER_LIMITS.clients + 1);
  }

  /** Returns the place of a knob for a new client. */
  claim(program: string): number {
    const { knobs } = this;
    const own = knobs.findIndex((knob) => knob.program === program && knob.freedAt !== null);
    if (own >= 0) {
      knobs[own].freedAt = null;
      return own;
    }
    const place = this.#freePlace();
    let number = 0;
    while (knobs.some((knob) => knob.name === `${program}${number}`)) number++;
    knobs[place] = { program, name: `${program}${number}`, volume: FULL_VOLUME, freedAt: null };
    this.emit('named', place);
    return place;
  }

  release(place: number): void {
    this.knobs[place].freedAt = ++this.#releaseCount;
  }

  volumeAt(place: number | null): number {
    return place === null ? this.master : this.knobs[place].volume;
  }

  set(place: number | null, volume: number, mover: Mover): void {
    if (volume > FULL_VOLUME) throw new ClientError(`a volume is at most ${FULL_VOLUME}, not ${volume}`);
    if (volume === this.volumeAt(place)) return;
    if (place === null) this.master = volume;
    else this.knobs[place].volume = volume;
    this.emit('moved', place, mover);
  }

  /** One with a MIDI channel if there is any: a new one, or else the one that has lain longest. */
  #freePlace(): number {
    for (const count of [MIDI_CHANNELS, SERVER_LIMITS.streams]) {
      if (this.knobs.length < count) return this.knobs.length;
      const times = this.knobs.slice(0, count).map(({ freedAt }) => freedAt ?? Infinity);
      if (Math.min(...times) < Infinity) return times.indexOf(Math.min(...times));
    }
    throw new ClientError(`the device has ${SERVER_LIMITS.streams} streams already`);
  }
}
