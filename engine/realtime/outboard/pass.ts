// Playing a file through outboard hardware and recording what comes back, which is the real-time part of a print.
import { resolve } from 'node:path';
import { MAX_INSERT_DELAY_SECONDS } from '../../effects/hardware-insert.ts';
import { describeRun, type Cables } from '../../effects/outboard.ts';
import { CancelledError, WavedeskError } from '../../errors.ts';
import { compilePlan } from '../../graph/plan.ts';
import { defaultClip, defaultSession, defaultTrack } from '../../session/defaults.ts';
import { applyEdit } from '../../session/edits/apply.ts';
import type { Session } from '../../session/types.ts';
import type { JobControl } from '../../sources/types.ts';
import type { Rig } from '../rig.ts';
import type { DeviceStatus, EngineEvent, PassOrder, Programme, Returned } from '../types.ts';

const PROGRESS_MS = 200;

export function refuseUnplugged(device: DeviceStatus, { outputs, inputs }: Cables): void {
  const { state, name, problem, inputChannels, outputChannels } = device;
  if (state !== 'running') throw new WavedeskError(problem ?? 'A hardware insert needs a sound device.');
  if (Math.max(...outputs) >= outputChannels)
    throw new WavedeskError(`"${name}" has no output ${describeRun(outputs)}.`);
  if (Math.max(...inputs) >= inputChannels)
    throw new WavedeskError(problem ?? `"${name}" has no input ${describeRun(inputs)}.`);
}

/** One pass. While it lasts the rig plays its programme, and the session's own hears nothing of it. */
export class OutboardPass {
  readonly programme: Programme;
  readonly #order: PassOrder;
  /** Silence before the send and after it, since the return may be early or late. */
  readonly #marginFrames: number;
  #recorded: Session;
  #failure: string | null = null;
  #onStopped: () => void = () => undefined;

  /** The device keeps the channels that `own` needs, since opening it again could change the round trip. */
  constructor(order: PassOrder, own: Programme) {
    const { send, cables, folder } = order;
    const { sampleRate } = own.plan;
    const start = (this.#marginFrames = Math.ceil(MAX_INSERT_DELAY_SECONDS * sampleRate));
    const clips = [{ ...defaultClip('send', send.path), start }];
    const session = (this.#recorded = {
      ...defaultSession(sampleRate),
      tracks: [
        { ...defaultTrack('Send', 'Send'), output: null, deviceOutputs: [...cables.outputs], clips },
        { ...defaultTrack('Return', 'Return'), armed: true, inputs: [...cables.inputs] },
      ],
    });
    this.#order = order;
    this.programme = { folder, session, plan: compilePlan(session, () => send), channelsOf: own };
  }

  /** Returns whether the event was for this pass alone. */
  takes(event: EngineEvent): boolean {
    if (event.type === 'recorded') {
      this.#recorded = applyEdit(this.#recorded, event.edit);
      event.acknowledge();
    } else if (event.type === 'transport') {
      if (event.status.state === 'stopped') this.#onStopped();
    } else if (event.type === 'notice' && event.level === 'error') this.#failure ??= event.text;
    else return false;
    return true;
  }

  /** A pass with any gap in it is refused. */
  async run(rig: Rig, { signal, onProgress }: JobControl): Promise<Returned> {
    const { send, cables, folder } = this.#order;
    const endFrame = send.frames + 2 * this.#marginFrames;
    await rig.keeper.settled;
    refuseUnplugged(rig.keeper.status, cables);
    if (signal?.aborted) throw new CancelledError();
    const { dropouts } = rig;
    const stop = (): void => void rig.stop();
    const timer = setInterval(() => onProgress?.(Math.min(1, rig.playheadFrame / endFrame)), PROGRESS_MS);
    signal?.addEventListener('abort', stop);
    try {
      rig.locate(0);
      await rig.record(endFrame);
      if (rig.isRecording) await new Promise<void>((done) => (this.#onStopped = done));
      await rig.stop();
    } finally {
      clearInterval(timer);
      signal?.removeEventListener('abort', stop);
    }
    if (this.#failure !== null) throw new WavedeskError(`The print failed. ${this.#failure}`);
    const [take] = this.#recorded.tracks[1].clips;
    if (signal?.aborted || !take || take.start + take.length < endFrame) throw new CancelledError();
    if (this.#recorded.markers.length > 0 || rig.dropouts > dropouts || take.start > 0)
      throw new WavedeskError(
        'The print had a dropout, and was given up. Try again, or with a larger block.',
      );
    const frames = take.offset + take.length;
    return {
      source: { path: resolve(folder, take.file), channelCount: send.channelCount, frames },
      offset: take.offset + this.#marginFrames + cables.delayFrames,
    };
  }
}
