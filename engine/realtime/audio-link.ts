import { EventEmitter } from 'node:events';
import type { WorkerOptions } from 'node:worker_threads';
import type { AudioCommand, AudioReport, AudioSetup, StreamCommand, WorkerSetup } from './protocol.ts';
import { CommandSender } from './rings/command-ring.ts';
import { SupervisedWorker } from './supervised-worker.ts';
import { TelemetryReader, type Telemetry } from './telemetry-reader.ts';

interface LinkEvents {
  report: [AudioReport];
  crash: [problem: string, isRepeat: boolean];
  /** Each listener sends its own state again. */
  restart: [];
}

/** The main thread's end of the rings and messages to the audio worker. */
export class AudioLink extends EventEmitter<LinkEvents> {
  readonly #worker: SupervisedWorker<StreamCommand, AudioReport>;
  #commands: CommandSender<AudioCommand> | undefined;
  #telemetry: TelemetryReader | undefined;

  constructor(setup: WorkerSetup) {
    super();
    this.#worker = new SupervisedWorker('audio', {
      options: () => this.#newRings(setup),
      onReport: (report) => {
        if (report.type === 'displays' && this.#telemetry) this.#telemetry.displays = report;
        else this.emit('report', report);
      },
      onCrash: (problem, isRepeat) => this.emit('crash', problem, isRepeat),
      onRestart: () => this.emit('restart'),
    });
  }

  get isUp(): boolean {
    return this.#worker.isUp;
  }

  send(command: AudioCommand): void {
    if (this.isUp) this.#commands?.send(command);
  }

  /** For a command that holds shared memory. */
  sendParcel(command: AudioCommand): void {
    if (this.isUp) this.#commands?.sendParcel(command);
  }

  tellStream(command: StreamCommand): void {
    this.#worker.post(command);
  }

  drainTelemetry(): Telemetry | null {
    return this.#telemetry?.drain() ?? null;
  }

  async close(): Promise<void> {
    await this.#worker.close();
    this.#commands?.close();
  }

  #newRings(setup: WorkerSetup): WorkerOptions {
    this.#commands?.close();
    const { link } = (this.#commands = new CommandSender());
    const { memory } = (this.#telemetry = new TelemetryReader());
    const workerData: AudioSetup = { ...setup, commands: link, telemetry: memory };
    return { workerData, transferList: [link.port] };
  }
}
