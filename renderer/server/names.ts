import {
  RESERVED_SUB_DEVICES,
  SUB_DEVICE_NAME,
  SUB_DEVICE_RULE,
  busSubDevicesOf,
  subDeviceNameFor,
  trackSubDevicesOf,
} from '../../engine/session/sub-devices.ts';
import type { Session, Track } from '../../engine/session/types.ts';
import { askText } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';

/** A port such as `snd/call`, as a program has to spell it to reach our unit. */
export function portName(port: string): string {
  const { unit } = host.state.settings.server;
  return unit === 0 ? port : port.replace('/', `,${unit}/`);
}

export function askSubDevice(session: Session, track: Track): Promise<string | null> {
  const buses = [...busSubDevicesOf(session).values()];
  return askText({
    title: 'The name that the program will play to',
    label: portName('snd/'),
    action: 'Use',
    value: subDeviceNameFor(track.name, [...buses, ...trackSubDevicesOf(session)]),
    objectionTo(name) {
      if (RESERVED_SUB_DEVICES.includes(name) || buses.includes(name))
        return `"${name}" is the name of a bus or of the sound card.`;
      return name === '' || SUB_DEVICE_NAME.test(name) ? undefined : `A name is ${SUB_DEVICE_RULE}.`;
    },
  });
}
