import { isDeepStrictEqual } from 'node:util';
import { commandsIn, type MidiCommand } from '../../../engine/devices/midi/messages.ts';
import type { MidiMessage } from '../../../engine/devices/midi/parser.ts';
import { MidiMessageInput, MidiOutput } from '../../../engine/devices/midi/ports.ts';
import { isNamedPipe } from '../../../engine/devices/midi/raw.ts';
import { TimecodeSender } from '../../../engine/devices/midi/timecode.ts';
import { describeError } from '../../../engine/errors.ts';
import type { TransportStatus } from '../../../engine/realtime/types.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import type { ParamRef, Session } from '../../../engine/session/types.ts';
import type { HostState, Settings } from '../api.ts';
import { Feedback } from './feedback.ts';
import { NotePorts, type LentOutput, type NoteDesk } from './note-ports.ts';
import { MASTER_KEY, controllerKey, mapControls, type MappedControl } from './mapping.ts';

/** What MIDI may see and do. */
export interface MidiDesk {
  session(): Session | null;
  playheadFrame(): number;
  play(): void;
  stop(): void;
  record(): void;
  punchOut(): void;
  locate(frame: number): void;
  /** One of a run of moves, which has no start or end. A switch gets 0 or 1. */
  moveParam(ref: ParamRef, value: number): void;
  edit(edit: Edit): void;
  onStatus(status: HostState['midi']): void;
}

/** Sixteen faders that all move at this pace fill less than half of a MIDI cable. */
const FEEDBACK_MS = 40;

/** Connects the desk to a control surface or a sequencer. No method throws: trouble shows in the status. */
export class MidiControl {
  readonly notes: NotePorts;
  readonly #desk: MidiDesk;
  readonly #feedback = new Feedback((message) => this.#output?.send(message));
  readonly #timecode = new TimecodeSender((message) => this.#output?.send(message));
  #settings: Settings['midi'] = { input: null, output: null, sendTimecode: false };
  #input: MidiMessageInput | null = null;
  #output: MidiOutput | null = null;
  #lentOutput: LentOutput | null = null;
  #status: HostState['midi'] | undefined;
  #isConfigured = false;
  #learning: ParamRef | null = null;
  /** Why the desk refused the latest command. */
  #refusal: string | null = null;
  #transport: Pick<TransportStatus, 'state' | 'frame'> = { state: 'stopped', frame: 0 };
  #mapped: { readonly session: Session; readonly controls: Map<string, MappedControl> } | undefined;
  #feedbackTimer: NodeJS.Timeout | undefined;

