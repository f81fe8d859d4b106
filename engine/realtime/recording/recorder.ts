import { WavedeskError, describeError } from '../../errors.ts';
import { noteRecording, notedEdit, settleNote, type TakeFile } from '../../store/pending-takes.ts';
import type { AudioLink } from '../audio-link.ts';
import { rangeIfOn } from '../live-settings.ts';
import type { Run, RecorderReport, RecorderRequest, WorkerSetup } from '../protocol.ts';
import { HISTORY_SECONDS } from '../rings/input-history.ts';
import { SharedClock } from '../rings/shared-clock.ts';
import { SupervisedWorker } from '../supervised-worker.ts';
import type { DeviceStatus, EngineEvent, Programme, TakeGrowth } from '../types.ts';
import { ArmedInputs } from './armed-inputs.ts';
import { passesOf } from './passes.ts';
import { planTakeFiles } from './take-files.ts';

const LOW_SPACE_SECONDS = 300;
/** If nobody is drawing, the oldest are dropped. */
const MAX_UNREAD_GROWTHS = 4096;

export interface RecorderHost {
  device(): DeviceStatus;
  emit(event: EngineEvent): void;
  /** The time left has changed. */
  onSpace(): void;
  /** A take has ended, and nobody had asked. */
  onCutOff(): void;
}

/** Files that are being written. */
interface Job {
  readonly programme: Programme;
  readonly notePath: string;
  readonly takes: readonly TakeFile[];
  readonly label: string;
  done(): void;
}

/** The main thread's side of recording: it starts and ends takes, and turns them into edits. */
export class Recorder {
  /** Resolves once the latest takes have been reported. */
  idle: Promise<void> = Promise.resolve();
  /** Resolves once the worker has loaded, so that a take reaches the disk from its first moment. */
  ready: Promise<void> = Promise.resolve();
  readonly #setup: WorkerSetup;
  readonly #audio: AudioLink;
  readonly #host: RecorderHost;
  readonly #clock: SharedClock;
  readonly #armed: ArmedInputs;
  #worker: SupervisedWorker<RecorderRequest, RecorderReport> | undefined;
  #programme: Programme | null = null;
  #job: Job | null = null;
  #take: { readonly run: number; readonly roundTripFrames: number } | null = null;
  #growths: TakeGrowth[] = [];
  #markedUntilFrame = -Infinity;
  #hasWarnedOfSpace = false;

