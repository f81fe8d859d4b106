import { readdirSync } from 'node:fs';
import { WavedeskError } from '../../errors.ts';
import { unusedName } from '../../session/queries.ts';
import type { Session } from '../../session/types.ts';
import { safeFileName, writableSubfolder } from '../../store/folders.ts';
import type { ArmedTrack, TakeFile } from '../../store/pending-takes.ts';
import type { DeviceStatus } from '../types.ts';
import { framesThatFitIn } from './disk-space.ts';

/** Chooses a new file for each armed track, or says why there can be no take. */
export function planTakeFiles(
  folder: string,
  session: Session,
  tracks: readonly ArmedTrack[],
  device: DeviceStatus,
  plannedFiles: readonly string[],
): TakeFile[] {
  if (tracks.length === 0) throw new WavedeskError('No track is armed. Arm one, and record again.');
  if (device.inputChannels === 0)
    throw new WavedeskError(device.problem ?? `"${device.name}" has no input. Choose a device that has one.`);
  const audioFolder = writableSubfolder(folder, 'audio');
  if (framesThatFitIn(audioFolder, tracks) === 0)
    throw new WavedeskError(`The disk that holds ${folder} is full. Make room, and record again.`);

  // A clip whose file is missing keeps its name too. Many disks ignore case.
  const used = session.tracks.flatMap(({ clips, takes }) => [...clips, ...takes].map(({ file }) => file));
  const present = readdirSync(audioFolder).map((name) => `audio/${name}`);
  const taken = new Set([...used, ...present, ...plannedFiles].map((file) => file.normalize().toLowerCase()));
  const fileOf = (stem: string): string => `audio/${stem}.wav`;
  return tracks.map(({ id, name, inputs: wanted }) => {
    // A stereo track on a mono microphone records mono.
    const inputs = wanted.filter((input) => input < device.inputChannels);
    if (inputs.length === 0) {
      throw new WavedeskError(
        `"${name}" records input ${wanted[0] + 1}, but "${device.name}" has only ${device.inputChannels}.`,
      );
    }
    const stem = unusedName(`${safeFileName(name)} 1`, (other) => taken.has(fileOf(other).toLowerCase()));
    taken.add(fileOf(stem).toLowerCase());
    return { id, name, inputs, file: fileOf(stem) };
  });
}
