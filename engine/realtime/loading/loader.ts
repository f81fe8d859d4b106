import { availableParallelism } from 'node:os';
import type { Watch } from '../../graph/plan-types.ts';
import { MAX_PROBES, METER_STRIDE } from '../../session/meters.ts';
import type { AudioLink } from '../audio-link.ts';
import type {
  DiskReport,
  DiskRequest,
  NoteTrack,
  RenderReport,
  ShareCommand,
  WorkerSetup,
} from '../protocol.ts';
import { DEFAULT_LEAD_MS } from '../lead.ts';
import type { DeviceDelays } from '../outboard/patchbay.ts';
import { RenderLink } from '../render-link.ts';
import { PREPARING_DESK, DISK_DESK, Readiness } from '../rings/readiness.ts';
import { SharedClock } from '../rings/shared-clock.ts';
import { SupervisedWorker } from '../supervised-worker.ts';
import { drainTelemetry, type Telemetry } from '../telemetry-reader.ts';
import type { Programme } from '../types.ts';
import { Dispatcher } from './dispatcher.ts';
import { Preparer } from './preparer.ts';

const MOST_POOL_THREADS = 16;

export interface LoaderHost {
  isStopped(): boolean;
  noteTracks(): readonly NoteTrack[];
  warn(text: string): void;
  onStarved(): void;
}

/** Runs the disk worker and the pool of render threads, and keeps them and the audio worker told of the programme. */
export class Loader {
  readonly #setup: WorkerSetup;
  readonly #audio: AudioLink;
  readonly #host: LoaderHost;
  readonly #readiness: Readiness;
  readonly #disk: SupervisedWorker<DiskRequest, DiskReport>;
  readonly #pool: RenderLink<ShareCommand, RenderReport>[] = [];
  readonly #preparer: Preparer;
  readonly #dispatcher: Dispatcher;
  #programme: Programme | null = null;
  #watch: Watch | null = null;
  #recordingIds: readonly string[] = [];
  #delays: DeviceDelays;
  #isClosed = false;

  constructor(setup: WorkerSetup, audio: AudioLink, host: LoaderHost) {
    const { sampleRate } = setup;
    const clock = new SharedClock(setup.clock);
    const readiness = (this.#readiness = new Readiness(setup.readiness));
    this.#setup = setup;
    this.#audio = audio;
    this.#host = host;
    this.#delays = { roundTripFrames: 0, leadFrames: Math.round((DEFAULT_LEAD_MS / 1000) * sampleRate) };
    this.#preparer = new Preparer(sampleRate, { onPrepared: () => this.flush(), warn: host.warn });
    this.#disk = new SupervisedWorker('disk', {
      options: () => ({ workerData: setup }),
      onReport: ({ problem }) => host.warn(problem),
      onCrash: (problem, isRepeat) => {
        readiness.confirm(DISK_DESK);
        if (!isRepeat) host.warn(`The disk reader stopped (${problem}) and is restarting.`);
      },
      onRestart: () => this.#dispatcher.pages.resend(),
    });
    this.#dispatcher = new Dispatcher({
      sampleRate,
      readiness,
      mostPoolThreads: Math.min(MOST_POOL_THREADS, availableParallelism()),
      audio,
      startPoolThread: (thread) => this.#startPoolThread(thread),
      askDisk: (request) => {
        this.#disk.post(request);
        clock.ringBell();
      },
    });
    audio.on('crash', () => this.#dispatcher.forget(0)).on('restart', () => this.flush());
  }

  load(programme: Programme | null): void {
    this.#programme = programme;
    this.flush();
  }

  watch(watch: Watch): void {
    this.#watch = watch;
    this.flush();
  }

  setDelays(changes: Partial<DeviceDelays>): void {
    this.#delays = { ...this.#delays, ...changes };
    this.flush();
  }

  setRecording(trackIds: readonly string[]): void {
    this.#recordingIds = trackIds;
    this.flush();
  }

  /** Tells the workers whatever they lack. While the transport is stopped, that may move strips to better threads. */
  flush(): void {
    if (this.#isClosed) return;
    const preparer = this.#preparer;
    const strips = preparer.playable(this.#programme?.plan.strips ?? []);
    if (!preparer.isDone) this.#readiness.expect(PREPARING_DESK);
    this.#dispatcher.dispatch({
      programme: this.#programme,
      strips,
      prepared: preparer.prepared,
      watch: this.#watch,
      recordingIds: this.#recordingIds,
      delays: this.#delays,
      noteTracks: this.#host.noteTracks(),
      isStopped: this.#host.isStopped(),
    });
    if (preparer.isDone) this.#readiness.confirm(PREPARING_DESK);
  }

  drainTelemetry(heardStreamFrame: number): Telemetry | null {
    const readers = [this.#audio, ...this.#pool].flatMap(({ telemetry }) => telemetry);
    return drainTelemetry(readers, heardStreamFrame, {
      meterLength: METER_STRIDE * (this.#programme?.plan.strips.length ?? 0),
      probeCount: Math.min(MAX_PROBES, this.#watch?.probes.length ?? 0),
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([this.#disk, this.#preparer, ...this.#pool].map((worker) => worker.close()));
  }

  #startPoolThread(thread: number): RenderLink<ShareCommand, RenderReport> {
    const link = new RenderLink<ShareCommand, RenderReport>('ahead', this.#setup, thread);
    link.on('report', () => this.#host.onStarved()).on('restart', () => this.flush());
    link.on('crash', (problem, isRepeat) => {
      this.#dispatcher.forget(thread);
      if (!isRepeat)
        this.#host.warn(
          `A rendering thread stopped (${problem}), and its tracks are silent until it has restarted.`,
        );
    });
    this.#pool.push(link);
    return link;
  }
}
