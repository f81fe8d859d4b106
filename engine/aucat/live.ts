import { once } from 'node:events';
import { statSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { deinterleave } from '../devices/interleave.ts';
import { WavedeskError } from '../errors.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { workerScript } from '../threads/package-root.ts';
import { Feeder } from './feeder.ts';
import { InputFile } from './input-file.ts';
import { OutputFile } from './output-file.ts';
import {
  CHUNK_FRAMES,
  type DeviceJob,
  type FromDevice,
  type RecordedSource,
  type ToDevice,
} from './protocol.ts';
import { channelsSpanned } from './routing.ts';
import type { AucatControl, AucatJob, FileSpec, LiveSettings } from './types.ts';

/** How long a disk may stall unheard. */
const READ_AHEAD_SECONDS = 2;

/** A recording is written in place, so it would wipe the file out before it was played. */
function refuseToRecordOverInputs({ inputs, outputs }: AucatJob): void {
  const identity = ({ path }: FileSpec): string | undefined => {
    const status = path === '-' ? undefined : statSync(path, { throwIfNoEntry: false, bigint: true });
    return status?.isFile() ? `${status.dev}:${status.ino}` : undefined;
  };
  const played = inputs.flatMap((spec) => identity(spec) ?? []);
  const clash = outputs.find((spec) => played.includes(identity(spec) ?? ''));
  if (clash) throw new WavedeskError(`Cannot record into ${clash.path} while playing it.`);
}

/** The files' side of a run on a device. */
class LiveRun {
  readonly #job: AucatJob;
  readonly #deviceJob: DeviceJob;
  readonly #control: AucatControl;
  readonly #worker: Worker;
  readonly #feeders: readonly Feeder[];
  readonly #outputs: OutputFile[] = [];
  readonly #sources: Record<RecordedSource, { readonly outputs: OutputFile[]; block: Float32Array[] }> = {
    input: { outputs: [], block: [] },
    mix: { outputs: [], block: [] },
  };
  #opening: Promise<void> = Promise.resolve();
  #failure: unknown;

  constructor(job: AucatJob, deviceJob: DeviceJob, inputs: readonly InputFile[], control: AucatControl) {
    this.#job = job;
    this.#deviceJob = deviceJob;
    this.#control = control;
    this.#worker = new Worker(workerScript('aucat'), { workerData: deviceJob, execArgv: [] });
    const aheadFrames = READ_AHEAD_SECONDS * deviceJob.sampleRate + 4 * deviceJob.blockFrames;
    this.#feeders = inputs.map(
      (input, index) => new Feeder(input, index, aheadFrames, (audio) => this.#send(audio)),
    );
  }

  async run(): Promise<void> {
    const { signal } = this.#control;
    signal.addEventListener('abort', () => this.#send({ type: 'finish' }));
    for (const feeder of this.#feeders)
      feeder.run().catch((error: unknown) => signal.aborted || this.#fail(error));
    this.#worker.on('message', (message: FromDevice) => this.#attempt(() => this.#receive(message)));
    await once(this.#worker, 'exit').catch((error: unknown) => this.#fail(error));
    await this.#opening;
    for (const feeder of this.#feeders) feeder.close();
    for (const output of this.#outputs) this.#attempt(() => output.seal());
    await Promise.all(
      this.#outputs.map((output) => output.finish().catch((error: unknown) => this.#fail(error))),
    );
    const failure = this.#failure ?? this.#outputs.find((output) => output.failure)?.failure;
    if (failure) throw failure;
  }

  #send(message: ToDevice): void {
    this.#worker.postMessage(message);
  }

  #fail(error: unknown): void {
    this.#failure ??= error;
    this.#send({ type: 'finish' });
  }

  /** A file that fails ends the run, and costs the other files nothing. */
  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#fail(error);
    }
  }

  #receive(message: FromDevice): void {
    switch (message.type) {
      case 'opened':
        this.#opening = this.#begin(message.channelCounts).catch((error: unknown) => this.#fail(error));
        return;
      case 'cue':
        return this.#feeders.forEach((feeder) => feeder.cue(message.cue, message.frame));
      case 'played':
        return this.#feeders[message.player].chunkPlayed(message.cue);
      case 'record-from':
        return this.#sources[message.source].outputs.forEach((output) =>
          this.#attempt(() => output.locate(message.frame)),
        );
      case 'recorded': {
        const { outputs, block } = this.#sources[message.source];
        deinterleave(block, message.samples, 0, message.frames);
        for (const output of outputs) this.#attempt(() => output.write(block, message.frames));
        if (!this.#outputs.some((output) => output.isOpen)) this.#send({ type: 'finish' });
        return;
      }
      case 'failed':
        this.#failure ??= new WavedeskError(message.text);
        return;
      default:
        return this.#control[message.type](message.text);
    }
  }

  /** Older files are replaced only now that the device and the MIDI port are known to work. */
  async #begin(channelCounts: Readonly<Record<RecordedSource, number>>): Promise<void> {
    if (this.#control.signal.aborted) return;
    const { sampleRate } = this.#deviceJob;
    for (const spec of this.#job.outputs) {
      const source = spec.monitors ? 'mix' : 'input';
      const bus = {
        sampleRate,
        channelCount: channelCounts[source],
        blockFrames: CHUNK_FRAMES,
        isLive: true,
      };
      const output = await OutputFile.open(spec, bus, this.#control);
      this.#outputs.push(output);
      this.#sources[source].outputs.push(output);
    }
    for (const source of ['input', 'mix'] as const)
      this.#sources[source].block = allocateChannels(channelCounts[source], CHUNK_FRAMES);
    this.#send({ type: 'begin' });
    this.#control.log('ready');
  }
}

/** Plays the inputs and records the outputs. It ends with the inputs unless it records the device, and otherwise on the signal. */
export async function playAndRecord(
  job: AucatJob,
  settings: LiveSettings,
  control: AucatControl,
): Promise<void> {
  refuseToRecordOverInputs(job);
  await InputFile.using(job.inputs, control, (inputs) => {
    const players = inputs.map(({ spec, name }) => ({ ...spec, path: name }));
    const sampleRate = Math.max(...[...players, ...job.outputs].map((spec) => spec.sampleRate));
    for (const input of inputs) input.convertTo(sampleRate);
    const { avoidsClipping, outputs } = job;
    const deviceJob = {
      ...settings,
      sampleRate,
      players,
      avoidsClipping,
      recordedChannels: channelsSpanned(outputs.filter(({ monitors }) => !monitors)),
      monitoredChannels: channelsSpanned(outputs.filter(({ monitors }) => monitors)),
    };
    return new LiveRun(job, deviceJob, inputs, control).run();
  });
}
