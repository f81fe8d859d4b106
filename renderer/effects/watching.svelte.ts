import { untrack } from 'svelte';
import { everyEffect } from '../../engine/effects/nesting.ts';
import type { ProbePoint, Watch } from '../../engine/graph/plan-types.ts';
import type { ProbeReading } from '../../engine/realtime/types.ts';
import { runningChainId } from '../../engine/session/clip-chains.ts';
import { MAX_PROBES } from '../../engine/session/meters.ts';
import type { Strip } from '../../engine/session/types.ts';
import { host } from '../host/host.svelte.ts';

interface Tap {
  readonly point: ProbePoint;
  readonly listener: (reading: ProbeReading) => void;
}

export function isSamePoint(one: ProbePoint | null, other: ProbePoint): boolean {
  return one?.strip === other.strip && one.effect === other.effect && one.stage === other.stage;
}

/** What the rack asks the engine to measure, and what it plays in place of the true mix. */
class Watching {
  /** The id of the strip whose effects are measured. */
  strip = $state<string | null>(null);
  probe = $state.raw<ProbePoint | null>(null);
  isListening = $state(false);
  /** The id of the effect that is heard bypassed at equal loudness. */
  compared = $state<string | null>(null);
  #taps = $state.raw<readonly Tap[]>([]);

  /** Calls `listener` with each reading of a point, until the result is called. Urgent taps win when probes run out. */
  tap(point: ProbePoint, listener: Tap['listener'], isUrgent = false): () => void {
    const tap = { point, listener };
    this.#taps = untrack(() => (isUrgent ? [tap, ...this.#taps] : [...this.#taps, tap]));
    return () => (this.#taps = untrack(() => this.#taps.filter((other) => other !== tap)));
  }

  closeProbe(): void {
    this.probe = null;
    this.isListening = false;
  }

  hearTheMix(): void {
    this.isListening = false;
    this.compared = null;
  }

  stopAuditioning(): void {
    this.closeProbe();
    this.hearTheMix();
  }

  /** Keeps the engine told for as long as the calling component lives, and then puts everything back. */
  follow(strip: () => Strip | undefined): void {
    const stripId = $derived(strip()?.id ?? null);
    const watch = $derived(this.#watchOf(stripId));
    const signature = $derived(
      JSON.stringify(watch, (key, value: unknown) =>
        key === 'strip' && typeof value === 'string' && host.session
          ? runningChainId(host.session, value)
          : value,
      ),
    );

    $effect.pre(() => {
      const effects = everyEffect(strip()?.effects ?? []);
      const probed = this.probe?.effect;
      if (probed && !effects.some(({ id }) => id === probed)) this.closeProbe();
      if (!effects.some(({ id, bypass }) => id === this.compared && !bypass)) this.compared = null;
    });
    $effect.pre(() => {
      this.strip = stripId;
      if (stripId === null) return;
      return () => this.stopAuditioning();
    });
    $effect(() => void host.send('watch', JSON.parse(signature) as Watch));
    $effect(() => () => void host.send('watch', { strip: null, probes: [], listen: null, compare: null }));
    $effect(() =>
      host.onFrame(({ probes }) => {
        for (const { point, listener } of this.#taps) {
          const reading = probes[watch.probes.findIndex((other) => isSamePoint(other, point))];
          if (reading) listener(reading);
        }
      }),
    );
  }

  #watchOf(strip: string | null): Watch {
    const points = this.#taps.map(({ point }) => point).filter((point) => point.strip === strip);
    const distinct = points.filter(
      (point, index) => points.findIndex((other) => isSamePoint(other, point)) === index,
    );
    return {
      strip,
      probes: distinct.slice(0, MAX_PROBES),
      listen: this.isListening ? this.probe : null,
      compare: strip === null || this.compared === null ? null : { strip, effect: this.compared },
    };
  }
}

export const watching = new Watching();
