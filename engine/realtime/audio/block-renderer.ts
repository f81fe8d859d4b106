import { interleave } from '../../devices/interleave.ts';
import type { AudioStream } from '../../devices/types.ts';
import { MAX_BLOCK_FRAMES } from '../../dsp/ramp.ts';
import type { Channels } from '../../graph/channels.ts';
import { Graph } from '../../graph/graph.ts';
import type { PreparedEffects } from '../../graph/plan-types.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import type {
  AudioCommand,
  AudioReport,
  AudioSetup,
  LiveSettings,
  ProgrammeCommand,
  Run,
} from '../protocol.ts';
import { CommandReceiver } from '../rings/command-ring.ts';
import { PAGES_AHEAD, listPagesAhead, pageFramesAt } from '../rings/page-ring.ts';
import { SharedClock, wallClockMs } from '../rings/shared-clock.ts';
import { Click } from './click.ts';
import { DeviceInputs } from './device-inputs.ts';
import { LiveFeed } from './live-feed.ts';
import { LoopbackPlayer } from './loopback-player.ts';
import { Playhead } from './playhead.ts';
import { Rehearsal } from './rehearsal.ts';
import { TelemetryWriter } from './telemetry-writer.ts';

/** A stopped, silent graph is put to sleep this long after a command, and after a sound, which an echo may follow. */
const SETTLING_SECONDS = 0.25;
const ECHO_SECONDS = 5;
const AUDIBLE = 1e-6;
const CUED_PAGES = 4;
/** A longer gap, such as a laptop's sleep, is cut to this. Input and output lose the same, so they stay in time. */
const MAX_GAP_SECONDS = 60;

type StreamShape = Pick<AudioStream, 'format' | 'roundTripFrames' | 'maxFrames'>;

/** All that the audio thread does for one block. Unless a command has come, it allocates nothing. */
export class BlockRenderer {
  readonly #setup: AudioSetup;
  readonly #report: (report: AudioReport) => void;
  readonly #clock: SharedClock;
  readonly #commands: CommandReceiver<AudioCommand>;
  readonly #inputs = new DeviceInputs();
  readonly #rehearsal = new Rehearsal();
  readonly #feed: LiveFeed = new LiveFeed(this.#inputs, () => this.#playhead, this.#rehearsal);
  readonly #graph: Graph;
  readonly #playhead: Playhead;
  readonly #click: Click;
  /** Made when something is first watched, which the command line never does. */
  #telemetry: TelemetryWriter | null = null;
  #loopback: LoopbackPlayer | null = null;
  #stream: StreamShape | null = null;
  #outputs: Channels = [];
  #cuedPages = new Int32Array(CUED_PAGES);
  #prepared: PreparedEffects = new Map();
  #revision = 0;
  #meterCount = 0;
  #probeCount = 0;
  #awakeFrames = 0;
  #dropouts = 0;

