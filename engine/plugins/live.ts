import { setTimeout as sleep } from 'node:timers/promises';
import { placeKey, pluginKey, type PluginId } from '../effects/plugin/types.ts';
import type { EffectPlan, Plan } from '../graph/plan-types.ts';
import { LivePlugin } from './live-plugin.ts';
import type { PluginEvent, PluginStatus } from './live-types.ts';
import { asWire, placesIn, withPlugins, type Place } from './places.ts';
import { withAbsoluteFiles } from './prepare.ts';

const CLOSING_MS = 3000;

/** What a running plug-in cannot change. */
const buildOf = ({ plugin, effect }: Place): string =>
  `${pluginKey(plugin)} ${plugin.blockFrames} ${effect.channelCount}`;

/** Keeps a process running for each plug-in of the plan that is being played. */
export class LivePlugins {
  readonly #emit: (event: PluginEvent) => void;
  #plugins = new Map<string, LivePlugin>();
  readonly #closing = new Set<Promise<void>>();
  #sampleRate = 0;
  #isRolling = false;

  constructor(emit: (event: PluginEvent) => void) {
    this.#emit = emit;
  }

  /** By `placeKey`. */
  get statuses(): Record<string, PluginStatus> {
    return Object.fromEntries([...this.#plugins].map(([key, { status }]) => [key, status]));
  }

  at(strip: string, effect: string): LivePlugin | undefined {
    return this.#plugins.get(placeKey(strip, effect));
  }

  /** Any running instance of a plug-in. */
  anyOf(wanted: PluginId): LivePlugin | undefined {
    return [...this.#plugins.values()].find(
      ({ place, status }) => status.state === 'running' && pluginKey(place.plugin) === pluginKey(wanted),
    );
  }

  /** The plan as it can be played now. A plug-in that is not running yet passes its input on. */
  bind(plan: Plan, folder: string): Plan {
    const places = placesIn(plan);
    const old = this.#plugins;
    if (places.length + old.size === 0) return plan;
    const effects = new Map<string, EffectPlan>();
    this.#plugins = new Map();
    for (const given of places) {
      const place = { ...given, plugin: withAbsoluteFiles(given.plugin, folder) };
      const key = placeKey(place.strip, place.effect.id);
      let plugin = old.get(key);
      if (!plugin || buildOf(plugin.place) !== buildOf(place) || plan.sampleRate !== this.#sampleRate) {
        plugin = new LivePlugin(place, plan.sampleRate, this.#emit);
        plugin.setRolling(this.#isRolling);
      }
      this.#plugins.set(key, plugin);
      effects.set(key, plugin.follow(place));
    }
    this.#sampleRate = plan.sampleRate;
    for (const [key, plugin] of old) if (this.#plugins.get(key) !== plugin) this.#retire(plugin, false);
    return withPlugins(plan, (effect, strip) => effects.get(placeKey(strip, effect.id)) ?? asWire(effect));
  }

  setRolling(isRolling: boolean): void {
    this.#isRolling = isRolling;
    for (const plugin of [...this.#plugins.values()]) plugin.setRolling(isRolling);
  }

  /** Looks again for those that were not installed. */
  retryMissing(): void {
    for (const plugin of [...this.#plugins.values()]) if (plugin.status.state === 'missing') plugin.restart();
  }

  async whenLoaded(): Promise<void> {
    const isLoading = ({ status }: LivePlugin): boolean => status.state === 'loading';
    for (let plugin; (plugin = [...this.#plugins.values()].find(isLoading));) await plugin.loaded;
  }

  /** Each reports its last changes as it closes. One that has hung is not waited for. */
  async closeEditors(): Promise<void> {
    const open = [...this.#plugins.values()].filter(({ status }) => status.isEditorOpen);
    await Promise.race([
      Promise.allSettled(open.map((plugin) => plugin.showEditor(null))),
      sleep(CLOSING_MS, null, { ref: false }),
    ]);
  }

  /** Ends them all. Others may be started afterwards. */
  async clear(): Promise<void> {
    for (const plugin of this.#plugins.values()) this.#retire(plugin, true);
    this.#plugins = new Map();
    await Promise.all(this.#closing);
  }

  #retire(plugin: LivePlugin, isAtOnce: boolean): void {
    const closing = plugin.close(isAtOnce).finally(() => this.#closing.delete(closing));
    this.#closing.add(closing);
  }
}
