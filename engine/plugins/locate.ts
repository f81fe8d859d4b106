// From the id that a session holds to installed code, without waiting for a whole scan.
import { basename, extname } from 'node:path';
import { knowPlugin } from '../effects/plugin/known.ts';
import { pluginKey, type PluginDescription, type PluginId, type PluginRef } from '../effects/plugin/types.ts';
import { CacheEntry } from './cache.ts';
import { findUnits, type Unit } from './folders.ts';
import { describePlugin } from './inspect.ts';
import type { Found } from './protocol.ts';
import { cachedListing, listingOf, manifestOf } from './scanner.ts';
import { takingTurns } from './turns.ts';

export type Whereabouts =
  | { readonly state: 'installed'; readonly unit: Unit; readonly description: PluginDescription }
  | { readonly state: 'failed'; readonly reason: string }
  | { readonly state: 'missing' };

const inTurn = takingTurns();
/** Long enough for one job to ask many times, and short enough that the next finds what has been installed since. */
const MEMORY_MS = 5000;
const recent = new Map<string, Promise<Whereabouts>>();

const folded = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
const isSame = ({ format, id }: PluginId, found: Found): boolean =>
  format === 'vst3' ? folded(id) === folded(found.id) : id === found.id;

/** Units that have not been listed are run only until the plug-in is found, so the likely ones go first. */
function isLikely({ id, name = '' }: PluginRef, unit: Unit): boolean {
  if (unit.format === 'lv2') return manifestOf(unit).includes(id.slice(id.search(/[^/:#]*$/)));
  if (cachedListing(unit).read()) return true;
  return folded(id + name).includes(folded(basename(unit.path, extname(unit.path))));
}

async function describe(unit: Unit, listed: Found): Promise<Whereabouts> {
  const entry = new CacheEntry<PluginDescription>(unit, `description ${listed.id}`);
  const known = entry.read();
  if (known) return { state: 'installed', unit, description: known };
  const outcome = await describePlugin(unit, listed, {});
  if ('fault' in outcome) return { state: 'failed', reason: outcome.fault.message };
  entry.write(outcome.value);
  return { state: 'installed', unit, description: outcome.value };
}

async function search(plugin: PluginRef): Promise<Whereabouts> {
  const units = findUnits(plugin.format);
  const unlikely: Unit[] = [];
  let reason: string | undefined;
  const lookIn = async (unit: Unit): Promise<Whereabouts | undefined> => {
    const { plugins, problem } = await listingOf(unit, {});
    const listed = plugins.find((found) => isSame(plugin, found));
    // Without lilv no bundle can be listed, which is not to say that the plug-in is missing.
    const isOwn = unit.format === 'lv2' && manifestOf(unit).includes(`<${plugin.id}>`);
    if (isOwn) reason ??= problem;
    return listed && describe(unit, listed);
  };
  for (const unit of units) {
    const found = isLikely(plugin, unit) ? await lookIn(unit) : void unlikely.push(unit);
    if (found) return found;
  }
  // A manifest has to spell out at least the end of each id.
  for (const unit of plugin.format === 'lv2' ? [] : unlikely) {
    const found = await lookIn(unit);
    if (found) return found;
  }
  return reason === undefined ? { state: 'missing' } : { state: 'failed', reason };
}

/** Finds a plug-in, and makes its parameters known to this thread. */
export function locatePlugin(plugin: PluginRef): Promise<Whereabouts> {
  const key = pluginKey(plugin);
  const known = recent.get(key);
  if (known) return known;
  const sought = inTurn(() => search(plugin))
    .then((found) => {
      // Under the session's spelling of its id.
      if (found.state === 'installed') knowPlugin({ ...found.description, id: plugin.id });
      return found;
    })
    .finally(() => setTimeout(() => recent.get(key) === sought && recent.delete(key), MEMORY_MS).unref());
  recent.set(key, sought);
  return sought;
}

/** For when the user asks to look again. */
export function forgetWhereabouts(): void {
  recent.clear();
}
