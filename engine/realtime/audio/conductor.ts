import type { AudioStream, StreamHandler } from '../../devices/types.ts';
import type { Group } from '../../scheduler/group.ts';
import { DEFAULT_LEAD_MS } from '../lead.ts';
import { OUTPUT_GROUP } from '../protocol.ts';
import type { AudioCommand, AudioReport, LiveSettings, RenderSetup } from '../protocol.ts';
import { Player } from '../render/player.ts';
import { CommandReceiver, type ValueEvent } from '../rings/command-ring.ts';
import { wallClockMs } from '../rings/shared-clock.ts';
import { DeviceInputs } from './device-inputs.ts';
import { DeviceMix } from './device-mix.ts';
import { DryMonitor } from './dry-monitor.ts';
import { InputGauges } from './input-gauges.ts';
import { LoopbackPlayer } from './loopback-player.ts';
import { Pacer } from './pacer.ts';
import { ServerPatches } from './server-patches.ts';
import { Review } from './review.ts';

/** A stopped, silent mix is put to sleep this long after a command, and after a sound, which an echo may follow. */
const SETTLING_SECONDS = 0.5;
const ECHO_SECONDS = 5;
/** Faults that follow one another this closely are one dropout. */
const DROPOUT_SECONDS = 0.25;
/** A longer gap, such as a laptop's sleep, is cut to this. Input and output lose the same, so they stay in time. */
const MAX_GAP_SECONDS = 60;

export type ConductedStream = Omit<AudioStream, 'start' | 'setInput' | 'close'>;

/**
 * All that the audio thread does for the device: it takes the input, has the mix rendered ahead, and hands that to the
 * driver. Its stream frames count on from one stream to the next. Unless a command has come, it allocates no buffers.
 */
export class Conductor implements Pick<StreamHandler, 'advance' | 'gap' | 'late'> {
  /** How far the device has come. */
  streamFrame: number;
  readonly #setup: RenderSetup;
  readonly #report: (report: AudioReport) => void;
  readonly #commands: CommandReceiver<AudioCommand>;
  readonly #player: Player;
  readonly #pacer: Pacer;
  readonly #mix: DeviceMix;
  readonly #dry: DryMonitor;
  readonly #server = new ServerPatches();
  readonly #inputs = new DeviceInputs(this.#server);
  readonly #review: Review;
  #inputGauges: InputGauges | null = null;
  #loopback: LoopbackPlayer | null = null;
  #stream: ConductedStream | null = null;
  #leadSeconds = DEFAULT_LEAD_MS / 1000;
  /** What is added to the stream's own count to give ours. */
  #offsetFrames = 0;
  /** Stream frames: until when it stays awake, until when something sounds, and of the latest fault. */
  #awakeEndFrame = 0;
  #soundEndFrame = 0;
  #faultFrame = -Infinity;

