import { isDeepStrictEqual } from 'node:util';
import type { MidiMessage } from '../../../engine/devices/midi/parser.ts';
import { MidiMessageInput, MidiOutput, listMidiPorts } from '../../../engine/devices/midi/ports.ts';
import type { NoteListener } from '../../../engine/realtime/notes/router.ts';
import type { NotePort, RealtimeEngine } from '../../../engine/realtime/types.ts';
import type { Session, Track } from '../../../engine/session/types.ts';
import type { HostState } from '../api.ts';

/** How soon a keyboard that is plugged in is found. */
const SCAN_MS = 2000;

export type NoteDesk = Pick<RealtimeEngine, 'notes' | 'setNotePorts'>;

/** The output of the settings, which is open already. */
export interface LentOutput {
  readonly name: string;
  readonly port: NotePort;
}

/** An input that is no port of the system's. Tracks choose it by its name, as they do a port. */
export interface OfferedInput {
  receive(message: MidiMessage): void;
  /** Lets go of all that it holds down, as when one of its senders has gone. */
  release(): void;
  close(): void;
}

/**
 * Keeps open the ports that a session's note tracks need, and no others. A session may be a stranger's, so it only
 * chooses among the system's ports and those of the settings: a path that it names is never opened.
 */
export class NotePorts {
  readonly listener: NoteListener;
  readonly #desk: NoteDesk;
  readonly #onChange: () => void;
  readonly #inputs = new Map<string, MidiMessageInput>();
  readonly #outputs = new Map<string, { readonly output: MidiOutput; port: NotePort }>();
  readonly #offered = new Set<string>();
  #listed: Pick<HostState['midi'], 'inputs' | 'outputs'> = { inputs: [], outputs: [] };
  #lent: { readonly input: string | null; readonly output: LentOutput | null } = {
    input: null,
    output: null,
  };
  #given: ReadonlyMap<string, NotePort> = new Map();
  #tracks: readonly Pick<Track, 'name' | 'noteInput' | 'noteOutput'>[] = [];
  #focus: { readonly track: string | null; readonly isReady: boolean } = { track: null, isReady: false };
  #scanTimer: NodeJS.Timeout | undefined;

  /** `onChange` is called when `names` or `problem` may have changed. */
  constructor(desk: NoteDesk, onChange: () => void) {
    this.listener = desk.notes;
    this.#desk = desk;
    this.#onChange = onChange;
  }

  get names(): Pick<HostState['midi'], 'inputs' | 'outputs'> {
    return { ...this.#listed, inputs: [...this.#listed.inputs, ...this.#offered] };
  }

  get problem(): string | null {
    const stranded = this.#tracks.find(({ noteOutput }) => noteOutput && !this.#given.has(noteOutput.port));
    if (stranded)
      return `"${stranded.name}" sends to the MIDI port "${stranded.noteOutput?.port}", which is not there.`;
    const ports = [...this.#inputs.values(), ...[...this.#outputs.values()].map(({ output }) => output)];
    return ports.find(({ problem }) => problem !== null)?.problem ?? null;
  }

  follow(session: Session | null): void {
    const tracks = (session?.tracks ?? []).flatMap(({ name, instrument, noteInput, noteOutput }) =>
      instrument ? { name, noteInput, noteOutput } : [],
    );
    if (isDeepStrictEqual(tracks, this.#tracks)) return;
    this.#tracks = tracks;
    this.scan();
  }

  scan(): void {
    const { inputs, outputs } = listMidiPorts();
    this.#listed = { inputs, outputs };
    clearTimeout(this.#scanTimer);
    if (this.#tracks.length > 0) this.#scanTimer = setTimeout(() => this.scan(), SCAN_MS).unref();
    this.#update();
  }

  /** The ports of the settings, which their owner opens. A port cannot always be opened twice. */
  lend(input: string | null, output: LentOutput | null): void {
    this.#lent = { input, output };
    this.#update();
  }

  offerInput(name: string): OfferedInput {
    const release = (): void => this.listener.drop(name);
    this.#offered.add(name);
    this.#update();
    return {
      receive: (message) => this.listener.receive(name, message),
      release,
      close: () => {
        release();
        this.#offered.delete(name);
        this.#update();
      },
    };
  }

  /** Being ready costs some processor time, so a track is kept so only while there is something to play it from. */
  focus(track: string | null, isReady: boolean): void {
    this.#focus = { track, isReady };
    const hasPort = this.#inputs.size + this.#offered.size > 0 || this.#lent.input !== null;
    this.#desk.notes.focus(track, isReady || hasPort);
  }

  /** Its keys are let go, and it can play no more. */
  windowLeft(): void {
    this.listener.drop(null);
    this.#desk.notes.audition(null, []);
    this.focus(this.#focus.track, false);
  }

  close(): void {
    this.#tracks = [];
    clearTimeout(this.#scanTimer);
    this.lend(null, null);
  }

  #update(): void {
    const { inputs, outputs } = this.#listed;
    const isHeard = (name: string): boolean =>
      this.#tracks.some(({ noteInput }) => (noteInput.port ?? name) === name);
    const isSentTo = (name: string): boolean =>
      this.#tracks.some(({ noteOutput }) => noteOutput?.port === name);
    this.#openInputs(inputs.filter((name) => name !== this.#lent.input && isHeard(name)));
    this.#openOutputs(outputs.filter((name) => name !== this.#lent.output?.name && isSentTo(name)));
    this.focus(this.#focus.track, this.#focus.isReady);
    this.#onChange();
  }

  #openInputs(names: readonly string[]): void {
    for (const [name, input] of this.#inputs) {
      if (names.includes(name)) continue;
      input.close();
      this.#inputs.delete(name);
    }
    for (const name of names.filter((other) => !this.#inputs.has(other))) {
      const options = { onChange: this.#onChange, onLost: () => this.listener.drop(name) };
      this.#inputs.set(
        name,
        new MidiMessageInput(name, (message) => this.listener.receive(name, message), options),
      );
    }
  }

  /** A port is closed only once the engine has ended its notes. */
  #openOutputs(names: readonly string[]): void {
    const spent = [...this.#outputs].filter(([name]) => !names.includes(name));
    for (const [name] of spent) this.#outputs.delete(name);
    for (const name of names.filter((other) => !this.#outputs.has(other))) {
      const portOf = (): NotePort => ({ send: (message) => entry.output.send(message) });
      const onChange = (): void => {
        entry.port = portOf();
        this.#update();
      };
      const entry = { output: new MidiOutput(name, { onChange }), port: portOf() };
      this.#outputs.set(name, entry);
    }
    const ports = new Map([...this.#outputs].map(([name, { port }]) => [name, port]));
    if (this.#lent.output) ports.set(this.#lent.output.name, this.#lent.output.port);
    if (ports.size !== this.#given.size || [...ports].some(([name, port]) => this.#given.get(name) !== port))
      this.#desk.setNotePorts((this.#given = ports));
    for (const [, { output }] of spent) output.close();
  }
}
