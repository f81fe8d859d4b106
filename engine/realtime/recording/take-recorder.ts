import { WavedeskError, describeError } from '../../errors.ts';
import { FAULT_MARKERS, type FaultMarkerName } from '../../session/fault-markers.ts';
import type { AudioLink } from '../audio-link.ts';
import { rangeIfOn } from '../live-settings.ts';
import type { Run, RecorderReport, RecorderRequest, WorkerSetup } from '../protocol.ts';
import { SharedClock } from '../rings/shared-clock.ts';
import { SupervisedWorker } from '../supervised-worker.ts';
import type { DeviceStatus, EngineEvent, Programme, TakeGrowth } from '../types.ts';
import { ArmedInputs } from './armed-inputs.ts';
import { RING_OUT_SECONDS } from './capture.ts';
import { passesOf } from './passes.ts';
import { TakeJob } from './take-job.ts';

/** If nobody is drawing, the oldest are dropped. */
const MAX_UNREAD_GROWTHS = 4096;

export interface RecorderHost {
  device(): DeviceStatus;
  /** What is open now, even if a change of sample rate has left this recorder behind. */
  programme(): Programme | null;
  emit(event: EngineEvent): void;
  /** The tracks that are being recorded have changed. */
  onTracks(trackIds: readonly string[]): void;
  /** The time left has changed. */
  onSpace(): void;
  /** A take has ended, and nobody had asked. */
  onCutOff(): void;
}

interface Recording {
  readonly name: 'recording';
  readonly job: TakeJob;
  readonly run: number;
  readonly roundTripFrames: number;
  /** Armed tracks that could not join, which are not tried again until they have been disarmed. */
  refusedIds: readonly string[];
  growths: TakeGrowth[];
  markedUntilFrame: number;
}

/** `writing` is the end of a take, or a capture: the worker knows where to stop, and has yet to get there. */
type State = { readonly name: 'idle' } | Recording | { readonly name: 'writing'; readonly job: TakeJob };

/** The main thread's side of recording: it starts and ends takes, and turns them into edits. */
export class TakeRecorder {
  /** Resolves once the worker has loaded, so that a take reaches the disk from its first moment. */
  ready: Promise<void> = Promise.resolve();
  readonly #setup: WorkerSetup;
  readonly #host: RecorderHost;
  readonly #clock: SharedClock;
  readonly #armed: ArmedInputs;
  #worker: SupervisedWorker<RecorderRequest, RecorderReport> | undefined;
  #programme: Programme | null = null;
  #state: State = { name: 'idle' };

  constructor(setup: WorkerSetup, audio: AudioLink, host: RecorderHost) {
    this.#setup = setup;
    this.#host = host;
    this.#clock = new SharedClock(setup.clock);
    this.#armed = new ArmedInputs(audio, this.#clock, setup.sampleRate, host);
    audio.on('report', (report) => {
      if (report.type === 'lost') this.mark(FAULT_MARKERS.deviceLost, report.streamFrame);
      if (report.type === 'gap') this.#markDropout(report.streamFrame, report.frames);
    });
  }

  get isRecording(): boolean {
    return this.#state.name === 'recording';
  }

  get isAnyArmed(): boolean {
    return this.#armed.tracks.length > 0;
  }

  get isBusy(): boolean {
    return this.#state.name !== 'idle';
  }

  /** Resolves once the latest takes have been reported. */
  get idle(): Promise<void> {
    return this.#state.name === 'idle' ? Promise.resolve() : this.#state.job.ended;
  }

  get secondsLeft(): number | null {
    return this.#armed.secondsLeft;
  }

  /** A track that is armed during a take joins it. One that is disarmed goes on, so that a slip costs nothing. */
  load(programme: Programme | null): void {
    this.#programme = programme;
    const state = this.#state;
    if (state.name === 'recording') return this.#admitArmedTracks(state);
    if (state.name !== 'idle') return;
    this.#armed.follow(programme);
    if (this.#armed.tracks.length > 0) this.#worker ??= this.#startWorker();
  }

  /** `begin` starts the transport, if it is not running, once it is sure that there can be a take. */
  record(begin: () => Run): void {
    const programme = this.#requireProgramme();
    const punch = rangeIfOn(programme.session.punch);
    const { roundTripFrames } = this.#host.device();
    const job = new TakeJob('Record', programme, punch);
    const order = job.add(this.#armed.tracks, this.#armed.histories, this.#host.device());
    const fromFrame = this.#clock.read().streamFrame;
    this.#host.onTracks(job.trackIds);
    const take = { run: begin().run, roundTripFrames };
    this.#state = {
      name: 'recording',
      job,
      ...take,
      refusedIds: [],
      growths: [],
      markedUntilFrame: -Infinity,
    };
    this.#worker?.post({ type: 'record', ...order, ...take, fromFrame });
  }

  finish(): Promise<void> {
    const state = this.#state;
    if (state.name === 'recording') {
      this.#worker?.post({ type: 'finish', toFrame: this.#clock.read().streamFrame });
      this.#leaveRecording(state);
    }
    return this.idle;
  }

  /** Makes takes of what has been heard since the last ones. What was not played along with the song lands at `restFrame`. */
  capture(restFrame: number): Promise<void> {
    const programme = this.#requireProgramme();
    const { roundTripFrames } = this.#host.device();
    const toFrame = this.#clock.read().streamFrame;
    const fromFrame = this.#armed.oldestUnkeptFrame(programme.session, toFrame);
    const legs = this.#clock.legsFrom(fromFrame - roundTripFrames);
    const played = passesOf(legs, fromFrame, toFrame, roundTripFrames);
    const job = new TakeJob('Capture', programme, null);
    const order = job.add(this.#armed.tracks, this.#armed.histories, this.#host.device());
    this.#state = { name: 'writing', job };
    this.#armed.noteKept(job.files, toFrame);
    this.#worker?.post({ type: 'capture', ...order, fromFrame, toFrame, played, restFrame });
    return job.ended;
  }

  /** Puts a marker where the running take is, or was at a stream frame. */
  mark(name: FaultMarkerName, streamFrame = this.#clock.read().streamFrame, length = 0): void {
    const state = this.#state;
    if (state.name !== 'recording') return;
    const at = this.#clock.timelineAt(state.run, streamFrame - state.roundTripFrames);
    if (at === null) return;
    state.markedUntilFrame = streamFrame + length + this.#setup.sampleRate;
    this.#host.emit({
      type: 'recorded',
      edit: { type: 'addMarker', at, name, length, fault: true },
      acknowledge() {},
    });
  }

