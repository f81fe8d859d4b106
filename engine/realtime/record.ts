import { WavedeskError } from '../errors.ts';
import { compilePlan } from '../graph/plan.ts';
import { applyEdit } from '../session/edits/apply.ts';
import type { Edit } from '../session/edits/types.ts';
import type { Clip, Session, Track } from '../session/types.ts';
import { prepareAudible } from '../sources/prepare.ts';
import { SessionStore } from '../store/store.ts';
import { EngineJob, type DeviceOptions } from './engine-job.ts';
import { asExported } from './play.ts';

const RECORD_BLOCK_FRAMES = 256;

export interface RecordOptions extends DeviceOptions {
  /** A track's name or id. One that is missing is made, in stereo. */
  readonly track: string;
  /** Without it, the take lasts until the signal. */
  readonly seconds?: number;
  /** The round trip, in place of the estimated or calibrated one. */
  readonly latencyFrames?: number;
  readonly onStart?: () => void;
}

export interface RecordResult {
  /** Relative to the session's folder, or null if it was stopped before it began. */
  readonly file: string | null;
  readonly frames: number;
}

function findTrack({ tracks }: Session, wanted: string): Track | undefined {
  return tracks.find(({ name }) => name === wanted) ?? tracks.find(({ id }) => id === wanted);
}

async function recordInto(
  store: SessionStore,
  job: EngineJob,
  options: RecordOptions,
): Promise<RecordResult> {
  const { folder } = store;
  const { sampleRate, metronome } = store.session;
  const addTrack: Edit = { type: 'addTrack', name: options.track, settings: { channels: 2 } };
  const existing = findTrack(store.session, options.track);
  if (existing?.instrument)
    throw new WavedeskError(`"${existing.name}" has an instrument. Notes are recorded in the window.`);
  const withTrack = existing ? store.session : applyEdit(store.session, addTrack);
  const { id } = existing ?? withTrack.tracks[withTrack.tracks.length - 1];
  const control = { signal: options.signal, unusable: 'warn' } as const;
  const { lookup, session, warnings } = await prepareAudible({ session: withTrack, folder }, control);
  for (const text of [...store.warnings, ...warnings]) options.onWarning?.(text);
  store.onWarning = (text) => options.onWarning?.(text);

  const quiet = asExported(session);
  const tracks = quiet.tracks.map((track) => ({ ...track, armed: track.id === id }));
  await job.load({ folder, session: { ...quiet, tracks, metronome }, plan: compilePlan(session, lookup) });
  const { roundTripFrames } = await job.open(sampleRate);
  const correction = (options.latencyFrames ?? roundTripFrames) - roundTripFrames;
  const manualOffsetFrames = job.settings.manualOffsetFrames + correction;
  await job.engine.configure({ ...job.settings, manualOffsetFrames }, sampleRate);

  const clipsOf = ({ tracks: all }: Session): Clip[] =>
    all.flatMap((track) => (track.id === id ? [...track.takes, ...track.clips] : []));
  const oldFiles = new Set(clipsOf(store.session).map(({ file }) => file));
  job.onEdit = (edit) => store.apply(edit);
  await job.run(async () => {
    await job.engine.record(
      options.seconds === undefined ? undefined : Math.round(options.seconds * sampleRate),
    );
    if (!existing) store.apply(addTrack);
    options.onStart?.();
  });
  const added = clipsOf(store.session).filter(({ file }) => !oldFiles.has(file));
  const frames = added.reduce((end, { offset, length }) => Math.max(end, offset + length), 0);
  return { file: added.at(0)?.file ?? null, frames };
}

/** Plays a session from its start, and records onto one track. */
export async function recordSession(path: string, options: RecordOptions): Promise<RecordResult> {
  const { seconds = 1, latencyFrames = 0 } = options;
  if (!(seconds > 0 && Number.isFinite(seconds)))
    throw new WavedeskError('seconds must be a number above 0.');
  if (!Number.isInteger(latencyFrames)) throw new WavedeskError('latencyFrames must be a whole number.');
  const job = new EngineJob(options, { hasInput: true, blockFrames: RECORD_BLOCK_FRAMES });
  const store = SessionStore.open(path);
  try {
    return await recordInto(store, job, options).finally(() => job.close());
  } finally {
    store.close();
  }
}

/** Measures the round trip over a loopback cable. Keep it in `calibrations` under `key`. */
export async function measureRoundTrip(
  options: Omit<DeviceOptions, 'signal'> & { readonly sampleRate?: number } = {},
): Promise<{ readonly key: string; readonly latencyFrames: number }> {
  const job = new EngineJob(options, { hasInput: true, blockFrames: RECORD_BLOCK_FRAMES });
  try {
    await job.open(options.sampleRate ?? 48_000);
    return await job.engine.calibrate();
  } finally {
    await job.engine.close();
  }
}
