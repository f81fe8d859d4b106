import { setTimeout as sleep } from 'node:timers/promises';
import type { ParamValues } from '../../engine/effects/parameters.ts';
import { knownPlugin } from '../../engine/effects/plugin/known.ts';
import { placeKey, pluginKey } from '../../engine/effects/plugin/types.ts';
import { WavedeskError, describeError } from '../../engine/errors.ts';
import type { Plan } from '../../engine/graph/plan-types.ts';
import type { LivePlugin } from '../../engine/plugins/live-plugin.ts';
import type { PluginEvent, Snapshot } from '../../engine/plugins/live-types.ts';
import { LivePlugins } from '../../engine/plugins/live.ts';
import { forgetWhereabouts, locatePlugin } from '../../engine/plugins/locate.ts';
import { settingProblems } from '../../engine/plugins/prepare.ts';
import { runningChainId } from '../../engine/session/clip-chains.ts';
import { pluginsOf, type PluginUse } from '../../engine/session/plugins.ts';
import type { Desk } from './desk.ts';
import type { Document } from './document.ts';
import { editWithFiles } from './effect-files.ts';
import type { EffectRef, PluginState } from './plugin-api.ts';
import { gestureOf, previewOf, stateEditOf } from './plugin-moves.ts';
import { PluginScan } from './plugin-scan.ts';

/** A start waits no longer than this for plug-ins to load. Those that are slower join in when they can. */
const PATIENCE_MS = 5000;

export const NO_PLUGINS: PluginState = {
  installedPlugins: [],
  pluginScan: { progress: null, problem: null },
  pluginDescriptions: [],
  pluginStatuses: {},
};

/** Keeps the open session's plug-ins running, and the session and the windows told of what they do. */
export class PluginDesk {
  readonly live = new LivePlugins((event) => this.#onEvent(event));
  readonly #desk: Desk;
  readonly #scan: PluginScan;
  /** Each editor's gesture so far, by `placeKey`. */
  readonly #gestures = new Map<string, ParamValues>();
  readonly #sought = new Set<string>();
  #problems: readonly string[] = [];
  #checked: unknown;
  /** Changes are kept in the order in which they came, though some wait for files to be copied. */
  #keeping: Promise<void> = Promise.resolve();

  constructor(desk: Desk) {
    this.#desk = desk;
    this.#scan = new PluginScan(desk.publisher);
  }

  /** Follows a change of the session, and gives the plan as it can be played. */
  bind(document: Document, plan: Plan): Plan {
    const bound = this.live.bind(plan, document.store.folder);
    const plugins = new Map(pluginsOf(document.shown).map(({ plugin }) => [pluginKey(plugin), plugin]));
    for (const [key, plugin] of plugins) {
      if (this.#sought.has(key)) continue;
      this.#sought.add(key);
      // Those of frozen strips do not run, but their controls are shown.
      locatePlugin(plugin).then(
        () => this.#desk.document?.refresh(),
        () => undefined,
      );
    }
    const pluginDescriptions = [...plugins.values()].flatMap((plugin) => knownPlugin(plugin) ?? []);
    this.#desk.publisher.update({ pluginDescriptions, pluginStatuses: this.live.statuses });
    if (this.#checked !== document.committed) this.#tellOfProblems(document);
    return bound;
  }

  async whenPlayable(): Promise<void> {
    await Promise.race([this.live.whenLoaded(), sleep(PATIENCE_MS, null, { ref: false })]);
  }

  at({ strip, effect }: EffectRef): LivePlugin {
    const plugin = this.live.at(runningChainId(this.#desk.requireDocument().shown, strip), effect);
    if (!plugin) throw new WavedeskError('That plug-in is not running. Unfreeze its strip, or switch it on.');
    return plugin;
  }

  async scan(isAnew: boolean): Promise<void> {
    await this.#scan.start(isAnew);
    forgetWhereabouts();
    this.#sought.clear();
    this.live.retryMissing();
    this.#desk.document?.refresh();
  }

  async loadPreset(ref: EffectRef, preset: string): Promise<void> {
    const plugin = this.at(ref);
    const snapshot = await plugin.snapshot(preset);
    const use = this.#useAt({ ...ref, strip: plugin.place.strip });
    if (!use) return;
    const name =
      plugin.status.presets.find(({ id }) => id === preset)?.name.slice(0, 200) || 'without a name';
    const edit = stateEditOf(use, snapshot, true);
    await editWithFiles(this.#desk, {
      ...edit,
      strip: ref.strip,
      params: { ...use.slot.params, ...edit.params },
      preset: name,
    });
  }

  /** What has been done in an editor that is still open is kept first. */
  async leaveSession(): Promise<void> {
    await this.live.closeEditors();
    await this.#keeping;
  }

  forgetSession(): Promise<void> {
    this.#desk.publisher.update({ pluginDescriptions: [], pluginStatuses: {} });
    this.#gestures.clear();
    this.#sought.clear();
    this.#problems = [];
    return this.live.clear();
  }

  async close(): Promise<void> {
    await Promise.all([this.#scan.stop(), this.live.clear()]);
  }

  #useAt({ strip, effect }: EffectRef): PluginUse | undefined {
    const session = this.#desk.document?.committed;
    return session && pluginsOf(session).find((use) => use.strip.id === strip && use.slot.id === effect);
  }

  #tellOfProblems({ committed, store }: Document): void {
    const problems = settingProblems(committed, store.folder);
    for (const text of problems)
      if (!this.#problems.includes(text)) this.#desk.publisher.notify({ level: 'warning', text });
    [this.#problems, this.#checked] = [problems, committed];
  }

  #onEvent(event: PluginEvent): void {
    const { document, publisher } = this.#desk;
    if (event.type === 'notice') return publisher.notify({ level: 'warning', text: event.text });
    if (event.type === 'changed') {
      this.#checked = undefined;
      // A gesture whose plug-in has died will never end by itself.
      for (const key of this.#gestures.keys()) {
        const [strip, effect] = JSON.parse(key) as string[];
        if (this.live.at(strip, effect)?.status.state !== 'running')
          this.#keep({ strip, effect }, null, false);
      }
      return document?.refresh();
    }
    if (event.type === 'settled') return this.#keep(event, event.snapshot, event.hasNewValues);
    const key = placeKey(event.strip, event.effect);
    const moved = { ...this.#gestures.get(key), ...event.params };
    const use = this.#useAt(event);
    this.#gestures.set(key, moved);
    if (use) document?.preview(previewOf(document.committed, use, moved));
  }

  #keep(ref: EffectRef, snapshot: Snapshot | null, hasNewValues: boolean): void {
    const key = placeKey(ref.strip, ref.effect);
    const moved = this.#gestures.get(key) ?? {};
    const tell = (error: unknown): null => (
      this.#desk.publisher.notify({ level: 'error', text: describeError(error) }),
      null
    );
    const keep = async (): Promise<void> => {
      const use = this.#useAt(ref);
      if (!use) return;
      const state = await Promise.resolve()
        .then(() => snapshot && stateEditOf(use, snapshot, hasNewValues))
        .catch(tell);
      const edit = gestureOf(this.#desk.requireDocument().committed, use, moved, state);
      if (edit) await editWithFiles(this.#desk, edit);
    };
    this.#gestures.delete(key);
    this.#keeping = this.#keeping.then(keep).catch((error: unknown) => void tell(error));
  }
}