  constructor(setup: WorkerSetup, audio: AudioLink, host: RecorderHost) {
    this.#setup = setup;
    this.#audio = audio;
    this.#host = host;
    this.#clock = new SharedClock(setup.clock);
    this.#armed = new ArmedInputs(audio, this.#clock, setup.sampleRate, () => this.#onSpace());
    audio.on('restart', () => this.#tellAudio());
    audio.on('report', (report) => {
      if (report.type === 'lost') this.mark('Device lost', report.streamFrame);
      if (report.type === 'gap') this.#markDropout(report.streamFrame, report.frames);
    });
  }

  get isRecording(): boolean {
    return this.#take !== null;
  }

  get isBusy(): boolean {
    return this.#job !== null;
  }

  get secondsLeft(): number | null {
    return this.#armed.secondsLeft;
  }

  /** A take goes on with the tracks that it began with, whatever is armed meanwhile. */
  load(programme: Programme | null): void {
    this.#programme = programme;
    if (this.#job) return;
    const tracks = programme?.session.tracks.filter(({ armed, inputs }) => armed && inputs.length > 0) ?? [];
    this.#armed.arm(
      programme?.folder ?? '',
      tracks.map(({ id, name, inputs }) => ({ id, name, inputs })),
    );
    if (tracks.length > 0) this.#worker ??= this.#startWorker();
  }

  /** `begin` starts the transport, if it is not running, once it is sure that there can be a take. */
  record(begin: () => Run): void {
    const { roundTripFrames } = this.#host.device();
    const order = this.#beginJob('Record', (takes, { session }) => ({
      takes,
      punch: rangeIfOn(session.punch),
      passes: [],
    }));
    const fromFrame = this.#clock.read().streamFrame;
    this.#tellAudio(true);
    this.#take = { run: begin().run, roundTripFrames };
    this.#markedUntilFrame = -Infinity;
    this.#worker?.post({ type: 'record', ...order, ...this.#take, fromFrame });
  }

  finish(): Promise<void> {
    if (this.#take) this.#worker?.post({ type: 'finish', toFrame: this.#clock.read().streamFrame });
    this.#take = null;
    this.#tellAudio();
    return this.idle;
  }

  /** What was played along with the timeline lands where it was played. Anything else lands at `restFrame`. */
  capture(restFrame: number): Promise<void> {
    const { roundTripFrames } = this.#host.device();
    const toFrame = this.#clock.read().streamFrame;
    const fromFrame = Math.max(this.#armed.sinceFrame, toFrame - HISTORY_SECONDS * this.#setup.sampleRate);
    const legs = this.#clock.legsFrom(fromFrame - roundTripFrames);
    const played = passesOf(legs, fromFrame, toFrame, roundTripFrames);
    const passes = played.length > 0 ? played : [{ start: restFrame, offset: 0 }];
    const order = this.#beginJob('Capture', (takes) => ({ takes, punch: null, passes }));
    this.#worker?.post({ type: 'capture', ...order, fromFrame, toFrame, firstPass: passes[0] });
    return this.idle;
  }

  /** Puts a marker where the running take is, or was at a stream frame. */
  mark(name: string, streamFrame = this.#clock.read().streamFrame, length = 0): void {
    const at = this.#take && this.#clock.timelineAt(this.#take.run, streamFrame - this.#take.roundTripFrames);
    if (at === null) return;
    this.#markedUntilFrame = streamFrame + length + this.#setup.sampleRate;
    this.#host.emit({ type: 'recorded', edit: { type: 'addMarker', at, name, length }, acknowledge() {} });
  }

  drainGrowth(): TakeGrowth[] {
    return this.#growths.splice(0);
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
        if (report.type === 'ready') onReady();
        else if (report.type === 'finished') this.#endJob(report.problem);
        else if (report.type === 'overrun') this.#markDropout(report.streamFrame, report.frames);
        else if (this.#take) this.#growths = [...this.#growths, ...report.takes].slice(-MAX_UNREAD_GROWTHS);
      },
      onCrash: (problem) => {
        onReady();
        this.#endJob(problem);
      },
      onRestart: () => undefined,
    });
  }

  #beginJob(
    label: string,
    describe: (takes: TakeFile[], programme: Programme) => Parameters<typeof noteRecording>[1],
  ): { folder: string; notePath: string; takes: TakeFile[]; histories: ArmedInputs['histories'] } {
    const programme = this.#programme;
    if (programme === null) throw new WavedeskError('No session is open.');
    const { folder, session } = programme;
    const takes = planTakeFiles(folder, session, this.#armed.tracks, this.#host.device());
    if (!this.#worker?.isUp) throw new WavedeskError('The recorder is restarting. Try again in a moment.');
    const notePath = noteRecording(folder, describe(takes, programme));
    this.idle = new Promise((done) => (this.#job = { programme, notePath, takes, label, done }));
    return { folder, notePath, takes, histories: this.#armed.histories };
  }

  #endJob(problem: string | null): void {
    const job = this.#job;
    if (job === null) return;
    const wasCutOff = this.#take !== null && problem !== null;
    this.#job = this.#take = null;
    this.#growths = [];
    this.#tellAudio();
    try {
      this.#reportTakes(job);
    } catch (error) {
      const text = `The take is on the disk, and will be back when the session is next opened: ${describeError(error)}`;
      this.#host.emit({ type: 'notice', level: 'error', text });
    }
    if (problem !== null) {
      const text = `Recording stopped: ${problem.replace(/\.$/, '')}. What was recorded until then is kept.`;
      this.#host.emit({ type: 'notice', level: 'error', text });
    }
    this.load(this.#programme);
    job.done();
    if (wasCutOff) this.#host.onCutOff();
  }

  #reportTakes({ programme, notePath, label }: Job): void {
    const { folder } = programme;
    const { session } = this.#programme?.folder === folder ? this.#programme : programme;
    const edit = notedEdit(folder, session, notePath, label);
    const acknowledge = (): void => settleNote(folder, notePath);
    if (edit) this.#host.emit({ type: 'recorded', edit, acknowledge });
    else acknowledge();
  }

  #tellAudio(isRecording = this.isRecording): void {
    const trackIds = isRecording ? (this.#job?.takes.map(({ id }) => id) ?? []) : [];
    this.#audio.send({ type: 'recording', trackIds });
  }

  /** Gaps that follow closely on one another share a marker. */
  #markDropout(streamFrame: number, frames: number): void {
    if (streamFrame >= this.#markedUntilFrame) this.mark('Dropout', streamFrame, frames);
  }

  #onSpace(): void {
    const seconds = this.secondsLeft ?? Infinity;
    if (seconds < LOW_SPACE_SECONDS && !this.#hasWarnedOfSpace) {
      const time = seconds < 120 ? `${seconds} s` : `${Math.floor(seconds / 60)} minutes`;
      this.#host.emit({
        type: 'notice',
        level: 'warning',
        text: `The disk has room for ${time} of recording.`,
      });
    }
    this.#hasWarnedOfSpace = seconds < LOW_SPACE_SECONDS;
    this.#host.onSpace();
  }
}
