// What instruments play: a file at its own rate, or one preset of a SoundFont.
import { statSync } from 'node:fs';
import { WavedeskError } from '../errors.ts';
import { FileSource } from '../formats/io/source.ts';
import { openAudio } from '../formats/open.ts';
import { FontFile } from '../formats/soundfont/font-file.ts';
import { readSample } from '../formats/soundfont/samples.ts';
import type { AudioInfo } from '../formats/types.ts';
import type { SampleFacts } from '../instruments/sampler/zones.ts';
import { packPreset } from '../instruments/soundfont/packed.ts';
import {
  DRUM_BANK,
  findPreset,
  type PresetName,
  type PresetNumber,
} from '../instruments/soundfont/presets.ts';
import { flatZonesOf, type FlatZone } from '../instruments/soundfont/regions.ts';
import type { SourceUse } from '../session/sources.ts';
import { allocateBlock, pour, withMemoryScope, type BlockSink } from './blocks.ts';
import { CacheEntry } from './cache.ts';
import { writeCopy } from './copy.ts';
import { checkpoint, type JobControl } from './job-control.ts';
import { inspectPcm, pathOfSource, type PreparedSource, type SourceHome } from './playable.ts';
import { sealFile } from './seal.ts';
import { isRewritten } from './stamp.ts';

/** A packed preset is kept as a sound, so that it is cached and read as all sources are. Its rate means nothing. */
const PACKED_SHAPE = { sampleRate: 48_000, channelCount: 1 };
const MOST_REGIONS = 16_384;
/** 1 GB. */
const MOST_PRESET_FRAMES = 2 ** 28;

export function factsOf({ sampleRate, sampler, loops: [loop] }: AudioInfo): SampleFacts {
  return {
    sampleRate,
    ...(sampler && { rootKey: sampler.rootKey, cents: sampler.cents }),
    ...(loop && { loop: { start: loop.startFrame, end: loop.endFrame, direction: loop.direction } }),
  };
}

interface Copying {
  readonly path: string;
  readonly entry: CacheEntry;
  readonly control: JobControl;
}

/** The cached copy, which `fill` writes if there is none. It answers with what is wrong with the file. */
async function cached(
  { path, entry, control }: Copying,
  shape: typeof PACKED_SHAPE,
  fill: (sink: BlockSink) => Promise<readonly string[]>,
): Promise<PreparedSource> {
  const found = await entry.find('wav', 'checksum', control);
  const copy = found && inspectPcm(found.path, shape.sampleRate, entry.stamp);
  if (copy) return { ...copy, ...found };
  const made = { path: entry.place('wav'), stamp: entry.stamp, channelCount: shape.channelCount };
  let warnings: readonly string[] = [];
  const frames = await writeCopy(made.path, shape, async (sink) => (warnings = await fill(sink)));
  if (isRewritten(path, entry.stamp)) throw new WavedeskError('it was changed while it was being read');
  await sealFile(made.path, warnings, control);
  return { ...made, frames, warnings };
}

async function prepareSample(copying: Copying): Promise<PreparedSource> {
  const reader = await openAudio(copying.path);
  try {
    const { sampleRate, channelCount } = reader.info;
    const fill = (sink: BlockSink): Promise<readonly string[]> =>
      withMemoryScope(async (scope) => {
        const block = scope.run(() => allocateBlock(channelCount));
        await pour(reader, block, sink, copying.control);
        return reader.warnings;
      });
    const source =
      inspectPcm(copying.path, sampleRate) ?? (await cached(copying, { sampleRate, channelCount }, fill));
    return { ...source, sample: factsOf(reader.info) };
  } finally {
    reader.close();
  }
}

function describeStandIn({ bank, program }: PresetNumber, { name }: PresetName): string {
  const wanted = bank === DRUM_BANK ? `drum kit ${program}` : `program ${program} in bank ${bank}`;
  return `It has no ${wanted}, so "${name}" plays.`;
}

async function writePreset(
  font: FontFile,
  index: number,
  sink: BlockSink,
  control: JobControl,
): Promise<void> {
  const refusal = (excess: string): WavedeskError =>
    new WavedeskError(`its preset "${font.presets[index].name}" has more than ${excess}`);
  const zones: FlatZone[] = [];
  for (const zone of flatZonesOf(font.zonesOfPreset(index), (number) => font.zonesOfInstrument(number))) {
    if (zones.push(zone) > MOST_REGIONS) throw refusal(`${MOST_REGIONS} zones`);
  }
  let [frames, pieces] = [0, 0];
  for await (const piece of packPreset(zones, (sample) => readSample(font, sample))) {
    if ((frames += piece.length) > MOST_PRESET_FRAMES) throw refusal('1 GB of samples');
    sink.write([piece], piece.length);
    await checkpoint(control, pieces++ / (3 * zones.length + 1));
  }
}

async function preparePreset(copying: Copying, wanted: PresetNumber): Promise<PreparedSource> {
  if (!statSync(copying.path).isFile()) throw new WavedeskError('it is not a file');
  const file = FileSource.open(copying.path);
  try {
    const font = new FontFile(file);
    const { presets } = font;
    const preset = findPreset(presets, wanted);
    const isExact = preset.bank === wanted.bank && preset.program === wanted.program;
    const source = await cached(copying, PACKED_SHAPE, async (sink) => {
      await writePreset(font, presets.indexOf(preset), sink, copying.control);
      return isExact ? [] : [describeStandIn(wanted, preset)];
    });
    return { ...source, presets };
  } finally {
    file.close();
  }
}

export function prepareSampled(
  home: SourceHome,
  source: SourceUse,
  control: JobControl,
): Promise<PreparedSource> {
  const { sampled } = source;
  const entry = new CacheEntry(home.folder, source, home.sampleRate);
  const copying = { path: pathOfSource(home.folder, source), entry, control };
  return typeof sampled === 'object' ? preparePreset(copying, sampled) : prepareSample(copying);
}
