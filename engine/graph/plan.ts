import { INSTRUMENT_ID } from '../effects/definition.ts';
import { NO_SPEAKERS } from '../dsp/speakers.ts';
import { isLive } from '../effects/parameters.ts';
import { definitionOf } from '../effects/registry.ts';
import { channelsOf, widens, type ChannelCounts } from '../session/channels.ts';
import { chainLeaders, clipStripOf, distinctChains } from '../session/clip-chains.ts';
import { fadesOf, withCrossfades } from '../session/fades.ts';
import { fadersOver } from '../session/folders.ts';
import { STRIP_PARAMS, effectParam, levelToGain, sendParam } from '../session/params.ts';
import { chainOf, isTrack, stripsOf } from '../session/queries.ts';
import { renderOrder } from '../session/routing.ts';
import { soloRouting, type SoloRouting } from '../session/solo.ts';
import { fileParamsOf, plainSource } from '../session/files.ts';
import { sourcesOfInstrument } from '../session/instrument-sources.ts';
import { measureClips } from '../session/sources.ts';
import { MASTER_ID } from '../session/types.ts';
import type { Clip, EffectSlot, Fader, Session, SourceLookup, Strip } from '../session/types.ts';
import { tempoMapOf } from '../tempo/tempo-map.ts';
import { scoreOf } from './notes/score.ts';
import { frozenClipsOf } from './frozen.ts';
import { constant, type ControlPlan, type Lane } from './lanes.ts';
import { laneFor, planModulators } from './modulation/plan.ts';
import type {
  ClipPlan,
  EffectPlan,
  FeedPlan,
  InputPlan,
  Plan,
  PlayableSource,
  StripPlan,
} from './plan-types.ts';
import { NO_FADER, directInputFrom } from './variants.ts';

export { planTailFrames } from './tails.ts';
export { isolateStrip } from './variants.ts';

type Lookup = SourceLookup<PlayableSource>;

function controlOf(
  fader: Fader,
  name: keyof typeof STRIP_PARAMS,
  value: number | boolean,
  param: string = name,
): ControlPlan {
  return { value: Number(value), lane: laneFor(fader, param, STRIP_PARAMS[name], value) };
}

/** An untouched clip keeps its plan, so that finding what an edit changed is a matter of identity. */
const clipPlans = new WeakMap<Clip, ClipPlan>();

function planClip(clip: Clip, lookup: Lookup): ClipPlan | [] {
  const source = lookup(clip);
  if (!source) return [];
  const known = clipPlans.get(clip);
  if (known?.source === source) return known;
  const { channel, start, offset, loop } = clip;
  const length = clip.length || Math.max(0, source.frames - offset);
  // A muted clip stays in the plan, because it still counts towards the length of the mix.
  const gain = clip.mute ? 0 : levelToGain(clip.gainDb);
  const plan = { source, channel, start, offset, length, gain, ...fadesOf(clip), loop };
  clipPlans.set(clip, plan);
  return plan;
}

function readyFiles(strip: Strip, effect: EffectSlot, lookup: Lookup): Record<string, PlayableSource> {
  const files = fileParamsOf(effect).map((name) => String(effect.params[name]));
  const sources =
    effect.id === INSTRUMENT_ID && isTrack(strip)
      ? sourcesOfInstrument(strip)
      : files.map((file) => [file, plainSource(file)] as const);
  const found = sources.map(([name, source]) => [name, lookup(source)] as const);
  return Object.fromEntries(found.flatMap(([name, source]) => (source ? [[name, source]] : [])));
}

function planEffects(strip: Strip, channels: ChannelCounts, lookup: Lookup): EffectPlan[] {
  let channelCount = channels.input;
  const planEffect = (effect: EffectSlot): EffectPlan => {
    const { id, type, params, bypass, sidechain, branches, zones } = effect;
    const definition = definitionOf(effect);
    if (widens([effect])) channelCount = channels.chain;
    const files = readyFiles(strip, effect, lookup);
    const automation: Record<string, Lane> = {};
    const structure: unknown[] = [
      type,
      channelCount,
      files,
      ...(zones ?? []),
      ...(branches?.map(({ id }) => id) ?? []),
    ];
    for (const [name, spec] of Object.entries(definition.params)) {
      const lane = laneFor(strip, effectParam(id, name), spec, params[name] ?? spec.default);
      if (lane) automation[name] = lane;
      if (!isLive(spec)) structure.push(params[name]);
    }
    return {
      id,
      type,
      shape: JSON.stringify(structure),
      channelCount,
      params,
      files,
      ...(zones && { zones }),
      automation,
      bypass,
      sidechain,
      ...(effect.plugin && { plugin: effect.plugin, owner: strip.name }),
      ...(branches && {
        branches: branches.map(({ id, effects }) => ({ id, effects: effects.map(planEffect) })),
      }),
    };
  };
  // A bypassed instrument has no dry signal to keep in time, so it need not run at all.
  return chainOf(strip)
    .filter(({ id, bypass }) => !bypass || id !== INSTRUMENT_ID)
    .map(planEffect);
}

/** The strip that stands before a track for all of its clips that have these effects. */
function planClipChain(leader: Clip, track: StripPlan, lookup: Lookup): StripPlan {
  const { inputChannelCount: input, speakerMask } = track;
  const strip = clipStripOf(leader);
  const chain = input === 1 && widens(strip.effects) ? 2 : input;
  const channels = { input, chain, output: input, mask: NO_SPEAKERS, outputMask: NO_SPEAKERS };
  return {
    ...NO_FADER,
    id: strip.id,
    meterIndex: -1,
    hasFeed: true,
    inputs: [],
    inputChannelCount: input,
    chainChannelCount: chain,
    outputChannelCount: input,
    speakerMask,
    outputSpeakerMask: speakerMask,
    effects: planEffects(strip, channels, lookup),
    modulators: [],
    isOutput: false,
    deviceOutputs: [],
  };
}

