import { wantsDummy } from '../devices/audio.ts';
import { DUMMY_DEVICE, remixesChannels } from '../devices/catalogue.ts';
import { launchDriver, type DriverProcess } from '../devices/launch.ts';
import type { StreamFormat } from '../devices/types.ts';
import { WavedeskError, describeError } from '../errors.ts';
import type { AudioLink } from './audio-link.ts';
import type { ChannelNeeds } from './live-settings.ts';
import type { AudioReport, Connected } from './protocol.ts';
import type { DeviceSettings, DeviceStatus } from './types.ts';

/** Each try starts a process, so they thin out, though never while a take is waiting. */
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 10_000;
/** A sound server claims dozens of channels, whatever card is behind it. */
const MOST_UNOPENED_CHANNELS = 8;

const offered = (open: number, claimed = 0): number =>
  Math.max(open, Math.min(claimed, MOST_UNOPENED_CHANNELS));

export interface KeeperHost {
  readonly sampleRate: number;
  isRecording(): boolean;
  onStatus(status: DeviceStatus, before: DeviceStatus): void;
}

/** Opens the device that the settings name, and opens it again whenever it has been away. */
export class DeviceKeeper {
  status: DeviceStatus;
  /** Resolves when no opening is under way. */
  settled: Promise<unknown>;
  readonly #audio: AudioLink;
  readonly #host: KeeperHost;
  #settings: DeviceSettings;
  #needs: ChannelNeeds;
  #openedFor: ChannelNeeds;
  #state: DeviceStatus['state'] = 'starting';
  #problem: string | null = null;
  /** The real device that is open, or that is being waited for. */
  #device: Connected | null = null;
  #driver: DriverProcess | null = null;
  #serial = 0;
  #answer: ((answer: Connected | string) => void) | null = null;
  #retry: NodeJS.Timeout | undefined;
  #retryMs = FIRST_RETRY_MS;
  #isClosed = false;

