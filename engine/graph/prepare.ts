import { everyEffect } from '../effects/nesting.ts';
import { definitionOf } from '../effects/registry.ts';
import type { InstrumentContext } from '../instruments/definition.ts';
import { withScratchMemory } from '../kernels/memory.ts';
import type { OpenSource } from './clip-player.ts';
import type { EffectPlan, StripPlan } from './plan-types.ts';

/** Other threads then receive it without copying, which the audio thread has no time for. */
function sharedCopy(values: Float32Array): Float32Array {
  const copy = new Float32Array(new SharedArrayBuffer(values.byteLength));
  copy.set(values);
  return copy;
}

/** One effect's slow set-up, in shared memory. */
export function prepareEffect(
  effect: EffectPlan,
  sampleRate: number,
  openSource: OpenSource,
): Float32Array[] {
  const definition = definitionOf(effect);
  const readAudio = (file: string, maxFrames: number): Float32Array[] => {
    const source = effect.files[file];
    const channels = Array.from(
      { length: source.channelCount },
      () => new Float32Array(Math.min(source.frames, maxFrames)),
    );
    openSource(source).readAt(0, channels, 0, channels[0].length);
    return channels;
  };
  const values = usableParams(effect);
  const { channelCount, files, zones } = effect;
  const context: InstrumentContext = { sampleRate, channelCount, readAudio, files, zones };
  return withScratchMemory(() => (definition.prepare?.(values, context) ?? []).map(sharedCopy));
}

/** An effect's values, with a file that is not ready counted as none. */
export function usableParams(effect: EffectPlan): EffectPlan['params'] {
  const { params, files } = effect;
  const specs = definitionOf(effect).params;
  const unready = Object.keys(specs).filter(
    (name) => specs[name].kind === 'file' && !Object.hasOwn(files, String(params[name])),
  );
  return unready.length === 0
    ? params
    : { ...params, ...Object.fromEntries(unready.map((name) => [name, ''])) };
}

/** Does the slow set-up of the effects that need one. Never call it on the audio thread. */
export function prepareEffects(
  strips: readonly StripPlan[],
  sampleRate: number,
  openSource: OpenSource,
): Map<string, Float32Array[]> {
  const prepared = new Map<string, Float32Array[]>();
  for (const effect of strips.flatMap(({ effects }) => everyEffect(effects))) {
    if (!definitionOf(effect).prepare || prepared.has(effect.shape)) continue;
    prepared.set(effect.shape, prepareEffect(effect, sampleRate, openSource));
  }
  return prepared;
}
