import type { Marker } from './types.ts';

/** The names of the markers that a recording leaves at its gaps. */
export const FAULT_MARKERS = {
  dropout: 'Dropout',
  deviceLost: 'Device lost',
  deviceBack: 'Device back',
} as const;

export type FaultMarkerName = (typeof FAULT_MARKERS)[keyof typeof FAULT_MARKERS];

const NAMES: ReadonlySet<string> = new Set(Object.values(FAULT_MARKERS));

/** Sessions from before `fault` have only the name to tell by. */
export const marksFault = ({ name, fault }: Pick<Marker, 'name' | 'fault'>): boolean =>
  fault ?? NAMES.has(name);

/** The marker as a fault or as an ordinary one, whatever its name. */
export function withFault({ fault: _fault, ...marker }: Marker, fault: boolean): Marker {
  return fault || NAMES.has(marker.name) ? { ...marker, fault } : marker;
}
