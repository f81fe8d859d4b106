// A plug-in's code runs only in the program of native/plugins, one process for each, and so can harm nothing else.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { setPriority } from 'node:os';
import { createInterface } from 'node:readline';
import { WavedeskError, describeError } from '../errors.ts';
import { nativeProgram } from '../threads/package-root.ts';
import { encodeCommand } from './protocol.ts';
import type { Field, HostMessage, HostNews, Replies } from './protocol.ts';

const TICK_MS = 250;
const HUNG = 'it stopped responding';
const REASONS: Readonly<Partial<Record<number, string>>> = {
  70: HUNG,
  71: 'it gave samples that are not numbers (NaN or infinity)',
  72: 'it reported an error while processing',
};
/** From here up, a status on Windows is an exception. */
const FIRST_EXCEPTION = 0x80000000;

/** Its message is a reason, worded to follow "because". */
export class PluginFault extends WavedeskError {
  /** The plug-in or the host said no, and nothing crashed or hung. */
  readonly isRefusal: boolean;

  constructor(reason: string, isRefusal = false) {
    super(reason);
    this.isRefusal = isRefusal;
  }
}

function reasonFor(status: number | null, signal: string | null): string {
  if (signal)
    return signal === 'SIGKILL' || signal === 'SIGTERM'
      ? `its process was killed (${signal})`
      : `it crashed (${signal})`;
  if (status !== null && status >= FIRST_EXCEPTION) return `it crashed (0x${status.toString(16)})`;
  return REASONS[status ?? 0] ?? `it ended its process (status ${status})`;
}

export const hostProgram = (): string => nativeProgram('wavedesk-plugin-host', 'plug-in host');

interface Question {
  readonly limitSeconds: number;
  resolve(reply: unknown): void;
  reject(fault: PluginFault): void;
}

export class HostProcess {
  /** Gives the reason, or null if it was asked to end. */
  readonly ended: Promise<string | null>;
  onNews: (news: HostNews) => void = () => undefined;
  /** While this is set, a process that gives no pulse for so long is taken to be stopped, and is killed. */
  pulseLimitSeconds = Infinity;
  /** While this is set, the host does each command in a copy of itself. Linux alone has that. */
  worksApart = false;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #questions: Question[] = [];
  /** Undefined while it runs. */
  #reason: string | null | undefined;
  /** Counted in ticks, so that neither a suspended machine nor a busy thread here is blamed on the plug-in. */
  #waitedMs = 0;
  #pulselessMs = 0;

  constructor() {
    const child = (this.#child = spawn(hostProgram(), { windowsHide: true }));
    const timer = setInterval(() => this.#tick(), TICK_MS).unref();
    child.stdin.on('error', () => undefined);
    child.stderr.on('data', () => {
      this.#pulselessMs = 0;
      if (this.pulseLimitSeconds === Infinity) this.#waitedMs = 0;
    });
    createInterface(child.stdout).on('line', (line) => this.#onLine(line));
    this.ended = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(`its process cannot be started (${describeError(error)})`));
      child.on('close', (status, signal) => resolve(reasonFor(status, signal)));
      // A process that the plug-in has started may be holding the streams open.
      child.on('exit', (status, signal) =>
        setTimeout(() => resolve(reasonFor(status, signal)), TICK_MS).unref(),
      );
    }).then((found) => {
      clearInterval(timer);
      for (const stream of child.stdio) stream?.destroy();
      const reason = (this.#reason = this.#reason === undefined ? found : this.#reason);
      for (const { reject } of this.#questions.splice(0)) reject(new PluginFault(reason ?? 'it was closed'));
      return reason;
    });
  }

  /** Rejects with a PluginFault. One that has not answered or shown progress in time is killed. */
  ask<Name extends keyof Replies>(
    name: Name,
    fields: readonly Field[],
    limitSeconds: number,
  ): Promise<Replies[Name]> {
    if (this.#reason !== undefined) return Promise.reject(new PluginFault(this.#reason ?? 'it was closed'));
    this.#child.stdin.write(encodeCommand([...(this.worksApart ? ['apart'] : []), name, ...fields]));
    return new Promise((resolve, reject) =>
      this.#questions.push({ limitSeconds, resolve: resolve as Question['resolve'], reject }),
    );
  }

  get isRunning(): boolean {
    return this.#reason === undefined;
  }

  setPriority(priority: number): void {
    try {
      if (this.#child.pid !== undefined) setPriority(this.#child.pid, priority);
    } catch {
      // Most users may not raise a priority, and it works without.
    }
  }

  /** A plug-in holds nothing that would be lost, and one that is asked to tidy up may hang. */
  end(reason: string | null = null): Promise<string | null> {
    if (this.#reason === undefined) this.#reason = reason;
    this.#child.kill('SIGKILL');
    return this.ended;
  }

  #tick(): void {
    const [question] = this.#questions;
    this.#waitedMs = question ? this.#waitedMs + TICK_MS : 0;
    this.#pulselessMs = this.pulseLimitSeconds === Infinity ? 0 : this.#pulselessMs + TICK_MS;
    if (this.#pulselessMs > 1000 * this.pulseLimitSeconds) void this.end(HUNG);
    else if (question && this.#waitedMs > 1000 * question.limitSeconds)
      void this.end(`${HUNG} for ${question.limitSeconds} s`);
  }

  #onLine(line: string): void {
    let message: HostMessage;
    try {
      message = JSON.parse(line) as HostMessage;
    } catch {
      // A crash cuts a line short, and then has its own reason. A plug-in that has spoilt one runs into the time limit.
      return;
    }
    if (message.type !== 'reply' && message.type !== 'refused') return this.onNews(message);
    const question = this.#questions.shift();
    this.#waitedMs = 0;
    if (message.type === 'reply') question?.resolve(message);
    else question?.reject(new PluginFault(message.problem, true));
  }
}
