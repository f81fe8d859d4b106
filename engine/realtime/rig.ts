import type { Cables } from '../effects/outboard.ts';
import { WavedeskError } from '../errors.ts';
import type { Watch } from '../graph/plan-types.ts';
import { areEqual } from '../session/diff.ts';
import { FAULT_MARKERS } from '../session/fault-markers.ts';
import { countInFrames } from '../session/time.ts';
import { AudioLink } from './audio-link.ts';
import { measureOverLoopback } from './calibration.ts';
import { DeviceKeeper } from './device-keeper.ts';
import { DEFAULT_LEAD_MS } from './lead.ts';
import { channelNeedsOf } from './live-settings.ts';
import { Loader } from './loading/loader.ts';
import { LiveNotes, type LiveNotesHost } from './notes/live-notes.ts';
import { refuseUnplugged } from './outboard/pass.ts';
import { PatchSender } from './patch-sender.ts';
import type { AudioReport, Run } from './protocol.ts';
import { refuseMissedPunch } from './recording/punch.ts';
import { TakeRecorder } from './recording/take-recorder.ts';
import { whatNeedsRealTime } from './review-speed.ts';
import { SharedClock } from './rings/shared-clock.ts';
import { Transport } from './transport.ts';
import type { DeviceSettings, DeviceStatus, EngineEvent, MeterFrame, Programme } from './types.ts';
import { createWorkerSetup } from './worker-setup.ts';

const STARVED_NOTICE_MS = 30_000;

export interface RigOptions extends Pick<LiveNotesHost, 'readyIds' | 'ports'> {
  readonly sampleRate: number;
  readonly settings: DeviceSettings;
  /** What is open now. */
  programme(): Programme | null;
  /** False leaves the device's inputs closed. */
  readonly hasInput: boolean;
  /** Resolves when the rig before this one has let go of the device. */
  readonly previous: Promise<unknown>;
  emit(event: EngineEvent): void;
}

/** The workers, the device and the transport, for one sample rate. */
export class Rig {
  readonly sampleRate: number;
  readonly keeper: DeviceKeeper;
  readonly notes: LiveNotes;
  readonly #options: RigOptions;
  readonly #clock: SharedClock;
  readonly #audio: AudioLink;
  readonly #loader: Loader;
  readonly #patches: PatchSender;
  readonly #transport: Transport;
  readonly #recorder: TakeRecorder;
  #programme: Programme | null = null;
  #leadMs: number | undefined;
  #roundTripFrames = 0;
  #isCountingIn = false;
  #stopCount = 0;
  #starvedMs = -Infinity;

