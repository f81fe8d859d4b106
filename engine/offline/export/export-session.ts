import { dirname, resolve, sep } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { containerOf } from '../../formats/catalogue.ts';
import { compilePlan, stemId, withStems } from '../../graph/plan.ts';
import type { Plan } from '../../graph/plan-types.ts';
import { stripsOf } from '../../session/queries.ts';
import { MASTER_ID, type Session } from '../../session/types.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { writeTogether } from '../file-batch.ts';
import { outputChannelsOf, playPlan } from '../play-plan.ts';
import { prepareAudible } from '../../sources/prepare.ts';
import { resolveTarget, type SessionTarget } from '../../store/load.ts';
import type { ExportOptions, ExportResult, JobControl } from '../types.ts';
import { deliver } from './deliver.ts';
import { ExportNames, checkReplaceable } from './names.ts';
import type { Material } from './material.ts';
import { checkSettings, resolveFormat } from './settings.ts';
import { metadataOf, spansOf, type Span } from './spans.ts';

const PREPARED_AT = 0.1;

function materialOf(
  session: Session,
  plan: Plan,
  span: Span,
  names: ExportNames,
  options: ExportOptions,
): Material {
  const { path, stemsFolder, tails = true, threads, blockFrames } = options;
  const range = span.range.end === Infinity ? { ...span.range, end: plan.endFrame } : span.range;
  if (range.end <= range.start)
    throw new WavedeskError(`The range starts after the last clip, which ends at frame ${plan.endFrame}.`);
  const outputs = [{ id: MASTER_ID, files: path === undefined ? [] : names.mix(path, span.name) }];
  for (const { id, name } of stripsOf(session)) {
    if (stemsFolder !== undefined && outputChannelsOf(plan, stemId(id)) > 0)
      outputs.push({ id: stemId(id), files: names.stem(stemsFolder, name, span.name) });
  }
  if (outputs.every(({ files }) => files.length === 0))
    throw new WavedeskError('There are no stems, because nothing feeds the master.');
  return {
    name: span.name,
    sampleRate: session.sampleRate,
    metadata: metadataOf(session, span.name, range, options.tags),
    signals: outputs.map(({ id, files }) => ({ channelCount: outputChannelsOf(plan, id), files })),
    play: (control, connect) =>
      playPlan(plan, { range, tails, threads, blockFrames }, control, async (frames) => {
        const sinks = await connect(frames);
        return new Map(sinks.map((sink, index) => [outputs[index].id, sink]));
      }),
  };
}

function stemWarnings({ master }: Session, { stemsFolder }: ExportOptions): string[] {
  const types = master.effects.filter(({ bypass }) => !bypass).map(({ type }) => type);
  if (stemsFolder === undefined || types.length === 0) return [];
  return [
    `The stems leave out the master's effects (${types.join(', ')}), so they sum to the mix as it is without them.`,
  ];
}

/** Renders a session to files. They all appear together, or none does. */
export async function exportSession(
  target: SessionTarget,
  options: ExportOptions,
  control: JobControl = {},
): Promise<ExportResult> {
  const { path, stemsFolder } = options;
  if (path === '' || stemsFolder === '' || (path ?? stemsFolder) === undefined)
    throw new WavedeskError('An export needs a path for the mix, a folder for stems, or both.');
  checkSettings(options);
  const opened = resolveTarget(target);
  const source = { sampleRate: opened.session.sampleRate, encoding: 's24' };
  const formats = options.formats?.length ? options.formats : [{ container: containerOf(path ?? '-') }];
  const names = new ExportNames(formats.map((format) => resolveFormat(format, options.sampleRate, source)));
  const spans = spansOf(opened.session, options.span);

  const { session, lookup, warnings, checkUnchanged } = await prepareAudible(
    opened,
    partOf(control, 0, PREPARED_AT),
  );
  const mixPlan = compilePlan(session, lookup);
  if (mixPlan.endFrame === 0)
    throw new WavedeskError('There is nothing to export: the session is empty, with no audio in any clip.');
  const plan = stemsFolder === undefined ? mixPlan : withStems(mixPlan);
  const materials = spans.map((span) => materialOf(session, plan, span, names, options));
  const files = materials.flatMap(({ signals }) =>
    signals.flatMap(({ files }) => files.map(({ path }) => path)),
  );
  checkReplaceable(files, opened, options.overwrite);

  const results = await writeTogether(control, async (batch) => {
    if (path !== undefined && options.makeFolder) batch.makeFolder(dirname(path));
    if (stemsFolder !== undefined) batch.makeFolder(stemsFolder);
    const rendering = partOf(control, PREPARED_AT, 1);
    const results: ExportResult[] = [];
    for (const [index, material] of materials.entries())
      results.push(await deliver(batch, material, options, stepOf(rendering, index, materials.length)));
    checkUnchanged();
    return results;
  });
  control.onProgress?.(1);
  // Preparing and reading may both notice one fault, and name its file in different ways.
  const prefix = resolve(opened.folder) + sep;
  const later = results
    .flatMap(({ warnings }) => warnings)
    .filter((text) => !warnings.includes(text.replace(prefix, '')));
  return {
    files,
    warnings: [...new Set([...opened.warnings, ...warnings, ...stemWarnings(session, options), ...later])],
    reports: results.flatMap(({ reports }) => reports),
  };
}
