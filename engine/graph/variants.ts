// Plans made from plans, for stems, freezing and bouncing.
import { keysOf } from '../effects/nesting.ts';
import { byId } from '../session/queries.ts';
import { MASTER_ID } from '../session/types.ts';
import { constant } from './lanes.ts';
import type { Score } from './notes/score.ts';
import type { FeedPlan, InputPlan, Plan, StripPlan } from './plan-types.ts';

/** No session can hold this id, since it is longer than ids may be. */
export const stemId = (stripId: string): string => `${stripId}${'\0'.repeat(300)}`;

/** A strip's output as it is, into one with the same speakers. */
export function directInputFrom({
  id,
  outputSpeakerMask,
}: Pick<StripPlan, 'id' | 'outputSpeakerMask'>): InputPlan {
  const masks = { fromSpeakerMask: outputSpeakerMask, toSpeakerMask: outputSpeakerMask };
  return { from: id, kind: 'output', gainDb: constant(0), isOpen: true, ...masks };
}

/** A bus with the same fader as this one, and no effects. */
export function copyOfFader(bus: StripPlan, id: string): StripPlan {
  // What moves the fader must hear the whole bus, or its parts would not add up to it.
  const modulators = bus.modulators.map((modulator) => ({
    ...modulator,
    sidechain: modulator.sidechain ?? bus.id,
    shownAs: null,
  }));
  return {
    ...bus,
    id,
    chainChannelCount: bus.inputChannelCount,
    meterIndex: -1,
    hasFeed: false,
    effects: [],
    modulators,
    deviceOutputs: [],
  };
}

/** A strip that feeds the master is heard as the master hears it. Any other is heard as it leaves its own panner. */
function stemOf(plan: Plan, master: StripPlan, id: string): StripPlan {
  const stem = copyOfFader(master, stemId(id));
  const inputs = (master.idleInputs ?? master.inputs).filter(({ from }) => from === id);
  if (inputs.length > 0) return { ...stem, inputs };
  const { outputChannelCount: count, outputSpeakerMask: speakerMask } = byId(plan.strips, id, 'strip');
  const paths = plan.strips.flatMap((strip) =>
    (strip.idleInputs ?? strip.inputs).filter(({ from }) => from === id),
  );
  const isOpen = paths.length === 0 || paths.some((path) => path.isOpen && !path.onlyKeys);
  return {
    ...withoutFader({ ...stem, inputChannelCount: count, chainChannelCount: count, speakerMask }),
    inputs: [{ ...directInputFrom({ id, outputSpeakerMask: speakerMask }), isOpen }],
    gainsDb: master.gainsDb,
    mutes: master.mutes,
  };
}

/** Adds an output for each of these strips, through the master's fader but not its effects. */
export function withStems(plan: Plan, ids: readonly string[]): Plan {
  const master = byId(plan.strips, MASTER_ID, 'strip');
  return { ...plan, strips: [...plan.strips, ...ids.map((id) => stemOf(plan, master, id))] };
}

/** The plan in which one feed plays these clips and notes, and the others are gone. Those that key an effect stay, silent. */
export function withOnlyFeed(
  plan: Plan,
  { trackId, clips }: Pick<FeedPlan, 'trackId' | 'clips'>,
  score?: Score,
): Plan {
  const keys = new Set(plan.strips.flatMap(keysHeardBy));
  const strips = plan.strips.filter(
    ({ id, hasFeed, inputs }) =>
      !hasFeed || id === trackId || keys.has(id) || inputs.some(({ from }) => from === trackId),
  );
  const kept = new Set(strips.map(({ id }) => id));
  return {
    ...plan,
    endFrame: clips.reduce((end, { start, length }) => Math.max(end, start + length), score?.span?.end ?? 0),
    feeds: plan.feeds.flatMap((feed) =>
      kept.has(feed.trackId) ? { ...feed, clips: feed.trackId === trackId ? clips : [] } : [],
    ),
    strips: strips.map((strip) => ({
      ...strip,
      score: strip.id === trackId ? score : undefined,
      inputs: strip.inputs.filter(({ from }) => kept.has(from)),
    })),
  };
}

/** The ids of the strips that key one's effects, or that its modulators follow. */
export function keysHeardBy({ effects, modulators }: StripPlan): string[] {
  return [...keysOf(effects), ...modulators.flatMap(({ sidechain }) => sidechain ?? [])];
}

/** The ids of the strips that one listens to, through its inputs and its sidechains. */
export function suppliersOf(strip: StripPlan): string[] {
  return [...strip.inputs.map(({ from }) => from), ...keysHeardBy(strip)];
}

export const NO_FADER = {
  gainsDb: [],
  mutes: [],
  pan: constant(0),
  azimuth: constant(0),
  width: constant(1),
  invert: false,
};

function withoutFader(strip: StripPlan): StripPlan {
  // A mono strip with a mono output has no pan law to apply.
  return {
    ...strip,
    ...NO_FADER,
    outputChannelCount: strip.chainChannelCount,
    outputSpeakerMask: strip.speakerMask,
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
