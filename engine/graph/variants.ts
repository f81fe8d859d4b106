// Plans made from plans, for stems, freezing and bouncing.
import { byId } from '../session/queries.ts';
import { MASTER_ID } from '../session/types.ts';
import { constant } from './lanes.ts';
import type { Plan, StripPlan } from './plan-types.ts';

/** No session can hold this id, since it is longer than ids may be. */
export const stemId = (stripId: string): string => `${stripId}${'\0'.repeat(300)}`;

/** Adds an output for each strip that feeds the master, through the master's fader but not its effects. */
export function withStems(plan: Plan): Plan {
  const master = byId(plan.strips, MASTER_ID, 'strip');
  const stems = master.inputs.map((input) => ({
    ...master,
    id: stemId(input.from),
    meterIndex: -1,
    inputs: [input],
    effects: [],
    chainChannelCount: master.inputChannelCount,
    deviceOutputs: [],
  }));
  return { ...plan, strips: [...plan.strips, ...stems] };
}

/** The ids of the strips that one listens to, through its inputs and its sidechains. */
export function suppliersOf(strip: StripPlan): string[] {
  return [
    ...strip.inputs.map(({ from }) => from),
    ...strip.effects.flatMap(({ sidechain }) => sidechain ?? []),
  ];
}

function withoutFader(strip: StripPlan): StripPlan {
  // A mono strip with a mono output has no pan law to apply.
  return {
    ...strip,
    gainsDb: [],
    mutes: [],
    pan: constant(0),
    azimuth: constant(0),
    width: constant(1),
    invert: false,
    outputChannelCount: strip.chainChannelCount,
  };
}

/** Makes one strip, after its effects or after its fader, the only output, and drops all that it does not need. */
export function isolateStrip(plan: Plan, id: string, after: 'effects' | 'fader'): Plan {
  const needed = new Set([byId(plan.strips, id, 'strip').id]);
  for (const strip of [...plan.strips].reverse()) {
    if (needed.has(strip.id)) for (const supplier of suppliersOf(strip)) needed.add(supplier);
  }
  const strips = plan.strips
    .filter((strip) => needed.has(strip.id))
    .map((strip) => ({
      ...(strip.id === id && after === 'effects' ? withoutFader(strip) : strip),
      isOutput: strip.id === id,
      deviceOutputs: [],
    }));
  return { ...plan, strips, feeds: plan.feeds.filter(({ trackId }) => needed.has(trackId)) };
}
