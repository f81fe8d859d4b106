// The plug-ins of one export. Each starts afresh from the session's state, so that every export is the same.
import { setTimeout as sleep } from 'node:timers/promises';
import { placeKey } from '../effects/plugin/types.ts';
import { WavedeskError } from '../errors.ts';
import type { EffectPlan, Plan } from '../graph/plan-types.ts';
import { throwIfCancelled, type JobControl } from '../sources/job-control.ts';
import { PluginFault } from './host-process.ts';
import { MOST_LATENCY_FRAMES, PluginInstance } from './instance.ts';
import { locatePlugin } from './locate.ts';
import { asWire, missingText, placesIn, withPlugins, type Place } from './places.ts';
import { probePlugin } from './probe.ts';
import { takingTurns } from './turns.ts';

/** How far a plug-in's latency may rise above what its probe found. Room costs only a few frames more to render. */
const HEADROOM_FRAMES = { still: 8192, moving: 65_536 };
/** A broken pipe is noticed a little before the end of its process is. */
const NEWS_MS = 3000;

const failureOf = ({ title }: Place, reason: string): WavedeskError =>
  new WavedeskError(`${title} failed, because ${reason}. Bypass or remove it to go on without it.`);

export class RenderingPlugins {
  /** One for each plug-in that is missing. */
  readonly missing: string[] = [];
  readonly #running: { readonly place: Place; readonly instance: PluginInstance }[] = [];
  #isEnded = false;

  /** Starts every plug-in that is heard, and gives the plan that runs them. Call `end` even if it rejects. */
  async start(plan: Plan, endFrame: number, control: JobControl): Promise<Plan> {
    const inTurn = takingTurns();
    const bound = await Promise.all(
      placesIn(plan)
        .filter(({ effect }) => !effect.bypass)
        .map(async (place) => {
          const effect = await inTurn(
            async () => (throwIfCancelled(control), this.#startOne(place, plan, endFrame)),
          ).catch((error: unknown) => {
            throw error instanceof PluginFault ? failureOf(place, error.message) : error;
          });
          return [placeKey(place.strip, place.effect.id), effect] as const;
        }),
    );
    const effects = new Map(bound);
    return withPlugins(plan, (effect, strip) => effects.get(placeKey(strip, effect.id)) ?? asWire(effect));
  }

  /** What to throw in place of an error in rendering: the plug-in's own fault, if one was the cause. */
  async explain(error: unknown): Promise<unknown> {
    const message = error instanceof Error ? error.message : '';
    const suspects = this.#running.filter(({ place }) => message === `${place.title} has stopped.`);
    if (suspects.length === 0) return error;
    const faults = suspects.map(async ({ place, instance }) =>
      failureOf(place, (await instance.host.ended) ?? 'it was closed'),
    );
    return Promise.race([...faults, sleep(NEWS_MS, error, { ref: false })]);
  }

  async end(): Promise<void> {
    this.#isEnded = true;
    await Promise.all(this.#running.map(({ instance }) => instance.end()));
  }

  async #startOne(place: Place, plan: Plan, endFrame: number): Promise<EffectPlan> {
    const { effect, plugin, title } = place;
    const found = await locatePlugin(plugin);
    if (found.state === 'failed') throw new PluginFault(found.reason);
    if (found.state === 'missing') this.missing.push(missingText(place));
    if (found.state === 'missing' || this.#isEnded) return asWire(effect);
    const { unit, description } = found;
    const launch = {
      unit,
      description,
      settings: plugin,
      sampleRate: plan.sampleRate,
      channelCount: effect.channelCount,
      isLive: false,
    };
    const { latencyFrames, tailFrames, needsPriming } = await probePlugin(launch, effect, plan, endFrame);
    if (latencyFrames > MOST_LATENCY_FRAMES)
      throw new PluginFault(`it states a latency of ${latencyFrames} frames`);
    if (this.#isEnded) return asWire(effect);
    const instance = new PluginInstance(launch);
    this.#running.push({ place, instance });
    await instance.open(effect.params);
    await instance.start(needsPriming);
    const isMoving = Object.keys(effect.automation).length > 0;
    const roomFrames = latencyFrames + HEADROOM_FRAMES[isMoving ? 'moving' : 'still'];
    return instance.bind(effect, instance.bindingOf({ title, roomFrames, tailFrames }), this.#running.length);
  }
}
