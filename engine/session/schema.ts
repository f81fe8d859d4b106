// The shape of session.json. Edits are checked with the same fields.
import { MAX_SEMITONES } from '../dsp/stretch/limits.ts';
import * as z from 'zod/mini';
import { PLUGIN_BLOCKS, PLUGIN_FORMATS } from '../effects/plugin/types.ts';
import type { NewBranch, NewEffect } from './edits/types.ts';
import { bends } from './bends/schema.ts';
import { checks } from './checks/schema.ts';
import { exportSettingsFields } from './export-settings.ts';
import { maskOfLayout, speakersIn } from '../dsp/speakers.ts';
import { BEAT_UNITS, BPM_RANGE } from '../tempo/types.ts';
import { MAX_STRIP_CHANNELS } from './meters.ts';
import { NOTE_LIMITS, noteClips, noteTrackSettings } from './notes/schema.ts';
import { STRIP_PARAMS } from './params.ts';
import { RESERVED_SUB_DEVICES, SUB_DEVICE_NAME, SUB_DEVICE_RULE } from './sub-devices.ts';
import {
  AUTOMATION_MODES,
  FADE_SHAPES,
  MONITOR_MODES,
  STRETCH_MODES,
  TIMEBASES,
  USUAL_LAYOUT,
} from './types.ts';
import { fields, flag, listOf, numberIn, oneOf, recordOf, textUpTo, wholeIn } from './validation.ts';
import { zones } from './zone-schema.ts';

export const LIMITS = {
  /** Eight months at 48 kHz. */
  frame: 1e12,
  lowestRate: 4000,
  highestRate: 768_000,
  tracks: 2000,
  buses: 500,
  exportJobs: 200,
  clipsOnTrack: 100_000,
  /** Those in containers count. */
  effectsOnStrip: 64,
  containersDeep: 4,
  modulatorsOnStrip: 64,
  targetsOfModulator: 1000,
  /** Different chains on the clips of one track. Each runs as a track does. */
  clipChainsOnTrack: 100,
  keptVariations: 1000,
  pointsInLane: 1_000_000,
  markers: 10_000,
  tempoChanges: 10_000,
  beat: NOTE_LIMITS.beat,
  deviceChannels: 256,
  /** 9 MiB in base64. It must fit in one request, and in a preset. */
  pluginStateCharacters: 12 * 2 ** 20,
  fileBytes: 128 * 2 ** 20,
} as const;

const { gainDb, pan, azimuth, width } = STRIP_PARAMS;

export const frame = wholeIn(0, LIMITS.frame, 'a whole number of frames');
export const id = textUpTo(300, 1);
export const MAX_NAME_CHARACTERS = 256;
export const name = textUpTo(MAX_NAME_CHARACTERS, 1);
export const path = textUpTo(4096, 1);
export const paramName = textUpTo(700, 1);
export const levelDb = numberIn(gainDb.min, gainDb.max);
export const sampleRate = wholeIn(LIMITS.lowestRate, LIMITS.highestRate);
export const frameRange = { start: frame, end: frame };
export const byFrames = wholeIn(-LIMITS.frame, LIMITS.frame);
export const ids = listOf(id, 1_000_000);
/** A place in a list of strips or effects. */
export const index = wholeIn(0, LIMITS.tracks);
export const paramRef = { strip: id, param: paramName };
export const paramValues = recordOf(
  z.string(),
  z.union([z.number(), textUpTo(4096), z.boolean()], 'a number, text, true or false'),
);
export const tags = recordOf(textUpTo(100, 1), textUpTo(10_000));
const deviceChannels = listOf(wholeIn(0, LIMITS.deviceChannels - 1), MAX_STRIP_CHANNELS);

export const clipTiming = {
  speed: numberIn(1 / 16, 16),
  stretch: numberIn(1 / 16, 100),
  stretchMode: oneOf(STRETCH_MODES),
  semitones: numberIn(-MAX_SEMITONES, MAX_SEMITONES),
  keepFormants: flag,
};
export const clipSettings = {
  name: textUpTo(256),
  start: frame,
  offset: frame,
  length: frame,
  gainDb: levelDb,
  fadeIn: frame,
  fadeOut: frame,
  fadeInBefore: frame,
  fadeOutAfter: frame,
  fadeInShape: oneOf(FADE_SHAPES),
  fadeOutShape: oneOf(FADE_SHAPES),
  crossfade: flag,
  mute: flag,
  channel: z.nullable(wholeIn(0, 1023)),
  loop: z.nullable(
    fields(frameRange).check(z.refine(({ start, end }) => end > start, 'a range that ends after it starts')),
  ),
};
export const pluginSettings = {
  blockFrames: oneOf<number>(PLUGIN_BLOCKS),
  state: textUpTo(LIMITS.pluginStateCharacters).check(z.regex(/^[\w+/-]*=*$/, 'text in base64')),
  files: recordOf(textUpTo(255, 1), path),
};
const plugin = fields({ format: oneOf(PLUGIN_FORMATS), id: textUpTo(1000, 1) }, { name, ...pluginSettings });
export const effectSettings = { params: paramValues, bypass: flag, sidechain: z.nullable(id) };
export const branchId = wholeIn(1, 9999);
const branchSettings = { id: branchId, fromHz: numberIn(0, 20_000), gainDb: levelDb, mute: flag, solo: flag };
const MAX_BRANCHES = 8;

