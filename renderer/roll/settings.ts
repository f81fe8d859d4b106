import { SCALES } from '../../engine/effects/tune.ts';
import { Remembered } from '../state/remembered.svelte.ts';
import { GRID_NAMES, type GridName } from './grid.ts';

export type ScaleName = keyof typeof SCALES;
export const SCALE_NAMES = Object.keys(SCALES) as ScaleName[];
export const ROOTS = Array.from({ length: 12 }, (_, root) => root);

/** What the piano roll remembers across restarts. */
export const rollSettings = {
  grid: new Remembered<GridName>('rollGrid', '1/16', GRID_NAMES),
  /** Whether a press on empty space draws a note. Otherwise it selects. */
  draws: new Remembered<boolean>('rollDraws', true),
  auditions: new Remembered<boolean>('rollAuditions', true),
  showsGhosts: new Remembered<boolean>('rollGhosts', true),
  showsLane: new Remembered<boolean>('rollLane', true),
  scale: new Remembered<ScaleName>('rollScale', 'chromatic', SCALE_NAMES),
  root: new Remembered<number>('rollRoot', 0, ROOTS),
  strength: new Remembered<number>('quantiseNotesStrength', 1),
  swing: new Remembered<number>('quantiseNotesSwing', 0),
  movesEnds: new Remembered<boolean>('quantiseNotesEnds', false),
  looseMs: new Remembered<number>('humaniseMs', 12),
  looseVelocity: new Remembered<number>('humaniseVelocity', 12),
};

/** Its pitch classes, or null while none is chosen. */
export function chosenScale(): ReadonlySet<number> | null {
  const { scale, root } = rollSettings;
  return scale.value === 'chromatic'
    ? null
    : new Set(SCALES[scale.value].map((step) => (step + root.value) % 12));
}
