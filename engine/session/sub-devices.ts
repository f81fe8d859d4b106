// The names by which other programs reach the audio server's devices, and in the app its tracks and buses.
import type { Session, Track } from './types.ts';

export const DEFAULT_SUB_DEVICE = 'default';
/** sndio's protocol has room for 11 bytes, and its clients take a leading digit for a device's number. */
const LONGEST_NAME = 11;
export const SUB_DEVICE_NAME = new RegExp(`^[A-Za-z][\\w-]{0,${LONGEST_NAME - 1}}$`);
export const SUB_DEVICE_RULE = `a letter and up to ${LONGEST_NAME - 1} more letters, digits, "-" or "_"`;
/** Of one that a track takes as its input. */
export const SUB_DEVICE_CHANNELS = 2;
const MASTER_SUB_DEVICE = 'master';
export const RESERVED_SUB_DEVICES: readonly string[] = [DEFAULT_SUB_DEVICE, MASTER_SUB_DEVICE];

/** A channel of the device, or one of a sub-device, as in `call:0`. */
export type InputId = number | `${string}:${number}`;

export const isDeviceInput = (input: InputId): input is number => typeof input === 'number';

export function inputIdsOf({ inputs, subDevice }: Pick<Track, 'inputs' | 'subDevice'>): InputId[] {
  if (subDevice === null) return inputs;
  return inputs
    .filter((input) => input < SUB_DEVICE_CHANNELS)
    .map((input) => `${subDevice}:${input}` as const);
}

/** The sub-devices that tracks take as their input. */
export function trackSubDevicesOf({ tracks }: Session): string[] {
  return [...new Set(tracks.flatMap(({ subDevice, instrument }) => (instrument ? [] : (subDevice ?? []))))];
}

/** The nearest to `wanted` that can be a sub-device's name, and is not taken. */
export function subDeviceNameFor(wanted: string, taken: readonly string[]): string {
  const plain = wanted.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const stem = plain.replace(/[^a-z0-9]+/g, '-').replace(/^[^a-z]+/, '') || 'sound';
  for (let count = 1; ; count++) {
    const suffix = count > 1 ? String(count) : '';
    const name = stem.slice(0, LONGEST_NAME - suffix.length).replace(/-$/, '') + suffix;
    if (!taken.includes(name) && !RESERVED_SUB_DEVICES.includes(name)) return name;
  }
}

/** The sub-device from which the master and each bus can be recorded, by the strip's id. */
export function busSubDevicesOf(session: Session): Map<string, string> {
  const names = new Map([[session.master.id, MASTER_SUB_DEVICE]]);
  const taken = trackSubDevicesOf(session);
  for (const { id, name } of session.buses)
    names.set(id, subDeviceNameFor(name, [...taken, ...names.values()]));
  return names;
}
