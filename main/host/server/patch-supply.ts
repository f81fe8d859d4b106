import type { Plan } from '../../../engine/graph/plan-types.ts';
import type { DeviceSettings, Programme } from '../../../engine/realtime/types.ts';
import { areEqual } from '../../../engine/session/diff.ts';
import {
  DEFAULT_SUB_DEVICE,
  SUB_DEVICE_CHANNELS,
  busSubDevicesOf,
  trackSubDevicesOf,
} from '../../../engine/session/sub-devices.ts';
import { NO_PATCHES, allocatePatch, type PatchMemory, type Patches } from '../../../engine/sndiod/patch.ts';
import { SUB_DEVICE_DEFAULTS, type DeviceSpec, type SubDeviceSpec } from '../../../engine/sndiod/types.ts';

const LONGEST_BLOCK_MS = 10;

/** A track's input or a bus, as the server offers it. */
interface Outlet {
  readonly direction: PatchMemory['direction'];
  /** The sub-device's name for an input, and the strip's id for a bus, which keeps its clients when it is renamed. */
  readonly id: string;
  readonly name: string;
  readonly channelCount: number;
  readonly sampleRate: number;
}

const identityOf = ({ name, ...identity }: Outlet): string => JSON.stringify(identity);

function outletsOf({ session, plan }: Programme): Outlet[] {
  const { sampleRate } = session;
  const buses = busSubDevicesOf(session);
  return [
    ...trackSubDevicesOf(session).map((name): Outlet => ({
      direction: 'play',
      id: name,
      name,
      channelCount: SUB_DEVICE_CHANNELS,
      sampleRate,
    })),
    ...plan.strips.flatMap(({ id, outputChannelCount: channelCount }): Outlet[] => {
      const name = buses.get(id);
      return name === undefined ? [] : [{ direction: 'rec', id, name, channelCount, sampleRate }];
    }),
  ];
}

/** A bus that goes to no speaker becomes an output all the same, so that it is lined up with the master. */
function withTaps(plan: Plan, { taps }: Patches): Plan {
  const strips = plan.strips.map((strip) =>
    taps.has(strip.id) && !strip.isOutput ? { ...strip, isOutput: true } : strip,
  );
  return { ...plan, strips };
}

/** Keeps a patch for each of a session's sub-devices, and describes them to the engine and to the server. */
export class PatchSupply {
  #outlets: readonly (Outlet & { readonly key: string; readonly memory: PatchMemory })[] = [];
  #patches = NO_PATCHES;
  #followed: unknown;
  #serial = 0;

  /** Gives the programme that the engine is to play. `recordedNames` are the sub-devices that clients record. */
  follow(
    programme: Programme | null,
    recordedNames: readonly string[],
    isRecording = false,
  ): Programme | null {
    const named = programme ? outletsOf(programme) : [];
    // A take goes on with the input that it began with, whatever becomes of its track.
    const held = this.#outlets
      .filter(
        ({ direction, name }) =>
          isRecording && direction === 'play' && !named.some((other) => other.name === name),
      )
      .map(({ key, memory, ...outlet }) => outlet);
    const wanted = programme ? [...named, ...held] : [];
    if (!areEqual([wanted, recordedNames], this.#followed)) this.#renew(wanted, recordedNames);
    this.#followed = [wanted, recordedNames];
    return (
      programme && { ...programme, plan: withTaps(programme.plan, this.#patches), patches: this.#patches }
    );
  }

  /** `default` is the app's own card, which the server opens a second time. */
  devicesFor({ output, input }: DeviceSettings, sampleRate: number, bufferMs: number): DeviceSpec[] {
    const deviceOf = (
      key: string,
      source: DeviceSpec['source'],
      subDevice: Partial<SubDeviceSpec> & { name: string },
    ): DeviceSpec => ({
      key,
      number: 0,
      source,
      sampleRate,
      blockFrames: Math.round((Math.min(LONGEST_BLOCK_MS, bufferMs / 4) * sampleRate) / 1000),
      bufferFrames: Math.round((bufferMs * sampleRate) / 1000),
      staysOpen: false,
      // A take is in floats, and should not change its level when a second program starts.
      avoidsClipping: source.kind === 'card',
      subDevices: [{ ...SUB_DEVICE_DEFAULTS, sampleRate, ...subDevice }],
      midiPorts: [],
    });
    return [
      deviceOf(
        JSON.stringify([output, input, sampleRate]),
        { kind: 'card', output, input },
        { name: DEFAULT_SUB_DEVICE },
      ),
      ...this.#outlets.map(({ key, memory, name, direction, channelCount }) => {
        const range = { firstChannel: 0, channelCount };
        return deviceOf(
          key,
          { kind: 'patch', memory },
          { name, modes: [direction, 'midi'], played: range, recorded: range },
        );
      }),
    ];
  }

  #renew(wanted: readonly Outlet[], recordedNames: readonly string[]): void {
    const old = new Map(
      this.#outlets.map(({ key, memory, ...outlet }) => [identityOf(outlet), { key, memory }]),
    );
    this.#outlets = wanted.map((outlet) => ({
      ...outlet,
      ...(old.get(identityOf(outlet)) ?? {
        key: String(++this.#serial),
        memory: allocatePatch(outlet.direction, outlet.channelCount, outlet.sampleRate),
      }),
    }));
    const [inputs, taps] = ['play', 'rec'].map((wantedDirection) =>
      this.#outlets.filter(({ direction }) => direction === wantedDirection),
    );
    this.#patches = {
      inputs: new Map(inputs.map(({ id, memory }) => [id, memory])),
      taps: new Map(taps.map(({ id, memory }) => [id, memory])),
      tappedIds: taps.filter(({ name }) => recordedNames.includes(name)).map(({ id }) => id),
    };
  }
}