/** One for each depth, the innermost first, so that no file can nest without end. */
export const effectsByDepth: z.ZodMiniType<NewEffect>[] = [];
function branchesOf(inner: z.ZodMiniType<NewEffect> | undefined): z.ZodMiniType<NewBranch[]> {
  if (!inner) return z.never(`left out, since containers nest at most ${LIMITS.containersDeep} deep`);
  return listOf(
    fields({}, { ...branchSettings, effects: listOf(inner, LIMITS.effectsOnStrip) }),
    MAX_BRANCHES,
  );
}
while (effectsByDepth.length <= LIMITS.containersDeep) {
  const branches = branchesOf(effectsByDepth.at(-1));
  effectsByDepth.push(fields({ type: name }, { id, plugin, ...effectSettings, branches }));
}
export const effect = effectsByDepth[LIMITS.containersDeep];
export const branches = branchesOf(effectsByDepth[LIMITS.containersDeep - 1]);
export const effects = listOf(effect, LIMITS.effectsOnStrip);
export const depth = numberIn(-1e10, 1e10);
export const modulatorSettings = {
  name: textUpTo(256),
  params: paramValues,
  bypass: flag,
  sidechain: z.nullable(id),
};
export const modulationTargets = listOf(fields({ param: paramName, depth }), LIMITS.targetsOfModulator);
export const modulator = fields({ type: name }, { id, ...modulatorSettings, targets: modulationTargets });
export const modulators = listOf(modulator, LIMITS.modulatorsOnStrip);
export const instrument = fields(
  { type: name },
  { plugin, file: textUpTo(4096), zones, params: paramValues, bypass: flag },
);
export const clipBpm = numberIn(BPM_RANGE.min, BPM_RANGE.max);
export const clips = listOf(
  fields(
    { file: path },
    { id, ...clipSettings, ...clipTiming, reverse: flag, bpm: z.nullable(clipBpm), ...bends, effects },
  ),
  LIMITS.clipsOnTrack,
);
export const MAX_SEED = 2 ** 31 - 2;
export const seed = wholeIn(0, MAX_SEED);
export const valueRange = { min: z.number('a number'), max: z.number('a number') };
export const variedRanges = listOf(fields({ param: paramName, ...valueRange }), 10_000);
export const variation = fields({ seed, values: recordOf(paramName, z.number('a number')) });
export const variations = listOf(variation, LIMITS.keptVariations);
export const sendSettings = { gainDb: levelDb, preFader: flag };
export const points = listOf(
  fields({ at: frame, value: z.number('a number') }, { curve: numberIn(-50, 50) }),
  LIMITS.pointsInLane,
);

