// The one gate: whatever a window sends is checked here before the host acts on it.
import * as z from 'zod/mini';
import { FULL_VOLUME } from '../../engine/aucat/routing.ts';
import { WavedeskError } from '../../engine/errors.ts';
import { FILE_LIMITS } from '../../engine/formats/limits.ts';
import { REVIEW_SPEED_RANGE } from '../../engine/realtime/review-speed.ts';
import { checks } from '../../engine/session/checks/schema.ts';
import { parseEdit } from '../../engine/session/edits/registry.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { exportSettingsFields } from '../../engine/session/export-settings.ts';
import { key, velocity } from '../../engine/session/notes/schema.ts';
import { MAX_PROBES } from '../../engine/session/meters.ts';
import {
  LIMITS,
  clipSettings,
  exportJob,
  exportParts,
  frame,
  frameRange,
  id,
  name,
  paramRef,
  paramValues,
  path,
  stripIds,
  tags,
  variations,
} from '../../engine/session/schema.ts';
import {
  fields,
  flag,
  listOf,
  numberIn,
  textUpTo,
  validate,
  wholeIn,
} from '../../engine/session/validation.ts';
import type { Method, ParamsOf } from './api.ts';
import { PLUGIN_SCHEMAS } from './plugin-handlers.ts';
import { settingsFields } from './settings.ts';

export const MAX_MESSAGE_BYTES = 16 * 2 ** 20;
const MAX_UPLOAD_PIECE_BYTES = 512 * 1024;

const nothing = fields({});
const ids = listOf(id, 100_000);
/** The host looks into a batch before it applies it, so each of its steps is checked here. */
function parseWholeEdit(value: unknown): Edit {
  const parsed = parseEdit(value);
  return parsed.type === 'batch' ? { ...parsed, edits: parsed.edits.map(parseWholeEdit) } : parsed;
}

const edit = z.pipe(z.unknown(), z.transform(parseWholeEdit));
const probePoint = fields({ strip: id, effect: z.nullable(id), stage: z.nullable(wholeIn(0, 63)) });
const transientQuery = fields({
  key: textUpTo(4200),
  clip: fields({ offset: frame, length: frame, loop: clipSettings.loop, channel: clipSettings.channel }),
  range: fields(frameRange).check(
    z.refine(({ start, end }) => end - start <= 2 ** 24, 'at most 16777216 frames'),
  ),
  sensitivity: numberIn(0, 1),
});
const sourceWindow = fields({
  key: textUpTo(4200),
  startFrame: frame,
  framesPerBin: wholeIn(1, 2 ** 40).check(
    z.refine((frames) => Number.isInteger(Math.log2(frames)), 'a power of two'),
  ),
  bins: wholeIn(1, 16_384),
});

const rawOptions = fields(
  {
    encoding: name,
    sampleRate: wholeIn(1, FILE_LIMITS.sampleRate),
    channelCount: wholeIn(1, FILE_LIMITS.channels),
  },
  { offsetBytes: wholeIn(0, Number.MAX_SAFE_INTEGER) },
);

const frequencyHz = numberIn(0, LIMITS.highestRate / 2);
const task = z.discriminatedUnion(
  'type',
  [
    fields(
      { type: z.literal('import'), files: listOf(path, LIMITS.tracks) },
      { at: z.union([frame, z.literal('recorded')]), track: id, splitChannels: flag, raw: rawOptions },
    ),
    fields({ type: z.literal('generate'), generator: name, params: paramValues, at: frame }, { track: id }),
    fields({ type: z.literal('normalise'), clips: ids, peakDb: numberIn(-120, 24) }),
    fields({ type: z.literal('matchLoudness'), clips: ids }, { lufs: numberIn(-70, 0) }),
    fields({ type: z.literal('trimSilence'), clips: ids, thresholdDb: numberIn(-200, 0) }),
    fields({ type: z.literal('alignClips'), reference: id, clips: ids }),
    fields({ type: z.literal('detectTempo'), clip: id }),
    fields({ type: z.literal('splitAtTransients'), clips: ids, sensitivity: numberIn(0, 1) }),
    fields({
      type: z.literal('quantise'),
      clips: ids,
      beats: numberIn(1 / 64, 64),
      strength: numberIn(0, 1),
      sensitivity: numberIn(0, 1),
    }),
    fields({ type: z.literal('consolidate'), clips: ids }),
    fields({ type: z.literal('freeze'), track: id }),
    fields({ type: z.literal('bounce'), tracks: ids, ...frameRange }),
    fields(
      { type: z.literal('repair'), tracks: ids, ...frameRange, lowHz: frequencyHz, highHz: frequencyHz },
      { reductionDb: numberIn(0, 120) },
    ),
    fields({ type: z.literal('demo') }),
  ],
  'a known task',
);

const exportOptions = fields(
  {},
  {
    ...exportSettingsFields,
    path,
    ...exportParts,
    clips: ids,
    video: path,
    stems: z.union([z.literal('tracks'), stripIds]),
    stemsFolder: path,
    tags,
    overwrite: flag,
    makeFolder: flag,
    report: flag,
  },
);

