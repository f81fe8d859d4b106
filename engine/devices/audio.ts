// Audio devices for any thread that may start a process.
import { DUMMY_DEVICE } from './catalogue.ts';
import { connectStream, receiveDevices } from './connection.ts';
import { dummyStream } from './dummy.ts';
import { launchDriver } from './launch.ts';
import type { AudioDevice, AudioStream, StreamRequest } from './types.ts';

/** The devices that are there now, best first. It rejects if the sound driver is missing. */
export async function listAudioDevices(): Promise<readonly AudioDevice[]> {
  const driver = launchDriver(null);
  try {
    return await receiveDevices(driver.address);
  } finally {
    driver.kill();
  }
}

export function wantsDummy({ output, input }: Pick<StreamRequest, 'output' | 'input'>): boolean {
  const wanted = output ?? input;
  return wanted === DUMMY_DEVICE.id || wanted === DUMMY_DEVICE.name;
}

/** Opens a stream that is ready to start. It rejects if the device is unknown or will not open. */
export async function openAudioStream(request: StreamRequest): Promise<AudioStream> {
  if (wantsDummy(request)) return dummyStream(request);
  const driver = launchDriver(request);
  try {
    return await connectStream(driver.address, request.sampleRate);
  } catch (error) {
    driver.kill();
    throw error;
  }
}
