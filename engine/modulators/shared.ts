// What several modulators have in common.
import { fractionParam } from '../effects/motion-params.ts';
import { numberParam, type NumberParam } from '../effects/parameters.ts';
import type { Moment } from './definition.ts';

/** A jump takes at least this long, as a step in a lane does. Any shorter and it clicks. */
const EDGE_SECONDS = 0.01;

/** `unit` is what one cycle is called. */
export function paceParams(unit: string, defaultRate: number): Record<'beats' | 'rate', NumberParam> {
  return {
    beats: numberParam({
      label: 'Sync',
      description: `The length of a ${unit} in quarter notes, which follows the tempo. At 0, the rate holds.`,
      min: 0,
      max: 1024,
      default: 0,
      taper: 'square',
      structural: true,
    }),
    rate: numberParam({
      label: 'Rate',
      description: `How many ${unit}s come each second.`,
      unit: 'Hz',
      min: 0.001,
      max: 100,
      default: defaultRate,
      taper: 'log',
      when: { beats: [0] },
    }),
  };
}

export const amountParam = (): NumberParam =>
  fractionParam('Amount', 'Scales the output, and so every depth at once.', 1);

export const smoothParam = (): NumberParam =>
  fractionParam(
    'Smooth',
    'The part of each step that glides from the one before. It is never under 10 ms.',
    0,
  );

/** Goes from one value to the next along half a cosine, at the start of a step. */
export class Edge {
  from = 0;
  to = 0;
  /** How far the step has come, and the part of it that glides. Both run from 0 to 1. */
  progress = 0;
  smooth = 0;
  stepsInCycle = 1;

  /** Sets the moment's output. */
  cross(moment: Moment): void {
    const least = EDGE_SECONDS * moment.cyclesPerSecond * this.stepsInCycle;
    const part = this.progress / Math.min(1, Math.max(this.smooth, least));
    // There is nothing before the start of the timeline to glide from.
    const isGliding = part < 1 && moment.cycles * this.stepsInCycle >= 1;
    moment.output = this.to;
    if (isGliding) moment.output += ((this.from - this.to) * (1 + Math.cos(Math.PI * part))) / 2;
  }
}