const variationOptions = fields(
  { strip: id, variations, folder: path, namePattern: exportParts.namePattern },
  { ...exportSettingsFields, span: fields(frameRange), overwrite: flag },
);

const SCHEMAS: { [Name in Method]: z.ZodMiniType<ParamsOf<Name>> } = {
  ...PLUGIN_SCHEMAS,
  connect: nothing,
  newSession: fields({}, { template: name }),
  openSession: fields({ path }),
  saveSessionAs: fields({ path }, { replace: flag }),
  saveSession: nothing,
  closeSession: nothing,
  forgetRecent: fields({ folder: path }),
  deleteUntitled: fields({ folder: path }),
  saveSnapshot: fields({ name }, { replace: flag }),
  restoreSnapshot: fields({ name }),
  deleteSnapshot: fields({ name }),
  compareWith: fields({}, { snapshot: name, file: path }),
  takeBackChange: fields({ index: wholeIn(0, 1_000_000), text: textUpTo(100_000) }),
  packSession: fields({ path, overwrite: flag }),
  unpackSession: fields({ archive: path, folder: path }, { replace: flag }),
  edit: fields({ edit }, { fadeCuts: flag }),
  preview: fields({ edit: z.nullable(edit) }),
  tryOut: fields({}, { edit, task, fadeCuts: flag }),
  undo: nothing,
  redo: nothing,
  goToHistory: fields({ position: wholeIn(0, 1e6) }),
  runTask: fields({ task }),
  relink: fields({ from: path, to: path }),
  planExport: fields({ job: exportJob }, { clips: ids, video: path }),
  checkAlso: fields({ checks }),
  exportAudio: fields({ options: exportOptions }, { snapshot: name }),
  planVariations: fields({ options: variationOptions }),
  exportVariations: fields({ options: variationOptions }),
  restoreRecipe: fields({ strip: id, path }),
  exportMidi: fields({ path, type: z.literal([0, 1]), overwrite: flag }),
  cancelJob: fields({ id: wholeIn(0, 2 ** 40) }),
  play: fields({}, { untilFrame: frame }),
  record: nothing,
  punchOut: nothing,
  stop: nothing,
  locate: fields({ frame }),
  scrub: fields({ frame }),
  captureRecent: nothing,
  watch: fields({
    strip: z.nullable(id),
    probes: listOf(probePoint, MAX_PROBES),
    listen: z.nullable(probePoint),
    compare: z.nullable(fields({ strip: id, effect: id })),
  }),
  monitor: fields({}, { mono: flag, dim: flag, reference: flag }),
  review: fields({ speed: numberIn(REVIEW_SPEED_RANGE.min, REVIEW_SPEED_RANGE.max) }),
  resetMeters: nothing,
  serverLevels: nothing,
  setClientVolume: fields({ id: wholeIn(1, Number.MAX_SAFE_INTEGER), volume: wholeIn(0, FULL_VOLUME) }),
  peaks: sourceWindow,
  spectrogram: sourceWindow,
  transients: transientQuery,
  changeSettings: fields({}, settingsFields),
  scanDevices: nothing,
  calibrate: nothing,
  measureInsert: fields({ strip: id, effect: id }),
  printInserts: fields({}, { strip: id }),
  focusNotes: fields({ track: z.nullable(id), isReady: flag }),
  playNotes: fields({ messages: listOf(z.tuple([wholeIn(0x80, 0xef), key, key], 'three bytes'), 256) }),
  auditionNotes: fields({ track: id, notes: listOf(fields({ key, velocity }), 128) }),
  learnMidi: fields({ target: z.nullable(fields(paramRef)) }),
  listFolder: fields({ path }, { allFiles: flag }),
  searchFolder: fields({ path, words: name }, { allFiles: flag }),
  describeFiles: fields({ paths: listOf(path, 1000) }, { withRootKeys: flag }),
  audition: fields({ path: z.nullable(path) }),
  auditionMore: nothing,
  findUndecodable: fields({ files: listOf(path, LIMITS.tracks) }),
  readUndecodable: fields({ path, offset: wholeIn(0, 2 ** 48), length: wholeIn(0, MAX_UPLOAD_PIECE_BYTES) }),
  upload: fields({
    name: path,
    offset: wholeIn(0, 2 ** 48),
    bytes: z.custom<Uint8Array>(
      (value) => value instanceof Uint8Array && value.length <= MAX_UPLOAD_PIECE_BYTES,
      'at most 512 KiB',
    ),
  }),
};

export function parseRequest(method: unknown, params: unknown): { method: Method; params: ParamsOf<Method> } {
  if (typeof method !== 'string' || !Object.hasOwn(SCHEMAS, method))
    throw new WavedeskError('The host has no such request.');
  return {
    method: method as Method,
    params: validate<ParamsOf<Method>>(SCHEMAS[method as Method], params, 'The request'),
  };
}
