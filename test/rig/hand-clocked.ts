// The code of all the playback threads in this one, clocked by hand, so that a test sees every frame.
import { Conductor } from '../../engine/realtime/audio/conductor.ts';
import { PageFiller } from '../../engine/realtime/disk/page-filler.ts';
import { Dispatcher } from '../../engine/realtime/loading/dispatcher.ts';
import { withReference } from '../../engine/realtime/monitor/reference-plan.ts';
import { Player } from '../../engine/realtime/render/player.ts';
import { CommandReceiver, CommandSender } from '../../engine/realtime/rings/command-ring.ts';
import { Readiness } from '../../engine/realtime/rings/readiness.ts';
import { SharedClock } from '../../engine/realtime/rings/shared-clock.ts';
import { TelemetryReader, drainTelemetry } from '../../engine/realtime/telemetry-reader.ts';
import { createWorkerSetup } from '../../engine/realtime/worker-setup.ts';
import { METER_STRIDE } from '../../engine/session/meters.ts';
import { MemoryDesk } from './sessions.ts';

/** A stream as the driver gives one: it plays what was written for each frame, and adds the dry monitor. */
class StandInStream {
  roundTripFrames = 0;
  routes = [];
  lateFrames = 0;
  frame = 0;
  #end = 0;
  #written = [];

  constructor(blockFrames) {
    this.format = { sampleRate: 48_000, blockFrames, inputChannels: 2, outputChannels: 2 };
    this.maxFrames = blockFrames;
    this.minLeadFrames = 2 * blockFrames;
  }

