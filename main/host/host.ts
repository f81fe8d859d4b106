import { existsSync, statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { WavedeskError, describeError, systemCodeOf } from '../../engine/errors.ts';
import { projectKindOf } from '../../engine/exchange/kind.ts';
import { unusedName } from '../../engine/session/queries.ts';
import { NO_WATCH } from '../../engine/graph/plan-types.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import type { Answer } from './api.ts';
import { archiveHandlers } from './archive-handlers.ts';
import { Audition } from './audition.ts';
import { Desk } from './desk.ts';
import { exportHandlers } from './export-handlers.ts';
import { hostFacts } from './facts.ts';
import { Uploads, listFolder, searchFolder } from './files.ts';
import { folderHandlers } from './folder-handlers.ts';
import type { Handlers } from './handler.ts';
import { insertHandlers } from './hardware-inserts.ts';
import { log } from './log.ts';
import { variationHandlers } from './variation-handlers.ts';
import { connectMidi } from './midi-desk.ts';
import { pluginHandlers } from './plugin-handlers.ts';
import type { HostListener } from './publisher.ts';
import { lastOpenSession } from './recent.ts';
import { parseRequest } from './requests.ts';
import { sessionHandlers } from './session-handlers.ts';
import { Trials } from './trials.ts';
import { UndecodableFiles } from './undecodable-files.ts';

const FRAME_MS = 16;
const IDLE_FRAME_MS = 100;
const AUTOMATION_REFRESH_MS = 100;

/** All of Wavedesk but its windows. The Electron app and the web server each put one behind their gate. */
export class Host {
  readonly #desk = new Desk();
  readonly #midi = connectMidi(this.#desk);
  readonly #trials = new Trials(this.#desk);
  readonly #audition = new Audition();
  readonly #uploads = new Uploads();
  readonly #undecodable = new UndecodableFiles();
  readonly #handlers: Handlers = this.#makeHandlers();
  #frameTimer: NodeJS.Timeout | undefined;
  #automationRefreshedAt = 0;
  #stillFrames = 0;
  #isClosed = false;

  get isRecording(): boolean {
    return this.#desk.isRecording;
  }

  /** Opens the sessions and audio files given, or else the session that was open last time, and then the device. */
  async start(paths: readonly string[] = []): Promise<void> {
    log('info', `Wavedesk ${hostFacts().version} started`);
    const last = lastOpenSession();
    this.#pumpFrames();
    try {
      if (paths.length > 0) await this.openPaths(paths);
      else if (last !== null) await this.#desk.open(last).catch((error: unknown) => this.tell(error));
    } finally {
      void this.#desk.configureEngine();
      this.#midi.configure(this.#desk.publisher.state.settings.midi);
      void this.#desk.server.configure();
    }
  }

  /** Opens a session, or imports audio files into the one that is open. */
  async openPaths(paths: readonly string[]): Promise<void> {
    const absolute = paths.map((path) => resolve(path));
    const missing = absolute.find((path) => !existsSync(path));
    if (missing !== undefined) throw new WavedeskError(`There is no session or audio file at ${missing}.`);
    const sessions = absolute.filter(
      (path) => statSync(path).isDirectory() || extname(path).toLowerCase() === '.json',
    );
    const projects = absolute.filter((path) => statSync(path).isFile() && projectKindOf(path) !== null);
    const files = absolute.filter((path) => !sessions.includes(path) && !projects.includes(path));
    if (sessions.length + projects.length > 1)
      throw new WavedeskError('Only one session can be open at a time.');
    if (sessions.length > 0) await this.#desk.open(sessions[0]);
    if (projects.length > 0) await this.#openProject(projects[0]);
    if (files.length > 0) await this.#handlers.runTask({ task: { type: 'import', files } });
  }

  /** With nobody to ask, another workstation's project becomes a new folder beside it. */
  async #openProject(archive: string): Promise<void> {
    const folder = unusedName(archive.replace(/\.\w+$/, ''), existsSync);
    const report = await this.#handlers.unpackSession({ archive, folder });
    if (report) this.#desk.publisher.notify({ level: 'warning', text: report.join('\n') });
  }

  /** Shows a failure in the window. */
  tell(error: unknown): void {
    this.#desk.publisher.notify({ level: 'error', text: describeError(error) });
  }

  subscribe(listener: HostListener): () => void {
    return this.#desk.publisher.subscribe(listener);
  }

  /** A window has gone or is reloading. Its unfinished gesture and its auditions end; a recording does not. */
  windowLeft(): void {
    if (this.#isClosed) return;
    this.#desk.document?.automation.endHeld();
    this.#desk.document?.preview(null);
    this.#trials.end();
    this.#desk.engine.watch(NO_WATCH);
    this.#midi.notes.windowLeft();
    void this.#audition.start(null);
  }

  /** Takes a request from a window, which may hold anything at all. It never throws. */
  async request(uncheckedMethod: unknown, uncheckedParams: unknown): Promise<Answer> {
    try {
      if (this.#isClosed) throw new WavedeskError('Wavedesk is closing.');
      const { method, params } = parseRequest(uncheckedMethod, uncheckedParams);
      const handler = this.#handlers[method] as (params: unknown) => unknown;
      const result = await handler(params);
      return { result: result ?? null };
    } catch (error) {
      const isExpected = error instanceof WavedeskError || systemCodeOf(error) !== undefined;
      if (!isExpected) log('error', error instanceof Error ? String(error.stack) : String(error));
      return { error: describeError(error) };
    }
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    clearTimeout(this.#frameTimer);
    this.#midi.close();
    await this.#desk.close();
    await this.#audition.start(null);
    this.#uploads.clear();
  }

  #makeHandlers(): Handlers {
    const desk = this.#desk;
    const midi = this.#midi;
    const { engine, publisher } = desk;
    return {
      ...sessionHandlers(desk),
      ...folderHandlers(desk),
      ...archiveHandlers(desk),
      ...pluginHandlers(desk),
      ...exportHandlers(desk),
      ...insertHandlers(desk),
      ...variationHandlers(desk),
      connect() {
        setImmediate(() => publisher.deliverUnheard());
        return { facts: hostFacts(), state: publisher.state, session: publisher.session };
      },
      play: ({ untilFrame }) => desk.play(untilFrame),
      record: () => desk.record(),
      punchOut: () => engine.punchOut(),
      stop: () => desk.stop(),
      locate: ({ frame }) => engine.locate(frame),
      scrub: ({ frame }) => engine.scrub(frame),
      captureRecent: () => engine.captureRecent(),
      watch: (watch) => engine.watch(watch),
      monitor: (changes) => desk.changeMonitor(changes),
      review: ({ speed }) => engine.review(speed),
      resetMeters: () => engine.resetMeters(),
      serverLevels: () => desk.server.takePeaks(),
      setClientVolume: ({ id, volume }) => desk.server.setVolume(id, volume),
      async changeSettings(changes) {
        await desk.changeSettings(changes);
        midi.configure(publisher.state.settings.midi);
      },
      async scanDevices() {
        midi.scan();
        publisher.update({ devices: await engine.listDevices() });
      },
      focusNotes: ({ track, isReady }) => midi.notes.focus(track, isReady),
      playNotes: ({ messages }) => messages.forEach((message) => engine.notes.receive(null, message)),
      auditionNotes: ({ track, notes }) => engine.notes.audition(track, notes),
      learnMidi: ({ target }) => midi.learn(target),
      async calibrate() {
        desk.refuseWhileRecording('calibrate');
        const { key, latencyFrames } = await engine.calibrate();
        const { device } = publisher.state.settings;
        await desk.changeSettings({
          device: { ...device, calibrations: { ...device.calibrations, [key]: latencyFrames } },
        });
        return { latencyFrames };
      },
      listFolder: ({ path, allFiles }) => listFolder(path, allFiles),
      searchFolder: ({ path, words, allFiles }) => searchFolder(path, words, allFiles),
      describeFiles: (params) => runJob('describeFiles', params),
      tryOut: (trial) => this.#trials.start(trial),
      audition: ({ path }) => this.#audition.start(path),
      auditionMore: () => this.#audition.next(),
      upload: (piece) => ({ path: this.#uploads.append(piece) }),
      findUndecodable: async ({ files }) => ({ files: await this.#undecodable.among(files) }),
      readUndecodable: (piece) => ({ bytes: this.#undecodable.read(piece) }),
    };
  }

  /** Sends a frame at the screen's pace while anything moves, and only glances at the engine while nothing does. */
  #pumpFrames(): void {
    if (this.#isClosed) return;
    const { engine, publisher, document } = this.#desk;
    const frame = engine.readFrame();
    if (frame) publisher.frame(frame);
    if (document && Date.now() - this.#automationRefreshedAt >= AUTOMATION_REFRESH_MS) {
      this.#automationRefreshedAt = Date.now();
      document.automation.advance(Math.max(0, Math.round(engine.playheadFrame)));
      if (document.automation.isRecording) document.refresh();
    }
    const isIdle =
      frame === null && publisher.state.transport.state === 'stopped' && ++this.#stillFrames > 30;
    if (frame) this.#stillFrames = 0;
    clearTimeout(this.#frameTimer);
    this.#frameTimer = setTimeout(() => this.#pumpFrames(), isIdle ? IDLE_FRAME_MS : FRAME_MS);
  }
}
