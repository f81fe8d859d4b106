import { resolve, sep } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { refuseUnprinted } from '../../graph/inserts.ts';
import { compilePlan } from '../../graph/plan.ts';
import type { Plan } from '../../graph/plan-types.ts';
import { isAudioClip } from '../../session/notes/placed.ts';
import { stemId, withOnlyFeed, withStems } from '../../graph/variants.ts';
import { clipChainId, runningChainId } from '../../session/clip-chains.ts';
import { thawed } from '../../session/sound.ts';
import { sourcesOf } from '../../session/sources.ts';
import { MASTER_ID, type FrameRange, type Session } from '../../session/types.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { prepareAudible, type PreparedSources } from '../../sources/prepare.ts';
import { pruneCache } from '../../sources/prune.ts';
import { resolveTarget, type SessionTarget } from '../../store/load.ts';
import { lockOwner } from '../../store/lock-owner.ts';
import { writeTogether } from '../file-batch.ts';
import { outputChannelsOf, playPlan } from '../play-plan.ts';
import type { ExportOptions, ExportResult, JobControl } from '../types.ts';
import { deliver, type Delivered } from './deliver.ts';
import { foldedDown } from './fold-down.ts';
import type { Material } from './material.ts';
import { checkReplaceable, strangersIn } from './names.ts';
import { outlineExport, type Outline, type Part } from './outline.ts';
import { changesLevel } from './outputs.ts';
import { checkRoom } from './room.ts';
import { faultWarnings, metadataOf, type Span } from './spans.ts';
import { stemWarnings } from './stems.ts';

const PREPARED_AT = 0.1;
const LISTED_FILES = 5;

/** A clip plays alone, with its own fades, through all that its track feeds. */
function planOf(whole: Plan, { session, lookup }: PreparedSources, { clip }: Span): Plan {
  if (!clip) return whole;
  const only = isAudioClip(clip.clip)
    ? { clips: [clip.clip], noteClips: [] }
    : { clips: [], noteClips: [clip.clip.noteClip] };
  const { feeds, strips } = compilePlan(
    { ...session, tracks: [{ ...clip.track, frozen: null, takes: [], ...only }] },
    lookup,
  );
  const hasEffects = only.clips.some(({ effects }) => effects.length > 0);
  const trackId = hasEffects ? runningChainId(session, clipChainId(clip.clip.id)) : clip.track.id;
  return withOnlyFeed(
    whole,
    { trackId, clips: feeds.flatMap(({ clips }) => clips) },
    strips.find(({ id }) => id === clip.track.id)?.score,
  );
}

function rangeOf({ range }: Span, { endFrame }: Plan): FrameRange {
  if (range.end !== Infinity) return range;
  if (endFrame > range.start) return { ...range, end: endFrame };
  throw new WavedeskError(`The range starts after the last clip, which ends at frame ${endFrame}.`);
}

function materialOf(
  session: Session,
  plan: Plan,
  { stems }: Outline,
  { span, mixFiles, stemFiles }: Part,
  options: ExportOptions,
  folder: string,
): { material: Material; frames: number } {
  const { tails = true, threads, blockFrames } = options;
  const cacheHome = options.cache === false || span.clip ? undefined : folder;
  const range = rangeOf(span, plan);
  const outputs = [
    { id: MASTER_ID, files: mixFiles },
    ...stems.map(({ id }, index) => ({ id: stemId(id), files: stemFiles[index] })),
  ];
  const material: Material = {
    name: span.name,
    sampleRate: session.sampleRate,
    metadata: metadataOf(session, span.name, range, options.tags),
    signals: outputs.map(({ id, files }) => ({
      channelCount: outputChannelsOf(plan, id),
      speakerMask: plan.strips.find((strip) => strip.id === id)?.outputSpeakerMask,
      files,
    })),
    play: (control, connect) =>
      playPlan(plan, { range, tails, threads, blockFrames, cacheHome }, control, async (frames) => {
        const sinks = await connect(frames);
        return new Map(sinks.map((sink, index) => [outputs[index].id, sink]));
      }),
  };
  return { material: foldedDown(material, options.channels), frames: range.end - range.start };
}