  constructor(options: RigOptions) {
    const { sampleRate, settings, previous, emit } = options;
    const programme = options.programme();
    const setup = createWorkerSetup(sampleRate);
    const clock = (this.#clock = new SharedClock(setup.clock));
    const device = (): DeviceStatus => this.keeper.status;
    const audio = (this.#audio = new AudioLink(setup));
    this.sampleRate = sampleRate;
    this.#options = options;
    // They answer a restart in this order, so the new worker has the programme before it is told to play.
    this.#loader = new Loader(setup, audio, {
      isStopped: () => this.#transport.run === null,
      noteTracks: () => this.notes.noteTracks,
      warn: (text) => this.#notify('warning', text),
      onStarved: () => this.#onStarved(),
    });
    this.#recorder = new TakeRecorder(setup, audio, {
      device,
      emit,
      programme: options.programme,
      onTracks: (trackIds) => this.#loader.setRecording(trackIds),
      onSpace: () => this.#announce(),
      onCutOff: () => void this.stop(),
    });
    this.#patches = new PatchSender(audio);
    this.#transport = new Transport(audio, clock, { sampleRate, device });
    this.notes = new LiveNotes(this.#transport, {
      ...options,
      wake: () => audio.send({ type: 'wake' }),
      onTracks: () => this.#loader.flush(),
    });
    this.#leadMs = settings.leadMs;
    this.#sendLead();
    audio.on('restart', () => this.#sendLead());
    audio.on('report', (report) => this.#onReport(report));
    audio.on('crash', (problem, isRepeat) => {
      if (!isRepeat) this.#notify('warning', `The audio engine stopped (${problem}) and is restarting.`);
    });
    const keeperHost = {
      sampleRate,
      isRecording: () => this.isRecording,
      onStatus: (status: DeviceStatus, before: DeviceStatus) => this.#onDevice(status, before),
    };
    this.keeper = new DeviceKeeper(audio, keeperHost, settings, this.#needsOf(programme), previous);
    this.load(programme);
  }

  get isRecording(): boolean {
    return this.#recorder.isRecording || this.notes.isRecording;
  }

  get dropouts(): number {
    return this.#clock.dropouts;
  }

  get playheadFrame(): number {
    return this.#transport.heardFrame;
  }

  configure(settings: DeviceSettings): void {
    this.#leadMs = settings.leadMs;
    this.#sendLead();
    this.keeper.configure(settings);
  }

  load(programme: Programme | null): void {
    this.#programme = programme?.plan.sampleRate === this.sampleRate ? programme : null;
    this.notes.load(this.#programme);
    this.#loader.load(this.#programme);
    this.#recorder.load(this.#programme);
    this.keeper.need(this.#needsOf(this.#programme));
    this.#sendPatches(this.keeper.status);
    const obstacle = this.#transport.reviewSpeed !== 1 && whatNeedsRealTime(this.#programme);
    if (!obstacle) return;
    this.review(1);
    this.#notify('info', `${obstacle} can only run at normal speed, so the speed is back at 1×.`);
  }

  play(untilFrame: number | null): void {
    if (this.isRecording || (this.#transport.run && untilFrame === null)) return;
    this.#loader.flush();
    this.#transport.roll(this.playheadFrame, untilFrame);
    this.#announce();
  }

  review(speed: number): void {
    const obstacle = this.#recorder.isRecording ? 'A recording' : whatNeedsRealTime(this.#programme);
    if (speed !== 1 && obstacle) throw new WavedeskError(`${obstacle} can only run at normal speed.`);
    this.#transport.reviewSpeed = speed;
    this.#announce();
  }

  async record(untilFrame: number | null): Promise<void> {
    const stopCount = this.#stopCount;
    if (!this.isRecording)
      await Promise.all([this.keeper.settled, this.#recorder.ready, this.#recorder.idle]);
    if (stopCount !== this.#stopCount || this.#recorder.isBusy || this.isRecording) return;
    const transport = this.#transport;
    this.#endReview();
    const session = this.#programme?.session;
    if (session) refuseMissedPunch(session, this.playheadFrame);
    const roll = (): Run => {
      transport.frame = this.playheadFrame;
      const countFrames = session
        ? countInFrames(session, transport.frame, session.metronome.countInBars)
        : 0;
      this.#isCountingIn = transport.run === null && countFrames > 0;
      return transport.run ?? transport.roll(transport.frame, untilFrame, countFrames);
    };
    const recordsAudio = this.#recorder.isAnyArmed || !this.notes.isAnyArmed;
    const begin = recordsAudio ? () => this.#recorder.record(roll) : roll;
    if (this.notes.isAnyArmed) this.notes.record(begin);
    else begin();
    this.#announce();
    const { state, problem } = this.keeper.status;
    if (recordsAudio && state !== 'running' && problem !== null)
      this.#notify('warning', `This take is silent until there is a device. ${problem}`);
  }

  punchOut(): Promise<void> {
    const finished = this.#finishTakes();
    this.#transport.frame = this.playheadFrame;
    this.#announce();
    return finished;
  }

  stop(frame = this.playheadFrame): Promise<void> {
    this.#stopCount++;
    const finished = this.#finishTakes();
    this.#transport.park(frame);
    this.#announce();
    return finished;
  }

  locate(frame: number, type: 'park' | 'scrub' = 'park'): void {
    if (this.isRecording) throw new WavedeskError('Stop recording before you move the playhead.');
    const { run } = this.#transport;
    if (run) this.#transport.roll(frame, run.untilFrame);
    else this.#transport.park(frame, type);
    this.#announce();
  }

  async captureRecent(): Promise<void> {
    while (this.#recorder.isBusy && !this.isRecording) await this.#recorder.idle;
    if (this.isRecording) throw new WavedeskError('Stop recording before you capture.');
    const hasNotes = this.notes.capture(this.playheadFrame);
    if (this.#recorder.isAnyArmed || !this.notes.hasTracks) await this.#recorder.capture(this.playheadFrame);
    else if (!hasNotes)
      this.#notify('warning', 'There is nothing to capture: no new notes have been played.');
  }

  markBreakIn(subDevices: readonly string[]): void {
    this.#recorder.markBreakIn(subDevices);
  }

  watch(watch: Watch): void {
    this.#loader.watch(watch);
  }

  resetMeters(): void {
    this.#clock.resetDropouts();
    this.#audio.send({ type: 'resetMeters' });
  }

  async calibrate(cables?: Cables): Promise<{ key: string; latencyFrames: number }> {
    await this.stop();
    return this.keeper.withInput(() => this.#measureRoundTrip(cables));
  }

  async #measureRoundTrip(cables?: Cables): Promise<{ key: string; latencyFrames: number }> {
    if (cables) refuseUnplugged(this.keeper.status, cables);
    const { state, name, problem, inputChannels, roundTripFrames } = this.keeper.status;
    if (state !== 'running' || inputChannels === 0)
      throw new WavedeskError(problem ?? `"${name}" has no input to measure.`);
    const key = this.keeper.calibrationKey;
    return {
      key,
      latencyFrames: await measureOverLoopback(this.#audio, this.sampleRate, roundTripFrames, cables),
    };
  }

  readFrame(): MeterFrame | null {
    const telemetry = this.#loader.drainTelemetry(this.#transport.heardStreamFrame);
    if (telemetry === null) return null;
    const { playheadFrame } = this;
    return {
      ...telemetry,
      dropouts: this.#clock.dropouts,
      playheadFrame,
      subDevicePeaks: this.#patches.takePeaks(),
      takes: this.#recorder.drainGrowth(),
    };
  }

  async close(): Promise<void> {
    await Promise.all([this.notes.close(), this.#recorder.close()]);
    await this.keeper.close();
    await Promise.all([this.#audio.close(), this.#loader.close()]);
  }

  async #finishTakes(): Promise<void> {
    await Promise.all([this.notes.finish(), this.#recorder.finish()]);
  }

  #needsOf(programme: Programme | null): ReturnType<typeof channelNeedsOf> {
    return { ...channelNeedsOf(programme), ...(!this.#options.hasInput && { inputChannels: 0 }) };
  }

  #sendPatches({ roundTripFrames }: DeviceStatus): void {
    this.#patches.follow(this.#programme?.patches, this.#recorder.isRecording ? null : roundTripFrames);
  }

  #endReview(): void {
    const { run, reviewSpeed } = this.#transport;
    if (reviewSpeed === 1) return;
    if (run)
      throw new WavedeskError(`Play is at ${reviewSpeed}×. Stop, or go back to 1×, before you record.`);
    this.review(1);
    this.#notify('info', 'The speed is back at 1×, for recording.');
  }

  #sendLead(): void {
    this.#audio.send({ type: 'lead', seconds: (this.#leadMs ?? DEFAULT_LEAD_MS) / 1000 });
  }

  #announce(): void {
    const { run, frame, reviewSpeed } = this.#transport;
    const taking = this.#isCountingIn ? 'count-in' : 'recording';
    const state = run === null ? 'stopped' : this.isRecording ? taking : 'playing';
    this.notes.sender.follow();
    const recordingSecondsLeft = this.#recorder.secondsLeft;
    this.#options.emit({
      type: 'transport',
      status: { state, frame, recordingSecondsLeft, ...(reviewSpeed !== 1 && { reviewSpeed }) },
    });
  }

  #notify(level: 'info' | 'warning', text: string): void {
    this.#options.emit({ type: 'notice', level, text });
  }

  #onReport(report: AudioReport): void {
    const { run } = this.#transport;
    if (report.type === 'rolling' && report.run === run?.run && this.#isCountingIn) {
      this.#isCountingIn = false;
      this.#announce();
    } else if (report.type === 'ended' && report.run === run?.run) {
      // The take has its end from the clock, which with a long round trip may still be to come.
      const ending = this.#recorder.isRecording ? this.#recorder.idle : Promise.resolve();
      void ending.then(() =>
        this.#transport.run === run ? this.stop(run.untilFrame ?? run.frame) : undefined,
      );
    } else if (report.type === 'starved') this.#onStarved();
    else if (report.type === 'lead') this.#loader.setDelays({ leadFrames: report.frames });
  }

  #onStarved(): void {
    if (performance.now() - this.#starvedMs <= STARVED_NOTICE_MS) return;
    this.#starvedMs = performance.now();
    this.#notify('warning', 'The disk could not keep up, so playback had a gap. Recording is not affected.');
  }

  #onDevice(status: DeviceStatus, before: DeviceStatus): void {
    this.#sendPatches(status);
    if (!areEqual(status, before)) this.#options.emit({ type: 'device', status });
    if (status.roundTripFrames !== this.#roundTripFrames)
      this.#loader.setDelays({ roundTripFrames: (this.#roundTripFrames = status.roundTripFrames) });
    if (status.state === before.state) return;
    if (status.state === 'lost') this.#notify('warning', status.problem ?? '');
    if (status.state !== 'running' || before.state === 'starting') return;
    this.#recorder.mark(FAULT_MARKERS.deviceBack);
    if (before.state === 'lost') this.#notify('info', `"${status.name}" is back.`);
  }
}
