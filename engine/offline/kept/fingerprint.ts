// Names a strip's signal after its effects by all that decides its samples. A field of the plan counts unless it is left
// out here, so a new one is safe.
import { createHash, type Hash } from 'node:crypto';
import { everyEffect } from '../../effects/nesting.ts';
import type { FeedPlan, Plan, StripPlan } from '../../graph/plan-types.ts';
import { NO_FADER, suppliersOf } from '../../graph/variants.ts';

/** A digest of the engine's source, which the build fills in. */
declare const ENGINE_DIGEST: string | undefined;

/** Another V8 may round a sine differently. */
const ENGINE = [
  typeof ENGINE_DIGEST === 'undefined' ? 'source' : ENGINE_DIGEST,
  process.versions.v8,
  process.arch,
];
const NOT_HEARD = { meterIndex: 0, isOutput: false, deviceOutputs: [], idleInputs: [] };
const AFTER_EFFECTS = { ...NO_FADER, outputChannelCount: 0, outputSpeakerMask: 0 };

export interface Stretch {
  readonly startFrame: number;
  /** From here on the tracks are silent. */
  readonly endFrame: number;
}

function digestOf(facts: unknown): string {
  const hash: Hash = createHash('sha256');
  const text = JSON.stringify(facts, (name, value: unknown) => {
    // It counts the lanes that this process has made.
    if (name === 'serial') return undefined;
    if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
    if (value instanceof Map || value instanceof Set) return [...value] as unknown[];
    if (!ArrayBuffer.isView(value)) return value;
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return value.byteLength;
  });
  return hash.update(text).digest('hex').slice(0, 32);
}

const isCut = ({ clips }: FeedPlan, endFrame: number): boolean =>
  clips.some(({ start, length }) => start + length > endFrame);

/** A foreign plug-in may sound different each time, and a new version of it under the same name. */
const isForeign = ({ effects }: StripPlan): boolean =>
  everyEffect(effects).some(({ type }) => type === 'plugin');

/** The fingerprint of each strip whose samples can be foretold. */
export function fingerprintsOf(plan: Plan, { startFrame, endFrame }: Stretch): Map<string, string> {
  const feeds = new Map(plan.feeds.map((feed) => [feed.trackId, feed]));
  const common = digestOf([ENGINE, plan.sampleRate, plan.tempo, startFrame]);
  const afterEffects = new Map<string, string>();
  const afterFader = new Map<string, string>();
  for (const strip of plan.strips) {
    const { id, inputs, score } = strip;
    const suppliers = suppliersOf(strip);
    if (isForeign(strip) || suppliers.some((supplier) => !afterEffects.has(supplier))) continue;
    const feed = feeds.get(id);
    const heard = suppliers.map((supplier, index) =>
      (index < inputs.length ? afterFader : afterEffects).get(supplier),
    );
    const end = score || (feed && isCut(feed, endFrame)) ? endFrame : null;
    const own = digestOf([common, heard, feed, end, { ...strip, ...NOT_HEARD, ...AFTER_EFFECTS }]);
    const fader = Object.keys(AFTER_EFFECTS).map((name) => strip[name as keyof StripPlan]);
    afterEffects.set(id, own);
    afterFader.set(id, digestOf([own, fader]));
  }
  return afterEffects;
}
