import type { Marker } from './types.ts';

/** The names of the markers that a recording leaves at its gaps. Renamed, such a marker is like any other. */
export const FAULT_MARKERS = {
  dropout: 'Dropout',
  deviceLost: 'Device lost',
  deviceBack: 'Device back',
} as const;

export type FaultMarkerName = (typeof FAULT_MARKERS)[keyof typeof FAULT_MARKERS];

const NAMES: ReadonlySet<string> = new Set(Object.values(FAULT_MARKERS));

export const marksFault = ({ name }: Pick<Marker, 'name'>): boolean => NAMES.has(name);