const faderSettings = {
  name,
  color: z.nullable(
    z.string('a colour such as "#5fa9ee"').check(z.regex(/^#[0-9a-fA-F]{6}$/, 'a colour such as "#5fa9ee"')),
  ),
  gainDb: levelDb,
  mute: flag,
  solo: flag,
  automationMode: oneOf(AUTOMATION_MODES),
};
const layout = name.check(
  z.refine(
    (text) => text === USUAL_LAYOUT || speakersIn(maskOfLayout(text) ?? ~0).length <= MAX_STRIP_CHANNELS,
    `"usual", "quad", "5.1", "7.1" or the like, or up to ${MAX_STRIP_CHANNELS} speakers in WAV's order, as in "L R LFE"`,
  ),
);
const stripSettings = {
  ...faderSettings,
  pan: numberIn(pan.min, pan.max),
  azimuth: numberIn(azimuth.min, azimuth.max),
  width: numberIn(width.min, width.max),
  invert: flag,
  soloSafe: flag,
  timebase: oneOf(TIMEBASES),
  channels: z.nullable(wholeIn(1, MAX_STRIP_CHANNELS)),
  layout: z.nullable(layout),
  output: z.nullable(id),
  deviceOutputs: z.nullable(deviceChannels),
  vca: z.nullable(id),
  frozen: z.nullable(path),
  frozenMargin: frame,
};
export const subDevice = z.string().check(
  z.regex(SUB_DEVICE_NAME, SUB_DEVICE_RULE),
  z.refine(
    (text) => !RESERVED_SUB_DEVICES.includes(text),
    `a name other than ${RESERVED_SUB_DEVICES.join(' and ')}`,
  ),
);
export const trackSettings = {
  ...stripSettings,
  ...noteTrackSettings,
  editGroup: z.nullable(name),
  armed: flag,
  inputs: deviceChannels.check(z.minLength(1, 'a list of at least one channel')),
  subDevice: z.nullable(subDevice),
  monitor: oneOf(MONITOR_MODES),
  height: numberIn(16, 2000),
  view: oneOf(['waveform', 'spectrogram']),
};

export const markerSettings = { name: textUpTo(256), at: frame, length: frame, fault: flag };
export const beat = numberIn(0, LIMITS.beat);
export const tempoSettings = {
  bpm: numberIn(BPM_RANGE.min, BPM_RANGE.max),
  beatsPerBar: wholeIn(1, 64),
  beatUnit: oneOf<number>(BEAT_UNITS),
};
export const tempoChange = fields(
  { beat },
  { ...tempoSettings, ramp: flag, rampBpm: tempoSettings.bpm },
).check(
  z.refine(({ bpm, ramp }) => !ramp || bpm !== undefined, 'a change with a bpm for its ramp to reach'),
  z.refine(
    ({ bpm, beatsPerBar, beatUnit }) => (bpm ?? beatsPerBar ?? beatUnit) !== undefined,
    'a change with a bpm, a beatsPerBar or a beatUnit',
  ),
);
export const tempo = fields({}, { ...tempoSettings, changes: listOf(tempoChange, LIMITS.tempoChanges) });
export const switchedRange = fields({}, { ...frameRange, enabled: flag });
export const metronome = fields({}, { enabled: flag, gainDb: levelDb, countInBars: wholeIn(0, 16) });
export const reference = z.nullable(fields({ file: path }, { offsetSeconds: numberIn(-1e9, 1e9) }));
export const midiBinding = { channel: wholeIn(1, 16), controller: wholeIn(0, 127), ...paramRef };

export const automation = listOf(fields({ param: paramName }, { points }), 10_000);
const stripParts = {
  effects,
  sends: listOf(fields({ to: id }, sendSettings), LIMITS.buses),
  modulators,
  variedRanges,
  variations,
  automation,
};

function withoutName<Shape extends { name: unknown }>({ name: _name, ...rest }: Shape): Omit<Shape, 'name'> {
  return rest;
}

const folder = z.nullable(id);
const asFolder = { folder, folded: flag };
const track = fields(
  { name },
  {
    id,
    folder,
    ...withoutName(trackSettings),
    instrument: z.nullable(instrument),
    ...stripParts,
    clips,
    takes: clips,
    noteClips,
    noteTakes: noteClips,
  },
);
const bus = fields({ name }, { id, ...asFolder, ...withoutName(stripSettings), ...stripParts });
const vca = fields({ name }, { id, ...asFolder, ...withoutName(faderSettings), automation });
const { output: _output, ...masterSettings } = stripSettings;

export const stripIds = listOf(id, LIMITS.tracks + LIMITS.buses);
/** What an export covers, and how its files are named. */
export const exportParts = {
  span: z.union(
    [fields(frameRange), oneOf(['regions', 'clips'])],
    'a start and an end, "regions" or "clips"',
  ),
  tracks: stripIds,
  namePattern: textUpTo(256, 1),
};
export const exportJob = fields(
  { name: textUpTo(256, 1) },
  {
    folder: path,
    file: name,
    mix: flag,
    stems: z.union([oneOf(['master', 'tracks']), stripIds], '"master", "tracks" or a list of ids'),
    ...exportParts,
    ...exportSettingsFields,
  },
);
const haveOwnNames = (jobs: readonly { name: string }[]): boolean =>
  new Set(jobs.map((job) => job.name)).size === jobs.length;

export const sessionFile = fields(
  { version: oneOf([1]) },
  {
    $schema: z.string('text'),
    sampleRate,
    tempo,
    tags,
    tracks: listOf(track, LIMITS.tracks),
    buses: listOf(bus, LIMITS.buses),
    vcas: listOf(vca, LIMITS.buses),
    master: fields({}, { ...masterSettings, effects, modulators, variedRanges, variations, automation }),
    markers: listOf(
      fields({ at: frame }, { id, name: markerSettings.name, length: frame, fault: flag }),
      LIMITS.markers,
    ),
    loop: switchedRange,
    punch: switchedRange,
    metronome,
    reference,
    midi: listOf(fields(midiBinding), 2048),
    exports: listOf(exportJob, LIMITS.exportJobs).check(z.refine(haveOwnNames, 'jobs with different names')),
    checks,
  },
);

/** session.json as a person may write it. */
export type SessionFile = z.infer<typeof sessionFile>;