function listed(paths: readonly string[]): string {
  const more = paths.length > LISTED_FILES ? ` and ${paths.length - LISTED_FILES} more` : '';
  return paths.slice(0, LISTED_FILES).join(', ') + more;
}

/** Of files that are easily overlooked among many. */
function fileWarnings(
  { stems, paths }: Outline,
  results: readonly Delivered[],
  options: ExportOptions,
): string[] {
  const silent =
    stems.length > 0 || options.span === 'clips' ? results.flatMap(({ silentFiles }) => silentFiles) : [];
  const strangers = options.stemsFolder === undefined ? [] : strangersIn(options.stemsFolder, paths);
  return [
    ...(silent.length > 0
      ? [`There is only silence in ${listed(silent)}. Is something muted or soloed?`]
      : []),
    ...(strangers.length > 0
      ? [
          `${options.stemsFolder} also holds ${listed(strangers)}, which this export did not write. Remove any old stem before you pass the folder on.`,
        ]
      : []),
  ];
}

/** Renders a session to files. They all appear together, or none does. */
export async function exportSession(
  target: SessionTarget,
  options: ExportOptions,
  control: JobControl = {},
): Promise<ExportResult> {
  const opened = resolveTarget(target);
  const { folder } = opened;
  const outline = outlineExport(opened.session, options);
  const { video, path } = options;
  if (video !== undefined && path !== undefined) {
    const { exportVideo } = await import('./video.ts');
    return exportVideo(
      opened,
      { ...options, video, path },
      (...rest) => exportSession(target, ...rest),
      control,
    );
  }
  // A rendering holds all of its clips, so each alone has to play through the effects again.
  const played = options.span === 'clips' ? thawed(opened.session) : opened.session;
  const prepared = await prepareAudible({ session: played, folder }, partOf(control, 0, PREPARED_AT));
  const { session, warnings } = prepared;
  const plan = withStems(
    compilePlan(session, prepared.lookup),
    outline.stems.map(({ id }) => id),
  );
  refuseUnprinted(session, plan);
  if (plan.endFrame === 0)
    throw new WavedeskError('There is nothing to export: the session is empty, with no audio in any clip.');
  const jobs = outline.parts.map((part) =>
    materialOf(session, planOf(plan, prepared, part.span), outline, part, options, folder),
  );
  checkReplaceable(outline.paths, opened, options.overwrite);
  checkRoom(jobs, changesLevel(options));

  const results = await writeTogether(control, async (batch) => {
    for (const place of outline.folders) batch.makeFolder(place);
    const rendering = partOf(control, PREPARED_AT, 1);
    const results: Delivered[] = [];
    for (const [index, { material }] of jobs.entries())
      results.push(await deliver(batch, material, options, stepOf(rendering, index, jobs.length)));
    prepared.checkUnchanged();
    return results;
  });
  // An open session keeps what undo may want, and prunes when it closes.
  if (lockOwner(folder) === null)
    pruneCache({ folder, sampleRate: session.sampleRate }, sourcesOf(opened.session).values());
  control.onProgress?.(1);
  // Preparing and reading may both notice one fault, and name its file in different ways.
  const prefix = resolve(folder) + sep;
  const later = results
    .flatMap(({ warnings }) => warnings)
    .filter((text) => !warnings.includes(text.replace(prefix, '')));
  const all = [
    ...opened.warnings,
    ...warnings,
    ...faultWarnings(
      session,
      outline.parts.map(({ span }) => span),
    ),
    ...stemWarnings(opened.session, outline.stems),
    ...later,
    ...fileWarnings(outline, results, options),
  ];
  return {
    files: outline.paths,
    warnings: [...new Set(all)],
    reports: results.flatMap(({ reports }) => reports),
    clippedFiles: results.flatMap(({ clippedFiles }) => clippedFiles),
    isShortOfLoudness: results.some(({ isShortOfLoudness }) => isShortOfLoudness),
  };
}