  write(frame, output, frames) {
    if (frame < this.#end) throw new Error(`Frame ${frame} was written twice.`);
    this.#end = frame + frames;
    this.lateFrames += Math.min(frames, Math.max(0, this.frame - frame));
    for (let index = 0; index < frames; index++) this.#written[frame + index] = output[2 * index];
  }

  setMonitor(routes) {
    this.routes = routes;
  }

  /** The first output's next sample, while the first input has this one. */
  play(input) {
    const gain = this.routes.find((route) => route.input === 0 && route.output === 0)?.gain ?? 0;
    return (this.#written[this.frame++] ?? 0) + gain * input;
  }
}

export class HandClocked {
  setup = createWorkerSetup(48_000);
  clock = new SharedClock(this.setup.clock);
  readers = [];
  links = [];
  /** The players of the pool. Null is one that has died. */
  pool = [];
  reports = [];
  /** Every command that was sent to a render thread, with the moves of faders and knobs. */
  sent = [];
  prepared = new Map();
  watch = null;
  recordingIds = [];
  noteTracks = [];
  delays = { roundTripFrames: 0, leadFrames: 4080 };
  isDiskStalled = false;
  isPoolStalled = false;
  isStopped = true;
  /** All that the first output has played, by stream frame. */
  heard = [];
  /** The first input's sample at a stream frame. */
  inputAt = () => 0;

  constructor(json, files, { blockFrames = 300, threads = 2, stream = new StandInStream(blockFrames) } = {}) {
    const readiness = new Readiness(this.setup.readiness);
    const report = (message) => this.reports.push(message);
    this.desk = new MemoryDesk(json, files);
    this.filler = new PageFiller(4096, readiness, this.desk.open, (text) =>
      report({ type: 'problem', text }),
    );
    this.stream = stream;
    this.conductor = new Conductor(this.#setupOf(0), report);
    this.conductor.attach(stream);
    this.dispatcher = new Dispatcher({
      sampleRate: 48_000,
      readiness,
      mostPoolThreads: threads,
      audio: this.#linkTo(0),
      startPoolThread: (thread) => (this.startThread(thread), this.#linkTo(thread)),
      askDisk: (request) => this.filler.setFeeds(request),
    });
    this.load();
  }

  startThread(thread) {
    const setup = this.#setupOf(thread);
    const player = new Player(setup, (message) => this.reports.push(message));
    this.pool[thread - 1] = { player, commands: new CommandReceiver(setup.commands) };
  }

  killThread(thread) {
    this.pool[thread - 1] = null;
    this.dispatcher.forget(thread);
  }

  load() {
    const { session, lookup } = this.desk;
    const plan = (this.plan = withReference(this.desk.plan, session, lookup));
    if (this.desk.prepared.size > 0) this.prepared = this.desk.prepared;
    const { prepared, watch, recordingIds, isStopped } = this;
    const programme = { plan, session, monitor: this.monitor };
    this.dispatcher.dispatch({
      programme,
      strips: plan.strips,
      prepared,
      watch,
      recordingIds,
      noteTracks: this.noteTracks,
      isStopped,
      delays: this.delays,
    });
  }

  edit(edit) {
    this.desk.edit(edit);
    this.load();
  }

  send(command) {
    if (command.type === 'roll' || command.type === 'park') this.isStopped = command.type === 'park';
    this.links[0].send(command);
  }

  fillPages() {
    while (!this.isDiskStalled && this.filler.fillNext(this.clock.read()));
  }

  /** Lets the threads of the pool do all that they can. */
  servePool() {
    for (let isBusy = !this.isPoolStalled; isBusy;) {
      isBusy = false;
      for (let index = 0; index < this.pool.length; index++) {
        const thread = this.pool[index];
        for (let command; (command = thread?.commands.next());) thread.player.obey(command);
        while (thread?.player.work()) isBusy = true;
      }
    }
  }

  run(frames) {
    const { stream } = this;
    const input = new Float32Array(2 * stream.maxFrames);
    for (let done = 0; done < frames; done += stream.maxFrames) {
      const start = stream.frame;
      for (let index = 0; index < stream.maxFrames; index++) {
        input[2 * index] = this.inputAt(start + index);
        this.heard[start + index] = stream.play(input[2 * index]);
      }
      this.conductor.advance(start, input, stream.maxFrames);
      this.fillPages();
      this.servePool();
    }
  }

  /** The device loses frames. */
  lose(frames) {
    this.conductor.gap(this.stream.frame, frames);
    for (let index = 0; index < frames; index++) this.heard[this.stream.frame++] = 0;
  }

  /** Starts a run, and plays `frames` of it. Returns the stream frame at which its first frame is heard. */
  roll(frames, run = {}) {
    const command = { type: 'roll', run: 1, frame: 0, untilFrame: null, countInFrames: 0, ...run };
    const firstFrame = () => this.clock.legsFrom(0).find((leg) => leg.run === command.run)?.streamFrame;
    this.send(command);
    for (let turn = 0; turn < 500 && firstFrame() === undefined; turn++) this.run(1);
    this.run((firstFrame() ?? 0) + frames - this.stream.frame);
    return firstFrame();
  }

  between(start, frames) {
    return Float32Array.from(this.heard.slice(start, start + frames));
  }

  telemetry() {
    const meterLength = METER_STRIDE * this.plan.strips.length;
    return drainTelemetry(this.readers, this.stream.frame, {
      meterLength,
      probeCount: this.watch.probes.length,
    });
  }

  close() {
    for (const link of this.links) link.close();
  }

  #setupOf(thread) {
    const readers = [new TelemetryReader(), new TelemetryReader()];
    this.readers.push(...readers);
    this.links[thread]?.close();
    this.links[thread] = new CommandSender();
    return {
      ...this.setup,
      thread,
      commands: this.links[thread].link,
      telemetry: readers.map(({ memory }) => memory),
    };
  }

  #linkTo(thread) {
    const isUp = () => thread === 0 || Boolean(this.pool[thread - 1]);
    return {
      get isUp() {
        return isUp();
      },
      send: (command) => (this.sent.push(command), this.links[thread].send(command)),
      sendValue: (event) => (this.sent.push(event), this.links[thread].sendValue(event)),
    };
  }
}
