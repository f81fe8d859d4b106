import { wantsDummy } from '../devices/audio.ts';
import { remixesChannels } from '../devices/catalogue.ts';
import { launchDriver, type DriverProcess } from '../devices/launch.ts';
import { askForMicrophone } from '../devices/permission.ts';
import type { StreamFormat } from '../devices/types.ts';
import { WavedeskError, describeError } from '../errors.ts';
import type { AudioLink } from './audio-link.ts';
import { calibrationKeyOf, describeStatus } from './device-status.ts';
import type { ChannelNeeds } from './live-settings.ts';
import type { AudioReport, Connected } from './protocol.ts';
import type { DeviceSettings, DeviceStatus } from './types.ts';

/** Each try starts a process, so they thin out, though never while a take is waiting. */
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 10_000;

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
  #inputHolders = 0;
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

  get calibrationKey(): string {
    return calibrationKeyOf(this.#device?.format, this.#host.sampleRate);
  }

  configure(settings: DeviceSettings): void {
    const keys = ['output', 'input', 'blockFrames'] as const;
    const isSameStream = keys.every((key) => settings[key] === this.#settings[key]);
    this.#settings = settings;
    if (isSameStream) return this.#enter(this.#state, this.#problem);
    this.settled = this.settled.then(() => (this.#device = null));
    this.#reopen();
  }

  /** Only a sound server is ever opened again, when the number of outputs changes. Hardware has all of them open. */
  need(needs: ChannelNeeds): void {
    this.#needs = needs;
    const output = this.#device?.format.output;
    const isRefit =
      needs.outputChannels !== this.#openedFor.outputChannels && (!output || remixesChannels(output));
    if (isRefit && !this.#host.isRecording()) {
      this.#openedFor = this.#wanted;
      this.#reopen();
    } else if (this.#isInputUnfit) this.settled = this.settled.then(() => this.#fitInput());
  }

  /** Holds the input open during `work`, though nothing is armed. */
  async withInput<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#inputHolders++;
    try {
      this.need(this.#needs);
      await this.settled;
      return await work();
    } finally {
      this.#inputHolders--;
      this.need(this.#needs);
    }
  }

  /** For when there is reason to think that a device is back. Only a new driver sees one that was plugged in. */
  retryNow(): void {
    if (this.#retry !== undefined && !(this.#state === 'running' && this.#host.isRecording())) this.#reopen();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#retry);
    this.#answer?.('The engine was closed.');
    await this.settled;
    await this.#endDriver();
  }

  get #wanted(): ChannelNeeds {
    const inputChannels = Math.max(this.#needs.inputChannels, this.#inputHolders > 0 ? 2 : 0);
    return { ...this.#needs, inputChannels };
  }

  /** An input grows and closes, but never shrinks, and is left alone during a take. */
  get #isInputUnfit(): boolean {
    const [wanted, open] = [this.#wanted.inputChannels, this.#openedFor.inputChannels];
    if (open > 0 && this.#host.isRecording()) return false;
    return wanted > open || (wanted === 0 && open > 0);
  }

  async #fitInput(isRetry = false): Promise<void> {
    if (this.#isClosed || !(isRetry || this.#isInputUnfit)) return;
    const channelCount = this.#wanted.inputChannels;
    this.#openedFor = { ...this.#openedFor, inputChannels: channelCount };
    if (channelCount > 0 && this.#device) await askForMicrophone();
    if (this.#isClosed || !this.#audio.isUp) return;
    await new Promise((resolve) => {
      this.#answer = resolve;
      this.#audio.tellStream({ type: 'input', channelCount });
    });
  }

  #reopen(): void {
    this.#cancelRetry();
    this.settled = this.settled.then(() => this.#open());
  }

  async #open(): Promise<void> {
    this.#cancelRetry();
    const { output, input } = this.#settings;
    this.#openedFor = this.#wanted;
    try {
      await this.#connect(null);
      await this.#endDriver();
      if (wantsDummy(this.#settings)) return this.#enter('dummy', null);
      if (this.#openedFor.inputChannels > 0) await askForMicrophone();
      // The device that was lost is the one to wait for, even if it was only the default.
      const known = this.#host.isRecording() ? this.#device?.format : undefined;
      const names = { output: known?.output?.id ?? output, input: known?.input?.id ?? input };
      const connected = await this.#connect((this.#driver = launchDriver()), names);
      if (known?.inputChannels && connected.format.inputChannels === 0)
        throw new WavedeskError('The input is not back.');
      this.#retryMs = FIRST_RETRY_MS;
      this.#run(connected);
    } catch (error) {
      if (this.#isClosed || !this.#audio.isUp) return;
      if (this.#device) this.#enter('lost', lossOf(this.#device.format));
      else this.#enter('dummy', describeError(error));
      // Without a driver to launch, there is nothing to wait for.
      if (this.#driver) this.#retryLater(() => this.#reopen());
    }
  }

  #connect(
    driver: DriverProcess | null,
    { output, input }: Pick<DeviceSettings, 'output' | 'input'> = this.#settings,
  ): Promise<Connected> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed || !this.#audio.isUp) return reject(new WavedeskError('The audio engine is down.'));
      const answer = (result: Connected | string): void =>
        typeof result === 'string' ? reject(new WavedeskError(result)) : resolve(result);
      this.#answer = answer;
      void driver?.exited.then(() => setTimeout(() => answer('The sound driver stopped.'), 100).unref());
      const { blockFrames } = this.#settings;
      const address = driver?.address ?? null;
      const serial = ++this.#serial;
      this.#audio.tellStream({
        type: 'connect',
        serial,
        address,
        output,
        input,
        blockFrames,
        ...this.#openedFor,
      });
    });
  }

  async #endDriver(): Promise<void> {
    const driver = this.#driver;
    this.#driver = null;
    driver?.end();
    await driver?.exited;
  }

  #run(device: Connected): void {
    const { inputChannels, inputProblem } = device.format;
    this.#device = device;
    this.#cancelRetry();
    this.#enter('running', inputProblem);
    if (inputChannels === 0 && inputProblem !== null)
      this.#retryLater(() => (this.settled = this.settled.then(() => this.#fitInput(true))));
  }

  #cancelRetry(): void {
    clearTimeout(this.#retry);
    this.#retry = undefined;
  }

  #retryLater(retry: () => void): void {
    this.#cancelRetry();
    if (this.#isClosed) return;
    this.#retry = setTimeout(retry, this.#host.isRecording() ? FIRST_RETRY_MS : this.#retryMs);
    this.#retryMs = Math.min(LONGEST_RETRY_MS, 1.5 * this.#retryMs);
  }

  #onReport(report: AudioReport): void {
    if (report.type === 'lost' && this.#device && this.#state === 'running') {
      this.#enter('lost', lossOf(this.#device.format));
      this.#retryLater(() => this.#reopen());
      this.#answer?.('The device has gone.');
    } else if (report.type === 'changed' && report.serial === this.#serial) {
      if (this.#state === 'running') this.#run(report);
      this.#answer?.(report);
    } else if ((report.type === 'connected' || report.type === 'refused') && report.serial === this.#serial) {
      this.#answer?.(report.type === 'refused' ? report.problem : report);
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
    const request = { ...this.#settings, ...this.#openedFor, sampleRate: this.#host.sampleRate };
    return describeStatus(this.#state, this.#problem, this.#device, request);
  }
}

const lossOf = ({ output }: StreamFormat): string =>
  `"${output?.name}" has gone. It will be used again as soon as it is back.`;