  /** `previous` resolves when whoever had the device before has let go. */
  constructor(
    audio: AudioLink,
    host: KeeperHost,
    settings: DeviceSettings,
    needs: ChannelNeeds,
    previous: Promise<unknown>,
  ) {
    this.#audio = audio;
    this.#host = host;
    this.#settings = settings;
    this.#needs = this.#openedFor = needs;
    this.status = this.#describe();
    this.settled = previous;
    audio.on('report', (report) => this.#onReport(report));
    audio.on('crash', () => {
      this.#answer?.('The audio engine stopped.');
      this.#enter('restarting', 'The audio engine stopped, and is restarting.');
    });
    audio.on('restart', () => this.#reopen());
    this.#reopen();
  }

  /** Names all that the round trip depends on. */
  get calibrationKey(): string {
    const { output, input, sampleRate, blockFrames } = this.#device?.format ?? {};
    const rates = [...new Set([sampleRate, this.#host.sampleRate])].join('/');
    return `${input?.id} > ${output?.id}, ${rates} Hz, ${blockFrames} frames`;
  }

  configure(settings: DeviceSettings): void {
    const keys = ['output', 'input', 'blockFrames'] as const;
    const isSameStream = keys.every((key) => settings[key] === this.#settings[key]);
    this.#settings = settings;
    if (isSameStream) return this.#enter(this.#state, this.#problem);
    this.settled = this.settled.then(() => (this.#device = null));
    this.#reopen();
  }

  /** Hardware is opened with all its channels. Anything else is opened again when more are needed. */
  need(needs: ChannelNeeds): void {
    this.#needs = needs;
    const { inputChannels, outputChannels } = this.#openedFor;
    const hasChanged = needs.inputChannels > inputChannels || needs.outputChannels !== outputChannels;
    const output = this.#device?.format.output;
    if (!hasChanged || (output && !remixesChannels(output)) || this.#host.isRecording()) return;
    this.#openedFor = needs;
    this.#reopen();
  }

  /** For when there is reason to think that the device is back. */
  retryNow(): void {
    if (this.#retry !== undefined) this.#reopen();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#retry);
    this.#answer?.('The engine was closed.');
    await this.settled;
    await this.#endDriver();
  }

  #reopen(): void {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    this.settled = this.settled.then(() => this.#open());
  }

  async #open(): Promise<void> {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    const { blockFrames, output, input } = this.#settings;
    this.#openedFor = this.#needs;
    try {
      await this.#connect(null);
      await this.#endDriver();
      if (wantsDummy(this.#settings)) return this.#enter('dummy', null);
      // The device that was lost is the one to wait for, even if it was only the default.
      const known = this.#host.isRecording() ? this.#device?.format : undefined;
      const names = { output: known?.output?.id ?? output, input: known?.input?.id ?? input };
      const shape = { ...this.#openedFor, sampleRate: this.#host.sampleRate, blockFrames };
      const connected = await this.#connect((this.#driver = launchDriver({ ...names, ...shape })));
      if (known?.input && !connected.format.input) throw new WavedeskError(inputProblemOf(connected.format));
      this.#device = connected;
      this.#retryMs = FIRST_RETRY_MS;
      this.#enter('running', connected.format.inputProblem);
    } catch (error) {
      if (this.#isClosed || !this.#audio.isUp) return;
      if (this.#device) this.#enter('lost', lossOf(this.#device.format));
      else this.#enter('dummy', describeError(error));
      // Without a driver to launch, there is nothing to wait for.
      if (this.#driver) this.#retryLater();
    }
  }

  #connect(driver: DriverProcess | null): Promise<Connected> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed || !this.#audio.isUp) return reject(new WavedeskError('The audio engine is down.'));
      const answer = (result: Connected | string): void =>
        typeof result === 'string' ? reject(new WavedeskError(result)) : resolve(result);
      this.#answer = answer;
      void driver?.exited.then(() => setTimeout(() => answer('The sound driver stopped.'), 100).unref());
      const { blockFrames } = this.#settings;
      const address = driver?.address ?? null;
      this.#audio.connect({ serial: ++this.#serial, address, blockFrames, ...this.#openedFor });
    });
  }

  async #endDriver(): Promise<void> {
    const driver = this.#driver;
    this.#driver = null;
    driver?.kill();
    await driver?.exited;
  }

  #retryLater(): void {
    if (this.#isClosed) return;
    this.#retry = setTimeout(() => this.#reopen(), this.#host.isRecording() ? FIRST_RETRY_MS : this.#retryMs);
    this.#retryMs = Math.min(LONGEST_RETRY_MS, 1.5 * this.#retryMs);
  }

  #onReport(report: AudioReport): void {
    if (report.type === 'lost' && this.#device && this.#state === 'running') {
      this.#enter('lost', lossOf(this.#device.format));
      this.#retryLater();
    } else if ((report.type === 'connected' || report.type === 'refused') && report.serial === this.#serial) {
      this.#answer?.(report.type === 'connected' ? report : report.problem);
    }
  }

  #enter(state: DeviceStatus['state'], problem: string | null): void {
    if (this.#isClosed) return;
    const before = this.status;
    this.#state = state;
    this.#problem = problem;
    this.status = this.#describe();
    this.#host.onStatus(this.status, before);
  }

  #describe(): DeviceStatus {
    const { calibrations, manualOffsetFrames, blockFrames } = this.#settings;
    const { format, roundTripFrames = 0 } = this.#device ?? {};
    const isCalibrated = format !== undefined && Object.hasOwn(calibrations, this.calibrationKey);
    const shape = format ?? { ...this.#openedFor, sampleRate: this.#host.sampleRate, blockFrames };
    return {
      state: this.#state,
      name: format?.output?.name ?? (this.#state === 'starting' ? '' : DUMMY_DEVICE.name),
      problem: this.#problem,
      sampleRate: shape.sampleRate,
      blockFrames: shape.blockFrames,
      inputChannels: shape.inputChannels,
      outputChannels: shape.outputChannels,
      offeredInputs: offered(shape.inputChannels, format?.input?.inputChannels),
      offeredOutputs: offered(shape.outputChannels, format?.output?.outputChannels),
      roundTripFrames:
        (isCalibrated ? calibrations[this.calibrationKey] : roundTripFrames) + manualOffsetFrames,
      isCalibrated,
    };
  }
}

const inputProblemOf = ({ inputProblem }: StreamFormat): string => inputProblem ?? 'The input is not there.';

const lossOf = ({ output }: StreamFormat): string =>
  `"${output?.name}" has gone. It will be used again as soon as it is back.`;
