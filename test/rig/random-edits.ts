import { join } from 'node:path';
import { CONTAINER_KINDS } from '../../engine/effects/containers/kinds.ts';
import { EFFECTS } from '../../engine/effects/registry.ts';
import { MODULATORS } from '../../engine/modulators/registry.ts';
import { EDITS } from '../../engine/session/edits/registry.ts';
import { paramsOf, rangeOf } from '../../engine/session/params.ts';
import { fadersOf, stripsOf } from '../../engine/session/queries.ts';

class NothingToPick extends Error {}

/** It is not installed, so it keeps its settings and passes the audio through. */
export const ABSENT_PLUGIN = {
  type: 'plugin',
  plugin: { format: 'lv2', id: 'urn:absent' },
  params: { drive: 2, on: true },
};
const ANY_EFFECT = [
  ABSENT_PLUGIN,
  ...EFFECTS.flatMap(({ type, presets }) => Object.values(presets).map((params) => ({ type, params }))),
  ...CONTAINER_KINDS.flatMap(({ type, presets }) =>
    Object.values(presets).map((branches) => ({ type, branches })),
  ),
];
const ANY_MODULATOR = MODULATORS.map(({ type }) => ({ type }));

/** The choices that an edit's `example` is made of. Frames lie on a coarse grid, so that edges often meet. */
export function drawFrom(
  session,
  random,
  { files = ['a.wav', 'b.wav', 'c.wav'], effects = ANY_EFFECT, modulators = ANY_MODULATOR, paramValue } = {},
) {
  const upTo = (count) => Math.floor(random() * count);
  const containers = effects.filter(({ branches }) => branches);
  const plugins = effects.filter(({ plugin }) => plugin);
  const maybe = () => random() < 0.5;
  const frame = () => upTo(20) * 500;
  const pick = (items) => {
    if (items.length === 0) throw new NothingToPick();
    return items[upTo(items.length)];
  };
  const some = (items, first = pick(items)) =>
    items.filter((item) => item === first || random() < 0.4).map(({ id }) => id);
  return {
    session,
    upTo,
    maybe,
    pick,
    some,
    frame,
    shift: () => frame() - 5000,
    range: (start = frame()) => ({ start, end: start + 500 * (1 + upTo(10)) }),
    track: () => pick(session.tracks),
    strip: () => pick(stripsOf(session)),
    clips: () => some(session.tracks.flatMap(({ clips }) => clips)),
    anyClips: () => some(session.tracks.flatMap(({ clips, noteClips }) => [...clips, ...noteClips])),
    param() {
      const fader = pick(fadersOf(session));
      const { param, spec } = pick(paramsOf(session, fader));
      const { min, max } = rangeOf(spec);
      return {
        ref: { strip: fader.id, param },
        value: () => paramValue?.(spec, random) ?? min + random() * (max - min),
      };
    },
    file: () => pick(files),
    newClip: () => ({
      file: pick(files),
      start: frame(),
      offset: frame(),
      length: 500 + frame(),
      fadeIn: pick([0, 0, 200, 500]),
    }),
    newModulator: () => pick(modulators),
    // Containers and plug-ins are few among the effects, but some edits need one.
    newEffect() {
      const rare = [containers, containers, plugins][upTo(6)];
      return pick(rare?.length > 0 ? rare : effects);
    },
  };
}

function orNothing(error) {
  if (error instanceof NothingToPick) return null;
  throw error;
}

/** What `work` gives, or null if the session has nothing that it could act on. */
export const attempt = (work, draw) => Promise.resolve(draw).then(work).catch(orNothing);

export const EDIT_TYPES = ['batch', ...Object.keys(EDITS)];

/** A plausible edit of this type. Some are impossible, and must be refused. */
export function exampleOf(type, draw) {
  if (type === 'batch') return { type, label: 'Two', edits: [drawEdit(draw), drawEdit(draw)] };
  return { type, ...EDITS[type].example(draw) };
}

export function drawEdit(draw, types = EDIT_TYPES) {
  for (;;) {
    try {
      return exampleOf(draw.session.tracks.length < 2 ? 'addTrack' : draw.pick(types), draw);
    } catch (error) {
      orNothing(error);
    }
  }
}

export const randomEdit = (session, random) => drawEdit(drawFrom(session, random));

/** Each task's fields, but for its type. `folder` is the session's. */
export const TASK_EXAMPLES = {
  import: (draw, folder) => ({
    files: [join(folder, draw.file())],
    at: draw.frame(),
    track: draw.track().id,
  }),
  generate: (draw) => ({
    generator: 'tone',
    params: { duration: 0.1 },
    at: draw.frame(),
    track: draw.track().id,
  }),
  normalise: (draw) => ({ clips: draw.clips(), peakDb: -12 }),
  matchLoudness: (draw) => ({ clips: draw.clips(), lufs: draw.pick([-23, undefined]) }),
  trimSilence: (draw) => ({ clips: draw.clips(), thresholdDb: -20 }),
  alignClips: (draw) => ({ reference: draw.clips()[0], clips: draw.clips() }),
  detectTempo: (draw) => ({ clip: draw.clips()[0] }),
  splitAtTransients: (draw) => ({ clips: draw.clips(), sensitivity: 1 }),
  quantise: (draw) => ({ clips: draw.clips(), beats: 1 / 16, strength: draw.pick([0, 0.7]), sensitivity: 1 }),
  consolidate: (draw) => ({ clips: draw.clips() }),
  freeze: (draw) => ({ track: draw.pick([...draw.session.tracks, ...draw.session.buses]).id }),
  bounce: (draw) => ({ tracks: draw.some(draw.session.tracks), ...draw.range() }),
  repair: (draw) => ({
    tracks: draw.some(draw.session.tracks),
    ...draw.range(),
    lowHz: 500,
    highHz: 4000,
    reductionDb: draw.pick([undefined, 0, 12]),
  }),
  // It is for an empty session, and must be refused in any other.
  demo: () => ({}),
};
