import { framesPerBeat } from '../../engine/session/time.ts';
import {
  formatPosition,
  formatSeconds,
  type GridDivision,
  type TimeUnit,
  type Timing,
} from '../state/time-units.ts';

/** Lines every `stepFrames`, which need not be whole, of which every `stepsPerLabel`-th has a label. */
export interface Grid {
  readonly stepFrames: number;
  readonly stepsPerLabel: number;
  /** What edits snap to. It differs from the lines where a chosen division cannot be drawn. */
  readonly snapFrames: number;
  label(frame: number): string;
}

const MIN_STEP_PIXELS = 14;
const MIN_CHOSEN_STEP_PIXELS = 6;
const DECIMAL_STEPS = Array.from({ length: 12 }, (_, power) =>
  [1, 2, 5].map((digit) => digit * 10 ** power),
).flat();
const CLOCK_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400];
const SECOND_STEPS = [...DECIMAL_STEPS.slice(0, 15).map((step) => step / 1e5), ...CLOCK_SECONDS];

const doublings = (first: number, count: number): number[] =>
  Array.from({ length: count }, (_, power) => first * 2 ** power);

const divides = (step: number, span: number): boolean =>
  Math.abs(span / step - Math.round(span / step)) < 1e-6;

/** The closest labels that have room, and the closest lines that divide them evenly. Steps are in units. */
function chooseSteps(steps: readonly number[], pixelsPerUnit: number, labelPixels: number): [number, number] {
  const label = steps.find((step) => step * pixelsPerUnit >= labelPixels) ?? steps[steps.length - 1];
  const line = steps.find((step) => step * pixelsPerUnit >= MIN_STEP_PIXELS && divides(step, label));
  return [line ?? label, label];
}

function beatsIn(division: GridDivision, { tempo }: Timing): number | null {
  if (division === 'auto') return null;
  return division === 'bar' ? tempo.beatsPerBar : tempo.beatUnit / Number(division.slice('1/'.length));
}

/** `division` only counts in bars and beats. */
export function gridFor(
  unit: TimeUnit,
  framesPerPixel: number,
  timing: Timing,
  division: GridDivision = 'auto',
): Grid {
  const { sampleRate, tempo } = timing;
  const [framesPerUnit, steps, labelPixels] = (
    {
      time: [sampleRate, SECOND_STEPS, 76],
      samples: [1, DECIMAL_STEPS, 96],
      beats: [framesPerBeat(timing), [...doublings(1 / 64, 7), ...doublings(tempo.beatsPerBar, 18)], 60],
    } as const
  )[unit];
  const pixelsPerUnit = framesPerUnit / framesPerPixel;
  const [fitting, labelStep] = chooseSteps(steps, pixelsPerUnit, labelPixels);
  const chosen = unit === 'beats' ? beatsIn(division, timing) : null;
  const isDrawable =
    chosen !== null && chosen * pixelsPerUnit >= MIN_CHOSEN_STEP_PIXELS && divides(chosen, labelStep);
  const line = isDrawable ? chosen : fitting;
  return {
    stepFrames: line * framesPerUnit,
    snapFrames: (chosen ?? line) * framesPerUnit,
    stepsPerLabel: Math.round(labelStep / line),
    label(frame) {
      if (unit === 'time') {
        return formatSeconds(frame / sampleRate, Math.max(0, Math.ceil(-Math.log10(labelStep) - 1e-9)));
      }
      const text = formatPosition(frame, unit, timing);
      return unit === 'beats' ? text.replace(/(\.1)?\.000$/, '') : text;
    },
  };
}

/** The line that is `lines` lines after `frame`, or before it. From between two lines, either counts as the first. */
export function stepAlong({ snapFrames }: Grid, frame: number, lines: number): number {
  const step = Math.max(1, snapFrames);
  const nearest = Math.round(frame / step);
  const isOnLine = Math.round(nearest * step) === frame;
  const from = isOnLine ? nearest : lines > 0 ? Math.floor(frame / step) : Math.ceil(frame / step);
  return Math.max(0, Math.round((from + lines) * step));
}
