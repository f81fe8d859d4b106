import { SYSEX_START } from '../devices/midi/parser.ts';
import { SERVER_LIMITS } from './limits.ts';
import { MidiHub, MidiMember, MidiPort } from './midi-hub.ts';
import type { Report, ServerSpec } from './types.ts';

const THRU_NAME = /^midithru\/(\d|1[0-5])$/;

/** A server's thru boxes, and its ports in the order in which they were given. */
export class MidiSwitchboard {
  readonly thruBoxes: readonly MidiHub[];
  readonly portHubs: readonly MidiHub[];
  readonly #ports = new Map<string, MidiPort>();

  constructor({ thruBoxes, midiPorts, reportsMidi }: ServerSpec, report: Report) {
    const warn = (text: string): void => report({ type: 'warn', text });
    for (const name of midiPorts) if (!isThruName(name)) this.#ports.set(name, new MidiPort(name, warn));
    this.portHubs = [...this.#ports.values()].map((port) => new MidiHub([port]));
    this.thruBoxes = Array.from({ length: SERVER_LIMITS.units }, (_, number) => {
      const hub = this.hubWith(thruBoxes.at(number)?.midiPorts ?? []);
      const port = `midithru/${number}`;
      if (!reportsMidi) return hub;
      new MidiMember((message) => message[0] < SYSEX_START && report({ type: 'midi', port, message })).join(
        hub,
      );
      hub.onSenderLeft = () => report({ type: 'midi', port, message: null });
      return hub;
    });
  }

  hubWith(names: readonly string[]): MidiHub {
    return new MidiHub(names.flatMap((name) => this.#ports.get(name) ?? []));
  }

  /** Those of the names that are this server's own thru boxes. */
  thruBoxesAmong(names: readonly string[]): MidiHub[] {
    return names.filter(isThruName).map((name) => this.thruBoxes[Number(name.split('/')[1])]);
  }
}

export const isThruName = (name: string): boolean => THRU_NAME.test(name);
