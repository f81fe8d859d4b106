// Exports variations of one strip's chain, each with the recipe that restores it.
import { resolve } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { openAudio } from '../../formats/open.ts';
import { compilePlan, isolateStrip } from '../../graph/plan.ts';
import type { Plan } from '../../graph/plan-types.ts';
import { applyEdit } from '../../session/edits/apply.ts';
import { replaceFiles } from '../../session/files.ts';
import { allClipsOf } from '../../session/notes/placed.ts';
import { byId, isTrack, stripById } from '../../session/queries.ts';
import { RECIPE_TAG, recipeText } from '../../session/recipe.ts';
import { thawed } from '../../session/sound.ts';
import { measureClips } from '../../session/sources.ts';
import type { FrameRange, Session, Strip } from '../../session/types.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { prepareAudible } from '../../sources/prepare.ts';
import { writeTogether } from '../file-batch.ts';
import { playPlan } from '../play-plan.ts';
import { withOnlySuppliers } from '../tasks/variants.ts';
import type { ExportResult, JobControl, SessionInFolder, VariationOptions } from '../types.ts';
import { deliver, type Delivered } from './deliver.ts';
import { foldedDown } from './fold-down.ts';
import type { Material } from './material.ts';
import { checkReplaceable } from './names.ts';
import { changesLevel } from './outputs.ts';
import { checkRoom } from './room.ts';
import { outlineVariations } from './variation-names.ts';

const PREPARED_AT = 0.1;

/** From a track's first clip to its last. Any other strip has all that reaches it. */
function wholeOf(session: Session, strip: Strip, { endFrame }: Plan): FrameRange {
  const clips = isTrack(strip) ? allClipsOf(session, strip) : [];
  if (clips.length === 0) return { start: 0, end: endFrame };
  return {
    start: clips.reduce((first, { start }) => Math.min(first, start), Infinity),
    end: clips.reduce((end, { start, length }) => Math.max(end, start + length), 0),
  };
}

/** The strip is heard alone, after its effects and before its fader. The files all appear together, or none does. */
export async function exportVariations(
  { session: whole, folder }: SessionInFolder,
  options: VariationOptions,
  control: JobControl = {},
): Promise<ExportResult> {
  const { strip: id, variations, tails = true } = options;
  const { files, folders } = outlineVariations(whole, options);
  const paths = files.flat().map(({ path }) => path);
  checkReplaceable(paths, { session: whole, folder }, options.overwrite);
  const live = thawed(whole, [stripById(whole, id)]);
  const prepared = await prepareAudible(
    { session: withOnlySuppliers(live, id), folder },
    partOf(control, 0, PREPARED_AT),
  );

  const jobs = variations.map((variation, index) => {
    const session = measureClips(
      applyEdit(live, { type: 'useVariation', strip: id, variation }),
      prepared.lookup,
    );
    const plan = isolateStrip(compilePlan(withOnlySuppliers(session, id), prepared.lookup), id, 'effects');
    const range = options.span ?? wholeOf(session, stripById(session, id), plan);
    const { name } = stripById(session, id);
    if (range.end <= range.start) throw new WavedeskError(`${name} has no audio to export.`);
    const portable = replaceFiles(session, (file) => resolve(folder, file));
    const { outputChannelCount: channelCount, outputSpeakerMask: speakerMask } = byId(
      plan.strips,
      id,
      'strip',
    );
    const material: Material = {
      name: `${name} ${variation.seed}`,
      sampleRate: session.sampleRate,
      metadata: {
        tags: { [RECIPE_TAG]: recipeText(session, stripById(portable, id), variation.seed) },
        markers: [],
        loops: [],
        timeReferenceFrames: range.start > 0 ? range.start : undefined,
      },
      signals: [{ channelCount, speakerMask, files: files[index] }],
      play: (playing, connect) =>
        playPlan(
          plan,
          { range, tails },
          playing,
          async (frames) => new Map([[id, (await connect(frames))[0]]]),
        ),
    };
    return { material: foldedDown(material, options.channels), frames: range.end - range.start };
  });
  checkRoom(jobs, changesLevel(options));

  const results = await writeTogether(control, async (batch) => {
    for (const place of folders) batch.makeFolder(place);
    const rendering = partOf(control, PREPARED_AT, 1);
    const results: Delivered[] = [];
    for (const [index, { material }] of jobs.entries())
      results.push(await deliver(batch, material, options, stepOf(rendering, index, jobs.length)));
    prepared.checkUnchanged();
    return results;
  });
  const silent = results.flatMap(({ silentFiles }) =>
    silentFiles.map((path) => `There is only silence in ${path}.`),
  );
  const warnings = [...prepared.warnings, ...results.flatMap((result) => result.warnings), ...silent];
  return { files: paths, warnings: [...new Set(warnings)], reports: [] };
}

/** The text of a file's recipe, or null if it has none. */
export async function readRecipe(path: string): Promise<string | null> {
  const reader = await openAudio(path);
  reader.close();
  return reader.info.tags[RECIPE_TAG] ?? null;
}
