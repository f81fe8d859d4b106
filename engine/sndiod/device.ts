import { Remote, volumeMessage } from '../aucat/remote.ts';
import { atLeastStereo, volumeGain } from '../aucat/routing.ts';
import { openAudioStream } from '../devices/audio.ts';
import { commandsIn } from '../devices/midi/messages.ts';
import type { AudioStream } from '../devices/types.ts';
import { WavedeskError } from '../errors.ts';
import { MidiMember, type MidiHub } from './midi-hub.ts';
import type { MidiSwitchboard } from './midi-switchboard.ts';
import { Mixer, channelsFor } from './mixer.ts';
import { PatchStream } from './patch-stream.ts';
import type { Peer } from './peer.ts';
import { Transport } from './transport.ts';
import type { DeviceSpec, Report } from './types.ts';
import { Volumes, type Mover } from './volumes.ts';

interface Open {
  readonly stream: AudioStream;
  readonly mixer: Mixer;
  releasePorts(): void;
}

/** Keeps a device open, with its input if that is wanted. */
export interface Hold {
  readonly mixer: Mixer;
  release(): void;
}

/** One device of a server. It is open while anybody holds it, and its volumes outlast that. */
export class Device {
  spec: DeviceSpec;
  readonly volumes = new Volumes();
  readonly transport: Transport;
  readonly remote: Remote;
  /** The MIDI port that has the name of its sub-devices. */
  readonly hub: MidiHub;
  /** Those who lose their connection when the device goes. */
  readonly peers = new Set<Peer>();
  readonly #report: Report;
  readonly #member: MidiMember;
  readonly #holders = new Set<{ readonly wantsInput: boolean }>();
  #open: Open | null = null;
  #hasInput = false;
  /** Openings and closings take turns. */
  #changes: Promise<unknown> = Promise.resolve();
  #onInput: () => void = () => undefined;

  constructor(spec: DeviceSpec, switchboard: MidiSwitchboard, report: Report) {
    const { sampleRate, midiPorts } = spec;
    const followsMidi = spec.subDevices.some((subDevice) => subDevice.followsMidi);
    const log = (text: string): void => report({ type: 'log', text });
    this.spec = spec;
    this.#report = report;
    this.#member = new MidiMember((message) =>
      commandsIn(message).forEach((command) => this.remote.obey(command)),
    );
    this.transport = new Transport(this.volumes, sampleRate, (text) => this.#warn(text));
    this.remote = new Remote(this.transport, {
      sampleRate,
      followsMidi,
      log,
      send: (said) => this.#member.say(said),
    });
    this.hub = switchboard.hubWith(midiPorts);
    for (const hub of [this.hub, ...switchboard.thruBoxesAmong(midiPorts)]) this.#member.join(hub);
    const tell = (place: number | null, mover?: Mover): void => {
      const message = mover !== 'midi' && volumeMessage(place, this.volumes.volumeAt(place));
      if (message) this.#member.say(message);
    };
    this.volumes.on('moved', tell).on('named', tell);
  }