  markBreakIn(subDevices: readonly string[]): void {
    const state = this.#state;
    if (state.name === 'recording' && state.job.subDevices.some((name) => subDevices.includes(name)))
      this.#markDropout(this.#clock.read().streamFrame, 0);
  }

  drainGrowth(): TakeGrowth[] {
    return this.#state.name === 'recording' ? this.#state.growths.splice(0) : [];
  }

  async close(): Promise<void> {
    await this.finish();
    this.#armed.close();
    await this.#worker?.close();
  }

  #startWorker(): SupervisedWorker<RecorderRequest, RecorderReport> {
    let onReady = (): void => undefined;
    this.ready = new Promise((resolve) => (onReady = resolve));
    return new SupervisedWorker('recorder', {
      options: () => ({ workerData: this.#setup }),
      onReport: (report) => {
        const state = this.#state;
        if (report.type === 'ready') onReady();
        else if (report.type === 'overrun') this.#markDropout(report.streamFrame, report.frames);
        else if (report.type === 'finished') this.#onFinished(report.problem);
        else if (state.name === 'recording')
          state.growths = [...state.growths, ...report.takes].slice(-MAX_UNREAD_GROWTHS);
      },
      onCrash: (problem) => {
        onReady();
        this.#endJob(problem);
      },
      onRestart: () => undefined,
    });
  }

  #requireProgramme(): Programme {
    if (this.#programme === null) throw new WavedeskError('No session is open.');
    if (this.#worker?.isUp === false)
      throw new WavedeskError('The recorder is restarting. Try again in a moment.');
    return this.#programme;
  }

  #admitArmedTracks(state: Recording): void {
    const { job, run, roundTripFrames } = state;
    const waiting = ArmedInputs.tracksOf(this.#programme).filter(({ id }) => !job.trackIds.includes(id));
    const newcomers = waiting.filter(({ id }) => !state.refusedIds.includes(id));
    state.refusedIds = waiting.map(({ id }) => id);
    for (const track of newcomers) {
      try {
        this.#armed.include(track);
        const order = job.add([track], this.#armed.histories, this.#host.device());
        const fromFrame = this.#clock.read().streamFrame;
        this.#worker?.post({ type: 'record', ...order, run, roundTripFrames, fromFrame });
        this.#tellTracks();
      } catch (error) {
        const text = `"${track.name}" is not being recorded: ${describeError(error)}`;
        this.#host.emit({ type: 'notice', level: 'error', text });
      }
    }
  }

  #leaveRecording({ job, roundTripFrames }: Recording): void {
    const ringOutFrames =
      Math.max(0, roundTripFrames) + Math.round(RING_OUT_SECONDS * this.#setup.sampleRate);
    this.#armed.noteKept(job.files, this.#clock.read().streamFrame + ringOutFrames);
    this.#state = { name: 'writing', job };
    this.#tellTracks();
  }

  #onFinished(problem: string | null): void {
    const state = this.#state;
    if (state.name !== 'idle' && state.job.finishPart(problem)) this.#endJob(state.job.problem);
  }

  #endJob(problem: string | null): void {
    const state = this.#state;
    if (state.name === 'idle') return;
    if (state.name === 'recording') this.#leaveRecording(state);
    this.#state = { name: 'idle' };
    state.job.end(this.#host.programme(), problem, (event) => this.#host.emit(event));
    this.load(this.#programme);
    if (state.name === 'recording' && problem !== null) this.#host.onCutOff();
  }

  #tellTracks(): void {
    const state = this.#state;
    this.#host.onTracks(state.name === 'recording' ? state.job.trackIds : []);
  }

  /** Gaps that follow closely on one another share a marker. */
  #markDropout(streamFrame: number, frames: number): void {
    if (this.#state.name === 'recording' && streamFrame >= this.#state.markedUntilFrame)
      this.mark(FAULT_MARKERS.dropout, streamFrame, frames);
  }
}
