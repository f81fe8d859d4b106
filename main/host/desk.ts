import { dirname, resolve } from 'node:path';
import { WavedeskError, describeError } from '../../engine/errors.ts';
import { clashesOf } from '../../engine/graph/inserts.ts';
import { NO_WATCH } from '../../engine/graph/plan-types.ts';
import { compilePlan } from '../../engine/graph/plan.ts';
import { Engine } from '../../engine/realtime/engine.ts';
import { withReference } from '../../engine/realtime/monitor/reference-plan.ts';
import { PLAIN_MONITOR, type MonitorSettings } from '../../engine/realtime/monitor/settings.ts';
import type { EngineEvent, RealtimeEngine, TransportStatus } from '../../engine/realtime/types.ts';
import { merged } from '../../engine/session/defaults.ts';
import { areEqual } from '../../engine/session/diff.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { folderHasGone, locateSession } from '../../engine/store/folders.ts';
import { recoverTakes } from '../../engine/store/pending-takes.ts';
import { listSnapshots } from '../../engine/store/snapshots.ts';
import { SessionStore } from '../../engine/store/store.ts';
import type { Settings } from './api.ts';
import { Checker, NO_CHECKS } from './checker.ts';
import { Comparer } from './comparer.ts';
import { Document } from './document.ts';
import { Jobs } from './jobs.ts';
import { NO_PLUGINS, PluginDesk } from './plugin-desk.ts';
import { Publisher } from './publisher.ts';
import { deleteUntitledIfBare, noteOpened, recentSessions, summaryOf } from './recent.ts';
import { AudioServer, SERVER_OFF } from './server/audio-server.ts';
import { loadSettings, saveSettings } from './settings.ts';

const DEFAULT_SAMPLE_RATE = 48_000;