  /** It rejects if the device, one of its ports or the input will not open. */
  async hold(wantsInput: boolean): Promise<Hold> {
    const holder = { wantsInput };
    const release = (): void => void (this.#holders.delete(holder) && this.#settle().catch(() => undefined));
    this.#holders.add(holder);
    try {
      await this.#settle();
      if (this.#open === null) throw new WavedeskError('The audio device has gone away.');
      const { inputChannels, inputProblem, output } = this.#open.stream.format;
      if (wantsInput && inputChannels === 0)
        throw new WavedeskError(inputProblem ?? `"${output?.name}" has no input to record from.`);
      return { mixer: this.#open.mixer, release };
    } catch (error) {
      release();
      throw error;
    }
  }

  /** For good. */
  async close(problem: string | null): Promise<void> {
    for (const peer of this.peers) peer.close(problem);
    this.#member.leave();
    this.#holders.clear();
    await this.#settle();
  }

  #settle(): Promise<void> {
    const done = this.#changes.then(async () => {
      if (this.#holders.size === 0) return this.#shut();
      this.#open ??= await this.#start();
      await this.#fitInput(this.#open.stream);
    });
    this.#changes = done.catch(() => undefined);
    return done;
  }

  /** An open input lights a lamp, so it is open only while a client records. */
  async #fitInput(stream: AudioStream): Promise<void> {
    const wantsInput = [...this.#holders].some((holder) => holder.wantsInput);
    if (wantsInput === this.#hasInput) return;
    this.#hasInput = wantsInput;
    await new Promise<void>((resolve) => {
      this.#onInput = resolve;
      stream.setInput(wantsInput ? atLeastStereo(channelsFor(this.spec, 'rec')) : 0);
    });
    if (wantsInput) this.#checkChannels('input', stream.format.inputChannels, channelsFor(this.spec, 'rec'));
  }

  async #openStream(): Promise<AudioStream> {
    const { spec } = this;
    const { source, sampleRate, blockFrames } = spec;
    if (source.kind === 'patch') return new PatchStream(source.memory);
    const inputChannels = atLeastStereo(channelsFor(spec, 'rec'));
    // Something has to keep time.
    const outputChannels = atLeastStereo(channelsFor(spec, 'play')) || (inputChannels > 0 ? 0 : 2);
    const sides =
      outputChannels > 0
        ? { ...source, inputChannels: 0 }
        : { ...source, input: source.input ?? source.output, inputChannels };
    return openAudioStream({ ...sides, outputChannels, sampleRate, blockFrames });
  }

  async #start(): Promise<Open> {
    const releasePorts = this.hub.hold();
    const stream = await this.#openStream().catch((error: unknown) => {
      releasePorts();
      throw error;
    });
    const { volumes, transport, remote } = this;
    const mixer = new Mixer(this.spec, stream, {
      get masterGain() {
        return volumeGain(volumes.master);
      },
      admit: (frame) => transport.admit(frame),
      onBreak: () => this.#reportBreak(),
    });
    stream.start({
      advance: (frame, input, frames) => {
        mixer.advance(frame, input, frames);
        if (transport.follow(frame - stream.outputLatencyFrames)) remote.blockPlayed(transport.frame, frames);
      },
      gap: (frame, frames) => mixer.advance(frame, null, frames),
      late: () => this.#reportBreak(),
      inputChanged: () => {
        this.#onInput();
        const { inputChannels, inputProblem } = stream.format;
        if (inputProblem !== null) this.#warn(inputProblem);
        if (inputProblem === null || inputChannels > 0) return;
        for (const { owner } of mixer.runs)
          if (owner.records && owner.subDevice.modes.includes('rec'))
            owner.peer.close('its input has gone away');
      },
      lost: () => {
        this.#warn('The audio device has gone away. It is opened again for the next client.');
        for (const peer of this.peers) peer.close('its device has gone away');
        this.#shut();
      },
    });
    const { output, input, sampleRate, blockFrames, outputChannels } = stream.format;
    const name = (output ?? input)?.name;
    if (name)
      this.#report({
        type: 'log',
        text: `device ${name}: ${sampleRate} Hz, blocks of ${blockFrames} frames`,
      });
    this.#checkChannels('output', outputChannels, channelsFor(this.spec, 'play'));
    for (const message of remote.volumeMessages()) this.#member.say(message);
    return { stream, mixer, releasePorts };
  }

  #shut(): void {
    if (this.#open === null) return;
    const { stream, mixer, releasePorts } = this.#open;
    this.#open = null;
    this.#hasInput = false;
    this.#onInput();
    this.transport.pause();
    this.remote.halt();
    mixer.close();
    stream.close();
    releasePorts();
    this.#report({ type: 'log', text: `device ${this.spec.number} is closed` });
  }

  #checkChannels(side: string, present: number, wanted: number): void {
    if (present > 0 && present < wanted)
      this.#warn(`The device has ${present} ${side} channels, and its sub-devices ask for ${wanted}.`);
  }

  #reportBreak(): void {
    this.#report({ type: 'break', subDevices: this.spec.subDevices.map(({ name }) => name) });
  }

  #warn(text: string): void {
    this.#report({ type: 'warn', text });
  }
}
