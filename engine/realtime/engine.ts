import { listAudioDevices } from '../devices/audio.ts';
import { DUMMY_DEVICE } from '../devices/catalogue.ts';
import type { Cables } from '../effects/outboard.ts';
import { WavedeskError } from '../errors.ts';
import { NO_WATCH, type Watch } from '../graph/plan-types.ts';
import type { JobControl } from '../sources/types.ts';
import { NoteRouter } from './notes/router.ts';
import { OutboardPass } from './outboard/pass.ts';
import { REVIEW_SPEED_RANGE } from './review-speed.ts';
import { Rig } from './rig.ts';
import type {
  AudioDevice,
  DeviceSettings,
  DeviceStatus,
  EngineEvent,
  MeterFrame,
  NotePort,
  PassOrder,
  Programme,
  RealtimeEngine,
  Returned,
} from './types.ts';

const wholeFrame = (frame: number): number => Math.max(0, Math.round(frame));

/** Holds what lasts while a change of sample rate replaces the rig. */
export class Engine implements RealtimeEngine {
  readonly notes = new NoteRouter({
    play: (trackId, message, isPerformed) => this.#rig?.notes.play(trackId, message, isPerformed),
    onReady: () => this.#rig?.notes.refresh(),
  });
  readonly #emit: (event: EngineEvent) => void;
  readonly #hasInput: boolean;
  #rig: Rig | null = null;
  #programme: Programme | null = null;
  /** Null until somebody looks, since meters cost time. */
  #watch: Watch | null = null;
  /** It has the rig to itself. */
  #pass: OutboardPass | null = null;
  #notePorts: ReadonlyMap<string, NotePort> = new Map();
  #restFrame = 0;
  #closing: Promise<unknown> = Promise.resolve();

  constructor(onEvent: (event: EngineEvent) => void, { hasInput = true } = {}) {
    this.#emit = (event) => void (this.#pass?.takes(event) || onEvent(event));
    this.#hasInput = hasInput;
  }

  get playheadFrame(): number {
    return this.#pass || !this.#rig ? this.#restFrame : this.#rig.playheadFrame;
  }

  async configure(settings: DeviceSettings, sampleRate: number): Promise<DeviceStatus> {
    if (this.#rig?.sampleRate === sampleRate) this.#rig.configure(settings);
    else this.#replaceRig(settings, sampleRate);
    for (;;) {
      const { keeper } = this.#requireRig();
      const { settled } = keeper;
      await settled;
      if (this.#rig === null || this.#rig.keeper.settled === settled) return keeper.status;
    }
  }

  load(programme: Programme | null): void {
    this.#programme = programme;
    this.notes.load(programme?.session ?? null);
    if (!this.#pass) this.#rig?.load(programme);
  }

  play(untilFrame?: number): void {
    this.#requireFreeRig().play(untilFrame ?? null);
  }

  async record(untilFrame?: number): Promise<void> {
    await this.#requireFreeRig().record(untilFrame ?? null);
  }

  review(speed: number): void {
    const { min, max } = REVIEW_SPEED_RANGE;
    if (!(speed >= min && speed <= max))
      throw new WavedeskError(`The review speed must be from ${min} to ${max}, not ${speed}.`);
    this.#rig?.review(speed);
  }

  async punchOut(): Promise<void> {
    if (!this.#pass) await this.#rig?.punchOut();
  }

  async stop(): Promise<void> {
    await this.#rig?.stop();
  }

  locate(frame: number): void {
    this.#restFrame = wholeFrame(frame);
    if (!this.#pass) this.#rig?.locate(this.#restFrame);
  }

  scrub(frame: number): void {
    if (!this.#pass) this.#rig?.locate(wholeFrame(frame), 'scrub');
  }

  async captureRecent(): Promise<void> {
    await this.#requireFreeRig().captureRecent();
  }

  markBreakIn(subDevices: readonly string[]): void {
    this.#rig?.markBreakIn(subDevices);
  }

  watch(watch: Watch): void {
    this.#watch = watch;
    this.#rig?.watch(watch);
  }

  setNotePorts(ports: ReadonlyMap<string, NotePort>): void {
    this.#notePorts = ports;
    this.#rig?.notes.refresh();
  }

  resetMeters(): void {
    this.#rig?.resetMeters();
  }

  async listDevices(): Promise<readonly AudioDevice[]> {
    // The device's status already says why, if there is no driver.
    const devices = await listAudioDevices().catch(() => []);
    if (devices.length > 0) this.#rig?.keeper.retryNow();
    return [...devices, DUMMY_DEVICE];
  }

  async calibrate(cables?: Cables): Promise<{ key: string; latencyFrames: number }> {
    return this.#requireFreeRig().calibrate(cables);
  }

  async passThrough(order: PassOrder, control: JobControl): Promise<Returned> {
    if (this.#requireFreeRig().isRecording) throw new WavedeskError('Stop recording before you print.');
    await this.stop();
    const rig = this.#requireFreeRig();
    if (this.#programme === null) throw new WavedeskError('No session is open.');
    this.#restFrame = rig.playheadFrame;
    const pass = (this.#pass = new OutboardPass(order, this.#programme));
    try {
      rig.load(pass.programme);
      return await pass.run(rig, control);
    } finally {
      this.#pass = null;
      this.load(this.#programme);
      this.locate(this.#restFrame);
    }
  }

  readFrame(): MeterFrame | null {
    if (this.#watch === null) this.watch(NO_WATCH);
    const frame = this.#rig?.readFrame() ?? null;
    return this.#pass ? null : frame;
  }

  async close(): Promise<void> {
    this.#closeRig();
    await this.#closing;
  }

  #requireRig(): Rig {
    if (this.#rig === null) throw new WavedeskError('No audio device is open.');
    return this.#rig;
  }

  #requireFreeRig(): Rig {
    if (this.#pass) throw new WavedeskError('A hardware insert is being printed. Wait for it, or cancel it.');
    return this.#requireRig();
  }

  #closeRig(): void {
    this.#restFrame = this.playheadFrame;
    this.#closing = Promise.all([this.#closing, this.#rig?.close()]);
    this.#rig = null;
  }

  #replaceRig(settings: DeviceSettings, sampleRate: number): void {
    if (this.#rig?.isRecording) {
      const text = 'Recording stopped: the sample rate was changed. What was recorded until then is kept.';
      this.#emit({ type: 'notice', level: 'error', text });
    }
    this.#closeRig();
    const rig: Rig = new Rig({
      sampleRate,
      settings,
      programme: () => this.#pass?.programme ?? this.#programme,
      readyIds: () => this.notes.readyIds,
      ports: () => this.#notePorts,
      hasInput: this.#hasInput,
      previous: this.#closing,
      emit: this.#emit,
    });
    this.#rig = rig;
    if (this.#watch) rig.watch(this.#watch);
    rig.locate(this.#restFrame);
  }
}
