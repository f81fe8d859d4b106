import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { WavedeskError, describeError } from '../errors.ts';
import { listAudioDevices } from './audio.ts';
import type { AudioDevice } from './types.ts';

const INTERVAL_MS = { min: 100, usual: 1000, max: 3_600_000 };

/** `devices` is the whole list as it is now. */
export type DeviceEvent = { readonly devices: readonly AudioDevice[] } & (
  | { readonly type: 'listed' }
  /** `changed` has other channels, another rate, or has become or ceased to be a default. */
  | { readonly type: 'added' | 'removed' | 'changed'; readonly device: AudioDevice }
  /** A look has failed. It is said once, and the watch goes on. */
  | { readonly type: 'failed'; readonly problem: string }
);

export interface WatchOptions {
  /** Ends the watch. */
  readonly signal?: AbortSignal;
  /** The pause between two looks. The default is 1000. */
  readonly intervalMs?: number;
}

function changesBetween(before: readonly AudioDevice[], devices: readonly AudioDevice[]): DeviceEvent[] {
  const removed = before.filter(({ id }) => !devices.some((device) => device.id === id));
  return [
    ...removed.map((device): DeviceEvent => ({ type: 'removed', device, devices })),
    ...devices.flatMap((device): DeviceEvent[] => {
      const known = before.find(({ id }) => id === device.id);
      return isDeepStrictEqual(known, device) ? [] : [{ type: known ? 'changed' : 'added', device, devices }];
    }),
  ];
}

/**
 * Gives the devices that are there, and then each change. PortAudio tells of none, so it looks again and again.
 * It throws only if the first look fails.
 */
export async function* watchAudioDevices(options: WatchOptions = {}): AsyncGenerator<DeviceEvent, void> {
  const { signal, intervalMs = INTERVAL_MS.usual } = options;
  if (!(intervalMs >= INTERVAL_MS.min && intervalMs <= INTERVAL_MS.max))
    throw new WavedeskError(`intervalMs must be from ${INTERVAL_MS.min} to ${INTERVAL_MS.max}.`);
  let devices = await listAudioDevices();
  let hasFailed = false;
  yield { type: 'listed', devices };
  while (await sleep(intervalMs, true, { signal }).catch(() => false)) {
    const found = await listAudioDevices().catch(describeError);
    if (signal?.aborted) return;
    if (typeof found !== 'string') yield* changesBetween(devices, (devices = found));
    else if (!hasFailed) yield { type: 'failed', problem: found, devices };
    hasFailed = typeof found === 'string';
  }
}
