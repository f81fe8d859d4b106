import { sessionValueOf } from '../effects/plugin/params.ts';
import type { ParamValue, ParamValues } from '../effects/parameters.ts';
import { DEFAULT_PLUGIN_BLOCK } from '../effects/plugin/types.ts';
import type { PluginBinding, PluginDescription, PluginSettings } from '../effects/plugin/types.ts';
import type { EffectPlan } from '../graph/plan-types.ts';
import { openChannel, type Channel } from './channel.ts';
import type { Unit } from './folders.ts';
import { HostProcess } from './host-process.ts';
import type { Field, Opened, Replies } from './protocol.ts';

/** A sampler may read gigabytes as it loads its state. */
export const LOADING_SECONDS = 120;
/** For a command that should take no time, and for each step of a probe. */
export const ANSWER_SECONDS = 10;
export const MOST_LATENCY_FRAMES = 1 << 21;

export interface Launch {
  readonly unit: Unit;
  readonly description: PluginDescription;
  /** Its files have absolute paths. */
  readonly settings: PluginSettings;
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly isLive: boolean;
}

export function stateFields({ state = '', files = {} }: PluginSettings): Field[] {
  return [Object.keys(files).length, ...Object.entries(files).flat(), Buffer.from(state, 'base64')];
}

const isUsable = (value: ParamValue | undefined): value is number | boolean =>
  typeof value === 'number' || typeof value === 'boolean';

/** One plug-in in its process, from loading to its end. Its methods reject with a PluginFault. */
export class PluginInstance {
  readonly host = new HostProcess();
  readonly launch: Launch;
  readonly blockFrames: number;
  /** What its state gives each parameter. It holds wherever the session says nothing. */
  resting: ParamValues = {};
  #opened: Opened | undefined;
  #paramIndices: number[] = [];
  #channel: Channel | undefined;
  #ending: Promise<void> | undefined;

  constructor(launch: Launch) {
    this.launch = launch;
    this.blockFrames = launch.settings.blockFrames ?? DEFAULT_PLUGIN_BLOCK;
  }

  get presets(): Opened['presets'] {
    return this.#opened?.presets ?? [];
  }

  /** Loads it with its state, and then with `params`. */
  async open(params: ParamValues): Promise<void> {
    const { unit, description, settings, sampleRate, channelCount, isLive } = this.launch;
    const setup = [
      unit.format,
      unit.code,
      description.id,
      sampleRate,
      this.blockFrames,
      Number(isLive),
      channelCount,
    ];
    const limitSeconds = settings.state ? LOADING_SECONDS : 3 * ANSWER_SECONDS;
    const opened = (this.#opened = await this.host.ask(
      'open',
      [...setup, ...stateFields(settings)],
      limitSeconds,
    ));
    const indices = new Map(opened.params.map(({ id }, index) => [id, index]));
    this.#paramIndices = description.params.map(({ id }) => indices.get(id) ?? -1);
    this.resting = this.valuesById(opened.values);
    const given = Object.entries(params).flatMap(([id, value]) =>
      indices.has(id) && isUsable(value) ? [indices.get(id) ?? 0, Number(value)] : [],
    );
    await this.host.ask('set', given, ANSWER_SECONDS);
  }

  /** From here on it takes audio. Priming runs it for one silent block first. */
  async start(isPrimed: boolean): Promise<Replies['start']> {
    let started = { latencyFrames: 0 };
    this.#channel = await openChannel(
      async (address) =>
        (started = await this.host.ask('start', [Number(isPrimed), address], ANSWER_SECONDS)),
    );
    void this.host.ended.then(() => this.end());
    return started;
  }

  /** The host's number for a parameter, or -1. */
  indexOf(id: string): number {
    return this.#opened?.params.findIndex((param) => param.id === id) ?? -1;
  }

  /** The host's values as a session holds them. */
  valuesById(values: ArrayLike<number | undefined>): ParamValues {
    const entries = this.launch.description.params.flatMap((param, index) => {
      const value = values[this.#paramIndices[index]];
      return value === undefined ? [] : [[param.id, sessionValueOf(param, value)]];
    });
    return Object.fromEntries(entries) as ParamValues;
  }

  bindingOf(own: Pick<PluginBinding, 'title' | 'roomFrames' | 'tailFrames'>): PluginBinding {
    if (!this.#channel) throw new Error('The plug-in has not been started.');
    const { description, isLive } = this.launch;
    const link = this.#channel.link.memory;
    return {
      ...own,
      description,
      link,
      paramIndices: this.#paramIndices,
      blockFrames: this.blockFrames,
      isExport: !isLive,
    };
  }

  /** The effect as a render thread runs it: with a value for every parameter, and without the state. */
  bind(effect: EffectPlan, binding: PluginBinding, serial: number): EffectPlan {
    const params: Record<string, ParamValue> = {};
    for (const { id, default: initial } of this.launch.description.params) {
      const given = effect.params[id];
      params[id] = isUsable(given) ? given : (this.resting[id] ?? initial);
    }
    const automation = Object.fromEntries(
      Object.entries(effect.automation).filter(([id]) => Object.hasOwn(params, id)),
    );
    return { ...effect, plugin: undefined, shape: `${effect.shape} ${serial}`, params, automation, binding };
  }

  async end(): Promise<void> {
    await this.host.end();
    if (this.#channel) await (this.#ending ??= this.#channel.close());
  }
}
