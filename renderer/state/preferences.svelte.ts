import { host } from '../host/host.svelte.ts';
import { Remembered } from './remembered.svelte.ts';
import {
  formatPosition,
  GRID_DIVISIONS,
  TIME_UNITS,
  type GridDivision,
  type TimeUnit,
  type Timing,
} from './time-units.ts';

export type Tool = 'pointer' | 'range' | 'pencil' | 'patch';

class Preferences {
  tool = $state<Tool>('pointer');
  /** Of the clock, the ruler and the grid. */
  readonly unit = new Remembered<TimeUnit>('unit', 'time', TIME_UNITS);
  readonly division = new Remembered<GridDivision>('division', 'auto', GRID_DIVISIONS);
  readonly snap = new Remembered<boolean>('snap', true);
  readonly snapToGrid = new Remembered<boolean>('snapToGrid', true);
  readonly snapToEdges = new Remembered<boolean>('snapToEdges', true);
  readonly snapToMarkers = new Remembered<boolean>('snapToMarkers', true);
  readonly followPlayhead = new Remembered<boolean>('followPlayhead', true);
  /** How much larger than life waveforms are drawn. */
  readonly waveformZoom = new Remembered<number>('waveformZoom', 1);
  readonly returnOnStop = new Remembered<boolean>('returnOnStop', false);
  readonly showServer = new Remembered<boolean>('showServer', false);
  readonly showChecks = new Remembered<boolean>('showChecks', false);
  readonly showHistory = new Remembered<boolean>('showHistory', false);
  readonly automationFollowsClips = new Remembered<boolean>('automationFollowsClips', false);
  readonly fadeCuts = new Remembered<boolean>('fadeCuts', true);
}

export const preferences = new Preferences();
host.fadesCuts = () => preferences.fadeCuts.value;

/** In the unit that the user has chosen. */
export function positionText(frame: number, timing: Timing): string {
  return formatPosition(frame, preferences.unit.value, timing);
}
