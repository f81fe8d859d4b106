import { constants } from 'node:os';
import type { ParamValues } from '../effects/parameters.ts';
import type { PluginBinding, PluginSettings } from '../effects/plugin/types.ts';
import { WavedeskError, describeError } from '../errors.ts';
import type { EffectPlan } from '../graph/plan-types.ts';
import { areEqual } from '../session/diff.ts';
import { LOADING_SECONDS, MOST_LATENCY_FRAMES, PluginInstance, stateFields } from './instance.ts';
import type { PluginEvent, PluginStatus, Snapshot } from './live-types.ts';
import { locatePlugin } from './locate.ts';
import { asWire, missingText, type Place } from './places.ts';
import type { HostNews, Saved } from './protocol.ts';

/** A render thread waits this long for a process that has been stopped from outside. */
const PULSE_SECONDS = 4;
/** A removed effect fades out first. */
const LINGER_MS = 300;

let lastSerial = 0;

const keptOf = ({ state, files }: PluginSettings): PluginSettings => ({ state, files });

/** One effect's plug-in during playback. It outlives its process, and can start another. */
export class LivePlugin {
  status: PluginStatus = {
    state: 'loading',
    problem: null,
    latencyFrames: 0,
    isEditorOpen: false,
    resting: {},
    presets: [],
  };
  /** Resolves once it is running, missing or failed. */
  loaded: Promise<void>;
  place: Place;
  readonly #sampleRate: number;
  readonly #emit: (event: PluginEvent) => void;
  /** The one that is being started, or is running. */
  #instance: PluginInstance | null = null;
  /** The one that the render threads know. It stays after a fault, so that the latency does. */
  #bound: {
    readonly instance: PluginInstance;
    readonly binding: PluginBinding;
    readonly serial: number;
  } | null = null;
  /** A state that came from the plug-in, and so need not be loaded when the session has it. */
  #ownState: string | undefined;
  #isRolling = false;
  #hasBeenLate = false;
  #isClosed = false;

  constructor(place: Place, sampleRate: number, emit: (event: PluginEvent) => void) {
    this.place = place;
    this.#sampleRate = sampleRate;
    this.#emit = emit;
    this.loaded = this.#load();
  }

  /** The effect as it is to be played now. */
  follow(place: Place): EffectPlan {
    const isAnother = !areEqual(keptOf(place.plugin), keptOf(this.place.plugin));
    this.place = place;
    if (isAnother && this.status.state === 'running') void this.#loadState();
    const bound = this.#bound;
    return bound ? bound.instance.bind(place.effect, bound.binding, bound.serial) : asWire(place.effect);
  }

  /** A fall in latency leaves the room as it is until the transport stops, which saves a break in the sound. */
  setRolling(isRolling: boolean): void {
    this.#isRolling = isRolling;
    this.#fitRoom();
  }

  restart(): void {
    if (this.status.state === 'loading') return;
    this.#report({ state: 'loading', problem: null, isEditorOpen: false });
    this.loaded = this.#load();
  }

  async showEditor(title: string | null): Promise<void> {
    await this.#ask(title === null ? 'close its editor' : 'open its editor', ({ host }) =>
      title === null ? host.ask('hide', [], LOADING_SECONDS) : host.ask('show', [title], LOADING_SECONDS),
    );
    this.#report({ isEditorOpen: title !== null });
  }

  /** Its state and values now, or after it has loaded one of its own presets. */
  snapshot(preset?: string): Promise<Snapshot> {
    return this.#ask(preset === undefined ? 'give its state' : 'load that preset', async (instance) => {
      const [name, fields] = preset === undefined ? (['save', []] as const) : (['preset', [preset]] as const);
      return this.#snapshotOf(instance, await instance.host.ask(name, fields, LOADING_SECONDS));
    });
  }

  /** The plug-in's own words for some values, each empty if it has none. */
  textsOf(values: readonly { param: string; value: number }[]): Promise<readonly string[]> {
    return this.#ask('name a value', async (instance) => {
      const fields = values.flatMap(({ param, value }) => [instance.indexOf(param) >>> 0, value]);
      return (await instance.host.ask('toText', fields, LOADING_SECONDS)).texts;
    });
  }

  valueOf(param: string, text: string): Promise<number | null> {
    return this.#ask('read a value', async (instance) => {
      const { value } = await instance.host.ask(
        'fromText',
        [instance.indexOf(param) >>> 0, text],
        LOADING_SECONDS,
      );
      return value ?? null;
    });
  }

  async close(isAtOnce: boolean): Promise<void> {
    const instance = this.#instance;
    this.#isClosed = true;
    this.#instance = null;
    if (!isAtOnce) await new Promise((resolve) => setTimeout(resolve, LINGER_MS));
    await instance?.end();
  }

  async #load(): Promise<void> {
    void this.#instance?.end();
    this.#instance = null;
    let instance: PluginInstance | null = null;
    try {
      const found = await locatePlugin(this.place.plugin);
      // Knowing the plug-in may change its channels, and then another takes this one's place.
      if (!this.#isClosed) this.#emit({ type: 'changed' });
      if (this.#isClosed) return;
      if (found.state === 'missing') return this.#giveUp('missing', missingText(this.place));
      if (found.state === 'failed') throw new WavedeskError(found.reason);
      const { effect, plugin } = this.place;
      const launch = {
        ...found,
        settings: plugin,
        sampleRate: this.#sampleRate,
        channelCount: effect.channelCount,
        isLive: true,
      };
      instance = this.#instance = new PluginInstance(launch);
      await this.#start(instance);
      if (!areEqual(keptOf(plugin), keptOf(this.place.plugin))) await this.#loadState();
    } catch (error) {
      void instance?.end();
      if (!this.#isClosed && this.#instance === instance) this.#fail(describeError(error));
    }
  }

  async #start(instance: PluginInstance): Promise<void> {
    const { host } = instance;
    host.setPriority(constants.priority.PRIORITY_HIGH);
    await instance.open(this.place.effect.params);
    const { latencyFrames } = await instance.start(true);
    if (this.#instance !== instance) return instance.end();
    host.pulseLimitSeconds = PULSE_SECONDS;
    host.onNews = (news) => this.#instance === instance && this.#onNews(instance, news);
    void host.ended.then((reason) => this.#instance === instance && reason !== null && this.#fail(reason));
    this.#ownState = undefined;
    this.#bind(instance, latencyFrames);
    this.#report({ state: 'running', latencyFrames, resting: instance.resting, presets: instance.presets });
  }

  #bind(instance: PluginInstance, latencyFrames: number): void {
    const roomFrames = Math.min(latencyFrames, MOST_LATENCY_FRAMES);
    const binding = instance.bindingOf({ title: this.place.title, roomFrames, tailFrames: 0 });
    this.#bound = { instance, binding, serial: ++lastSerial };
  }

  #fitRoom(): void {
    const { state, latencyFrames } = this.status;
    if (!this.#bound || state !== 'running') return;
    const { instance, binding } = this.#bound;
    if (latencyFrames === binding.roomFrames || (latencyFrames < binding.roomFrames && this.#isRolling))
      return;
    this.#bind(instance, latencyFrames);
    this.#emit({ type: 'changed' });
  }

  async #loadState(): Promise<void> {
    const { plugin } = this.place;
    const isOwn = plugin.state !== undefined && plugin.state === this.#ownState;
    this.#ownState = undefined;
    const instance = this.#instance;
    if (isOwn || !instance) return;
    try {
      const { values } = await instance.host.ask('load', stateFields(plugin), LOADING_SECONDS);
      this.#report({ resting: (instance.resting = instance.valuesById(values)) });
    } catch (error) {
      // It would otherwise sound unlike the export.
      await instance.host.end(describeError(error));
    }
  }

  #snapshotOf(instance: PluginInstance, { state, files, values }: Saved): Snapshot {
    this.#ownState = state;
    return { state, files, params: instance.valuesById(values) };
  }

  #onNews(instance: PluginInstance, news: HostNews): void {
    const at = { strip: this.place.strip, effect: this.place.effect.id };
    if (news.type === 'latency') {
      this.#report({ latencyFrames: news.count });
      this.#fitRoom();
    } else if (news.type === 'late' && !this.#hasBeenLate) {
      this.#hasBeenLate = true;
      this.#emit({
        type: 'notice',
        text: `${this.place.title} could not keep up, and was passed over for a moment. An export waits for it.`,
      });
    } else if (news.type === 'moved') {
      const params: ParamValues = instance.valuesById({ length: 0, [news.param]: news.value });
      this.#emit({ type: 'moved', ...at, params });
    } else if (news.type === 'settled') {
      this.#emit({
        type: 'settled',
        ...at,
        hasNewValues: news.hasNewValues,
        snapshot: this.#snapshotOf(instance, news),
      });
    } else if (news.type === 'closed') {
      this.#report({ isEditorOpen: false });
    }
  }

  async #ask<Result>(action: string, work: (instance: PluginInstance) => Promise<Result>): Promise<Result> {
    await this.loaded;
    try {
      if (!this.#instance || this.status.state !== 'running') throw new WavedeskError('it is not running');
      return await work(this.#instance);
    } catch (cause) {
      throw new WavedeskError(`${this.place.title} cannot ${action}, because ${describeError(cause)}.`, {
        cause,
      });
    }
  }

  #fail(reason: string): void {
    this.#giveUp('failed', `${this.place.title} is bypassed, because ${reason}.`);
  }

  #giveUp(state: 'missing' | 'failed', problem: string): void {
    this.#instance = null;
    this.#report({ state, problem, isEditorOpen: false });
    this.#emit({ type: 'notice', text: problem });
  }

  #report(changes: Partial<PluginStatus>): void {
    this.status = { ...this.status, ...changes };
    if (!this.#isClosed) this.#emit({ type: 'changed' });
  }
}
