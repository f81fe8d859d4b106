// Finds every installed plug-in, and tries each once in a process of its own.
import { readFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { PLUGIN_FORMATS, pluginKey } from '../effects/plugin/types.ts';
import type { ScannedPlugin } from '../effects/plugin/types.ts';
import { CacheEntry } from './cache.ts';
import { findUnits, type Unit } from './folders.ts';
import { describePlugin, listUnit, type Inspection } from './inspect.ts';
import type { Found } from './protocol.ts';
import { takingTurns } from './turns.ts';

export interface ScanOptions extends Inspection {
  onProgress?(fraction: number): void;
}

export interface Listing {
  readonly plugins: readonly Found[];
  readonly problem?: string;
}

const asSentence = (reason: string): string => `${reason[0].toUpperCase()}${reason.slice(1)}.`;

/** Empty if it cannot be read, which the host will then report. */
export function manifestOf({ path }: Unit): string {
  try {
    return readFileSync(join(path, 'manifest.ttl'), 'utf8');
  } catch {
    return '';
  }
}

export const cachedListing = (unit: Unit): CacheEntry<Listing> => new CacheEntry(unit, 'listing');

/** A crash or a hang is remembered. A refusal is quick, and a library may have been installed since. */
export async function listingOf(unit: Unit, options: Inspection): Promise<Listing> {
  // Many bundles hold only presets or a specification.
  if (unit.format === 'lv2' && /^(?![^]*Plugin)[^]*(Specification|Ontology|Preset)/.test(manifestOf(unit)))
    return { plugins: [] };
  const entry = cachedListing(unit);
  const known = entry.read();
  if (known) return known;
  const outcome = await listUnit(unit, options);
  const isEmpty = outcome.found.length === 0;
  const problem =
    'fault' in outcome ? outcome.fault.message : isEmpty ? 'no plug-in can be read from it' : undefined;
  const listing = { plugins: outcome.found, problem };
  if (!('fault' in outcome && outcome.fault.isRefusal)) entry.write(listing);
  return listing;
}

async function tryPlugin(
  unit: Unit,
  listed: Found,
  options: Inspection,
): Promise<[ScannedPlugin, isLasting: boolean]> {
  const { format, path } = unit;
  const outcome = await describePlugin(unit, listed, options);
  if ('fault' in outcome) {
    const name = outcome.found[0]?.name || listed.name || listed.id;
    return [
      { format, id: listed.id, name, error: asSentence(outcome.fault.message), path },
      !outcome.fault.isRefusal,
    ];
  }
  const { id, name, vendor, category, isInstrument } = outcome.value;
  return [{ format, id, name, vendor, category, isInstrument, path }, true];
}

/** In order of name. Only what has changed since the last scan is tried. */
export async function scanPlugins({ onProgress, ...options }: ScanOptions = {}): Promise<ScannedPlugin[]> {
  const inTurn = takingTurns(options.isBackground ? 1 : undefined);
  const units = PLUGIN_FORMATS.flatMap(findUnits);
  // The first fifth is for listing, after which the count of plug-ins is known.
  let progress = 0;
  const advancing = async <Result>(share: number, work: () => Promise<Result>): Promise<Result> => {
    const result = await inTurn(work);
    onProgress?.(Math.min(1, (progress += share)));
    return result;
  };
  const listings = await Promise.all(
    units.map((unit) => advancing(0.2 / units.length, () => listingOf(unit, options))),
  );
  const count = listings.reduce((sum, { plugins }) => sum + plugins.length, 0);
  const taken = new Set<string>();
  const scanUnit = async (unit: Unit, index: number): Promise<ScannedPlugin[]> => {
    const { format, path } = unit;
    const { plugins, problem } = listings[index];
    if (problem !== undefined)
      return [{ format, name: basename(path, extname(path)), error: asSentence(problem), path }];
    const own = plugins.filter(({ id }) => taken.size < taken.add(pluginKey({ format, id })).size);
    const entry = new CacheEntry<ScannedPlugin[]>(unit, 'trials');
    const lasting = entry.read() ?? [];
    const scanPlugin = async (listed: Found): Promise<ScannedPlugin> => {
      const known = lasting.find(({ id }) => id === listed.id);
      if (known) return known;
      const [result, isLasting] = await tryPlugin(unit, listed, options);
      if (isLasting) entry.write((lasting.push(result), lasting));
      return result;
    };
    return Promise.all(own.map((listed) => advancing(0.8 / count, () => scanPlugin(listed))));
  };
  const all = (await Promise.all(units.map(scanUnit))).flat();
  return all.sort((first, second) => first.name.localeCompare(second.name, 'en'));
}