  constructor(desk: MidiDesk, notes: NoteDesk) {
    this.#desk = desk;
    this.notes = new NotePorts(notes, () => this.#publish());
  }

  configure(settings: Settings['midi']): void {
    if (this.#isConfigured && isDeepStrictEqual(settings, this.#settings)) return;
    this.#isConfigured = true;
    const { input, output } = settings;
    const hasNewInput = input !== this.#settings.input;
    const hasNewOutput = output !== this.#settings.output;
    this.#settings = settings;
    if (hasNewInput) {
      this.notes.lend(input, this.#lentOutput);
      this.#input?.close();
      const onChange = (): void => this.#publish();
      const onLost = (): void => this.notes.listener.drop(input);
      this.#input = input
        ? new MidiMessageInput(input, (message) => this.#hear(input, message), { onChange, onLost })
        : null;
    }
    if (hasNewOutput || this.#sharesPipe()) {
      this.notes.lend(input, null);
      this.#output?.close();
      this.#output = null;
    }
    if (output && !this.#sharesPipe())
      this.#output ??= new MidiOutput(output, { onChange: () => this.#greetSurface() });
    this.scan();
    this.#greetSurface();
  }

  scan(): void {
    this.notes.scan();
    this.#publish();
  }

  /** Binds the next controller that moves to `target`. Null gives up. */
  learn(target: ParamRef | null): void {
    this.#learning = target;
    this.#publish();
  }

  sessionChanged(): void {
    if (this.#desk.session() === null) this.learn(null);
    this.notes.follow(this.#desk.session());
    this.#scheduleFeedback();
  }

  transportChanged({ state, frame }: TransportStatus): void {
    if (state === this.#transport.state && frame === this.#transport.frame) return;
    const wasRolling = this.#isRolling;
    this.#transport = { state, frame };
    // Punching in or out must not interrupt the time code. It notices a jump by itself.
    if (!wasRolling || !this.#isRolling) this.#restartTimecode(frame);
    this.#scheduleFeedback();
  }

  close(): void {
    this.#timecode.stop();
    this.notes.close();
    clearTimeout(this.#feedbackTimer);
    this.#input?.close();
    this.#output?.close();
    this.#input = this.#output = null;
  }

  get #isRolling(): boolean {
    return this.#transport.state === 'playing' || this.#transport.state === 'recording';
  }

  #sharesPipe(): boolean {
    const { input, output } = this.#settings;
    return input !== null && input === output && isNamedPipe(input);
  }

  #publish(): void {
    const clash = this.#sharesPipe() ? 'A named pipe carries one direction: give MIDI output another.' : null;
    const problem =
      this.#input?.problem ?? this.#output?.problem ?? clash ?? this.notes.problem ?? this.#refusal;
    const status = { ...this.notes.names, problem, learning: this.#learning };
    if (isDeepStrictEqual(status, this.#status)) return;
    this.#status = status;
    this.#desk.onStatus(status);
  }

  #controls(): ReadonlyMap<string, MappedControl> {
    const session = this.#desk.session();
    if (session === null) return new Map();
    if (this.#mapped?.session !== session) this.#mapped = { session, controls: mapControls(session) };
    return this.#mapped.controls;
  }

  /** A controller that moves something on the desk does not reach an instrument too. */
  #hear(port: string, message: MidiMessage): void {
    const commands = commandsIn(message);
    const isTaken = commands.some(
      (command) =>
        command.type === 'controller' &&
        (this.#learning !== null || this.#controls().has(controllerKey(command.channel, command.controller))),
    );
    if (!isTaken) this.notes.listener.receive(port, message);
    for (const command of commands) this.#receive(command);
  }

  #receive(command: MidiCommand): void {
    const session = this.#desk.session();
    if (session === null) return;
    const refusal = this.#refusal;
    try {
      this.#obey(command, session);
      this.#refusal = null;
    } catch (error) {
      this.#refusal = describeError(error);
    }
    if (this.#refusal !== refusal) this.#publish();
  }

  #obey(command: MidiCommand, { sampleRate }: Session): void {
    const desk = this.#desk;
    switch (command.type) {
      case 'play':
        return desk.play();
      case 'stop':
      case 'pause':
        return desk.stop();
      case 'record':
        return desk.record();
      case 'punch-out':
        return desk.punchOut();
      case 'locate':
        return desk.locate(Math.round(command.seconds * sampleRate));
      case 'master':
        if (this.#feedback.receive(MASTER_KEY, command.value)) this.#move(MASTER_KEY, command.value);
        return;
      case 'controller': {
        const { channel, controller, value } = command;
        const key = controllerKey(channel, controller);
        if (!this.#feedback.receive(key, value)) return;
        const target = this.#learning;
        if (target === null) return this.#move(key, value);
        this.learn(null);
        return desk.edit({ type: 'bindMidi', channel, controller, strip: target.strip, param: target.param });
      }
    }
  }

  #move(key: string, step: number): void {
    const control = this.#controls().get(key);
    if (control === undefined) return;
    this.#desk.moveParam(control.target, control.toValue(step));
    this.#scheduleFeedback();
  }

  #greetSurface(): void {
    const [{ input, output: name }, output] = [this.#settings, this.#output];
    this.#lentOutput =
      name !== null && output ? { name, port: { send: (message) => output.send(message) } } : null;
    this.notes.lend(input, this.#lentOutput);
    this.#feedback.forget();
    this.#scheduleFeedback();
    this.#restartTimecode(this.#desk.playheadFrame());
    this.#publish();
  }

  /** Nothing runs while the transport is stopped and every control is in place. */
  #scheduleFeedback(): void {
    if (this.#output === null) return;
    this.#feedbackTimer ??= setTimeout(() => {
      this.#feedbackTimer = undefined;
      const isAnyHeld = this.#feedback.update(this.#controls(), this.#desk.playheadFrame());
      if (isAnyHeld || this.#isRolling) this.#scheduleFeedback();
    }, FEEDBACK_MS).unref();
  }

  #restartTimecode(frame: number): void {
    this.#timecode.stop();
    const sampleRate = this.#desk.session()?.sampleRate;
    if (!this.#settings.sendTimecode || this.#output === null || sampleRate === undefined) return;
    this.#timecode.locate(frame / sampleRate);
    if (this.#isRolling) this.#timecode.follow(() => this.#desk.playheadFrame() / sampleRate);
  }
}
