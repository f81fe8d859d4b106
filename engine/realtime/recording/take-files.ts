import { readdirSync } from 'node:fs';
import { WavedeskError } from '../../errors.ts';
import { unusedName } from '../../session/queries.ts';
import { SUB_DEVICE_CHANNELS } from '../../session/sub-devices.ts';
import { safeFileName, writableSubfolder } from '../../store/folders.ts';
import type { ArmedTrack, TakeFile } from '../../store/pending-takes.ts';
import type { DeviceStatus, Programme } from '../types.ts';
import { framesThatFitIn } from './disk-space.ts';

/** Chooses a new file for each armed track, or says why there can be no take. */
export function planTakeFiles(
  { folder, session, patches }: Programme,
  tracks: readonly ArmedTrack[],
  device: DeviceStatus,
  plannedFiles: readonly string[],
): TakeFile[] {
  if (tracks.length === 0) throw new WavedeskError('No track is armed. Arm one, and record again.');
  if (device.inputChannels === 0 && tracks.some(({ subDevice }) => subDevice === null))
    throw new WavedeskError(device.problem ?? `"${device.name}" has no input. Choose a device that has one.`);
  const audioFolder = writableSubfolder(folder, 'audio');
  if (framesThatFitIn(audioFolder, tracks) === 0)
    throw new WavedeskError(`The disk that holds ${folder} is full. Make room, and record again.`);

  // A clip whose file is missing keeps its name too. Many disks ignore case.
  const used = session.tracks.flatMap(({ clips, takes }) => [...clips, ...takes].map(({ file }) => file));
  const present = readdirSync(audioFolder).map((name) => `audio/${name}`);
  const taken = new Set([...used, ...present, ...plannedFiles].map((file) => file.normalize().toLowerCase()));
  const fileOf = (stem: string): string => `audio/${stem}.wav`;
  return tracks.map(({ id, name, inputs: wanted, subDevice }) => {
    if (subDevice !== null && patches === undefined)
      throw new WavedeskError(
        `"${name}" records snd/${subDevice}, but the audio server is off. Turn it on in the window, under Other programs.`,
      );
    const [source, channelCount] =
      subDevice === null ? [device.name, device.inputChannels] : [`snd/${subDevice}`, SUB_DEVICE_CHANNELS];
    // A stereo track on a mono microphone records mono.
    const inputs = wanted.filter((input) => input < channelCount);
    if (inputs.length === 0) {
      throw new WavedeskError(
        `"${name}" records input ${wanted[0] + 1}, but "${source}" has only ${channelCount}.`,
      );
    }
    const stem = unusedName(`${safeFileName(name)} 1`, (other) => taken.has(fileOf(other).toLowerCase()));
    taken.add(fileOf(stem).toLowerCase());
    return { id, name, inputs, subDevice, file: fileOf(stem) };
  });
}