/** Keeps the open session, the engine and what the windows know in step with one another. */
export class Desk {
  readonly publisher: Publisher;
  readonly plugins: PluginDesk;
  readonly engine: RealtimeEngine = new Engine((event) => this.#onEngineEvent(event));
  readonly jobs = new Jobs((jobs) => this.publisher.update({ jobs }));
  readonly server: AudioServer;
  readonly comparer = new Comparer(this);
  readonly checker = new Checker(this);
  document: Document | null = null;
  /** Others who follow the session and the transport. */
  onSessionChange?: () => void;
  onTransportChange?: (status: TransportStatus) => void;

  #stopCount = 0;
  /** Those of hardware inserts that have been told of. */
  #clashes: string[] = [];
  #configuration: unknown;
  #configuring: Promise<void> = Promise.resolve();
  #switching: Promise<unknown> = Promise.resolve();
  #following = Promise.resolve();

  constructor() {
    const settings = loadSettings();
    const { blockFrames } = settings.device;
    this.publisher = new Publisher({
      document: null,
      history: { labels: [], position: 0 },
      snapshots: [],
      comparison: null,
      checks: NO_CHECKS,
      sources: {},
      transport: { state: 'stopped', frame: 0, recordingSecondsLeft: null },
      monitor: PLAIN_MONITOR,
      device: {
        state: 'starting',
        name: '',
        problem: null,
        sampleRate: DEFAULT_SAMPLE_RATE,
        blockFrames,
        inputChannels: 0,
        outputChannels: 0,
        offeredInputs: 0,
        offeredOutputs: 0,
        roundTripFrames: 0,
        isCalibrated: false,
      },
      devices: [],
      midi: { inputs: [], outputs: [], problem: null, learning: null },
      growingNotes: {},
      heldKeys: [],
      server: SERVER_OFF,
      jobs: [],
      settings,
      recent: recentSessions(),
      ...NO_PLUGINS,
    });
    this.plugins = new PluginDesk(this);
    this.server = new AudioServer(this.engine, this.publisher);
  }

  get isRecording(): boolean {
    return ['count-in', 'recording'].includes(this.publisher.state.transport.state);
  }

  requireDocument(): Document {
    if (!this.document) throw new WavedeskError('No session is open.');
    return this.document;
  }

  /** For what would pull the ground from under a take. */
  refuseWhileRecording(action: string): void {
    if (this.isRecording) throw new WavedeskError(`Stop recording before you ${action}.`);
  }

  async changeSettings(changes: Partial<Settings>): Promise<void> {
    if (changes.device) this.refuseWhileRecording('change the device');
    if (changes.server) this.refuseWhileRecording('change the audio server');
    this.publisher.update({ settings: saveSettings(changes, this.publisher.state.settings) });
    if (changes.device) await this.configureEngine();
    if (changes.device || changes.server) await this.server.configure();
  }

  changeMonitor(changes: Partial<MonitorSettings>): void {
    const document = this.requireDocument();
    if (changes.reference && !document.shown.reference && !this.comparer.source)
      throw new WavedeskError('Choose a reference track first.');
    this.publisher.update({ monitor: merged(this.publisher.state.monitor, changes) });
    document.refresh();
  }

  /** Opens the device anew if its settings or the session's rate have changed. */
  configureEngine(): Promise<void> {
    const { device } = this.publisher.state.settings;
    const sampleRate = this.document?.committed.sampleRate ?? this.publisher.state.device.sampleRate;
    if (areEqual(this.#configuration, [device, sampleRate])) return this.#configuring;
    this.#configuration = [device, sampleRate];
    return (this.#configuring = this.engine.configure(device, sampleRate).then(
      (status) => this.publisher.update({ device: status }),
      (error: unknown) => this.publisher.notify({ level: 'error', text: describeError(error) }),
    ));
  }

  async play(untilFrame?: number): Promise<void> {
    if (await this.#whenPlayable()) this.engine.play(untilFrame);
  }

  async record(): Promise<void> {
    await this.#followMove();
    if (await this.#whenPlayable()) await this.engine.record();
  }

  stop(): Promise<void> {
    this.#stopCount++;
    return this.engine.stop();
  }

  async open(path: string): Promise<void> {
    if (this.document?.store.file === locateSession(resolve(path)).file) return;
    await this.switchTo(() => SessionStore.open(path));
  }

  /** Goes on in another session, or in none. The present one stays open if the next cannot be had. */
  switchTo(openNext: () => SessionStore | null | Promise<SessionStore>): Promise<void> {
    const done = this.#switching.then(async () => {
      this.refuseWhileRecording('leave this session');
      const store = await openNext();
      await this.#closeDocument();
      if (store) this.#adopt(store);
      this.publisher.update({ document: store && summaryOf(store.folder) });
      this.#orWarn(() => noteOpened(store?.file ?? null));
      this.publisher.update({ recent: recentSessions() });
    });
    this.#switching = done.catch(() => undefined);
    return done;
  }

  refreshSnapshots(): void {
    this.publisher.update({ snapshots: this.document ? listSnapshots(this.document.store.folder) : [] });
  }

  /** A running take is finished and kept. */
  async close(): Promise<void> {
    await this.#following;
    await this.#switching;
    await this.jobs.cancelAll();
    await this.#closeDocument();
    await this.server.close();
    await this.engine.close();
    await this.plugins.close();
  }

  /** Waits for the device and the sources. False if a stop came meanwhile. */
  async #whenPlayable(): Promise<boolean> {
    const stopCount = this.#stopCount;
    await Promise.all([
      this.#configuring,
      this.requireDocument().sources.whenPlayable(),
      this.plugins.whenPlayable(),
    ]);
    return stopCount === this.#stopCount;
  }

  /** Goes on in the place that the session's folder has been moved to. A take that is running ends there first. */
  #followMove(): Promise<void> {
    return (this.#following = this.#following.then(async () => {
      const store = this.document?.store;
      if (!store?.isDisplaced || this.isRecording) return;
      try {
        const file = store.findMoved();
        if (file === null) throw folderHasGone(store.folder);
        const frame = Math.max(0, Math.round(this.engine.playheadFrame));
        await this.switchTo(() => SessionStore.open(file));
        this.engine.locate(frame);
        this.publisher.notify({
          level: 'info',
          text: `The session has been moved, and goes on in ${dirname(file)}.`,
        });
      } catch (error) {
        this.publisher.notify({ level: 'error', text: describeError(error) });
      }
    }));
  }

  #adopt(store: SessionStore): void {
    const document: Document = new Document(store, {
      onChange: () => this.document === document && this.#onDocumentChange(document),
      onNotice: (notice) => this.publisher.notify(notice),
      onDisplaced: () => void this.#followMove(),
      playheadFrame: () => this.engine.playheadFrame,
    });
    this.document = document;
    this.publisher.replaceSession(document.shown);
    for (const text of store.warnings) this.publisher.notify({ level: 'warning', text });
    document.refresh();
    document.recoverAutomation();
    this.refreshSnapshots();
    this.engine.locate(0);
    this.engine.review(1);
    this.engine.resetMeters();
  }

  async #closeDocument(): Promise<void> {
    const { document } = this;
    if (!document) return;
    await this.stop();
    await this.jobs.cancelAll('task');
    await this.comparer.end();
    await this.plugins.leaveSession();
    this.document = null;
    const checking = this.checker.end();
    this.engine.watch(NO_WATCH);
    this.server.load(null);
    void this.plugins.forgetSession();
    this.publisher.replaceSession(null);
    this.onSessionChange?.();
    this.publisher.update({
      document: null,
      history: { labels: [], position: 0 },
      sources: {},
      snapshots: [],
      monitor: PLAIN_MONITOR,
    });
    const { store } = document;
    await checking;
    await document
      .close()
      .catch((error: unknown) => this.publisher.notify({ level: 'error', text: describeError(error) }));
    const wasNeverUsed =
      store.history.labels.length === 0 &&
      store.session.tracks.every(
        ({ clips, takes, noteClips }) => clips.length + takes.length + noteClips.length === 0,
      );
    if (wasNeverUsed) this.#orWarn(() => deleteUntitledIfBare(store.folder));
  }

  #onDocumentChange(document: Document): void {
    const { shown, sources, store } = document;
    // Sources go first, so that a window never sees a clip without at least the news that it is being prepared.
    this.publisher.update({ sources: sources.statuses });
    this.publisher.updateSession(shown);
    this.publisher.update({ history: store.history });
    void this.configureEngine();
    this.comparer.follow();
    this.checker.follow();
    // While there is an earlier mix to hear, it stands in for the reference track.
    const earlier = this.comparer.source;
    const heard = earlier ? { ...shown, reference: { file: earlier.path, offsetSeconds: 0 } } : shown;
    if (!heard.reference && this.publisher.state.monitor.reference)
      this.publisher.update({ monitor: { ...this.publisher.state.monitor, reference: false } });
    const plan = withReference(
      this.plugins.bind(document, compilePlan(shown, sources.lookup)),
      heard,
      earlier ? () => earlier : sources.lookup,
      { repeats: !earlier },
    );
    const clashes = clashesOf(shown, plan);
    for (const text of clashes)
      if (!this.#clashes.includes(text)) this.publisher.notify({ level: 'warning', text });
    this.#clashes = clashes;
    this.server.load({ folder: store.folder, session: heard, plan, monitor: this.publisher.state.monitor });
    this.onSessionChange?.();
  }

  #onEngineEvent(event: EngineEvent): void {
    if (event.type === 'device') this.publisher.update({ device: event.status });
    else if (event.type === 'devices') this.publisher.update({ devices: event.devices });
    else if (event.type === 'notes') this.publisher.update({ growingNotes: event.clips });
    else if (event.type === 'keys') this.publisher.update({ heldKeys: event.keys });
    else if (event.type === 'notice') this.publisher.notify(event);
    else if (event.type === 'transport') this.#onTransport(event.status);
    else this.#orWarn(() => this.#keepTakes(event.edit, event.acknowledge));
  }

  #onTransport(status: TransportStatus): void {
    this.publisher.update({ transport: status });
    this.document?.followTransport(status);
    this.plugins.live.setRolling(status.state !== 'stopped');
    this.checker.followTransport();
    this.onTransportChange?.(status);
    if (status.state === 'stopped') void this.#followMove();
  }

  /** Unless this gets as far as `acknowledge`, the take is recovered when the session is next opened. */
  #keepTakes(edit: Edit, acknowledge: () => void): void {
    const document = this.requireDocument();
    try {
      document.commit(edit);
    } catch (error) {
      // Its track was removed while it was being recorded, and recovery makes the track again.
      const recovery = recoverTakes(document.store.folder, document.committed);
      if (recovery === null) throw error;
      document.commit(recovery);
    }
    acknowledge();
  }

  #orWarn(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.publisher.notify({ level: 'warning', text: describeError(error) });
    }
  }
}
