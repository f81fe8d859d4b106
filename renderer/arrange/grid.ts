import { tempoMapOf } from '../../engine/tempo/tempo-map.ts';
import {
  formatPosition,
  formatSeconds,
  type GridDivision,
  type TimeUnit,
  type Timing,
} from '../state/time-units.ts';
import { beatLattice, evenLattice, quartersIn, type BeatStep, type Lattice } from './lattice.ts';

export interface Grid {
  readonly lines: Lattice;
  /** Those of the lines that have a label. */
  readonly labelled: Lattice;
  /** What edits snap to. It differs from the lines where a chosen division cannot be drawn. */
  readonly snap: Lattice;
  label(frame: number): string;
}

const MIN_STEP_PIXELS = 14;
const MIN_CHOSEN_STEP_PIXELS = 6;
const LABEL_PIXELS = { time: 76, samples: 96, beats: 60 };
const DECIMAL_STEPS = Array.from({ length: 12 }, (_, power) =>
  [1, 2, 5].map((digit) => digit * 10 ** power),
).flat();
const CLOCK_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400];
const SECOND_STEPS = [...DECIMAL_STEPS.slice(0, 15).map((step) => step / 1e5), ...CLOCK_SECONDS];

const doublings = (unit: BeatStep['unit'], first: number, count: number): BeatStep[] =>
  Array.from({ length: count }, (_, power) => ({ unit, size: first * 2 ** power }));
const BEAT_STEPS = [...doublings('count', 1 / 64, 7), ...doublings('bar', 1, 18)];

const divides = (step: number, span: number): boolean =>
  Math.abs(span / step - Math.round(span / step)) < 1e-6;

/** The closest labels that have room, and the closest lines that divide them evenly. */
function chooseSteps<Step>(
  steps: readonly Step[],
  pixelsOf: (step: Step) => number,
  fits: (step: Step, label: Step) => boolean,
  labelPixels: number,
): [line: Step, label: Step] {
  const label = steps.find((step) => pixelsOf(step) >= labelPixels) ?? steps[steps.length - 1];
  return [steps.find((step) => pixelsOf(step) >= MIN_STEP_PIXELS && fits(step, label)) ?? label, label];
}

function stepOf(division: GridDivision): BeatStep | null {
  if (division === 'auto') return null;
  if (division === 'bar') return { unit: 'bar', size: 1 };
  return { unit: 'quarter', size: 4 / Number(division.slice('1/'.length)) };
}

/** The steps suit the fastest tempo and the shortest metre, so they do not change as the view scrolls. */
function beatGrid(framesPerPixel: number, timing: Timing, division: GridDivision): Grid {
  const map = tempoMapOf(timing);
  const { bpm, changes = [] } = timing.tempo;
  const fastestBpm = changes.reduce((most, change) => Math.max(most, change.bpm ?? 0), bpm);
  const pixelsPerQuarter = (60 * timing.sampleRate) / fastestBpm / framesPerPixel;
  const pixelsOf = (step: BeatStep): number =>
    pixelsPerQuarter *
    map.metres.reduce((least, metre) => Math.min(least, quartersIn(step, metre)), Infinity);
  const fits = (step: BeatStep, label: BeatStep): boolean =>
    map.metres.every((metre) => divides(quartersIn(step, metre), quartersIn(label, metre)));
  const [fitting, label] = chooseSteps(BEAT_STEPS, pixelsOf, fits, LABEL_PIXELS.beats);
  const chosen = stepOf(division);
  const isDrawable = chosen !== null && pixelsOf(chosen) >= MIN_CHOSEN_STEP_PIXELS && fits(chosen, label);
  return {
    lines: beatLattice(map, isDrawable ? chosen : fitting),
    labelled: beatLattice(map, label),
    snap: beatLattice(map, chosen ?? fitting),
    label: (frame) => formatPosition(frame, 'beats', timing).replace(/(\.1)?\.000$/, ''),
  };
}

/** `division` only counts in bars and beats. */
export function gridFor(
  unit: TimeUnit,
  framesPerPixel: number,
  timing: Timing,
  division: GridDivision = 'auto',
): Grid {
  if (unit === 'beats') return beatGrid(framesPerPixel, timing, division);
  const [framesPerUnit, steps] = unit === 'time' ? [timing.sampleRate, SECOND_STEPS] : [1, DECIMAL_STEPS];
  const pixelsOf = (step: number): number => (step * framesPerUnit) / framesPerPixel;
  const [line, label] = chooseSteps(steps, pixelsOf, divides, LABEL_PIXELS[unit]);
  const decimals = Math.max(0, Math.ceil(-Math.log10(label) - 1e-9));
  const lines = evenLattice(line * framesPerUnit);
  return {
    lines,
    labelled: evenLattice(label * framesPerUnit),
    snap: lines,
    label: (frame) =>
      unit === 'time' ? formatSeconds(frame / framesPerUnit, decimals) : formatPosition(frame, unit, timing),
  };
}

/** The lines from the last labelled one before `startFrame`, whose label may reach past it, up to `endFrame`. */
export function* linesOf(
  { lines, labelled }: Grid,
  startFrame: number,
  endFrame: number,
): Generator<{ frame: number; isLabelled: boolean }> {
  for (let frame = labelled.floor(startFrame); frame <= endFrame;) {
    yield { frame, isLabelled: Math.abs(labelled.floor(frame) - frame) < 1e-2 };
    // So far out that a step is lost in rounding, there is nothing more to draw.
    if (frame >= (frame = lines.after(frame))) return;
  }
}

/** The whole frame of the next line after `frame`, or of the last before it. */
export function stepAlong({ snap }: Grid, frame: number, direction: number): number {
  return Math.max(0, Math.round(direction > 0 ? snap.after(frame + 0.5) : snap.floor(frame - 0.502)));
}
