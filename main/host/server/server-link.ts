import { SupervisedWorker } from '../../../engine/realtime/supervised-worker.ts';
import { areEqual } from '../../../engine/session/diff.ts';
import type { DeviceSpec, ServerCommand, ServerReport, ServerSpec } from '../../../engine/sndiod/types.ts';

/** A device that hangs as it opens holds up a tidy end, but only this long. */
const CLOSING_MS = 2000;

/** The way to the worker of one server, which is started again if it crashes. */
export class ServerLink {
  /** Resolves once it listens, or has failed to. */
  readonly started: Promise<void>;
  readonly #worker: SupervisedWorker<ServerCommand, ServerReport>;
  #devices: readonly DeviceSpec[];
  #onClosed: () => void = () => undefined;
  #peaks: Readonly<Record<number, number>> = {};

  constructor(unit: number, devices: readonly DeviceSpec[], onReport: (report: ServerReport) => void) {
    let onStarted = (): void => undefined;
    this.started = new Promise((resolve) => (onStarted = resolve));
    this.#devices = devices;
    this.#worker = new SupervisedWorker('sndiod', {
      options: () => {
        const workerData: ServerSpec = {
          unit,
          devices: this.#devices,
          hosts: [],
          thruBoxes: [],
          midiPorts: [],
          reportsMidi: true,
        };
        return { workerData };
      },
      onReport: (report) => {
        if (report.type === 'closed') this.#onClosed();
        else if (report.type === 'levels') this.#peaks = report.peaks;
        else onReport(report);
        if (report.type === 'ready' || report.type === 'failed') onStarted();
      },
      onCrash: (problem) => {
        onReport({ type: 'failed', text: `The audio server stopped (${problem}), and is restarting.` });
        onStarted();
      },
      onRestart: () => undefined,
    });
  }

  setDevices(devices: readonly DeviceSpec[]): void {
    const outline = (list: readonly DeviceSpec[]): unknown =>
      list.map(({ key, subDevices }) => [key, subDevices]);
    if (!areEqual(outline(devices), outline(this.#devices))) this.#worker.post({ type: 'devices', devices });
    this.#devices = devices;
  }

  setVolume(client: number, volume: number): void {
    this.#worker.post({ type: 'volume', client, volume });
  }

  /** Gives the answer to the call before, so that nobody waits for the server. */
  takePeaks(): Readonly<Record<number, number>> {
    const peaks = this.#peaks;
    this.#peaks = {};
    this.#worker.post({ type: 'levels' });
    return peaks;
  }

  async close(): Promise<void> {
    await new Promise<void>((resolve) => {
      this.#onClosed = resolve;
      this.#worker.post({ type: 'close' });
      setTimeout(resolve, CLOSING_MS).unref();
    });
    await this.#worker.close();
  }
}
