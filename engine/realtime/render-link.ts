import { EventEmitter } from 'node:events';
import type { WorkerOptions } from 'node:worker_threads';
import { Pace } from '../scheduler/pace.ts';
import type { RenderSetup, WorkerSetup } from './protocol.ts';
import { CommandSender, type ValueEvent } from './rings/command-ring.ts';
import { SupervisedWorker } from './supervised-worker.ts';
import { TelemetryReader } from './telemetry-reader.ts';

interface LinkEvents<Report> {
  report: [Report];
  crash: [problem: string, isRepeat: boolean];
  /** Each listener sends its own state again. */
  restart: [];
}

/** The main thread's end of the rings and messages to a thread that renders. Thread 0 is the audio worker. */
export class RenderLink<Command, Report, Message = never> extends EventEmitter<LinkEvents<Report>> {
  /** For its strips, and on the audio thread another for the inputs. */
  telemetry: readonly TelemetryReader[] = [];
  protected readonly worker: SupervisedWorker<Message, Report>;
  readonly #thread: number;
  readonly #pace: Pace;
  #commands: CommandSender<Command> | undefined;

  constructor(name: string, setup: WorkerSetup, thread: number) {
    super();
    this.#thread = thread;
    this.#pace = new Pace(setup.pace);
    this.worker = new SupervisedWorker(name, {
      options: () => this.#newRings(setup),
      onReport: (report) => this.emit('report', report),
      onCrash: (problem, isRepeat) => this.emit('crash', problem, isRepeat),
      onRestart: () => this.emit('restart'),
    });
  }

  get isUp(): boolean {
    return this.worker.isUp;
  }

  send(command: Command): void {
    if (this.isUp) this.#commands?.send(command);
    this.#pace.ring(1 << this.#thread);
  }

  sendValue(event: ValueEvent): void {
    if (this.isUp) this.#commands?.sendValue(event);
    this.#pace.ring(1 << this.#thread);
  }

  async close(): Promise<void> {
    await this.worker.close();
    this.#commands?.close();
  }

  #newRings(setup: WorkerSetup): WorkerOptions {
    const thread = this.#thread;
    this.#commands?.close();
    const { link } = (this.#commands = new CommandSender());
    this.telemetry = Array.from({ length: thread === 0 ? 2 : 1 }, () => new TelemetryReader());
    const telemetry = this.telemetry.map(({ memory }) => memory);
    const workerData: RenderSetup = { ...setup, thread, commands: link, telemetry };
    return { workerData, transferList: [link.port] };
  }
}