  constructor(setup: AudioSetup, report: (report: AudioReport) => void) {
    this.#setup = setup;
    this.#report = report;
    this.#clock = new SharedClock(setup.clock);
    this.#commands = new CommandReceiver(setup.commands);
    this.#graph = new Graph(setup.sampleRate, this.#feed);
    this.#click = new Click(setup.sampleRate);
    this.#playhead = new Playhead(setup.sampleRate, this.#clock, {
      graph: this.#graph,
      isReady: (run) => this.#isReady(run),
      onReset: () => {
        this.#feed.reset();
        this.#click.reset();
      },
      report,
    });
  }

  get streamFrame(): number {
    return this.#playhead.streamFrame;
  }

  /** Nothing has sounded of late, so nobody would hear a gap. */
  get #isQuiet(): boolean {
    return this.#awakeFrames <= Math.ceil(SETTLING_SECONDS * this.#setup.sampleRate);
  }

  /** The stream that the next blocks come from. */
  attach(stream: StreamShape): void {
    const blockPages = Math.floor(stream.maxFrames / pageFramesAt(this.#setup.sampleRate));
    this.#stream = stream;
    this.#inputs.setChannelCount(stream.format.inputChannels);
    if (this.#outputs.length !== stream.format.outputChannels)
      this.#outputs = allocateChannels(stream.format.outputChannels, MAX_BLOCK_FRAMES);
    this.#cuedPages = new Int32Array(Math.min(PAGES_AHEAD, CUED_PAGES + 2 * blockPages));
    this.#playhead.drainFrames = stream.roundTripFrames + stream.maxFrames;
  }

  process(input: Float32Array, output: Float32Array, frames: number): void {
    const startMs = this.#telemetry ? performance.now() : 0;
    const playhead = this.#playhead;
    this.#obeyCommands();
    this.#inputs.take(input, playhead.streamFrame, frames);
    if (!playhead.isParked || this.#feed.isListening) this.#stayAwake(SETTLING_SECONDS);
    const isAwake = this.#awakeFrames > 0;
    this.#awakeFrames = Math.max(0, this.#awakeFrames - frames);
    if (isAwake) this.#render(output, frames);
    else {
      output.fill(0);
      playhead.endSpan(frames);
    }
    if (this.#stream && this.#loopback?.process(this.#stream, input, output, frames)) {
      this.#loopback = null;
      this.#report({ type: 'loopback' });
    }
    playhead.publish();
    if (this.#feed.hasStarved) this.#noteStarving();
    if (!isAwake || this.#telemetry === null) return;
    if (this.#feed.isListening) this.#inputs.measure(frames);
    this.#telemetry.endBlock(frames, performance.now() - startMs, this.#dropouts, this.#inputs.peaks);
  }

  /** Time that was lost passes on the timeline too, so that what follows is still in time. */
  dropout(lostFrames: number): void {
    const playhead = this.#playhead;
    const frames = Math.min(lostFrames, MAX_GAP_SECONDS * this.#setup.sampleRate);
    if (!playhead.isParked || !this.#isQuiet) this.#dropouts++;
    if (frames <= 0) return;
    this.#report({ type: 'gap', streamFrame: playhead.streamFrame, frames });
    this.#inputs.skip(playhead.streamFrame, frames);
    for (let left = frames; left > 0;) {
      const count = playhead.beginSpan(left);
      playhead.endSpan(count);
      left -= count;
    }
    playhead.publish();
  }

  /** Makes up for the time since the last block, whether this worker rendered it or one that crashed. */
  catchUp(): void {
    const { wallMs } = this.#clock.read();
    this.#obeyCommands();
    if (wallMs > 0) this.dropout(Math.round(((wallClockMs() - wallMs) * this.#setup.sampleRate) / 1000));
  }

  #render(output: Float32Array, frames: number): void {
    const playhead = this.#playhead;
    const outputs = this.#outputs;
    for (let start = 0; start < frames;) {
      const count = playhead.beginSpan(Math.min(MAX_BLOCK_FRAMES, frames - start));
      this.#inputs.spanStart = start;
      this.#graph.render(playhead.frame, count);
      this.#telemetry?.measureSpan(count);
      this.#graph.mixToDevice(outputs, count);
      this.#click.addTo(outputs, playhead, count);
      for (let index = 0; index < outputs.length; index++) {
        const address = outputs[index].byteOffset;
        playhead.outputGain.scale(address, address, count);
        if (kernels().peak(address, count) > AUDIBLE) this.#stayAwake(ECHO_SECONDS);
      }
      interleave(output, outputs, start, count);
      playhead.endSpan(count);
      start += count;
    }
  }

  #stayAwake(seconds: number): void {
    this.#awakeFrames = Math.max(this.#awakeFrames, Math.ceil(seconds * this.#setup.sampleRate));
  }

  #isReady({ frame, revision }: Run): boolean {
    listPagesAhead(this.#cuedPages, frame, this.#playhead.activeLoop, pageFramesAt(this.#setup.sampleRate));
    return this.#revision >= revision && this.#feed.isReady(this.#cuedPages);
  }

  #noteStarving(): void {
    this.#feed.hasStarved = false;
    this.#dropouts++;
    this.#report({ type: 'starved' });
  }

  #obeyCommands(): void {
    for (let command = this.#commands.next(); command; command = this.#commands.next()) {
      this.#obey(command);
      this.#stayAwake(SETTLING_SECONDS);
      const news = this.#telemetry?.follow(this.#meterCount, this.#probeCount);
      if (news) this.#report(news);
    }
  }

  #obey(command: AudioCommand): void {
    switch (command.type) {
      case 'programme':
        return this.#load(command);
      case 'histories':
        return this.#inputs.setHistories(command.histories);
      case 'recording':
        return this.#feed.setRecording(command.trackIds);
      case 'watch':
        this.#telemetry ??= new TelemetryWriter(this.#setup.telemetry, this.#graph, this.#setup.sampleRate);
        this.#probeCount = command.watch.probes.length;
        return this.#graph.watch(command.watch);
      case 'resetMeters':
        this.#dropouts = 0;
        return this.#telemetry?.resetMaster();
      case 'loopback':
        this.#loopback = new LoopbackPlayer(command);
        return;
      default:
        return this.#playhead.obey(command);
    }
  }

  #load({ revision, update, settings, rings, prepared }: ProgrammeCommand): void {
    this.#revision = revision;
    this.#prepared = prepared ?? this.#prepared;
    if (rings) this.#feed.setRings(rings);
    if (update) this.#graph.apply(update, this.#prepared);
    this.#click.setLatency(this.#graph.latencyFrames);
    if (settings) this.#follow(settings);
    if (update && this.#rehearsal.isNeededFor(update) && this.#playhead.isParked && this.#isQuiet)
      this.#rehearsal.run(this.#graph, this.#outputs, this.#meterCount, this.#playhead.frame);
  }

  #follow(settings: LiveSettings): void {
    this.#meterCount = settings.meterCount;
    this.#playhead.loop = settings.loop;
    this.#playhead.punch = settings.punch;
    this.#feed.setLiveTracks(settings.tracks);
    this.#click.configure(settings);
  }
}