function planInputs(
  session: Session,
  { isHeard, onlyKeys }: SoloRouting,
  channels: ReadonlyMap<string, ChannelCounts>,
): Map<string, InputPlan[]> {
  const inputs = new Map<string, InputPlan[]>([...session.buses, session.master].map(({ id }) => [id, []]));
  for (const strip of stripsOf(session)) {
    const connect = (to: string, kind: InputPlan['kind'], gainDb: ControlPlan): void =>
      void inputs.get(to)?.push({
        from: strip.id,
        kind,
        gainDb,
        isOpen: isHeard(strip.id, to) || onlyKeys(to),
        ...(!isHeard(strip.id, to) && onlyKeys(to) && { onlyKeys: true }),
        fromSpeakerMask: channels.get(strip.id)?.outputMask,
        toSpeakerMask: channels.get(to)?.mask,
      });
    if (strip.output !== null) connect(strip.output, 'output', constant(0));
    for (const { to, gainDb, preFader } of strip.sends) {
      connect(to, preFader ? 'pre-fader' : 'post-fader', controlOf(strip, 'gainDb', gainDb, sendParam(to)));
    }
  }
  return inputs;
}

/** Turns a session into what playback and export both run. Clips whose source is not ready are left out. */
export function compilePlan(session: Session, lookup: Lookup): Plan {
  const solo = soloRouting(session);
  const over = fadersOver(session);
  const frozenClips = frozenClipsOf(session, lookup, solo);
  const counts = stripsOf(session).map((strip) => channelsOf(session, strip, lookup));
  const inputs = planInputs(
    session,
    solo,
    new Map(stripsOf(session).map(({ id }, index) => [id, counts[index]])),
  );
  const modulated = stripsOf(session).filter(({ modulators }) => modulators.length > 0);
  const strips = new Map<string, StripPlan>();
  for (const [meterIndex, strip] of stripsOf(session).entries()) {
    const channels = counts[meterIndex];
    const { levels, mutes } = over(strip);
    const isFrozen = frozenClips.has(strip.id);
    const isMaster = strip.id === MASTER_ID;
    const deviceOutputs = strip.deviceOutputs ?? (isMaster ? [...Array(channels.output).keys()] : []);
    strips.set(strip.id, {
      id: strip.id,
      meterIndex,
      hasFeed: isTrack(strip) || isFrozen,
      inputs: isFrozen ? [] : (inputs.get(strip.id) ?? []),
      ...(isFrozen && { idleInputs: inputs.get(strip.id) }),
      inputChannelCount: channels.input,
      chainChannelCount: channels.chain,
      outputChannelCount: channels.output,
      speakerMask: channels.mask,
      outputSpeakerMask: channels.outputMask,
      effects: isFrozen ? [] : planEffects(strip, channels, lookup),
      modulators: planModulators(strip, modulated),
      ...(isTrack(strip) &&
        strip.instrument &&
        !isFrozen && { score: scoreOf(strip.noteClips, tempoMapOf(session)) }),
      gainsDb: levels.map((fader) => controlOf(fader, 'gainDb', fader.gainDb)),
      mutes: mutes.map((fader) => controlOf(fader, 'mute', fader.mute)),
      pan: controlOf(strip, 'pan', strip.pan),
      azimuth: controlOf(strip, 'azimuth', strip.azimuth),
      width: controlOf(strip, 'width', strip.width),
      invert: strip.invert,
      isOutput: isMaster || deviceOutputs.length > 0,
      deviceOutputs: isMaster || solo.isHeard(strip.id, null) ? deviceOutputs : [],
    });
  }
  const feeds: FeedPlan[] = [];
  const clipStrips: StripPlan[] = [];
  for (const strip of stripsOf(measureClips(session, lookup))) {
    const plan = strips.get(strip.id);
    if (!plan?.hasFeed) continue;
    const frozen = frozenClips.get(strip.id);
    const clips = frozen ? [frozen] : withCrossfades(isTrack(strip) ? strip.clips : []);
    const feedOf = (trackId: string, played: readonly Clip[]): FeedPlan => ({
      trackId,
      channelCount: plan.inputChannelCount,
      speakerMask: strip.layout === null ? undefined : plan.speakerMask,
      clips: played.flatMap((clip) => planClip(clip, lookup)),
      marginFrames: frozen ? strip.frozenMargin : 0,
    });
    const leaders = chainLeaders(clips);
    feeds.push(feedOf(strip.id, leaders.size === 0 ? clips : clips.filter(({ id }) => !leaders.has(id))));
    const chains = distinctChains(clips).map((leader) => {
      const chain = planClipChain(leader, plan, lookup);
      feeds.push(
        feedOf(
          chain.id,
          clips.filter(({ id }) => leaders.get(id) === leader),
        ),
      );
      return chain;
    });
    clipStrips.push(...chains);
    if (chains.length > 0) strips.set(strip.id, { ...plan, inputs: chains.map(directInputFrom) });
  }
  let endFrame = [...strips.values()].reduce((end, { score }) => Math.max(end, score?.span?.end ?? 0), 0);
  for (const { clips, marginFrames } of feeds)
    for (const { start, length } of clips) endFrame = Math.max(endFrame, start + length - marginFrames);
  return {
    sampleRate: session.sampleRate,
    tempo: session.tempo,
    endFrame,
    feeds,
    strips: [...clipStrips, ...renderOrder(session).flatMap((id) => strips.get(id) ?? [])],
  };
}
