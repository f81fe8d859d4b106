// Audio devices for any thread that may start a process.
import { DUMMY_DEVICE } from './catalogue.ts';
import { Connection } from './connection.ts';
import { DriverStream } from './driver-stream.ts';
import { dummyStream } from './dummy.ts';
import { launchDriver } from './launch.ts';
import type { AudioDevice, AudioStream, StreamRequest } from './types.ts';

/** The devices that are there now, best first. It rejects if the sound driver is missing. */
export async function listAudioDevices(): Promise<readonly AudioDevice[]> {
  const driver = launchDriver();
  try {
    const connection = await Connection.to(driver.address);
    connection.close();
    return connection.devices.map(({ index, ...device }) => device);
  } finally {
    driver.end();
  }
}

export function wantsDummy({ output, input }: Pick<StreamRequest, 'output' | 'input'>): boolean {
  const wanted = output ?? input;
  return wanted === DUMMY_DEVICE.id || wanted === DUMMY_DEVICE.name;
}

/** Opens a stream in a driver that another thread has launched. The device is running when this resolves. */
export async function connectStream(address: string, request: StreamRequest): Promise<AudioStream> {
  const connection = await Connection.to(address);
  try {
    return await DriverStream.open(connection, request);
  } catch (error) {
    connection.close();
    throw error;
  }
}

/** Opens a stream that is ready to start. It rejects if the device is unknown or will not open. */
export async function openAudioStream(request: StreamRequest): Promise<AudioStream> {
  if (wantsDummy(request)) return dummyStream(request);
  const driver = launchDriver();
  try {
    return await connectStream(driver.address, request);
  } catch (error) {
    driver.end();
    throw error;
  }
}