  constructor(setup: RenderSetup, report: (report: AudioReport) => void) {
    this.#setup = setup;
    this.#report = report;
    this.#commands = new CommandReceiver(setup.commands);
    this.#player = new Player(
      setup,
      report,
      (group, frames) => group === this.#outputGroup && this.#play(group, frames),
    );
    this.#pacer = new Pacer(setup.sampleRate, this.#player, report);
    this.#mix = new DeviceMix(setup.sampleRate, this.#player.spans, this.#player.patchbay, this.#server);
    this.#dry = new DryMonitor(setup.sampleRate);
    this.#review = new Review(setup.sampleRate, (frame, samples, frames) =>
      this.#stream?.write(frame, samples, frames),
    );
    this.streamFrame = this.#player.sharedClock.read().streamFrame;
  }

  /** Takes up a stream that has yet to start. */
  attach(stream: ConductedStream): void {
    this.#stream = stream;
    this.#offsetFrames = this.streamFrame;
    this.#review.attach(stream.format.outputChannels);
    this.followFormat();
  }

  /** Call it when the stream's input has changed. */
  followFormat(): void {
    const stream = this.#stream;
    if (stream === null) return;
    const { inputChannels, outputChannels } = stream.format;
    this.#inputs.setChannelCount(inputChannels);
    this.#mix.setChannelCount(outputChannels);
    this.#dry.setChannelCounts(inputChannels, outputChannels);
    this.#player.monitorClock.describe(inputChannels, stream.minLeadFrames);
    this.#server.setTiming(stream.minLeadFrames, stream.maxFrames);
    this.#pacer.setTiming(stream, this.#leadSeconds);
    this.#pacer.extraLeadFrames = this.#review.extraLeadFrames(this.#pacer.leadFrames);
    this.#checkInsertsLead();
  }

  advance(frame: number, input: Float32Array, frames: number): void {
    this.take(frame, input, frames);
    this.#render(frames);
    this.#pacer.publish(this.streamFrame);
  }

  /** The part of `advance` that loses no input. It is all that is worth doing for a block whose time is long past. */
  take(frame: number, input: Float32Array, frames: number): void {
    const startFrame = frame + this.#offsetFrames;
    const inputs = this.#inputs;
    this.#obeyCommands();
    const isReviewing = this.#review.isOn;
    const passedFrames = this.#review.pass(frame, frames);
    this.#offsetFrames += passedFrames - frames;
    if (isReviewing) inputs.skip(startFrame, passedFrames + this.#silentInputFrames);
    else inputs.take(input, startFrame, frames);
    this.#reach(startFrame + passedFrames);
    if (this.#loopback?.hear(input, inputs.peaks.length, startFrame, frames)) {
      this.#loopback = null;
      this.followFormat();
      this.#report({ type: 'loopback' });
    }
    if (this.#inputGauges === null || startFrame >= this.#awakeEndFrame) return;
    if (this.#pacer.settings?.isListening) inputs.measure(input, frames);
    this.#dry.meter(input, frames);
    this.#inputGauges.send(this.streamFrame, inputs.peaks, this.#dry.graph);
  }

  gap(frame: number, lostFrames: number): void {
    const passedFrames = this.#review.pass(frame, lostFrames);
    const frames = Math.min(passedFrames, MAX_GAP_SECONDS * this.#setup.sampleRate);
    if (frames < passedFrames) this.#review.forget();
    this.#noteFault();
    this.#offsetFrames -= lostFrames - frames;
    this.#report({ type: 'gap', streamFrame: this.streamFrame, frames });
    this.#inputs.skip(this.streamFrame, frames);
    this.#reach(this.streamFrame + frames);
    this.#pacer.publish(this.streamFrame);
  }

  late(): void {
    this.#noteFault();
  }

  /** Makes up for the time since the last block, whether this worker took it or one that crashed. */
  catchUp(): void {
    const { wallMs } = this.#player.sharedClock.read();
    const frames = wallMs > 0 ? Math.round(((wallClockMs() - wallMs) * this.#setup.sampleRate) / 1000) : 0;
    this.#obeyCommands();
    this.#offsetFrames += frames;
    if (frames > 0) this.gap(0, frames);
  }

  get #outputGroup(): Group | undefined {
    return this.#player.share.groupOf(OUTPUT_GROUP);
  }

  get #recentFrame(): number {
    return this.streamFrame - DROPOUT_SECONDS * this.#setup.sampleRate;
  }

  /** Nothing has sounded of late, so nobody would hear a gap. */
  get #isQuiet(): boolean {
    return this.#pacer.playhead.phase !== 'rolling' && this.#soundEndFrame <= Math.max(0, this.#recentFrame);
  }

  /** A review has no input, and the strips that would wait for one are given silence this far ahead. */
  get #silentInputFrames(): number {
    const { leadFrames, extraLeadFrames } = this.#pacer;
    return extraLeadFrames && leadFrames + extraLeadFrames;
  }

  #reach(streamFrame: number): void {
    this.streamFrame = streamFrame;
    this.#server.publish(streamFrame);
    this.#player.monitorClock.endFrame.store(streamFrame + this.#silentInputFrames);
  }

  #render(frames: number): void {
    const blockStartFrame = this.streamFrame - frames;
    const pacer = this.#pacer;
    const { playhead } = pacer;
    playhead.reportUpTo(blockStartFrame);
    if (!playhead.isParked || pacer.owesRehearsal || pacer.settings?.isListening || this.#loopback)
      this.#stayAwake(SETTLING_SECONDS);
    if (blockStartFrame < this.#awakeEndFrame && !pacer.moveOn(blockStartFrame, this.#isQuiet))
      this.#noteFault();
    pacer.work(this.streamFrame, frames);

    const heardFrame = this.streamFrame - (this.#outputGroup?.graph.outputs.latencyFrames ?? 0);
    const routes = this.#loopback
      ? null
      : this.#dry.routesAt(this.#player.spans.spanPlayedAt(heardFrame), heardFrame);
    if (routes) this.#stream?.setMonitor(routes);
  }

  /** Hands the outputs' latest block to the driver. */
  #play({ graph, frame: endFrame }: Group, frames: number): void {
    const mix = this.#mix;
    const stream = this.#stream;
    const frame = endFrame - frames;
    const span = this.#player.spans.spanAt(frame);
    const isAudible = mix.mix(graph.outputs, frame, frames);
    if (this.#player.gauges) this.#player.gauges.reference = mix.reference;
    if (stream === null || span.streamFrame === null) return;
    const streamFrame = span.streamFrame + (frame - span.frame);
    if (isAudible || span.phase === 'rolling') this.#soundEndFrame = streamFrame + frames;
    if (isAudible) this.#stayAwake(ECHO_SECONDS);
    this.#loopback?.play(mix.samples, stream.format.outputChannels, streamFrame, frames);
    this.#review.write(streamFrame, streamFrame - this.#offsetFrames, mix.samples, frames);
  }

  /** Only this thread knows how much lead the device needs. */
  #checkInsertsLead(): void {
    const { sends, delays } = this.#player.patchbay;
    const frames = this.#pacer.leadFrames;
    if (sends.size > 0 && frames > 0 && frames !== delays.leadFrames) this.#report({ type: 'lead', frames });
  }

  #stayAwake(seconds: number): void {
    const endFrame =
      Math.max(this.streamFrame, this.#pacer.playhead.streamFrame) + seconds * this.#setup.sampleRate;
    this.#awakeEndFrame = Math.max(this.#awakeEndFrame, Math.ceil(endFrame));
  }

  #noteFault(): void {
    if (this.#isQuiet) return;
    if (this.#faultFrame < this.#recentFrame) this.#player.sharedClock.countDropout();
    this.#faultFrame = this.streamFrame;
  }

  #obeyCommands(): void {
    for (let command = this.#commands.next(); command; command = this.#commands.next()) {
      this.#obey(command);
      this.#stayAwake(SETTLING_SECONDS);
    }
  }

  #obey(command: AudioCommand | ValueEvent): void {
    switch (command.type) {
      case 'value':
        return this.#player.obey(command);
      case 'share':
        this.#inputs.setHistories('monitoring', command.inputs);
        if (command.settings.watch)
          this.#inputGauges ??= new InputGauges(this.#setup.telemetry[1], this.#setup.sampleRate);
        this.#inputGauges?.setMeterCount(command.settings.meterCount);
        this.#pacer.unsettle();
        this.#player.obey(command);
        return this.#checkInsertsLead();
      case 'settings':
        return this.#follow(command.settings);
      case 'rehearse':
        return this.#pacer.askForRehearsal();
      case 'lead':
        this.#leadSeconds = command.seconds;
        return this.followFormat();
      case 'review':
        this.#review.setSpeed(command.speed);
        return this.followFormat();
      case 'histories':
        return this.#inputs.setHistories('recording', command.histories);
      case 'wake':
        return;
      case 'patches':
        return this.#server.set(command.patches, command.roundTripFrames);
      case 'resetMeters':
        return this.#player.gauges?.resetMaster();
      case 'loopback':
        this.#stream?.setMonitor([]);
        // Whatever has been laid out may already be with the driver.
        this.#loopback = new LoopbackPlayer(command, this.#pacer.freeStreamFrame(this.streamFrame));
        return;
      default:
        return this.#pacer.playhead.obey(command);
    }
  }

  #follow(settings: LiveSettings): void {
    const { playhead } = this.#pacer;
    this.#pacer.settings = settings;
    playhead.loop = settings.loop;
    playhead.punch = settings.punch;
    this.#mix.configure(settings);
    this.#dry.configure(settings);
  }
}
